"""Reads one file in the ABNF form."""

import re
from typing import Any

from lark import Token

from gramkit.formats.speech.expansions import Expansion, Tag, phrase, rule_use
from gramkit.formats.speech.statements import Builder, Declaration, Notation, read_header
from gramkit.formats.srgs.files import SrgsFile
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.source import Source

_HEADER = re.compile(r"\s*(#ABNF[ \t]+1\.0(?:[ \t]+[\w.:-]+)?[ \t]*;)[ \t]*$", re.MULTILINE)
_GRAMMAR = r"""
statement: declaration | definition | header_tag
declaration: (LANGUAGE | MODE) NAME ";" | ROOT RULE ";" | (BASE | TAG_FORMAT) URI ";" | LEXICON URI ("~" URI)? ";"
    | META TEXT IS TEXT ";"
header_tag: TAG ";"
definition: [SCOPE] RULE "=" choice SEMICOLON
?item: word | quoted | reference | external | tag | group | option | repeated | item _ATTACHMENT
quoted: QUOTED
reference: RULE
external: EXTERNAL
tag: TAG
repeated: item REPEAT
LANGUAGE: /language\b/
MODE: /mode\b/
ROOT: /root\b/
BASE: /base\b/
TAG_FORMAT: /tag-format\b/
LEXICON: /lexicon\b/
META: /(?:meta|http-equiv)\b/
IS: /is\b/
SCOPE: /(?:public|private)\b/
NAME: /[\w-]+/
URI: /<[^<>\n]*>/
TEXT: /(?:"[^"]*"|'[^']*'|[“„][^“”]*[“”]|‘[^’]*’)/
RULE: /\$[^\s;=|*+?<>()\[\]{}"\/$!]+/
EXTERNAL: /\$<[^<>\n]+>(?:\s*~\s*<[^<>\n]*>)?/
REPEAT: /<[^<>;]*>/
_ATTACHMENT: /![A-Za-z][\w-]*/
TAG: /(?:\{!\{[\s\S]*?\}!\}|\{(?!!\{)[^}]*\})/
QUOTED: /(?:"[^"]*"|[“„][^“”]*[“”])/
WORD: /[^\s;=|*+?<>()\[\]{}"“„\/$!]+/
"""


class _Builder(Builder):
    @property
    def _file(self) -> SrgsFile:
        assert isinstance(self.document, SrgsFile)
        return self.document

    def header_tag(self, tokens: list[Token]) -> Declaration:
        return Declaration(Name("tag", self.span(tokens[0])), ())

    def quoted(self, tokens: list[Token]) -> Expansion:
        return phrase(tokens[0][1:-1], self.span(tokens[0]))

    def reference(self, tokens: list[Token]) -> Expansion:
        return rule_use(tokens[0][1:], self.span(tokens[0]))

    def external(self, tokens: list[Token]) -> Expansion:
        uri, _, media_type = tokens[0][2:-1].partition(">")
        return self._file.reference(uri, media_type.partition("<")[2], self.span(tokens[0]))

    def tag(self, tokens: list[Token]) -> Expansion:
        bracket = 3 if tokens[0].startswith("{!{") else 1
        return Tag(tokens[0][bracket:-bracket].strip(), self.span(tokens[0]))

    def item(self, children: list[Expansion]) -> Expansion:
        """A language says how words sound, which text does not show."""
        return children[0]

    def repeated(self, children: list[Any]) -> Expansion:
        part, token = children
        times, slash, probability = token[1:-1].partition("/")
        return self._file.repetition(
            part, times, probability.rstrip().removesuffix("/") if slash else None, self.span(token)
        )


_NOTATION = Notation(
    _GRAMMAR,
    _Builder(),
    re.compile(r"(?:^|(?<=;))[ \t]*(?:(?:public|private)\s+)?\$([\w.:-]+)\s*=", re.MULTILINE),
    {
        "*": 'write <0-> for a repeat, or "*" for the sign itself',
        "+": 'write <1-> for a repeat, or "+" for the sign itself',
        "?": 'write <0-1> for an option, or "?" for the sign itself',
        "}": "a tag that holds a } stands between {!{ and }!}",
        "/": "a weight, as in /2/, starts an alternative",
    },
)


def read_abnf(source: Source, limits: Limits) -> SrgsFile:
    file = SrgsFile(source)
    header = read_header(file, _HEADER, "ABNF", "an ABNF grammar starts with '#ABNF 1.0;', on a line of its own")
    if header is None:
        return file
    for declaration in _NOTATION.read(file, header.end, limits):
        _declare(file, declaration)
    file.check_header(header, "add a line such as: language en-US;")
    return file


def _declare(file: SrgsFile, declaration: Declaration) -> None:
    keyword, values = declaration
    if keyword.text == "meta" and values[0].text[1:-1] == "base":
        file.meta_base = values[-1].text[1:-1]
    elif keyword.text in file.header:
        hint = f"it is also declared at {file.header[keyword.text].span.location}"
        file.fault(keyword.span, "defined-twice", f"{keyword.text!r} is declared twice", hint)
    elif keyword.text in ("language", "mode", "root", "base", "tag-format"):
        file.header[keyword.text] = Name(values[0].text.strip("$<> "), values[0].span)
