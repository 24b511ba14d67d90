"""Evaluates meanings in a database."""

from collections.abc import Callable
from typing import Any, NamedTuple

from gramkit.database.builtins import by_sort
from gramkit.database.calculus import Aggregate, Formula, Range
from gramkit.database.connection import Database
from gramkit.database.sql import Query, Writer
from gramkit.database.translation import Translator
from gramkit.database.values import Member, Thing, new_thing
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
        self._translator = Translator(mapping, spell, self._is_true, limits)
        self.last: list[Query] = []
        """The queries that gave the last result."""

    def check(self, term: Term, is_formula: bool) -> None:
        """Raises what translating it would."""
        (self._fresh().formula if is_formula else self._fresh().members)(term, {})

    def holds(self, term: Term) -> bool:
        return self._is_true(self._fresh().formula(term, {}))

    def size(self, term: Term, most: int) -> int:
        """Of a set, as far as it is counted."""
        found = self._fetch(term, most, lambda thing, member: member.range(*thing.parts))
        return min(most, sum(map(len, found.values())))

    def values(self, term: Term) -> list[Found]:
        """In order, and one for each thing, even if two are called alike."""
        groups = self._fetch(term, self._limits.rows + 1, self._with_name)
        found = [Found(row[0] if row[-1] is None else row[-1], sort) for sort, rows in groups.items() for row in rows]
        if len(found) > self._limits.rows:
            raise self._limits.exceeded("rows", "the answer has too many values")
        return sorted(found, key=lambda each: (isinstance(each.value, str), each.value))

    def _fetch(
        self, term: Term, most: int, outputs: Callable[[Thing, Member], Range]
    ) -> dict[str | None, list[tuple[Any, ...]]]:
        translator = self._fresh()
        things = [(translator.thing(member), member) for member in translator.members(term, {})]
        groups = by_sort((thing, outputs(thing, member)) for thing, member in things)
        self.last = [self._writer().union(ranges, {}) for ranges in groups.values()]
        return {sort: self._database.rows(query, most) for sort, query in zip(groups, self.last, strict=True)}

    def _with_name(self, thing: Thing, member: Member) -> Range:
        """The name comes from a subquery, so that a thing without one is not lost."""
        name = new_thing(TEXT)
        if not (ways := self._translator.naming(thing, name.value)):
            return member.range(*thing.parts, *thing.parts[:1] * bool(thing.parts[1:]))
        return member.range(*thing.parts, Aggregate("min", ((name.where(ways[0]).range(*name.variables),),)))

    def _is_true(self, formula: Formula) -> bool:
        self.last = [self._writer().truth(formula)]
        return bool(self._database.rows(self.last[0], 1)[0][0])

    def _fresh(self) -> Translator:
        self._translator.steps = 0
        return self._translator

    def _writer(self) -> Writer:
        return Writer(self._database.table, self._limits)
