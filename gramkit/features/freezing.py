"""Canonical forms, so that values which mean the same are equal and can be interned.

Freezing writes the bindings into the values. Only a variable that is shared, and could still be narrowed, stays. These
are renumbered in order, from a base that keeps them apart from those of whatever they will be unified with.
"""

from collections.abc import Sequence
from typing import TypeAlias

from gramkit.features.unification import Bindings, follow
from gramkit.features.values import PLAIN_ATOMS, Choice, Structure, Value, Variable, sorted_structure

Frozen: TypeAlias = tuple[tuple[int, Value], ...]
"""Bindings in canonical form."""


class TooDeepError(Exception):
    """A value is nested more deeply than allowed."""


def freeze(
    roots: Sequence[Value | None], bindings: Bindings, base: int, deepest: int
) -> tuple[list[Value | None], Frozen]:
    """The roots in canonical form, None for one that is wholly open, and the bindings of their shared variables."""
    freezer = _Freezer(bindings, base)
    freezer.count(roots, deepest)
    values = [None if root is None else freezer.rebuild(root) for root in roots]
    return values, tuple(freezer.shared)


class _Freezer:
    __slots__ = ("base", "bindings", "renamed", "shared", "uses")

    def __init__(self, bindings: Bindings, base: int) -> None:
        self.bindings = bindings
        self.base = base
        self.uses: dict[int, int] = {}
        self.renamed: dict[int, Variable] = {}
        self.shared: list[tuple[int, Value]] = []

    def count(self, values: Sequence[Value | None], room: int) -> None:
        for value in values:
            if type(value) is Variable:
                variable, value = follow(value, self.bindings)
                if value is not None and not can_narrow(value):
                    continue
                self.uses[variable.number] = uses = self.uses.get(variable.number, 0) + 1
                if uses > 1:
                    continue
            if type(value) is Structure:
                if value.height > room:
                    raise TooDeepError
                if not value.ground:
                    self.count(value.values, room - 1)

    def rebuild(self, value: Value) -> Value | None:
        if type(value) is Variable:
            variable, known = follow(value, self.bindings)
            if self.uses.get(variable.number, 0) > 1:
                return self.renamed.get(variable.number) or self._share(variable, known)
            if known is None:
                return None
            value = known
        if type(value) is not Structure or value.ground:
            return value
        names, values = [], []
        for name, part in value.items():
            rebuilt = self.bindings.get(part.number) if type(part) is Variable else part
            if type(rebuilt) not in PLAIN_ATOMS:
                rebuilt = self.rebuild(part)
            if rebuilt is not None:
                names.append(name)
                values.append(rebuilt)
        return sorted_structure(tuple(names), tuple(values))

    def _share(self, variable: Variable, known: Value | None) -> Variable:
        self.renamed[variable.number] = renamed = Variable(self.base + len(self.renamed))
        if known is not None and (rebuilt := self.rebuild(known)) is not None:
            self.shared.append((renamed.number, rebuilt))
        return renamed


def can_narrow(value: Value) -> bool:
    return type(value) is Structure or (type(value) is Choice and value.bits.bit_count() > 1)
