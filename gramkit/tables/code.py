"""Checks and percolation, compiled. They are data, and `Interpreter` is all that ever runs them.

A rule's registers are the variables of its bindings. They hold its `?variables` and the daughters' own values.
"""

from typing import TypeAlias

from gramkit.features.values import Data, Value


class Constant(Data, frozen=True, tag=1):
    """A value, which may mention registers."""

    value: Value


class Read(Data, frozen=True, tag=2):
    """What a register holds, or a feature inside that. Where it is still open, the `default`."""

    register: int
    path: tuple[str, ...]
    default: Value | None


class Compute(Data, frozen=True, tag=3):
    operator: str
    operands: tuple["Code", ...]


class Query(Data, frozen=True, tag=4):
    """Whether a transition has a solution."""

    transition: str
    arguments: tuple["Code", ...]


class Filter(Data, frozen=True, tag=5):
    """Those members of `source` for which the condition holds, with each in the register."""

    register: int
    source: "Code"
    condition: "Code"


Code: TypeAlias = Constant | Read | Compute | Query | Filter


class Place(Data, frozen=True):
    """A stretch of one of the grammar's files."""

    file: int
    start: int
    end: int


class Check(Data, frozen=True, tag=1, cache_hash=True):
    condition: Code
    place: Place | None = None


class Solve(Data, frozen=True, tag=2, cache_hash=True):
    """One analysis for each distinct solution. `outputs` pairs an argument's position with its register."""

    query: Query
    outputs: tuple[tuple[int, int], ...]
    place: Place


class Unify(Data, frozen=True, tag=3, cache_hash=True):
    """Work out every value, and only then unify each with its register."""

    pairs: tuple[tuple[int, Code], ...]


Action: TypeAlias = Check | Solve | Unify
