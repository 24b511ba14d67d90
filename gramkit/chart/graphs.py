"""Parses a graph of words, and finds the best reading through any part of the forest."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from msgspec.structs import replace

from gramkit.chart.columns import FIRST_COLUMN, Column, Origin, build_column
from gramkit.chart.forest import Constituent, Either, Item, Node, Token, bottom_up
from gramkit.chart.parser import Chart
from gramkit.chart.pruning import Pruner
from gramkit.chart.ranking import Ranking

WordGraph: TypeAlias = Mapping[Hashable, Sequence[tuple[Hashable, Token]]]
"""For each point, the words that lead to it and where they start. Points come in order, the start first."""

Key = TypeVar("Key", bound=Hashable)
Way: TypeAlias = tuple[Node, int]


def parse_graph(chart: Chart, graph: WordGraph, beam: Pruner | None = None) -> dict[Hashable, Column]:
    """The column at each point that the parser gets to."""
    begins: dict[Hashable, int] = {}
    for source, token in (arc for arcs in graph.values() for arc in arcs):
        begins[source] = begins.get(source, 0) | token.begins
    columns: dict[Hashable, Column] = {}
    origins: dict[Hashable, Origin] = {}
    for point, arcs in graph.items():
        live = [(origins[source], token) for source, token in arcs if source in origins]
        if live or not columns:
            ahead = begins.get(point, 0) | chart.at_end
            columns[point] = build_column(chart.engine.automaton, live, ahead, beam) if live else FIRST_COLUMN
            if point in begins and (origin := chart.open(columns[point], begins[point])).can_go_on:
                origins[point] = origin
    for origin in origins.values():
        origin.close()
    return columns


class Contexts:
    """Each node's best surroundings: Viterbi's outside scores."""

    def __init__(self, root: Either) -> None:
        self.ranking = Ranking(root)
        self._outside: dict[Node, float] = {root: 0.0}
        self._parents: dict[Node, Way] = {}
        for node in reversed(bottom_up(root)[0]):
            for at, (left, right) in enumerate(node.ways):
                for part, other in ((left, right), (right, left)):
                    score = self._outside[node] + self.ranking.score(other)
                    if part.ways and (part not in self._outside or score > self._outside[part]):
                        self._outside[part], self._parents[part] = score, (node, at)

    def best_ways(self, key: Callable[[Node, Any, Any], Key | None]) -> dict[Key, tuple[float, Way]]:
        """Group the ways by a key, or by None to skip one, and give each group's best reading."""
        best: dict[Key, tuple[float, Way]] = {}
        for node, outside in self._outside.items():
            for at, (left, right) in enumerate(node.ways):
                if (group := key(node, left, right)) is not None:
                    score = outside + self.ranking.score(left) + self.ranking.score(right)
                    if group not in best or score > best[group][0]:
                        best[group] = score, (node, at)
        return best

    def upwards(self, way: Way) -> Iterator[Way]:
        """The way itself, and those above it in its best reading, up to the sentence."""
        while way[0] in self._parents:
            yield way
            way = self._parents[way[0]]

    def pinned(self, way: Way, swaps: Mapping[tuple[Node, int, int], Node]) -> Node:
        """A copy of the sentence's node whose best reading takes this way. `swaps` replaces parts of ways above it."""
        old = new = None
        for node, at in self.upwards(way):
            assert isinstance(node, Item | Constituent)
            parts = [
                new if part is old else swaps.get((node, at, side), part) for side, part in enumerate(node.ways[at])
            ]
            old, new = node, replace(node, ways=[tuple(parts)])
            self.ranking.add(new)
        assert new is not None
        return new
