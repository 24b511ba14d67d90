"""Connects the words so far to the start category, through the rules that are still open."""

from collections import deque
from collections.abc import Iterator, Sequence

from gramkit.chart.columns import Origin
from gramkit.chart.engine import Engine
from gramkit.chart.forest import Item
from gramkit.chart.labels import Label
from gramkit.chart.trees import OpenRule

# Left recursion can make ever new labels. Past this many, the search gives the words the benefit of the doubt.
_MOST_MOTHERS = 2_000

_Mother = tuple[Label, Origin]


class SpineSearch:
    """Searches upwards, breadth first. It remembers its outcomes, because `expected()` searches for each word class."""

    def __init__(self, engine: Engine, start: int) -> None:
        self._engine = engine
        self._start = start
        self._hopeless: set[_Mother] = set()
        self._above: dict[_Mother, list[OpenRule]] = {}

    def find(self, items: Sequence[Item[Origin]]) -> list[OpenRule] | None:
        """The open rules, outermost first. None if no words could complete any of the items."""
        reached: dict[_Mother, tuple[OpenRule, _Mother | None]] = {}
        queue: deque[_Mother] = deque()

        def reach(item: Item[Origin] | Item[None], origin: Origin, below: _Mother | None) -> None:
            for label in self._engine.outlook.mothers(item.state, below and below[0]):
                mother = label, origin
                if label.bit & origin.predicted and mother not in reached and mother not in self._hopeless:
                    reached[mother] = OpenRule(label, item), below
                    queue.append(mother)

        for item in items:
            reach(item, item.origin, None)
        while queue:
            label, origin = mother = queue.popleft()
            at_top = origin.position == 0 and self._engine.is_sentence(label, self._start)
            if at_top or mother in self._above or self._is_growing(label, len(reached)):
                return self._trace(mother, reached)
            for parent, parent_origin in _parents(label, origin):
                reach(parent, parent_origin, mother)
        self._hopeless.update(reached)
        return None

    def _is_growing(self, label: Label, reached: int) -> bool:
        size = label.features.height + len(label.shared)
        return reached > _MOST_MOTHERS or size > self._engine.limits.nesting // 4

    def _trace(self, top: _Mother, reached: dict[_Mother, tuple[OpenRule, _Mother | None]]) -> list[OpenRule]:
        spine = list(self._above.get(top, ()))
        mother: _Mother | None = top
        while mother:
            self._above[mother] = spine.copy()
            rule, mother = reached[mother]
            spine.append(rule)
        return spine


def _parents(label: Label, origin: Origin) -> Iterator[tuple[Item[Origin] | Item[None], Origin]]:
    yield from ((item, item.origin) for item in origin.waiting.get(label.symbol, ()))
    yield from ((item, origin) for item in origin.stock.empties.items.values())
