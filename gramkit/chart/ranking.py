"""Derivations on demand, best first: algorithm 3 of Huang and Chiang, "Better k-best parsing" (2005).

It also works on a forest with cycles, because the next derivation of a node only ever asks for successors of
derivations that are strictly smaller than its last.
"""

from heapq import heapify, heappop, heappush
from typing import NamedTuple, TypeAlias

from gramkit.chart.forest import Node, bottom_up
from gramkit.recursion import Recursive, run


class _Choice(NamedTuple):
    """A way to build a node, and which derivation of each part. The cost is the negated score, to sort best first."""

    cost: float
    way: int
    left_rank: int
    right_rank: int


Derivation: TypeAlias = tuple[Node, int]
"""A node, and a rank among its derivations."""


class Ranking:
    def __init__(self, root: Node | None) -> None:
        self._found: dict[Node, list[_Choice]] = {}
        self._candidates: dict[Node, list[_Choice]] = {}
        self._exhausted: set[Node] = set()
        if root:
            self.extend(root)

    def extend(self, root: Node) -> None:
        """Take in a node, with all its parts that are new."""
        order, cyclic = bottom_up(root, self._found)
        # Round a cycle, a node is met before its parts, so it takes several rounds. No score above 0 is ever in one.
        for _ in range(len(order) if cyclic else 1):
            if not sum(map(self._improve, order)):
                break

    def add(self, node: Node) -> None:
        """Take in a new node whose parts are known."""
        self._improve(node)

    def forget(self, node: Node) -> None:
        """Its ways have changed, and nothing known is built on it."""
        self._found.pop(node, None)
        self._candidates.pop(node, None)
        self._exhausted.discard(node)

    def exists(self, node: Node, rank: int) -> bool:
        return run(self._reach(node, rank))

    def score(self, node: Node, rank: int = 0) -> float:
        return 0.0 - self._found[node][rank].cost if node.ways else node.score

    def parts(self, node: Node, rank: int) -> tuple[Derivation, Derivation]:
        choice = self._found[node][rank]
        left, right = node.ways[choice.way]
        return (left, choice.left_rank), (right, choice.right_rank)

    def _improve(self, node: Node) -> bool:
        found = self._found
        choices = [
            self._choice(node, way, 0, 0)
            for way, (left, right) in enumerate(node.ways)
            if (left in found or not left.ways) and (right in found or not right.ways)
        ]
        if not choices or (node in found and min(choices).cost >= found[node][0].cost):
            return False
        found[node] = [min(choices)]
        return True

    def _choice(self, node: Node, way: int, left_rank: int, right_rank: int) -> _Choice:
        left, right = node.ways[way]
        return _Choice(-self.score(left, left_rank) - self.score(right, right_rank), way, left_rank, right_rank)

    def _reach(self, node: Node, rank: int) -> Recursive[bool]:
        if not node.ways:
            return rank == 0
        found = self._found[node]
        while len(found) <= rank and node not in self._exhausted:
            candidates = self._candidates.get(node)
            if candidates is None:
                others = (way for way in range(len(node.ways)) if way != found[0].way)
                candidates = self._candidates[node] = [self._choice(node, way, 0, 0) for way in others]
                heapify(candidates)
            _, way, left_rank, right_rank = found[-1]
            left, right = node.ways[way]
            if (yield self._reach(right, right_rank + 1)):
                heappush(candidates, self._choice(node, way, left_rank, right_rank + 1))
            if right_rank == 0 and (yield self._reach(left, left_rank + 1)):
                heappush(candidates, self._choice(node, way, left_rank + 1, 0))
            if candidates:
                found.append(heappop(candidates))
            else:
                self._exhausted.add(node)
        return rank < len(found)
