"""What a feature can hold. A feature that is absent from a structure is still open."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

import msgspec


class Mask(int):
    """A set of small numbers, a bit each. A type of its own, because files hold no integers of this size."""

    __slots__ = ()


def bits_of(mask: int) -> Iterator[int]:
    """Each member of a mask, as a mask of its own."""
    while mask:
        lowest = mask & -mask
        yield lowest
        mask ^= lowest


def members(mask: int) -> Iterator[int]:
    return (bit.bit_length() - 1 for bit in bits_of(mask))


class Data(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """Immutable, comparable, free of cycles, and storable in a compiled grammar."""


class Choice(Data, frozen=True, tag=1):
    """The possibilities of a domain that are still open. Unifies by intersection."""

    domain: int
    bits: Mask


class Collection(Data, frozen=True, tag=2):
    """Members of a domain. Unifies by equality."""

    domain: int
    bits: Mask


class Variable(Data, frozen=True, tag=3):
    number: int


class Structure(Data, frozen=True, tag=4, cache_hash=True):
    """Features, sorted by name. Build one with `structure`."""

    names: tuple[str, ...]
    values: tuple["Value", ...]
    ground: bool
    height: int

    def items(self) -> Iterator[tuple[str, "Value"]]:
        return zip(self.names, self.values, strict=True)

    def get(self, name: str) -> "Value | None":
        return self.values[self.names.index(name)] if name in self.names else None


Atom: TypeAlias = str | int | bool
Value: TypeAlias = Atom | Choice | Collection | Variable | Structure

PLAIN_ATOMS = frozenset({str, int, bool})

# These names cannot be written in a grammar, so they clash with no user's.
CATEGORY = "(category)"
BUILT_BY = "(built by)"
FIRST, REST = "(first)", "(rest)"
EMPTY_LIST = "[]"
NO_CATEGORY = "none"
SLASH = "/"


def structure(features: Mapping[str, Value]) -> Structure:
    names = tuple(sorted(features))
    return sorted_structure(names, tuple([features[name] for name in names]))


def sorted_structure(names: tuple[str, ...], values: tuple[Value, ...]) -> Structure:
    ground, height = True, 0
    for value in values:
        if type(value) is Structure:
            ground = ground and value.ground
            height = max(height, value.height)
        elif type(value) is Variable:
            ground = False
    return Structure(names, values, ground, height + 1)


def is_ground(value: Value) -> bool:
    """Whether there is no variable in it."""
    return value.ground if type(value) is Structure else type(value) is not Variable


def make_list(items: Sequence[Value | None], tail: Value | None = EMPTY_LIST) -> Value | None:
    """A list is a chain of first and rest, so it unifies like any structure. None stands for anything."""
    for item in reversed(items):
        tail = structure({name: value for name, value in ((FIRST, item), (REST, tail)) if value is not None} | _LINK)
    return tail


def is_list(value: Value | None) -> bool:
    return value == EMPTY_LIST or (type(value) is Structure and value.get(CATEGORY) == _LINK[CATEGORY])


_LINK: dict[str, Value] = {CATEGORY: "(list)"}
NO_FEATURES = structure({})
