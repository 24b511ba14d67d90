"""A test in one `&` that rejects most daughters before any unification.

Every constant that some rule demands of a daughter has a bit. A rule's daughter has the mask of its demands, and a
constituent has the mask of the demands that it contradicts.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from gramkit.features.unification import Bindings, resolve, unify
from gramkit.features.values import NO_FEATURES, Structure, Value, Variable, is_ground, structure

Path: TypeAlias = tuple[str, ...]
Demand: TypeAlias = tuple[Path, Value]


def demands_of(pattern: Structure, path: Path = ()) -> Iterator[Demand]:
    for name, value in pattern.items():
        if type(value) is Structure:
            yield (*path, name), NO_FEATURES
            yield from demands_of(value, (*path, name))
        elif type(value) is not Variable:
            yield (*path, name), value


def without_demands(pattern: Structure) -> Structure:
    """What is left to unify once the screen is passed."""
    return structure(
        {
            name: without_demands(value) if type(value) is Structure else value
            for name, value in pattern.items()
            if not is_ground(value)
        }
    )


class Screen:
    def __init__(self, demands: Sequence[Demand]) -> None:
        self._demands: dict[Path, list[tuple[Value, int]]] = {}
        for number, (path, value) in enumerate(demands):
            self._demands.setdefault(path, []).append((value, 1 << number))
        self._known: dict[Path, dict[tuple[str, Value], int]] = {}

    def contradicted(self, features: Structure, bindings: Bindings, path: Path = ()) -> int:
        known = self._known.setdefault(path, {})
        mask = 0
        for feature in features.items():
            clashes = known.get(feature)
            if clashes is None:
                name, value = feature
                clashes = self._clashes((*path, name), resolve(value, bindings), bindings)
                if is_ground(value):
                    known[feature] = clashes
            mask |= clashes
        return mask

    def _clashes(self, path: Path, value: Value | None, bindings: Bindings) -> int:
        demands = self._demands.get(path)
        if value is None or not demands:
            return 0
        if type(value) is Structure:
            atoms = sum(bit for demanded, bit in demands if type(demanded) is not Structure)
            return atoms | self.contradicted(value, bindings, path)
        return sum(bit for demanded, bit in demands if unify(demanded, value, {}) is None)
