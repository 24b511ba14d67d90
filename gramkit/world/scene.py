"""A scene, and the objects in it that match a frame."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from inspect import signature
from typing import Any

from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.slots.frames import as_text

_EXTREMES = {"min": min, "max": max}


class World:
    """Objects by their `id`. One without gets its number, from 1."""

    def __init__(self, objects: Iterable[Mapping[str, Any]]) -> None:
        self.objects: dict[str, Mapping[str, Any]] = {}
        for number, each in enumerate(objects, 1):
            if not isinstance(each, Mapping):
                raise UsageError(Diagnostic("bad-world", f"object {number} is not a set of attributes"))
            if self.objects.setdefault(name := str(each.get("id", number)), each) is not each:
                raise UsageError(Diagnostic("bad-world", f"two objects have the id {name!r}", hint="rename one"))
        self._values = {name: _flattened(each) for name, each in self.objects.items()}
        self._attributes = {attribute for values in self._values.values() for attribute in values}
        self._definitions: dict[str, tuple[Callable[..., Any], Sequence[str], int]] = {}

    def define(self, name: str, function: Callable[..., Any], *, place: int = 0) -> None:
        """Says what a predicate means, for the parsers that are made from now on.

        The function takes an object, and the predicate's other arguments. It is a test or, with a `place`, a measure:
        1 picks the candidates with the least value, 2 those with the next, and -1 those with the greatest.
        """
        required = [each.name for each in signature(function).parameters.values() if each.default is each.empty]
        self._definitions = self._definitions | {name: (function, required or ["x"], place)}

    def select(self, frame: Mapping[str, Any], *, closest: bool = False) -> list[str]:
        """The ids of the objects that have the frame's values. A slot that names no attribute is ignored.

        `closest` gives those that have the most of them, where an earlier alternative counts for more than a later.
        The values `min` and `max` then pick from what is left.
        """
        wanted = {
            attribute: list(map(as_text, value if isinstance(value, list | tuple) else [value]))
            for slot, value in frame.items()
            if (attribute := self._attribute(slot))
        }
        extremes = {
            attribute: _EXTREMES[values[0]]
            for attribute, values in wanted.items()
            if self._is_extreme(attribute, values)
        }
        plain = {attribute: values for attribute, values in wanted.items() if attribute not in extremes}
        fits = {name: _fit(values, plain) for name, values in self._values.items()}
        best = max(fits.values(), default=None)
        names = [name for name, fit in fits.items() if (fit == best if closest else fit[0] == len(plain))]
        for attribute, pick in extremes.items():
            numbers = {
                name: number for name in names if (number := _number(self._values[name].get(attribute))) is not None
            }
            names = [name for name, number in numbers.items() if number == pick(numbers.values())]
        return names

    def _attribute(self, slot: str) -> str | None:
        """`entity.colour` is the attribute of that name, or else `colour`."""
        parts = slot.casefold().split(".")
        return next((name for at in range(len(parts)) if (name := ".".join(parts[at:])) in self._attributes), None)

    def _is_extreme(self, attribute: str, values: Sequence[str]) -> bool:
        return values[0] in _EXTREMES and not any(
            values[0] in each.get(attribute, ()) for each in self._values.values()
        )


def _flattened(attributes: Mapping[str, Any]) -> dict[str, frozenset[str]]:
    """A nested attribute gets a dotted name, and a list is several values."""
    flat, pending = {}, [(str(name), value) for name, value in attributes.items()]
    for name, value in pending:
        if isinstance(value, Mapping):
            pending += ((f"{name}.{inner}", each) for inner, each in value.items())
        elif value is not None:
            flat[name.casefold()] = frozenset(map(as_text, value if isinstance(value, list | tuple) else [value]))
    return flat


def _fit(values: Mapping[str, frozenset[str]], wanted: Mapping[str, Sequence[str]]) -> tuple[int, float]:
    ranks = [
        next((at for at, value in enumerate(options) if value in values.get(name, ())), None)
        for name, options in wanted.items()
    ]
    met = [rank for rank in ranks if rank is not None]
    return len(met), -sum(rank / (rank + 1) for rank in met)


def _number(values: frozenset[str] | None) -> float | None:
    with suppress(ValueError):
        return float(min(values)) if values else None
    return None
