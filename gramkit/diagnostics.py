"""Messages that say where, what and what to try, and the errors that carry them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]

_WIDEST_EXCERPT = 110


@dataclass(frozen=True, slots=True)
class Location:
    """A stretch of one line. Lines and columns count from 1."""

    file: str
    line: int
    column: int = 1
    length: int = 1
    line_text: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, slots=True)
class Diagnostic:
    code: str
    message: str
    location: Location | None = None
    hint: str = ""
    severity: Severity = "error"

    def __str__(self) -> str:
        lines = [f"{self.severity}[{self.code}]: {self.message}"]
        if self.location:
            lines.append(f"  --> {self.location}")
        if self.location and self.location.line_text:
            lines += _excerpt(self.location, self.hint)
        elif self.hint:
            lines.append(f"  {self.hint}")
        return "\n".join(map(printable, lines))


class GramkitError(Exception):
    """The base of every error that gramkit raises."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class FileError(GramkitError):
    """A file cannot be found, read or written."""


class GrammarError(GramkitError):
    """A grammar or a test suite has faults. All of them are in `diagnostics`."""


class LimitError(GramkitError):
    """The input is past one of the `Limits`."""


class UsageError(GramkitError):
    """A call that makes no sense, such as revoking a word that was never added."""


class AdvisorError(GramkitError):
    """An advisor has raised an exception, which is this one's cause, or has given no proper answer."""


class DatabaseError(GramkitError):
    """A database cannot be opened, does not fit the mapping, or refuses a query."""


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot drive the terminal."""
    if text.isprintable():
        return text
    return "".join(repr(char)[1:-1] if char < " " or "\x7f" <= char <= "\x9f" else char for char in text)


def nearest(name: str, candidates: Iterable[str], most: int = 3) -> list[str]:
    """The candidates that `name` may be a misspelling of, likeliest first."""
    wanted = name.casefold()
    allowed = 1 if len(wanted) < 3 else 2 if len(wanted) < 9 else 3
    letters = set(wanted)
    found = []
    for candidate in candidates:
        folded = candidate.casefold()
        if abs(len(folded) - len(wanted)) <= allowed and len(letters.difference(folded)) <= allowed:
            distance = edit_distance(wanted, folded)
            if distance <= allowed and distance < max(len(wanted), len(folded)):
                found.append((distance, folded[:1] != wanted[:1], candidate))
    found.sort()
    return [candidate for distance, _, candidate in found[:most] if distance == found[0][0]]


def is_one_edit(a: str, b: str) -> bool:
    return abs(len(a) - len(b)) <= 1 and len(set(a) ^ set(b)) <= 2 and edit_distance(a, b) == 1


def did_you_mean(name: str, candidates: Iterable[str], otherwise: str = "") -> str:
    close = nearest(name, candidates)
    return f"did you mean {listing(map(repr, close))}?" if close else otherwise


def listing(items: Iterable[str], last: str = "or", most: int = 12) -> str:
    """Join as prose: 'a, b or c'."""
    names = list(items)
    if len(names) > most:
        names[most:] = [f"{len(names) - most} more"]
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def edit_distance(a: str, b: str) -> int:
    """Levenshtein's distance, with a swap of neighbours as one edit."""
    older: list[int] = []
    previous = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        current = [i]
        for j, y in enumerate(b, 1):
            cost = min(previous[j] + 1, current[-1] + 1, previous[j - 1] + (x != y))
            if i > 1 and j > 1 and x == b[j - 2] and y == a[i - 2]:
                cost = min(cost, older[j - 2] + 1)
            current.append(cost)
        older, previous = previous, current
    return previous[-1]


def _excerpt(location: Location, hint: str) -> list[str]:
    text, start = location.line_text.replace("\t", " "), location.column - 1
    if start > _WIDEST_EXCERPT - 30:
        text, start = "..." + text[start - 40 :], 43
    if len(text) > _WIDEST_EXCERPT:
        text = text[:_WIDEST_EXCERPT] + "..."
    gutter = " " * len(str(location.line))
    marks = "^" * max(1, min(location.length, len(text) - start))
    indent = " " * len(printable(text[:start]).ljust(start))
    return [f"{gutter} |", f"{location.line} | {text}", f"{gutter} | {indent}{marks} {hint}".rstrip()]
