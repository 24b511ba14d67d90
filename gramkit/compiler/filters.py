"""The masks with which the chart avoids work. Each may allow too much, and none too little."""

from collections.abc import Iterator
from functools import cached_property

from gramkit.compiler.draft import Draft
from gramkit.features.values import members
from gramkit.tables import registers
from gramkit.tables.closure import propagate
from gramkit.tables.tables import END, ROOT, Edge, symbol_bit


class Filters:
    def __init__(self, draft: Draft, start: int | None) -> None:
        self._draft = draft
        self._nodes = draft.nodes
        self._categories = len(draft.vocabulary.categories.items)
        self.bits = [symbol_bit(symbol, self._categories) for symbol in range(self._categories + len(draft.rule_words))]
        self._edges = [
            [(symbol, edge) for symbol, edges in node.edges.items() for edge in edges] for node in self._nodes
        ]
        self._targets = [[edge.target for _, edge in edges] for edges in self._edges]
        self._ends = [[draft.productions[ending.production].mother for ending in node.endings] for node in self._nodes]
        self.moves = [
            (symbol, edge) for edges in self._edges for symbol, edge in edges if self._nodes[edge.target].moved
        ]
        self.silent = self._without_words(set())
        """The categories that can be empty without the shelf."""
        self.nullable = self._without_words({symbol for symbol, _ in self.moves})
        self.mothers = propagate([self.mask(set(ends)) for ends in self._ends], self._targets)
        self.left_corners, self.begins = self._corners()
        self.ahead, self.follow = self._look_ahead(start)

    def mask(self, symbols: set[int]) -> int:
        mask = 0
        for symbol in symbols:
            mask |= self.bits[symbol]
        return mask

    @cached_property
    def live(self) -> list[int]:
        """For each node, the registers that may have a value by then and that something later reads."""
        draft = self._draft
        in_step = list(map(registers.in_step, draft.steps.items))
        in_mother = list(map(registers.in_value, draft.structures.items))
        needed, given = [0] * len(self._nodes), [0] * len(self._nodes)
        sources: list[list[int]] = [[] for _ in self._nodes]
        for number, node in enumerate(self._nodes):
            for _, edge in self._edges[number]:
                needed[number] |= in_step[edge.step]
                given[edge.target] |= in_step[edge.step]
                sources[edge.target].append(number)
            for ending in node.endings:
                production = draft.productions[ending.production]
                kept = sum(1 << register for _, register in production.kept)
                needed[number] |= in_step[ending.step] | in_mother[production.structure] | kept
        return [a & b for a, b in zip(propagate(needed, self._targets), propagate(given, sources), strict=True)]

    def shelves_without_end(self) -> Iterator[int]:
        """The mothers of rules that can shelve something empty and then start again at the same word."""
        for symbol, move in self._silent_edges(ROOT, self.nullable):
            if symbol in self.silent and self._nodes[move.target].moved:
                for next_symbol, edge in self._silent_edges(move.target, self.nullable):
                    if next_symbol < self._categories:
                        yield from members((self.left_corners[next_symbol] & self.mothers[edge.target]) >> 1)

    def _silent_nodes(self, start: int, empty: set[int]) -> list[int]:
        """The nodes that a rule gets to from `start` without reading a word."""
        reached, seen = [start], {start}
        for node in reached:
            for symbol in empty.intersection(self._nodes[node].edges):
                fresh = {edge.target for edge in self._nodes[node].edges[symbol]} - seen
                seen |= fresh
                reached += fresh
        return sorted(reached)

    def _silent_edges(self, start: int, empty: set[int]) -> Iterator[tuple[int, Edge]]:
        return (pair for node in self._silent_nodes(start, empty) for pair in self._edges[node])

    def _without_words(self, empty: set[int]) -> set[int]:
        while fresh := {mother for node in self._silent_nodes(ROOT, empty) for mother in self._ends[node]} - empty:
            empty |= fresh
        return empty

    def _corners(self) -> tuple[list[int], list[int]]:
        below: list[set[int]] = [set() for _ in range(self._categories)]
        above: list[set[int]] = [set() for _ in self.bits]
        for symbol, edge in self._silent_edges(ROOT, self.nullable):
            for mother in members(self.mothers[edge.target] >> 1):
                above[symbol].add(mother)
                if symbol < self._categories:
                    below[mother].add(symbol)
        return propagate(self.bits[: self._categories], list(map(list, below))), propagate(
            self.bits, list(map(list, above))
        )

    def _look_ahead(self, start: int | None) -> tuple[list[int], list[int]]:
        """What can follow a node and what can follow a category depend on each other, so they are one graph."""
        first_category = len(self._nodes)
        masks = [self.mask(set(node.edges)) for node in self._nodes]
        masks += [END if category == start else 0 for category in range(self._categories)]
        sources = [[first_category + mother for mother in set(ends)] for ends in self._ends]
        sources += [[] for _ in range(self._categories)]
        for number, edges in enumerate(self._edges):
            for symbol, edge in edges:
                if symbol in self.nullable:
                    sources[number].append(edge.target)
                if symbol < self._categories:
                    sources[first_category + symbol].append(edge.target)
        # No mask is empty, so that even a category which no sentence uses can be parsed on request.
        closed = [mask or END for mask in propagate(masks, sources)]
        return closed[:first_category], closed[first_category:]
