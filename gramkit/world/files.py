"""Reads a scene from JSON or CSV."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gramkit.diagnostics import Diagnostic, FileError, UsageError
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.source import Source, Span, read_source
from gramkit.spreadsheets import delimiter_of, rows
from gramkit.world.scene import World

_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})([.,]\d+)?")
_HEADER_SEARCH_LINES = 20


def load_world(path: str | os.PathLike[str], *, limits: Limits = DEFAULT_LIMITS) -> World:
    """JSON is a list of objects, also under the key `objects` or one a line. CSV has a header, and an object a row."""
    source = read_source(Path(path), limits)
    is_json = source.text.lstrip()[:1] in ("[", "{") or Path(path).suffix.lower() in (".json", ".jsonl")
    with limits.guarding_the_stack():
        placed = list(_json_objects(source) if is_json else _csv_objects(source))
    current = Span(source, 0, 0)

    def objects() -> Iterator[Any]:
        nonlocal current
        for current, each in placed:  # noqa: B007
            yield each

    try:
        return World(objects())
    except UsageError as error:
        fault = error.diagnostics[0]
        raise FileError(current.fault(fault.code, fault.message, fault.hint)) from None


def _json_objects(source: Source) -> Iterator[tuple[Span, Any]]:
    values = list(_json_values(source, 0, len(source.text), r"\s*"))
    if not values:
        raise FileError(Span(source, 0, 0).fault("bad-world", "this file is empty", "an empty scene is []"))
    span, only = values[0]
    if len(values) == 1 and isinstance(only, dict) and isinstance(only.get("objects"), list):
        opening = re.search(r'"objects"\s*:\s*(?=\[)', span.text)
        span, only = next(_json_values(source, span.start + (opening.end() if opening else 0), span.end, ""))
    yield from (
        _json_values(source, span.start + 1, span.end - 1, r"[\s,]*")
        if len(values) == 1 and isinstance(only, list)
        else values
    )


def _json_values(source: Source, start: int, end: int, between: str) -> Iterator[tuple[Span, Any]]:
    """One after another, each with its place."""
    decoder, gap = json.JSONDecoder(), re.compile(between)
    while (skipped := gap.match(source.text, start)) and (start := skipped.end()) < end:
        try:
            value, stop = decoder.raw_decode(source.text, start)
        except ValueError as error:
            at = getattr(error, "pos", start)
            message = f"this is not JSON: {getattr(error, 'msg', error)}"
            raise FileError(Span(source, at, at + 1).fault("bad-world", message)) from None
        yield Span(source, start, stop), value
        start = stop


def _csv_objects(source: Source) -> Iterator[tuple[Span, Any]]:
    lines = [line for line in source.lines() if line.text.strip() and not re.fullmatch(r"sep=.", line.text)]
    if not lines:
        raise FileError(
            Span(source, 0, 0).fault("bad-world", "this file is empty", "its first row names the attributes")
        )
    delimiter = delimiter_of("".join(line.text for line in lines[:_HEADER_SEARCH_LINES]))
    faults: list[Diagnostic] = []
    table = [
        (line, cells) for line, cells in rows(lines, delimiter, faults, "bad-world") if any(cell.text for cell in cells)
    ]
    filled = [sum(bool(cell.text) for cell in cells) for _, cells in table]
    start = next((at for at, count in enumerate(filled) if count > 1), 0)  # a title may stand above the header
    names = [cell.text.lower() if cell.text.lower() == "id" else cell.text for cell in table[start][1]] if table else []
    if len(set(filter(None, names))) < len(list(filter(None, names))):
        faults.append(table[start][0].fault("bad-world", "two columns have the same name", "rename one"))
    for _, cells in table[start + 1 :]:
        stray = (cell for at, cell in enumerate(cells) if cell.text and not (at < len(names) and names[at]))
        faults += (
            cell.fault("bad-world", "this cell is in a column without a name", "name it in the header")
            for cell in stray
        )
    if faults:
        raise FileError(*faults)
    for line, cells in table[start + 1 :]:
        yield line, {name: _typed(cell.text) for name, cell in zip(names, cells, strict=False) if cell.text}


def _typed(text: str) -> str | int | float:
    """Where a comma could also separate thousands, the text stays text."""
    if not _NUMBER.fullmatch(text) or re.search(r",\d{3}$", text):
        return text
    return int(text) if text.lstrip("-").isdigit() else float(text.replace(",", "."))
