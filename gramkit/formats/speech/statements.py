"""Parses the statements of JSGF or ABNF with Lark. After a fault it goes on at the next rule."""

import re
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken

from gramkit.diagnostics import Diagnostic, listing
from gramkit.formats.speech.expansions import Choice, Definition, Document, Expansion, Repetition, Series
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.rules import Word
from gramkit.source import Span

_MOST_FAULTS = 100
_EXPANSIONS = r"""
start: statement*
choice: branch ("|" branch)*
branch: [WEIGHT] item+
group: LPAR [choice] RPAR
option: LSQB [choice] RSQB
word: WORD
LPAR: "("
RPAR: ")"
LSQB: "["
RSQB: "]"
SEMICOLON: ";"
WEIGHT: /\/[^\/*;|\n]+\//
%ignore /(?:\s+|\/\/[^\n]*|\/\*[\s\S]*?\*\/)/
"""
_TERMINALS = {
    **{"WORD": "a word", "RULE": "a rule's name", "URI": "a <URI>", "TEXT": "text in quotes", "NAME": "a name"},
    **{"EQUAL": "'='", "SEMICOLON": "';'", "VBAR": "'|'", "RPAR": "')'", "RSQB": "']'", "IS": "'is'"},
}
_OPENERS = {"/*": "comment", "{": "tag", '"': "quotation", "“": "quotation"}
_FIRST_LINE = re.compile(r"\s*(#[^;\n]*;?|)")
_NEXT_TOKEN = re.compile(r"/\*|[\w-]{1,40}|\S")


class Declaration(NamedTuple):
    keyword: Name
    values: tuple[Name, ...]


class _Stretch(NamedTuple):
    """The part of a file that Lark is at work on."""

    document: Document
    offset: int
    statements: list[Definition | Declaration]


_current: ContextVar[_Stretch] = ContextVar("stretch")


class Builder(Transformer[Token, Any]):
    """Lark calls these as it reduces, so no depth of brackets takes any recursion."""

    @property
    def document(self) -> Document:
        return _current.get().document

    def span(self, token: Token) -> Span:
        document, offset, _ = _current.get()
        start = offset + (token.start_pos or 0)
        return Span(document.source, start, start + len(token))

    def statement(self, children: list[Definition | Declaration]) -> None:
        _current.get().statements.extend(children)

    def declaration(self, tokens: list[Token]) -> Declaration:
        keyword, *values = (Name(str(token), self.span(token)) for token in tokens if token.type != "SEMICOLON")
        return Declaration(keyword, tuple(values))

    def definition(self, children: list[Any]) -> Definition:
        scope, name, expansion, end = children
        span = self.span(scope or name).through(self.span(end))
        return Definition(Name(name.strip("$<> "), self.span(name)), scope == "public", expansion, span)

    def choice(self, branches: list[tuple[Expansion, float]]) -> Expansion:
        if len(branches) == 1:
            return branches[0][0]
        parts, weights = zip(*branches, strict=True)
        return Choice(parts, weights, parts[0].span.through(parts[-1].span))

    def branch(self, children: list[Any]) -> tuple[Expansion, float]:
        weight, *items = children
        part = items[0] if len(items) == 1 else Series(tuple(items), items[0].span.through(items[-1].span))
        return part, self.weight(weight) if weight else 1.0

    def weight(self, token: Token) -> float:
        return self.document.weight(token[1:-1], self.span(token))

    def group(self, children: list[Any]) -> Expansion:
        opener, inner, closer = children
        return Series((inner,) if inner else (), self.span(opener).through(self.span(closer)))

    def option(self, children: list[Any]) -> Expansion:
        opener, inner, closer = children
        span = self.span(opener).through(self.span(closer))
        return Repetition(inner or Series((), span), 0, 1, span)

    def word(self, tokens: list[Token]) -> Expansion:
        return Word(str(tokens[0]), self.span(tokens[0]))


def read_header(
    document: Document, header: re.Pattern[str], notation: str, message: str, hint: str = ""
) -> Span | None:
    """Where the header is, or should be. None if there is no use in reading on."""
    if document.reject_if_empty():
        return None
    found = header.match(document.source.text) or _FIRST_LINE.match(document.source.text)
    assert found is not None
    span = Span(document.source, *found.span(1))
    if found.re is not header:
        document.fault(span, "bad-header", message, hint)
        if span.text and notation not in span.text.upper():  # another notation would only give a flood of faults
            document.is_damaged = True
            return None
    return span


@dataclass(frozen=True)
class Notation:
    grammar: str
    builder: Builder
    rule_head: re.Pattern[str]
    """The start of a definition, with the rule's name as its group."""
    hints: dict[str, str]
    """What to try where a sign is out of place."""

    @cached_property
    def _parser(self) -> Lark:
        return Lark(self.grammar + _EXPANSIONS, parser="lalr", transformer=self.builder)

    def read(self, document: Document, offset: int, limits: Limits) -> list[Declaration]:
        """Give the document the rules from `offset` on, and return its other statements."""
        text = document.source.text
        statements: list[Definition | Declaration] = []
        for _ in range(_MOST_FAULTS):
            reset = _current.set(_Stretch(document, offset, statements))
            try:
                self._parser.parse(text[offset:])
                break
            except UnexpectedInput as error:
                at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
                at = len(text.rstrip()) if at_end else offset + (error.pos_in_stream or 0)
                head = next((head for head in self.rule_head.finditer(text, offset + 1) if head.end() > at), None)
                document.faults.append(self._fault(document, at, head, error))
                document.is_damaged = True
                if head is None:
                    break
                offset = head.start()
            finally:
                _current.reset(reset)
        if document.is_damaged:
            document.unread_names.update(self.rule_head.findall(text))
        for statement in statements:
            if isinstance(statement, Definition):
                document.define(statement, limits)
        return [statement for statement in statements if isinstance(statement, Declaration)]

    def _fault(self, document: Document, at: int, head: re.Match[str] | None, error: UnexpectedInput) -> Diagnostic:
        source = document.source
        accepted = _acceptable(error)
        found = _NEXT_TOKEN.match(source.text, at)
        if found is None or (head and head.start() <= at):
            end = len(source.text[: head.start() if head else at].rstrip())
            closer = next((sign for sign in ("RPAR", "RSQB") if sign in accepted), "SEMICOLON")
            return Span(source, end, end + 1).fault("syntax", f"a {_TERMINALS[closer]} is missing here")
        span, sign = Span(source, *found.span()), found[0]
        if sign in _OPENERS and not isinstance(error, UnexpectedToken):
            return span.fault("syntax", f"this {_OPENERS[sign]} is never closed")
        expected = [text for name, text in _TERMINALS.items() if name in accepted]
        hint = "expected a rule or a declaration" if "$END" in accepted else f"expected {listing(expected)}"
        return span.fault("syntax", f"{sign!r} cannot stand here", self.hints.get(sign, hint))


def _acceptable(error: UnexpectedInput) -> set[str]:
    """The terminals that could have come next. LALR's own lookaheads also hold brackets that were never opened."""
    state = error.state
    closers, openers = {"RPAR", "RSQB", "SEMICOLON"}, {"LPAR": "RPAR", "LSQB": "RSQB"}
    acceptable = set(state.parse_conf.states[state.position])
    # Only a bracket that is still open is on the stack as a token.
    unclosed = [openers[each.type] for each in state.value_stack if isinstance(each, Token) and each.type in openers]
    if state.value_stack and getattr(state.value_stack[-1], "type", "") in openers.values():
        unclosed.pop()
    return acceptable - (closers - set(unclosed[-1:] or ["SEMICOLON"]))
