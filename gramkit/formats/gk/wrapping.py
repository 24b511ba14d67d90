"""Breaks long lines, only where `gramkit.language.layout` joins them again."""

import re
from collections.abc import Iterator
from typing import NamedTuple

WIDTH = 120
INDENT = "    "

_TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|(?<![^\s,])/(?:\\.|[^/\\])+/|[][(){} ]')
_CONTINUATION = re.compile(r"(=>|[|&+]|and|or|implies) ")
_CLAUSE = re.compile(r"(name|weight|boundary|check|set|subrule)\b")
_SHORTEST = WIDTH // 4


class _Break(NamedTuple):
    at: int
    cost: int


def wrap(text: str, level: int = 0) -> str:
    """The text at this indentation. What does not fit goes on one level deeper."""
    margin = INDENT * level
    if len(margin) + len(text) <= WIDTH:
        return margin + text
    lines, start, fitting = [], 0, list[_Break]()
    for candidate in (*_breaks(text), _Break(len(text), 0)):
        while fitting and len(margin) + candidate.at - start > WIDTH:
            end = _best(fitting, start).at
            lines.append(margin + text[start:end])
            margin, start, fitting = INDENT * (level + 1), end + 1, [each for each in fitting if each.at > end]
        fitting.append(candidate)
    return "\n".join([*lines, margin + text[start:]])


def _best(breaks: list[_Break], start: int) -> _Break:
    return min(breaks, key=lambda each: (each.at - start < _SHORTEST, each.cost, -each.at))


def _breaks(text: str) -> Iterator[_Break]:
    """The spaces at which the line may break. One inside brackets costs more."""
    depth = 0
    for token in _TOKEN.finditer(text):
        at = token.start()
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if token[0] != " " or _CLAUSE.match(text, at + 1):
            continue
        if text.startswith("=>", at + 1):
            yield _Break(at, -1)
        elif text.endswith((",", "->"), 0, at) or _CONTINUATION.match(text, at + 1):
            yield _Break(at, 2 * depth)
        elif depth and "=" not in (text[at - 1], text[at + 1]):
            yield _Break(at, 2 * depth + 1)
