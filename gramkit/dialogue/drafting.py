"""Drafts a mapping from a schema: a sort and a noun for each table, and a relation for each column."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing

from gramkit.database.schema import Table
from gramkit.diagnostics import DatabaseError, Diagnostic
from gramkit.dialogue.binding import Address, open_database
from gramkit.formats.gk.expressions import write_identifier
from gramkit.formats.gk.refusals import UnsayableError
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.tables.dialogue import BUILT_IN_SORTS, CALLED, TEXT

_NAMING = re.compile(r"(?i)name|title|label")


def draft_mapping(database: Address, *, limits: Limits = DEFAULT_LIMITS) -> str:
    """The text of a `.gk` file."""
    with closing(open_database(database, limits)) as opened:
        views = opened.view_names()
        names = [name for name in opened.table_names if name not in views] or views
        tables = [table for name in names if (table := opened.table(name)).columns]
    if not tables:
        raise DatabaseError(Diagnostic("database", f"{opened.name} has no tables"))
    sorts = dict(zip((table.name for table in tables), _distinct([each.name for each in tables]), strict=True))
    drafts = [_Draft(table, sorts, tables) for table in tables]
    try:
        blocks = ["\n".join(lines) for each in drafts for lines in (each.mapping(), each.words())]
    except UnsayableError as error:
        raise DatabaseError(Diagnostic("database", f"a name in the schema has {error.what}")) from None
    head = '# Drafted from a schema. Rename the constants, and delete what no question needs.\n\nuse "dialogue"'
    return "\n\n".join(filter(None, [head, *blocks])) + "\n"


class _Draft:
    def __init__(self, table: Table, sorts: Mapping[str, str], tables: Sequence[Table]) -> None:
        self._table = table
        self._sort = sorts[table.name]
        self._nouns = set(sorts.values())
        self._key = _key_of(table)
        self._parts = dict(zip(self._key, _distinct(self._key), strict=True)) if self._key[1:] else {}
        self._referred = {(each.name, *_key_of(each)): sorts[each.name] for each in tables}
        texts = [
            each.name for each in table.columns.values() if each.kind == TEXT and each.name not in table.references
        ]
        self._naming = next(filter(_NAMING.search, texts), None) if not self._parts else None

    def mapping(self) -> Iterator[str]:
        sort = self._sort
        yield "mapping"
        yield f"    sort {sort}" + f"({', '.join(self._parts.values())})" * bool(self._parts)
        yield f"    {sort.upper()}(x: {sort}) => {self._row()}"
        if self._naming and self._key != (self._naming,):
            yield f"    {CALLED}(x: {sort}, y: {TEXT}) => {self._row(self._naming)}"
        for column in self._table.columns.values():
            own = self._referred.get(self._table.references.get(column.name, ()))
            if (column.name not in self._key or self._parts) and column.name != self._naming:
                value = f"y: {own or column.kind}" if own or column.kind != "other" else "y"
                name = _as_name(column.name)
                # As a set, a relation stands for its values, which must not join those of a noun.
                relation = f"has-{name}" if name in self._nouns else name
                yield f"    {relation.upper()}(x: {sort}, {value}) => {self._row(column.name)}"

    def words(self) -> Iterator[str]:
        if self._naming:
            column = f"{write_identifier(self._table.name)}.{write_identifier(self._naming)}"
            yield f"words Name\n    from {column}"

    def _row(self, column: str | None = None) -> str:
        cells = [(name, f"x.{self._parts[name]}" if self._parts else "x") for name in self._key]
        cells += [(column, "y")] if column else []
        inside = ", ".join(f"{write_identifier(name)} = {value}" for name, value in cells)
        return f"{write_identifier(self._table.name)}[{inside}]"


def _key_of(table: Table) -> tuple[str, ...]:
    """Without a primary key, the first column is a guess."""
    return table.key or tuple(table.columns)[:1]


def _as_name(text: str) -> str:
    name = "-".join(re.findall(r"[^\W_]+", text.lower()))
    return name if name[:1].isalpha() and name != name.upper() and name != "any" else f"x-{name}".rstrip("-")


def _distinct(texts: Sequence[str]) -> list[str]:
    names: list[str] = []
    for name in map(_as_name, texts):
        names.append(f"{name}-{len(names) + 1}" if name in (*names, *BUILT_IN_SORTS) else name)
    return names
