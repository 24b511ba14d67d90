"""The packed forest. Every node is built in one or more ways, each from two parts; a leaf has none, and a score."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, ClassVar, Generic, Protocol, TypeVar

import msgspec

from gramkit.chart.labels import Analysis, Label, State

Origin = TypeVar("Origin")
"""Where a node starts. The forest itself never looks at it."""


class Node(Protocol):
    @property
    def ways(self) -> Sequence[tuple["Node", "Node"]]: ...

    @property
    def score(self) -> float: ...


@dataclass(slots=True, eq=False)
class Token:
    """A word of the input, with its score if a recogniser gave one."""

    text: str
    analyses: tuple[Analysis, ...]
    begins: int
    """The symbols that can begin with it."""
    score: float = 0.0

    ways: ClassVar[tuple[()]] = ()


class Item(msgspec.Struct, Generic[Origin], eq=False):
    """Rules under way. A way is the item before the last daughter, and that daughter."""

    state: State
    origin: Origin
    ways: list[tuple["Item[Any]", "Constituent[Any]"]]

    score: ClassVar[float] = 0.0


class Constituent(msgspec.Struct, Generic[Origin], eq=False):
    """A way is a finished item or a token, and what was made of it."""

    label: Label
    origin: Origin
    ways: list[tuple["Item[Any] | Token", Analysis]]

    score: ClassVar[float] = 0.0


@dataclass(slots=True, eq=False)
class Either:
    """Any one of several nodes."""

    ways: list[tuple[Node, Node]]

    score: ClassVar[float] = 0.0


_DEEPEST_RECURSION = 400

NOTHING = Token("", (), 0)


def any_of(nodes: Sequence[Node]) -> Either:
    return Either([(node, NOTHING) for node in nodes])


def bottom_up(root: Node, known: Container[Node] = ()) -> tuple[list[Node], bool]:
    """The inner nodes below a root, each after its parts, and whether a cycle makes that impossible."""
    order: list[Node] = []
    finished: dict[Node, bool] = {}
    cyclic = False
    pending = [root]
    while pending:
        node = pending[-1]
        if node in finished:
            pending.pop()
            if not finished[node]:
                finished[node] = True
                order.append(node)
            continue
        finished[node] = False
        for way in node.ways:
            for part in way:
                if part in finished:
                    cyclic = cyclic or not finished[part]
                elif part.ways and part not in known:
                    pending.append(part)
    return order, cyclic


def widths(order: Sequence[Node]) -> dict[Node, int]:
    """How many words each node covers. A node's first way never leads round a cycle."""
    found: dict[Node, int] = {}
    pending = list(reversed(order))
    while pending:
        parts = pending[-1].ways[0] if pending[-1].ways else ()
        if missing := [part for part in parts if part.ways and part not in found]:
            pending += missing
        else:
            found[pending.pop()] = sum(found.get(part, isinstance(part, Token) and bool(part.text)) for part in parts)
    return found


def count(root: Node) -> int | float:
    """The number of derivations of an inner node. Recursion is faster, and fails only on a cycle or a deep forest."""
    try:
        return _count_below(root, {}, _DEEPEST_RECURSION)
    except RecursionError:
        order, cyclic = bottom_up(root)
    counts: dict[Node, int] = {}
    for node in () if cyclic else order:
        counts[node] = sum([counts.get(left, 1) * counts.get(right, 1) for left, right in node.ways])
    return inf if cyclic else counts[root]


def _count_below(node: Node, counts: dict[Node, int], room: int) -> int:
    if not room:
        raise RecursionError
    total = 0
    for left, right in node.ways:
        first = (counts.get(left) or _count_below(left, counts, room - 1)) if left.ways else 1
        total += first * (counts.get(right) or _count_below(right, counts, room - 1)) if right.ways else first
    counts[node] = total
    return total
