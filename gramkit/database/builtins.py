"""The constants that mean the same in every database: sets, counts, sums, ranks and dates."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import partial
from typing import Literal, Protocol, TypeAlias, TypeVar

from gramkit.database.calculus import FALSE, Aggregate, Compare, Computed, Given, Range, Scalar, either
from gramkit.database.sorts import Sorts, scalar
from gramkit.database.values import Anything, Member, Period, Thing, UntranslatableError, Value
from gramkit.meaning.notation import write_term
from gramkit.meaning.terms import Constant, Datum, Term
from gramkit.meaning.variables import closed, uncalled
from gramkit.tables.dialogue import DATE, NUMBER

T = TypeVar("T")
U = TypeVar("U")
Scope: TypeAlias = Mapping[str, Value]

ANY = Constant("ANY")
_MOST_ALIASES = 20


class Translating(Protocol):
    """What they need of the translator."""

    sorts: Sorts

    def set(self, term: Term, scope: Scope) -> list[Member]: ...
    def measured(self, function: Term, things: Term, scope: Scope) -> list[tuple[Thing, Member]]: ...
    def thing(self, member: Member) -> Thing: ...
    def aliases(self, term: Term) -> list[Term]: ...
    def combinations(self, terms: Iterable[Term], scope: Scope) -> Iterator[tuple[Member, ...]]: ...
    def fitting(self, choices: Iterable[T], translate: Callable[[T], U]) -> list[U]: ...


_BuiltIn: TypeAlias = Callable[[Translating, Sequence[Term], Scope], list[Member]]


def find(name: str, arguments: int) -> _BuiltIn | None:
    return _BUILT_IN.get((name, arguments))


def arithmetic(operator: str, translator: Translating, operands: Sequence[Term], scope: Scope) -> list[Member]:
    def result(pair: Sequence[Member]) -> Member:
        first, second = (each.value for each in pair)
        if isinstance(first, Period) and operator in "+-":
            return Member(_days_later(first, scalar(second), 1 if operator == "+" else -1)).given(pair)
        left, right = (scalar(translator.sorts.fit(each, NUMBER).value) for each in (first, second))
        number = Member(Thing(NUMBER, (Computed(operator, (left, right)),))).given(pair)
        return number.where(Compare("!=", right, Given(0))) if operator == "/" else number

    return translator.fitting(translator.combinations(operands, scope), result)


def by_sort(ranges: Iterable[tuple[Thing, Range]]) -> dict[str | None, tuple[Range, ...]]:
    groups: dict[str | None, tuple[Range, ...]] = {}
    for thing, range_ in ranges:
        groups[thing.sort] = (*groups.get(thing.sort, ()), range_)
    return groups


def _last_set(translator: Translating, arguments: Sequence[Term], scope: Scope) -> list[Member]:
    return translator.set(arguments[-1], scope)


def _union(translator: Translating, sets: Sequence[Term], scope: Scope) -> list[Member]:
    return [member for each in sets for member in translator.set(each, scope)]


def _count(translator: Translating, arguments: Sequence[Term], scope: Scope) -> list[Member]:
    things = ((translator.thing(member), member) for member in translator.set(arguments[0], scope))
    groups = by_sort((thing, member.range(*thing.parts)) for thing, member in things)
    return [Member(Thing(NUMBER, (Aggregate("count", tuple(groups.values())),)))]


def _total(
    function: Literal["sum", "avg"], translator: Translating, arguments: Sequence[Term], scope: Scope
) -> list[Member]:
    """The sum of nothing is 0, and nothing has no average."""

    def as_number(pair: tuple[Thing, Member]) -> tuple[Thing, Member]:
        return pair[0], translator.sorts.fit(pair[1].value, NUMBER).given([pair[1]])

    numbers = translator.fitting(translator.measured(arguments[0], arguments[1], scope), as_number)
    total = Member(Thing(NUMBER, (Aggregate(function, _measures(numbers)),)))
    return [total if function == "sum" else total.where(either(*(member.range() for _, member in numbers)))]


def _top(translator: Translating, arguments: Sequence[Term], scope: Scope) -> list[Member]:
    """Those that tie with the last are in."""
    number, order, things = arguments
    rank = 1 if number == ANY else _whole_number(number) or 0

    def ranked(order: Term) -> list[Member]:
        direction, (measure,) = uncalled(order)
        found = translator.measured(measure, things, scope)
        bound = Aggregate("max" if direction == "most" else "min", _measures(found), rank)
        operator = "==" if rank == 1 else ">=" if direction == "most" else "<="
        return [
            each._replace(value=thing).where(Compare(operator, scalar(each.value), bound) if rank else FALSE)
            for thing, each in found
        ]

    return [member for members in translator.fitting(_orders(translator, order), ranked) for member in members]


def _orders(translator: Translating, order: Term, depth: int = 0) -> list[Term]:
    name, arguments = uncalled(order)
    if name in ("most", "least") and len(arguments) == 1:
        return [order]
    if depth < _MOST_ALIASES and (aliases := translator.aliases(order)):
        return [found for alias in aliases for found in _orders(translator, alias, depth + 1)]
    raise UntranslatableError(f"the mapping does not make {write_term(closed(order))} most(...) or least(...)", name)


def _measures(found: Iterable[tuple[Thing, Member]]) -> tuple[tuple[Range, ...], ...]:
    return tuple(by_sort((thing, each.range(*thing.parts, scalar(each.value))) for thing, each in found).values())


def _date(_: Translating, arguments: Sequence[Term], __: Scope) -> list[Member]:
    return [Member(Period(*map(_whole_number, arguments)))]


def _today(*_: object) -> list[Member]:
    today = date.today()
    return [Member(Period(today.day, today.month, today.year))]


def _days_later(period: Period, days: Scalar, sign: int) -> Period:
    if period.day and period.month and period.year and isinstance(days, Given) and isinstance(days.value, int):
        try:
            later = date(period.year, period.month, period.day) + timedelta(days=sign * days.value)
        except (ValueError, OverflowError):
            raise UntranslatableError("there is no such date") from None
        return Period(later.day, later.month, later.year)
    raise UntranslatableError(f"only a whole {DATE} and a given number of days can be added")


def _whole_number(term: Term) -> int | None:
    """A number may be written with a leading zero."""
    if isinstance(term, Datum) and str(term.value).isdecimal() and len(str(term.value)) < 10:
        return int(term.value)
    if term == ANY:
        return None
    raise UntranslatableError(f"{write_term(closed(term))} is no whole number")


_BUILT_IN: dict[tuple[str, int], _BuiltIn] = {
    (ANY.name, 0): lambda *_: [Member(Anything())],
    ("the", 2): _last_set,
    ("plural", 1): _last_set,
    ("union", 2): _union,
    ("count", 1): _count,
    ("sum", 2): partial(_total, "sum"),
    ("average", 2): partial(_total, "avg"),
    ("top", 3): _top,
    ("product", 2): partial(arithmetic, "*"),
    ("ratio", 2): partial(arithmetic, "/"),
    ("date", 3): _date,
    ("today", 0): _today,
    ("true", 0): lambda *_: [Member(Thing(None, (Given(True),)))],
    ("false", 0): lambda *_: [Member(Thing(None, (Given(False),)))],
}
NAMES = frozenset(["most", "least", *(name for name, _ in _BUILT_IN)])
