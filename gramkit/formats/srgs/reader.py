"""Reads an SRGS grammar with the local files that it refers to, in either form. Nothing is ever fetched."""

import posixpath
import re
from urllib.parse import unquote

from gramkit.formats.speech.expansions import Definition, Reference
from gramkit.formats.speech.linking import Links
from gramkit.formats.speech.modelling import build_model
from gramkit.formats.srgs.abnf import read_abnf
from gramkit.formats.srgs.dtmf import spell_keys
from gramkit.formats.srgs.files import SrgsFile
from gramkit.formats.srgs.xml import read_xml
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.files import Files
from gramkit.model.grammar import Model
from gramkit.source import Source

_LOCAL_FILE = re.compile(r"^file:(?://(?:localhost)?(?=/))?", re.IGNORECASE)
# A single letter before a colon is a drive.
_ELSEWHERE = re.compile(r"[A-Za-z][\w+.-]+:|[/\\]{2}")


def read_srgs(source: Source, is_xml: bool, files: Files, limits: Limits) -> Model:
    main = _read_file(source, is_xml, limits)
    main.name = "grammar"
    links = Links(main, files, lambda other: _read_file(other, other.text.lstrip().startswith("<"), limits))
    for file in links.documents:
        if root := file.header.get("root"):
            links.rule(file, file, root.text, root.span)
        for reference in file.references():
            if rule := _resolve(reference, file, links):
                links.targets[reference] = rule
    starts = list(filter(None, [_root(main)])) if "root" in main.header else main.public_rules()
    return build_model(links.documents, links.targets, starts, limits)


def _read_file(source: Source, is_xml: bool, limits: Limits) -> SrgsFile:
    file = read_xml(source, limits) if is_xml else read_abnf(source, limits)
    if file.mode == "dtmf":
        spell_keys(file)
    return file


def _root(file: SrgsFile) -> Definition | None:
    return file.rules.get(file.header["root"].text) if "root" in file.header else None


def _resolve(reference: Reference, user: SrgsFile, links: Links[SrgsFile]) -> Definition | None:
    owner = _open(reference, user, links) if reference.uri else user
    if owner is None or (owner.is_damaged and not owner.rules):
        return None
    path, span = owner.source.path, reference.span
    if reference.media_type and reference.media_type.partition(";")[0].strip().lower() != owner.media_type:
        user.fault(span, "bad-reference", f"{path} is not {reference.media_type}", f"it is {owner.media_type}")
    if owner.mode != user.mode and not (owner.is_damaged or user.is_damaged):
        user.fault(span, "bad-reference", f"{path} is a {owner.mode} grammar, and this is a {user.mode} grammar")
    if reference.name:
        return links.rule(user, owner, unquote(reference.name), span)
    if "root" not in owner.header and not owner.is_damaged:
        user.fault(span, "bad-reference", f"{path} has no root rule", f"name one: {reference.uri}#RULE")
    return _root(owner)


def _open(reference: Reference, user: SrgsFile, links: Links[SrgsFile]) -> SrgsFile | None:
    uri = reference.uri
    if not (_ELSEWHERE.match(uri) or (uri.startswith("/") and not _ELSEWHERE.match(user.base))):
        uri = user.base[: user.base.rfind("/") + 1] + uri
    path = unquote(_LOCAL_FILE.sub("", uri))
    if uri.lower().startswith("builtin:"):
        message = f"{uri} is built into a speech platform, and gramkit has no such grammars"
        user.fault(reference.span, "builtin-grammar", message, "write the rule yourself")
        return None
    if _ELSEWHERE.match(path):
        message = f"{uri} is not a local file, and gramkit fetches nothing"
        user.fault(reference.span, "remote-grammar", message, "save a copy beside this file, and refer to that")
        return None
    owner = links.open(user, Name(path, reference.span), is_grammar=False)
    if owner and not owner.name:
        owner.name = "-".join(posixpath.splitext(posixpath.basename(path))[0].split())
    return owner
