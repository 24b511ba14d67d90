"""A file's text, and positions in it."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from gramkit.diagnostics import Diagnostic, Location, Severity


@dataclass(frozen=True, eq=False)
class Source:
    """A file's clean text, under the path that messages show."""

    path: str
    text: str = field(repr=False)
    first_line: int = 1

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def location(self, start: int, end: int) -> Location:
        lines_before = bisect_right(self._line_starts, start) - 1
        line_start = self._line_starts[lines_before]
        line_end = self.text.find("\n", line_start)
        text = self.text[line_start : line_end if line_end >= 0 else None]
        return Location(self.path, self.first_line + lines_before, start - line_start + 1, max(1, end - start), text)

    def lines(self) -> Iterator["Span"]:
        start = 0
        for line in self.text.split("\n"):
            yield Span(self, start, start + len(line))
            start += len(line) + 1


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def location(self) -> Location:
        return self.source.location(self.start, self.end)

    def part(self, start: int, end: int) -> "Span":
        return Span(self.source, self.start + start, self.start + end)

    def through(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)

    def fault(self, code: str, message: str, hint: str = "", severity: Severity = "error") -> Diagnostic:
        return Diagnostic(code, message, self.location, hint, severity)
