"""Records what a grammar makes of the sentences of a suite, so that a later version can be compared with it.

A recording is JSON, a line each: a header with the format's version, and then the sentences.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

import msgspec

from gramkit.api.grammar import Grammar
from gramkit.chart.results import write_count
from gramkit.diagnostics import FileError
from gramkit.meaning.notation import write_term
from gramkit.source import Span, read_source, write_atomically
from gramkit.workbench.messages import count_readings
from gramkit.workbench.suites import tests_of

T = TypeVar("T")

VERSION = 1
_MOST_READINGS = 100


class _Header(msgspec.Struct):
    format: Literal["gramkit-recording"]
    version: int


class _Sentence(msgspec.Struct, omit_defaults=True):
    text: str
    category: str | None
    count: str
    meanings: list[str] | None
    """None where there are too many readings. Bound variables are numbered, so their names make no difference."""
    slots: bool = False
    """Then the category is a block of slot rules, and the count and the meanings are those of its frames."""


@dataclass(frozen=True, slots=True)
class Change:
    kind: Literal["gained", "lost", "count", "meaning"]
    text: str
    message: str


def record(grammar: Grammar, path: str | os.PathLike[str], *suites: str | os.PathLike[str]) -> None:
    """Record the suites or, without any, the grammar's own tests. Only a recording is ever replaced."""
    if Path(path).is_file() and Path(path).stat().st_size:
        _read(Path(path), grammar)
    tests = dict.fromkeys((test.text, test.category, test.frame is not None) for test in tests_of(grammar, *suites))
    rows = [_Header("gramkit-recording", VERSION), *(_observe(grammar, *test) for test in tests)]
    write_atomically(Path(path), msgspec.json.Encoder().encode_lines(rows))


def compare(grammar: Grammar, path: str | os.PathLike[str]) -> Iterator[Change]:
    """How the recorded sentences fare now."""
    recorded = _read(Path(path), grammar)
    return (
        change
        for then in recorded
        if (change := _change(then, _observe(grammar, then.text, then.category, then.slots)))
    )


def _observe(grammar: Grammar, text: str, category: str | None, slots: bool) -> _Sentence:
    if category and category not in (grammar.frames if slots else grammar.categories):
        return _Sentence(text, category, "0", [], slots)
    if slots:
        frames = grammar.slots(text, frame=category or None)
        return _Sentence(text, category, str(len(frames)), list(map(str, frames)), slots)
    result = grammar.parse(text, start=category)
    meanings = None
    if result.count <= _MOST_READINGS:
        meanings = sorted({write_term(each.meaning._term, numbered=True) for each in result if each.meaning})
    return _Sentence(text, category, write_count(result.count), meanings)


def _change(then: _Sentence, now: _Sentence) -> Change | None:
    counts = f"{count_readings(then.count)} before, {count_readings(now.count)} now"
    if "0" in (then.count, now.count):
        return None if then.count == now.count else Change("lost" if now.count == "0" else "gained", then.text, counts)
    lines = [counts] * (then.count != now.count)
    if then.meanings is not None and now.meanings is not None:
        lines += (f"- {meaning}" for meaning in then.meanings if meaning not in now.meanings)
        lines += (f"+ {meaning}" for meaning in now.meanings if meaning not in then.meanings)
    return Change("meaning" if then.count == now.count else "count", then.text, "\n".join(lines)) if lines else None


def _read(path: Path, grammar: Grammar) -> list[_Sentence]:
    every_line = list(read_source(path, grammar._compiled.limits).lines())
    first, *rest = [line for line in every_line if line.text.strip()] or every_line[:1]
    version = _decode(first, _Header).version
    if version > VERSION:
        message = f"this recording has format {version}, and this gramkit reads formats up to {VERSION}"
        raise FileError(first.fault("newer-recording", message, "upgrade gramkit"))
    return [_decode(line, _Sentence) for line in rest]


def _decode(line: Span, type_: type[T]) -> T:
    try:
        return msgspec.json.decode(line.text, type=type_)
    except (msgspec.MsgspecError, RecursionError) as error:
        message = f"this is not a line of a recording: {error}"
        raise FileError(
            line.fault("bad-recording", message, "'gramkit test --record' writes one to a new file")
        ) from None
