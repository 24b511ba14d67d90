"""Reads one JSGF file."""

import re
from dataclasses import dataclass, field
from typing import Any

from lark import Token

from gramkit.formats.speech.expansions import Choice, Document, Expansion, Repetition, Series, Tag, phrase, rule_use
from gramkit.formats.speech.statements import Builder, Notation, read_header
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.source import Source

_HEADER = re.compile(r"\s*(#\s*JSGF[ \t]+V?1\.0(?:[ \t]+[\w.:-]+){0,2}[ \t]*;)", re.IGNORECASE)
_ESCAPE = re.compile(r'\\([\\"{}])')
_GRAMMAR = r"""
statement: declaration | definition
declaration: GRAMMAR NAME ";" | IMPORT RULE ";"
definition: [PUBLIC] RULE "=" choice SEMICOLON
?item: word | quoted | reference | group | option | repeated | tagged
quoted: QUOTED
reference: RULE
repeated: item REPEAT
tagged: item TAG
GRAMMAR: /grammar\b/
IMPORT: /import\b/
PUBLIC: /public\b/
NAME: /[\w$.-]+/
RULE: /<[ ]*[^\s<>]+[ ]*>/
REPEAT: /[*+]/
TAG: /\{(?:[^\\}]|\\[\s\S])*\}/
QUOTED: /(?:"(?:[^"\n\\]|\\.)*"|[“„][^“”\n]*[“”])/
WORD: /[^\s;=|*+<>()\[\]{}"“„\/](?:[^\s;=|*+<>()\[\]{}"\/]|\/(?![\/*]))*/
"""


@dataclass(eq=False)
class JsgfFile(Document):
    imports: list[Name] = field(default_factory=list)


class _Builder(Builder):
    def quoted(self, tokens: list[Token]) -> Expansion:
        return phrase(_ESCAPE.sub(r"\1", tokens[0][1:-1]), self.span(tokens[0]))

    def reference(self, tokens: list[Token]) -> Expansion:
        return rule_use(tokens[0].strip("<> "), self.span(tokens[0]))

    def repeated(self, children: list[Any]) -> Expansion:
        part, sign = children
        return Repetition(part, int(sign == "+"), None, part.span.through(self.span(sign)))

    def tagged(self, children: list[Any]) -> Expansion:
        part, token = children
        tag = Tag(_ESCAPE.sub(r"\1", token[1:-1]).strip(), self.span(token))
        return Series(
            (*(part.parts if isinstance(part, Series) and part.parts[1:] else (part,)), tag),
            part.span.through(tag.span),
        )

    def branch(self, children: list[Any]) -> tuple[Expansion, float]:
        """In JSGF, what has the weight 0 cannot be spoken."""
        part, weight = super().branch(children)
        return part if weight else Series((part, Choice((), (), part.span)), part.span), weight

    def weight(self, token: Token) -> float:
        """A weight is written as a float is in Java, so it may end in `f`."""
        return self.document.weight(token[1:-1].strip().rstrip("fF"), self.span(token))


_NOTATION = Notation(
    _GRAMMAR,
    _Builder(),
    re.compile(r"(?:^|(?<=;))[ \t]*(?:public\s+)?<([^\s<>]+)>\s*=", re.MULTILINE),
    {
        "{": "a tag follows what it belongs to; write <NULL> before one that stands alone",
        "<": "a rule's name stands between < and >, and has no spaces",
        "/": "a weight, as in /2/, starts an alternative",
    },
)


def read_file(source: Source, limits: Limits) -> JsgfFile:
    file = JsgfFile(source)
    header = read_header(
        file, _HEADER, "JSGF", "a JSGF grammar starts with '#JSGF V1.0;'", "SRGS starts with '#ABNF 1.0;'"
    )
    if header is None:
        return file
    for keyword, (value,) in _NOTATION.read(file, header.end, limits):
        if keyword.text == "import":
            file.imports.append(Name(value.text.strip("<> "), value.span))
        elif file.name:
            file.fault(value.span, "defined-twice", "the grammar is named twice", f"it is {file.name!r} already")
        else:
            file.name = value.text
    file.name = file.name or "grammar"
    return file
