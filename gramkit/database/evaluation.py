"""Evaluates meanings in a database."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from gramkit.database.builtins import by_sort
from gramkit.database.calculus import Aggregate, Range
from gramkit.database.connection import Database, plain
from gramkit.database.sql import Query, Writer
from gramkit.database.translation import Translator
from gramkit.database.values import Thing, new_thing
from gramkit.limits import Limits
from gramkit.meaning.terms import Term
from gramkit.tables.dialogue import TEXT, Dialogue


class Found(NamedTuple):
    value: Any
    """A thing's name, if it has one."""
    sort: str | None


class Evaluator:
    """For one turn of a dialogue, in which it asks about each name only once. Terms must be opened."""

    def __init__(
        self, database: Database, mapping: Dialogue, spell: Callable[[str], str | None], limits: Limits
    ) -> None:
        self._database = database
        self._limits = limits
        self._translator = Translator(mapping, spell, self._look_up, limits)
        self.last: list[Query] = []
        """The queries that gave the last result."""

    def check(self, term: Term, is_formula: bool) -> None:
        """Raises what translating it would."""
        (self._fresh().formula if is_formula else self._fresh().members)(term, {})

    def holds(self, term: Term) -> bool:
        self.last = [self._writer().truth(self._fresh().formula(term, {}))]
        return bool(self._database.rows(self.last[0], 1)[0][0])

    def size(self, term: Term, most: int) -> int:
        """Of a set, as far as it is counted."""
        queries = (self._writer().union(ranges, {}) for ranges in self._ranges(term).values())
        return min(most, sum(len(self._database.rows(query, most)) for query in queries))

    def values(self, term: Term) -> list[Found]:
        """In order, and one for each thing, even if two are called alike."""
        queries = {sort: self._listing(sort, ranges) for sort, ranges in self._ranges(term).items()}
        self.last = [query for query, _ in queries.values()]
        found = [
            Found(plain(row[-1] if has_name and row[-1] is not None else row[0]), sort)
            for sort, (query, has_name) in queries.items()
            for row in self._database.rows(query, self._limits.rows + 1)
        ]
        if len(found) > self._limits.rows:
            raise self._limits.exceeded("rows", "the answer has too many values")
        return sorted(found, key=lambda each: (isinstance(each.value, str), each.value))

    def _ranges(self, term: Term) -> dict[str | None, tuple[Range, ...]]:
        translator = self._fresh()
        things = [(translator.thing(member), member) for member in translator.members(term, {})]
        return by_sort((thing, member.range(*thing.parts)) for thing, member in things)

    def _listing(self, sort: str | None, ranges: Sequence[Range]) -> tuple[Query, bool]:
        """And whether it has names. They come from a subquery, so that a thing without one is not lost."""
        thing, name = self._translator.sorts.new(sort), new_thing(TEXT)
        if not (ways := self._translator.naming(Thing(sort, thing.variables), name.value)):
            return self._writer().union(ranges, {}), False
        least = Aggregate("min", ((name.where(ways[0]).range(*name.variables),),))
        return self._writer().named(ranges, thing.variables, least), True

    def _look_up(self, range_: Range) -> list[tuple[Any, ...]]:
        return self._database.rows(self._writer().union([range_], {}), 2)

    def _fresh(self) -> Translator:
        self._translator.steps = 0
        return self._translator

    def _writer(self) -> Writer:
        return Writer(self._database.table, self._limits, self._database.is_sqlite)
