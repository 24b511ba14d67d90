"""Keeps only the best few of the constituents that compete for the same words."""

from collections import Counter
from collections.abc import Callable, Hashable
from heapq import heappop, heappush
from itertools import count
from operator import attrgetter
from typing import Any

from gramkit.chart.forest import Constituent, Node
from gramkit.chart.inside import Inside


class Pruner:
    """Orders one parse's agenda: short before long, and then best first. It passes over what is out of the beam."""

    kept = None

    def __init__(
        self,
        width: int,
        rivals: Callable[[Constituent[Any]], Hashable],
        allows: Callable[[Node, int], bool] | None = None,
    ) -> None:
        """`rivals` gives the same key to constituents that compete, and None to one that is always kept.

        `allows` can rule a node out altogether, given the position at which it ends.
        """
        self._allows = allows
        self._end = 1
        self._width = width
        self._rivals = rivals
        self._scores = Inside(attrgetter("score"), {})
        self._later: dict[int, list[Constituent[Any]]] = {}
        self._current: list[tuple[float, int, Constituent[Any]]] = []
        self._start = -1
        self._kept: Counter[Hashable] = Counter()
        self._arrival = count()

    def next(self, agenda: list[Constituent[Any]]) -> Constituent[Any] | None:
        """Takes over the agenda. None once the column is finished."""
        for each in filter(self.allows, agenda):
            if each.origin.position == self._start:
                self._enqueue(each)
            else:  # it may still gain a better way
                self._later.setdefault(each.origin.position, []).append(each)
        agenda.clear()
        while self._current or self._later:
            if not self._current:
                self._start = max(self._later)
                self._kept.clear()
                for each in self._later.pop(self._start):
                    self._enqueue(each)
            best = heappop(self._current)[2]
            key = self._rivals(best)
            self._kept[key] += 1
            if key is None or self._kept[key] <= self._width:
                return best
        self._start, self._end = -1, self._end + 1
        return None

    def allows(self, node: Node) -> bool:
        return self._allows is None or self._allows(node, self._end)

    def _enqueue(self, constituent: Constituent[Any]) -> None:
        heappush(self._current, (-self._scores[constituent], next(self._arrival), constituent))
