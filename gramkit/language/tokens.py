"""Lark's tokens as names and spans in the line that is being parsed."""

import re
from contextvars import ContextVar
from itertools import accumulate
from typing import Any, NamedTuple

from lark import Token

from gramkit.model.expressions import Name
from gramkit.source import Span

current_line: ContextVar[Span] = ContextVar("current_line")


class Head(NamedTuple):
    """The first line of a declaration whose other lines are still to be read, or one of those."""

    kind: str
    parts: tuple[Any, ...]


def span_of(token: Token) -> Span:
    return current_line.get().part(token.start_pos or 0, token.end_pos or 0)


def name_of(token: Token) -> Name:
    return Name(str(token), span_of(token))


def unquoted(token: Token) -> str:
    return re.sub(r'\\(["\\])', r"\1", token[1:-1]) if token[0] == '"' else token[1:-1]


def covering(first: Span, last: Span) -> Span:
    """From one part to another, with the parentheses at either end, which Lark does not pass on."""
    text, line = first.source.text, current_line.get()
    start, end = first.start, last.end
    depths = list(
        accumulate((1 if char == "(" else -1 for char in text[first.end : last.start] if char in "()"), initial=0)
    )
    for _ in range(-min(depths)):
        start = max(text.rfind("(", line.start, start), line.start)
    for _ in range(depths[-1] - min(depths)):
        end = text.find(")", end, line.end) + 1 or end
    return Span(first.source, start, end)
