"""Where each category could stand if there were no features. Nothing else is worth building leniently."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from msgspec.structs import replace

from gramkit.chart.forest import Constituent, Either, Item, Node, bottom_up, widths
from gramkit.features.values import NO_FEATURES
from gramkit.tables.tables import PLAIN_STEP, Tables


def without_features(tables: Tables) -> Tables:
    return replace(
        tables,
        steps=(tables.steps[PLAIN_STEP],) * len(tables.steps),
        structures=(NO_FEATURES,) * len(tables.structures),
        productions=tuple(replace(each, kept=()) if each.kept else each for each in tables.productions),
        start_features=NO_FEATURES,
    )


class Skeleton(NamedTuple):
    places: set[Hashable]

    @staticmethod
    def of(root: Either) -> "Skeleton":
        order = bottom_up(root)[0]
        width = widths(order)
        places: set[Hashable] = set()
        for node in order:
            if isinstance(node, Constituent) and node.origin:
                places.add(_place(node, node.origin.position + width[node]))
            elif isinstance(node, Item) and node.origin:
                end = node.origin.position + width[node]
                places.update(_place(before, end) for before, daughter in node.ways if not daughter.origin)
        return Skeleton(places)

    def allows(self, node: Node, end: int) -> bool:
        """A constituent, or an item that is about to take an empty daughter."""
        return _place(node, end) in self.places


def _place(node: Any, end: int) -> Hashable:
    if isinstance(node, Item):
        return node.state.threads[0][0], node.origin.position, end
    return node.label.symbol, node.origin.position, end, *[filler.symbol for filler in node.label.taken], "constituent"
