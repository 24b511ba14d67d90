"""The values that a feature or a register can have, over all parses. A set may hold too much, and never too little."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from gramkit.features.freezing import can_narrow
from gramkit.features.unification import unify
from gramkit.features.values import Choice, Mask, Structure, Value, Variable, structure


class Within(NamedTuple):
    """This value, or any that it can be narrowed to. It stands for a shared value, or for too many to list."""

    bound: Value | None


Possibility: TypeAlias = Value | Within | None
Possible: TypeAlias = frozenset[Possibility]

OPEN: Possible = frozenset({None})
ANYTHING: Possible = frozenset({Within(None)})
_MOST_LISTED = 48


def bound_of(possibility: Possibility) -> Value | None:
    return possibility.bound if isinstance(possibility, Within) else possibility


def loosen(values: Iterable[Possibility]) -> Possible:
    """What the values can become if something else narrows them."""
    bounds = map(bound_of, values)
    return frozenset(Within(bound) if bound is None or can_narrow(bound) else bound for bound in bounds)


def of_pattern(value: Value) -> Possible:
    """What a value can be, whatever its variables are."""
    if isinstance(value, Variable):
        return ANYTHING
    if isinstance(value, Structure) and not value.ground:
        return frozenset({Within(_without_variables(value))})
    return frozenset({value})


def part(values: Possible, name: str) -> Possible:
    """What a feature of these structures can be."""
    parts: set[Possibility] = set()
    for value in values:
        whole = bound_of(value)
        inner = whole.get(name) if isinstance(whole, Structure) else None
        parts |= loosen([inner]) if isinstance(value, Within) else {inner}
    return frozenset(parts)


@lru_cache(maxsize=50_000)
def meet(these: Possible, those: Possible) -> Possible:
    """What unifying one of these with one of those can give."""
    if these == OPEN or those == OPEN:
        return those if these == OPEN else these
    results: set[Possibility] = set()
    for this in these:
        for that in those:
            a, b = bound_of(this), bound_of(that)
            both = b if a is None else a if b is None else unify(a, b, {})
            if both is not None or (a is None and b is None):
                results |= loosen([both]) if isinstance(this, Within) or isinstance(that, Within) else {both}
    return join(frozenset(results))


def join(*sets: Possible) -> Possible:
    """All of them. Sets only ever grow this way, and not without end."""
    values = frozenset().union(*sets)
    if Within(None) in values:
        return ANYTHING
    for wide in [value for value in values if isinstance(value, Within) and isinstance(value.bound, Choice)]:
        if wide in values:
            values = frozenset(value for value in values if value == wide or not _covers(wide, value))
    return values if len(values) <= _MOST_LISTED else collapse(values)


def collapse(values: Possible) -> Possible:
    """One possibility that covers them all."""
    choices = [bound for bound in map(bound_of, values) if isinstance(bound, Choice)]
    if len(choices) < len(values) or len({choice.domain for choice in choices}) > 1:
        return ANYTHING
    bits = 0
    for choice in choices:
        bits |= choice.bits
    return loosen([Choice(choices[0].domain, Mask(bits))])


def _covers(wide: Within, value: Possibility) -> bool:
    outer, inner = wide.bound, bound_of(value)
    if not (isinstance(outer, Choice) and isinstance(inner, Choice)):
        return False
    return outer.domain == inner.domain and not inner.bits & ~outer.bits


def _without_variables(value: Structure) -> Structure:
    return structure(
        {
            name: _without_variables(inner) if isinstance(inner, Structure) else inner
            for name, inner in value.items()
            if not isinstance(inner, Variable)
        }
    )
