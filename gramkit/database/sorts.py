"""Fits values to sorts, and compares them."""

import re
from collections.abc import Callable, Mapping
from itertools import compress
from typing import Any, TypeAlias

from gramkit.database.calculus import TRUE, Compare, Formula, Given, Range, Scalar, either, negation
from gramkit.database.values import Anything, Member, Name, Period, Thing, UntranslatableError, Value, new_thing
from gramkit.tables.dialogue import DATE, NUMBER, TEXT

_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}


Naming: TypeAlias = Callable[[Thing, Value], list[Formula]]
"""That a thing is called so, by each translation for its sort."""
LookUp: TypeAlias = Callable[[Range], list[tuple[Any, ...]]]
"""The first two tuples of a range."""


class Sorts:
    def __init__(self, parts: Mapping[str, tuple[str, ...]], naming: Naming, look_up: LookUp) -> None:
        self._parts = parts
        self._naming = naming
        self._look_up = look_up
        self._known: dict[tuple[str, str], list[list[tuple[Any, ...]]]] = {}

    def fit(self, value: Value, sort: str | None) -> Member:
        """The value as a thing of this sort."""
        match value:
            case _ if sort is None:
                return Member(value)
            case Anything():
                return self.new(sort)
            case Name() if sort not in (NUMBER, DATE):
                return self._named(value, sort)
            case Name(text) if sort == DATE and (day := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text)):
                return Member(Period(*map(int, reversed(day.groups()))))
            case Period() if sort == DATE:
                return Member(value)
            case Thing(own, parts) if own == sort or (own is None and not self._parts[sort]):
                return Member(Thing(sort, parts))
        raise UntranslatableError(f"{describe(value)} is no {sort}")

    def new(self, sort: str | None) -> Member:
        return new_thing(sort, len(self._parts[sort]) or 1 if sort else 1)

    def part(self, value: Value, name: str) -> Thing:
        if isinstance(value, Thing) and value.sort and name in self._parts[value.sort]:
            return Thing(None, (value.parts[self._parts[value.sort].index(name)],))
        raise UntranslatableError(f"{describe(value)} has no part {name!r}")

    def compare(self, operator: str, left: Value, right: Value) -> Formula:
        """Text compares with any single value."""
        if isinstance(left, Anything) or isinstance(right, Anything):
            return TRUE
        left, right = (
            Thing(None, each.parts) if isinstance(each, Thing) and each.sort == TEXT else each for each in (left, right)
        )
        if isinstance(right, Thing) and not (isinstance(left, Thing) and left.sort):
            operator, left, right = _MIRRORED.get(operator, operator), right, left
        if not isinstance(left, Thing):
            return Compare(operator, scalar(left), scalar(right))
        if operator == "!=":
            return negation(self.compare("==", left, right))
        if isinstance(right, Name) and left.parts[1:] and not self._naming(left, right):
            return Compare(operator, left.parts[0], Given(right.text))
        other = self.fit(right, left.sort)
        if isinstance(other.value, Period):
            return other.value.compare(left.parts[0], operator)
        if operator == "==" and isinstance(other.value, Thing) and left.sort:
            pairs = zip(left.parts, other.value.parts, strict=True)
            return other.where(*(Compare("==", *pair) for pair in pairs)).range()
        return other.where(Compare(operator, scalar(left), scalar(other.value))).range()

    def _named(self, name: Name, sort: str) -> Member:
        """Where the mapping does not say what things are called, each is its own name, or its first part is."""
        member = self.new(sort)
        thing = Thing(sort, member.variables)
        if not (ways := self._naming(thing, name)):
            if name.constant and sort != TEXT:
                raise UntranslatableError(f"the mapping does not say what a {sort} is called")
            return Member(Thing(sort, (Given(name.text), *thing.parts[1:])), member.variables[1:])
        if (sort, name.text) not in self._known:
            self._known[sort, name.text] = [self._look_up(member.where(way).range(*thing.parts)) for way in ways]
        found = self._known[sort, name.text]
        keys = [key for each in found for key in each]
        if not keys:
            raise UntranslatableError(f"no {sort} is called {name.text!r}", name.text, is_unknown_name=True)
        if len(keys) == 1:  # the key saves a join, and tells the planner more
            return Member(Thing(sort, tuple(map(Given, keys[0]))))
        return member.where(either(*compress(ways, found)))


def scalar(value: Value) -> Scalar:
    if isinstance(value, Name):
        return Given(value.text)
    if isinstance(value, Thing) and not value.parts[1:]:
        return value.parts[0]
    raise UntranslatableError(f"{describe(value)} is not a single value")


def describe(value: Value) -> str:
    match value:
        case Thing(sort):
            return f"a {sort or 'value'}"
        case Name(text):
            return repr(text)
    return "a period" if isinstance(value, Period) else "anything"
