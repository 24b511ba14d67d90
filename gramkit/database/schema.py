"""The tables of a database, and whether a mapping fits them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gramkit.diagnostics import Diagnostic, Location, did_you_mean, listing
from gramkit.tables.code import Place
from gramkit.tables.dialogue import ColumnUse


class Column(NamedTuple):
    name: str
    kind: Literal["number", "text", "date", "other"]
    is_nullable: bool


@dataclass(frozen=True)
class Table:
    name: str
    schema: str | None
    columns: Mapping[str, Column]
    key: tuple[str, ...]
    references: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """For a foreign key of one column, the table and the column that it refers to."""

    def column(self, name: str) -> str:
        found = match_name(name, self.columns)
        assert found is not None, "the mapping has been checked"
        return found


def match_name(name: str, known: Iterable[str]) -> str | None:
    """As in SQL, case does not matter, unless two names differ only in that."""
    alike = [each for each in known if each.casefold() == name.casefold()]
    return name if name in alike else alike[0] if len(alike) == 1 else None


def misfits(
    uses: Iterable[ColumnUse],
    find: Callable[[str], Table | None],
    tables: Iterable[str],
    locate: Callable[[Place], Location],
) -> Iterator[Diagnostic]:
    """A table or a column that is missing is reported once."""
    known, reported = list(tables), set[tuple[str, str]]()
    for use in uses:
        table = find(use.table)
        if table is None and (use.table, "") not in reported:
            reported.add((use.table, ""))
            hint = did_you_mean(use.table, known, f"it has {listing(known, 'and') or 'none at all'}")
            yield Diagnostic("unknown-table", f"the database has no table {use.table!r}", locate(use.table_place), hint)
        elif table and not match_name(use.column, table.columns) and (use.table, use.column) not in reported:
            reported.add((use.table, use.column))
            hint = did_you_mean(use.column, table.columns, f"it has {listing(table.columns, 'and')}")
            message = f"the table {use.table!r} has no column {use.column!r}"
            yield Diagnostic("unknown-column", message, locate(use.place), hint)
