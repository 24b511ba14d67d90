"""Reads one file in the XML form. Elements and attributes of other namespaces are passed over, as SRGS allows."""

import re
from collections.abc import Iterator

from gramkit.diagnostics import GramkitError, did_you_mean, listing
from gramkit.formats.speech.expansions import (
    SPECIAL_RULES,
    Choice,
    Definition,
    Expansion,
    Series,
    Tag,
    phrase,
    rule_use,
)
from gramkit.formats.srgs.elements import Element, Text, read_elements
from gramkit.formats.srgs.files import XML_TYPE, SrgsFile
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.source import Source, clean

_SRGS, _XML = "http://www.w3.org/2001/06/grammar", "http://www.w3.org/XML/1998/namespace"
_HEADER = {"root": "root", "mode": "mode", f"{_XML} lang": "language", f"{_XML} base": "base"}
_EXPANSIONS = ("item", "one-of", "ruleref", "token", "tag")
_CHILDREN = {
    "grammar": ("rule", "meta", "metadata", "lexicon", "tag"),
    "rule": (*_EXPANSIONS, "example"),
    "item": _EXPANSIONS,
    "one-of": ("item",),
}
_ATTRIBUTES = {
    "grammar": ("version", "root", "mode", "tag-format"),
    "meta": ("name", "content", "http-equiv"),
    "lexicon": ("uri", "type"),
    "rule": ("id", "scope"),
    "item": ("repeat", "repeat-prob", "weight"),
    "ruleref": ("uri", "special", "type"),
}
_HOLD_TEXT = ("rule", "item", "token", "tag")
_TOKEN = re.compile(r'"([^"]*)"|[“„]([^“”]*)[“”]|([^\s"]+)|"')


def read_xml(source: Source, limits: Limits) -> SrgsFile:
    file = SrgsFile(source, media_type=XML_TYPE)
    if file.reject_if_empty():
        return file
    try:
        _Reader(file, limits).grammar(read_elements(source, limits))
    except GramkitError as error:
        file.faults += error.diagnostics
        file.is_damaged = True
    return file


class _Reader:
    def __init__(self, file: SrgsFile, limits: Limits) -> None:
        self._file = file
        self._limits = limits
        self._namespace = _SRGS

    def grammar(self, root: Element) -> None:
        file, tag = self._file, root.start_tag
        if root.name != "grammar":
            file.fault(tag, "bad-header", f"the outermost element is <{root.name}>", "in SRGS it is <grammar>")
            file.is_damaged = True
            return
        if root.namespace != _SRGS:
            file.fault(tag, "bad-header", "<grammar> is not in the namespace of SRGS", f'write xmlns="{_SRGS}"')
            self._namespace = root.namespace
        if root.attributes.get("version") != "1.0":
            file.fault(root.span_of("version"), "bad-header", "<grammar> must have the version 1.0", 'version="1.0"')
        for attribute, declaration in _HEADER.items():
            if value := root.attributes.get(attribute, "").strip():
                file.header[declaration] = Name(value, root.span_of(attribute))
        file.check_header(tag, 'add an attribute such as xml:lang="en-US"')
        for child in self._content(root):
            if isinstance(child, Element) and child.name == "rule":
                self._rule(child)
            elif isinstance(child, Element) and child.attributes.get("name") == "base":
                file.meta_base = child.attributes.get("content", "")

    def _rule(self, element: Element) -> None:
        name, scope = element.attributes.get("id", "").strip(), element.attributes.get("scope", "private")
        faults_before, parts = len(self._file.faults), self._parts(element)
        if not parts and len(self._file.faults) == faults_before:
            self._file.fault(
                element.start_tag, "syntax", "this rule is empty", "to match no words, write <item/> in it"
            )
        if scope not in ("public", "private"):
            self._file.fault(
                element.span_of("scope"), "syntax", f"there is no scope {scope!r}", "use public or private"
            )
        if len(name.split()) != 1:
            self._file.fault(element.span_of("id"), "syntax", "a rule needs an id, without spaces", 'write id="NAME"')
            return
        expansion = Series(parts, element.span)
        definition = Definition(Name(name, element.span_of("id")), scope == "public", expansion, element.span)
        self._file.define(definition, self._limits)

    def _parts(self, element: Element) -> tuple[Expansion, ...]:
        parts: list[Expansion] = []
        for child in self._content(element):
            if isinstance(child, Text):
                parts += self._tokens(child)
            elif child.name != "example":
                parts.append(self._expansion(child))
        return tuple(parts)

    def _expansion(self, element: Element) -> Expansion:
        attributes, span = element.attributes, element.span
        if element.name == "item":
            parts = self._parts(element)
            item = parts[0] if len(parts) == 1 else Series(parts, span)
            if "repeat" not in attributes:
                return item
            return self._file.repetition(
                item, attributes["repeat"], attributes.get("repeat-prob"), element.span_of("repeat")
            )
        content = list(self._content(element))
        if element.name == "one-of":
            items = [child for child in content if isinstance(child, Element)]
            if not items:
                self._file.fault(element.start_tag, "syntax", "this <one-of> has no <item>")
            return Choice(tuple(map(self._expansion, items)), tuple(map(self._weight, items)), span)
        if element.name == "ruleref":
            return self._reference(element)
        text = clean("".join(child.text for child in content if isinstance(child, Text)))
        return Tag(text.strip(), span) if element.name == "tag" else phrase(text, span)

    def _weight(self, item: Element) -> float:
        text = item.attributes.get("weight")
        return 1.0 if text is None else self._file.weight(text, item.span_of("weight"))

    def _reference(self, element: Element) -> Expansion:
        uri, special = element.attributes.get("uri", "").strip(), element.attributes.get("special")
        if uri and special is None:
            return self._file.reference(uri, element.attributes.get("type", ""), element.span)
        if special in SPECIAL_RULES and not uri:
            return rule_use(special, element.span)
        hint = f'write uri="#NAME", or as special {listing(SPECIAL_RULES)}'
        self._file.fault(element.start_tag, "syntax", "a <ruleref> needs either a uri or a special rule", hint)
        return Series((), element.span)

    def _tokens(self, text: Text) -> Iterator[Expansion]:
        for found in _TOKEN.finditer(text.text):
            if found.lastindex:
                yield phrase(clean(found[found.lastindex]), text.span(*found.span()))
            else:
                hint = "a word with a quote in it stands in <token>"
                self._file.fault(text.span(*found.span()), "syntax", "this quotation is never closed", hint)

    def _content(self, element: Element) -> Iterator[Element | Text]:
        """What may stand in an element. All else in it is a fault, and so is an unknown attribute."""
        known, allowed = _ATTRIBUTES.get(element.name, ()), _CHILDREN.get(element.name, ())
        for attribute in element.attributes:
            if attribute not in known and " " not in attribute:
                message = f"<{element.name}> has no attribute {attribute!r}"
                self._file.fault(element.span_of(attribute), "syntax", message, did_you_mean(attribute, known))
        for child in element.children:
            if isinstance(child, Text):
                if element.name in _HOLD_TEXT:
                    yield child
                elif word := re.search(r"\S+", child.text):
                    hint = f"put it in <{allowed[0]}>" if allowed else ""
                    self._file.fault(child.span(*word.span()), "syntax", f"text cannot stand in <{element.name}>", hint)
            elif child.namespace in (self._namespace, "") and child.name in allowed:
                yield child
            elif child.namespace in (self._namespace, ""):
                expected = f"expected {listing(f'<{name}>' for name in allowed)}" if allowed else ""
                message = f"<{child.name}> cannot stand in <{element.name}>"
                self._file.fault(child.start_tag, "syntax", message, did_you_mean(child.name, allowed, expected))
