"""What the readers share: words as recognisers spell them, and links that remember their lines."""

import re
from collections.abc import Hashable, Mapping
from functools import lru_cache
from math import isfinite

from gramkit.diagnostics import FileError
from gramkit.lattice import Lattice, LatticeError, Link
from gramkit.limits import Limits
from gramkit.source import Span

USUAL_ACOUSTIC_SCALE = 0.1

_NO_WORD = re.compile(r"![A-Z_]+|<(?!unk>).*>|\[.*\]|\+\+.*\+\+|#\d+|sil|sp|", re.IGNORECASE)
_VARIANT = re.compile(r"(?<=.)\(\d+\)$")


@lru_cache(maxsize=10_000)
def spoken(label: str) -> str | None:
    """None for silence, noise and sentence markers. A word loses the number of its pronunciation."""
    word = _VARIANT.sub("", label)
    return None if _NO_WORD.fullmatch(word) else word


def fault(line: Span, message: str, hint: str = "") -> FileError:
    return FileError(line.fault("bad-lattice", message, hint))


def number(text: str, line: Span) -> float:
    try:
        if isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise fault(line, f"{text[:40]!r} is no finite number")


class Links:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self.lines: list[tuple[Link, Span]] = []

    def add(self, link: Link, line: Span) -> None:
        if len(self.lines) >= self._limits.lattice:
            raise self._limits.exceeded("lattice", "the lattice has too many links", line.location)
        self.lines.append((link, line))

    def lattice(self, name: str, times: Mapping[Hashable, float] | None = None) -> Lattice:
        try:
            return Lattice((link for link, _ in self.lines), times=times, name=name)
        except LatticeError as error:
            line = next(line for link, line in self.lines if link is error.link)
            raise fault(line, error.diagnostics[0].message) from None
