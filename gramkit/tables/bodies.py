"""The tables taken apart again: each production with the part of the trie or the automaton that belongs to it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gramkit.tables.closure import propagate
from gramkit.tables.tables import ROOT, Ending, Production, Tables, WordPattern


class Arc(NamedTuple):
    source: int
    symbol: int
    step: int
    target: int


class Body(NamedTuple):
    number: int
    production: Production
    arcs: tuple[Arc, ...]
    """Without options and repeats, one for each daughter, in order."""
    endings: dict[int, int]
    """The step at each node where it can end."""
    word: str | WordPattern | None = None
    """What it reads if it is in the lexicon, and so has no arcs."""

    @property
    def is_chain(self) -> bool:
        nodes = [ROOT, *(arc.target for arc in self.arcs)]
        return nodes == [*(arc.source for arc in self.arcs), *self.endings] and len(set(nodes)) == len(nodes)

    def ending(self, node: int) -> Ending:
        return Ending(self.number, self.endings[node])

    def arcs_after(self, node: int) -> list[Arc]:
        """All that can be read once the rule is at this node."""
        reached, found = [node], []
        for source in reached:
            for arc in self.arcs:
                if arc.source == source:
                    found.append(arc)
                    reached += [arc.target] * (arc.target not in reached)
        return found

    def path(self, symbols: Sequence[int]) -> list[Arc]:
        """One way through the rule that reads these symbols."""
        paths: dict[int, list[Arc]] = {ROOT: []}
        for symbol in symbols:
            onward = (arc for arc in self.arcs if arc.symbol == symbol and arc.source in paths)
            paths = {arc.target: [*paths[arc.source], arc] for arc in onward}
        return next(path for node, path in paths.items() if node in self.endings)


def bodies(tables: Tables) -> list[Body]:
    """In the order of the productions."""
    return sorted([*_of_words(tables), *_of_rules(tables)], key=lambda body: body.number)


def below(tables: Tables, rules: Iterable[Body]) -> list[int]:
    """For each category, the mask of itself and those that these rules can put under it."""
    daughters: list[set[int]] = [set() for _ in tables.categories]
    for body in rules:
        daughters[body.production.mother].update(arc.symbol for arc in body.arcs if arc.symbol < len(daughters))
    return propagate([1 << number for number in range(len(daughters))], list(map(list, daughters)))


def _of_words(tables: Tables) -> Iterator[Body]:
    words: list[tuple[str | WordPattern, Ending]] = [(pattern, pattern.ending) for pattern in tables.patterns]
    words += ((entry.spelling, entry.ending) for entries in tables.lexicon.values() for entry in entries)
    for word, ending in words:
        yield Body(ending.production, tables.productions[ending.production], (), {ROOT: ending.step}, word)


def _of_rules(tables: Tables) -> Iterator[Body]:
    incoming: list[list[Arc]] = [[] for _ in tables.nodes]
    endings: dict[int, dict[int, int]] = {}
    for number, node in enumerate(tables.nodes):
        for symbol, edges in node.edges.items():
            for edge in edges:
                incoming[edge.target].append(Arc(number, symbol, edge.step, edge.target))
        for ending in node.endings:
            endings.setdefault(ending.production, {})[number] = ending.step
    for production, ends in endings.items():
        nodes, seen, arcs = list(ends), set(ends), []
        for target in nodes:
            for arc in incoming[target]:
                arcs.append(arc)
                if arc.source not in seen:
                    seen.add(arc.source)
                    nodes.append(arc.source)
        yield Body(production, tables.productions[production], tuple(sorted(arcs)), ends)


def listed_words(tables: Tables) -> Iterator[tuple[Body, str]]:
    """Each form of a `words` block, which may be several words."""
    spellings = dict(tables.rule_words.values())
    for body in (each for each in bodies(tables) if each.production.rule is None):
        if isinstance(text := body.word or " ".join(spellings[arc.symbol] for arc in body.arcs), str):
            yield body, text
