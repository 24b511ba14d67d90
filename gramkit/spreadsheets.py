"""The rows and cells of a CSV or TSV file, each with its place."""

import csv
from collections.abc import Iterable, Iterator

from gramkit.diagnostics import Diagnostic
from gramkit.source import Source, Span


def delimiter_of(text: str) -> str:
    """With one column it is a tab, so that a cell may hold commas."""
    return max("\t;,|", key=text.count)


def rows(
    lines: Iterable[Span], delimiter: str, faults: list[Diagnostic], code: str
) -> Iterator[tuple[Span, list[Span]]]:
    """Each row is one line, so that a stray quote cannot swallow the rows after it."""
    for line in lines:
        try:
            cells = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            faults.append(line.fault(code, f"this row cannot be read: {error}"))
            cells = []
        if line.text.count('"') % 2 and delimiter != "\t":
            faults.append(line.fault(code, "a quote in this row is never closed", "keep a row on one line"))
        yield line, list(_locate(line, cells))


def _locate(line: Span, cells: list[str]) -> Iterator[Span]:
    position = 0
    for cell in map(str.strip, cells):
        start = line.text.find(cell, position)
        if start >= 0:
            position = start + len(cell)
            yield line.part(start, position)
        else:  # its quotes were doubled, so it stands nowhere in the file as it is
            yield Span(Source(line.source.path, cell, line.location.line), 0, len(cell))
