"""The beam: of all the analyses that cross one moment, only the most promising few go on.

An analysis is a rule under way. Its promise is the score of the best way to it from the start, plus that of the best
words from there to the end.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import Any

from gramkit.chart.columns import ANYTHING, Origin
from gramkit.chart.forest import Constituent, Item, Node
from gramkit.chart.inside import Inside
from gramkit.tables.tables import Tables


class Context(dict[int, tuple[float, Item[Origin] | None]]):
    """For the mask of some categories that start at a point: the best rule under way that can lead to one of them."""

    def __init__(self, tables: Tables, origin: Origin, forward: dict[Node, float]) -> None:
        options: list[tuple[float, int, Item[Origin] | None]] = [] if origin.position else [(0.0, ANYTHING, None)]
        for symbol, items in origin.waiting.items():
            best = max(items, key=forward.__getitem__)
            is_category = symbol < len(tables.categories)
            options.append((forward[best], tables.masks[tables.left_corner_masks[symbol]] if is_category else 0, best))
        self._options = sorted(options, key=lambda option: -option[0])
        self.best = self._options[0][0] if options else -inf

    def __missing__(self, mask: int) -> tuple[float, Item[Origin] | None]:
        fitting = ((score, item) for score, corners, item in self._options if corners & mask)
        found = self[mask] = next(fitting, (self.best, None))  # a word of a rule is no category
        return found


class Sieve:
    """The agenda of one column. Short constituents come first, so that each has its best way before it is judged."""

    def __init__(self, inside: Inside, contexts: dict[Origin, Context], heights: Sequence[int], floor: float) -> None:
        self._inside = inside
        self._contexts = contexts
        self._heights = heights
        self._floor = floor
        self._queue: list[tuple[int, int, int, Constituent[Any]]] = []
        self._arrival = count()
        self.kept: list[Constituent[Any]] = []
        self.has_pruned = False

    def allows(self, node: Node) -> bool:
        return True

    def next(self, new: list[Constituent[Any]]) -> Constituent[Any] | None:
        queue = self._queue
        for each in new:
            heappush(queue, (-each.origin.position, self._heights[each.label.symbol], next(self._arrival), each))
        new.clear()
        while queue:
            best = heappop(queue)[3]
            if self._inside[best] + self._contexts[best.origin][best.label.bit][0] >= self._floor:
                self.kept.append(best)
                return best
            self.has_pruned = True
        return None
