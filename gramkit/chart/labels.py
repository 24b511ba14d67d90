"""The interned values that the chart handles. It only ever compares them by identity, and tests their masks."""

from typing import ClassVar, TypeAlias

import msgspec

from gramkit.features.freezing import Frozen
from gramkit.features.values import Structure, Value
from gramkit.meaning.terms import Term
from gramkit.tables.tables import Node, Production

Thread: TypeAlias = tuple[int, Frozen]
"""A node of the tables, and the bindings with which it was reached."""

Fillers: TypeAlias = tuple["Label", ...]
"""Shelved items, sorted by category. Within a category, the one that is taken first comes first."""


class Label(msgspec.Struct, eq=False, gc=False):
    """A constituent's category and features, and the fillers from outside it that it took down."""

    symbol: int
    features: Structure
    shared: Frozen
    taken: Fillers
    bit: int
    ahead: int
    by_name: dict[str, Value]
    contradicts: int


class Analysis(msgspec.Struct, eq=False, gc=False):
    """One way for a rule to end, or one entry of a word. It is a leaf of the forest."""

    label: Label
    production: Production | None
    """None for a trace, and for a word that stands in a rule."""
    score: float
    values: tuple[tuple[str, Value | None], ...] = ()
    """What the production's kept variables or its pattern's groups came to."""
    correction: tuple[str, str] | None = None
    """If the word was taken for another: the relaxation, and that word."""
    term: Term | None = None
    """Its meaning, where that is already settled."""

    ways: ClassVar[tuple[()]] = ()


class State(msgspec.Struct, eq=False):
    """How far some rules have come. There are several threads only where the same daughters leave a choice."""

    threads: tuple[Thread, ...]
    shelf: Fillers
    """What these rules moved and nothing has taken yet."""
    taken: Fillers
    node: Node
    """The first thread's. All agree on the role of the last daughter, on `moved` and on `boundary`."""
    mothers: int
    ahead: int
    wants: list[tuple[int, int]]
    """The symbols that can be the next daughter, each with its bit."""
    wanted: int
    """All those bits."""
    wants_empty: bool
    analyses: tuple[Analysis, ...] | None = None
    awaited: dict[int, tuple[int, ...]] = msgspec.field(default_factory=dict)
    """For some of those bits, their symbols."""
    successors: dict[Label, tuple["State", ...]] = msgspec.field(default_factory=dict)
