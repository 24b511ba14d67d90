"""Builds the tree and the meaning of one derivation."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from gramkit.chart.automaton import Automaton
from gramkit.chart.forest import Constituent, Item, Node, Token
from gramkit.chart.labels import Analysis, Label, State
from gramkit.chart.ranking import Ranking
from gramkit.features.display import FeatureWriter
from gramkit.features.values import Value
from gramkit.meaning.reduction import fill, select
from gramkit.meaning.terms import WHOLE_TEXT, Constant, Hole, Term, datum
from gramkit.model.helpers import is_helper, owner_of
from gramkit.readings import Tree
from gramkit.recursion import Recursive, run
from gramkit.tables.bodies import Body, bodies
from gramkit.tables.macros import expand_macros
from gramkit.tables.tables import ROOT


class OpenRule(NamedTuple):
    mother: Label
    item: Item[Any]


class _Child(NamedTuple):
    role: str
    part: Tree | str


class Decorator:
    """Says in the grammar's own terms what labels and states hold."""

    def __init__(self, automaton: Automaton) -> None:
        self.tables = automaton.tables
        self.limits = automaton.limits
        self.macros = expand_macros(self.tables.macros)
        self._domains = automaton.domains
        self._features: dict[Label, dict[str, str]] = {}
        names = (f"part of {owner_of(name)}" if is_helper(name) else name for name in self.tables.categories)
        self.symbols = [*names, *(f'"{word}"' for _, word in sorted(self.tables.rule_words.values()))]

    def features(self, label: Label) -> dict[str, str]:
        if label not in self._features:
            self._features[label] = FeatureWriter(self._domains, dict(label.shared)).features(label.features)
        return self._features[label].copy()

    def constant(self, value: Value) -> Constant:
        return Constant(FeatureWriter(self._domains, {}).value(value))

    def wants(self, state: State) -> tuple[str, ...]:
        """In the place of a helper stands what it can begin with."""
        wanted = [symbol for symbol, _ in state.wants]
        for symbol in wanted:
            if self._is_helper(symbol):
                wanted += (first for first in self._openings(symbol) if first not in wanted)
        return tuple(self.symbols[symbol] for symbol in wanted if not self._is_helper(symbol))

    def _is_helper(self, symbol: int) -> bool:
        return symbol < len(self.tables.categories) and is_helper(self.tables.categories[symbol])

    def _openings(self, helper: int) -> Iterator[int]:
        return (arc.symbol for body in self._bodies[helper] for arc in body.arcs if arc.source == ROOT)

    @cached_property
    def _bodies(self) -> list[list[Body]]:
        by_mother: list[list[Body]] = [[] for _ in self.tables.categories]
        for body in bodies(self.tables):
            by_mother[body.production.mother].append(body)
        return by_mother


class TreeBuilder:
    """Builds one tree from left to right, and plays the shelf again to pair each trace with its filler."""

    def __init__(self, decorator: Decorator, ranking: Ranking, words_before: Sequence[str] = ()) -> None:
        self._decorator = decorator
        self._tables = decorator.tables
        self._ranking = ranking
        self._words = list(words_before)
        self._shelf: list[Tree] = []
        self._indices = count(1)
        self._fresh_names = count(1)

    def complete(self, constituent: Node, rank: int) -> Tree:
        tree = run(self._constituent(constituent, rank))
        assert isinstance(tree, Tree)
        return replace(tree, category=owner_of(tree.category)) if is_helper(tree.category) else tree

    def unfinished(self, spine: Sequence[OpenRule]) -> Tree:
        starts, daughters = [], []
        for rule in spine:
            starts.append(len(self._words))
            daughters.append([child.part for child in run(self._daughters(rule.item, 0))])
        inner: list[Tree] = []
        for (label, item), start, done in reversed(list(zip(spine, starts, daughters, strict=True))):
            wants = _wanted_for(inner[0]) if inner else self._decorator.wants(item.state)
            inner = [replace(self._tree(Analysis(label, None, 0.0), [*done, *inner], start), wants=wants)]
        return inner[0]

    def _constituent(self, node: Node, rank: int) -> Recursive[Tree | str]:
        (source, source_rank), (analysis, _) = self._ranking.parts(node, rank)
        assert isinstance(node, Constituent) and isinstance(analysis, Analysis)
        start = len(self._words)
        if analysis.production is None and node.label.taken:
            return self._trace(analysis)
        if isinstance(source, Token):
            self._words.append(source.text)
            children = [_Child("", source.text)]
        else:
            children = yield self._daughters(source, source_rank)
        if analysis.production is None:
            return children[0].part
        term = self._meaning(analysis, children, start)
        return self._tree(analysis, [child.part for child in children], start, term)

    def _daughters(self, item: Node, rank: int) -> Recursive[list[_Child]]:
        daughters = []
        while item.ways:
            assert isinstance(item, Item)
            node = item.state.node
            (item, rank), daughter = self._ranking.parts(item, rank)
            daughters.append((node, daughter))
        children = []
        for node, daughter in reversed(daughters):
            index = next(self._indices) if node.moved else None
            part = yield self._constituent(*daughter)
            if node.moved:
                part = replace(part, index=index)
                self._shelf.append(part)
            children.append(_Child(node.role, part))
        return children

    def _trace(self, analysis: Analysis) -> Tree:
        trace = self._tree(analysis, [], len(self._words))
        latest = max((at for at, tree in enumerate(self._shelf) if tree.category == trace.category), default=None)
        if latest is None:  # in a fragment, the filler may be outside
            return trace
        filler = self._shelf.pop(latest)
        return replace(trace, filler=filler, index=filler.index, _term=filler._term)

    def _tree(self, analysis: Analysis, children: list[Tree | str], start: int, term: Term | None = None) -> Tree:
        label, rule = analysis.label, analysis.production.name if analysis.production else ""
        category, features = self._tables.categories[label.symbol], self._decorator.features(label)
        end, limits = len(self._words), self._decorator.limits
        return Tree(
            category, _spliced(children), start, end, features, rule, _analysis=analysis, _term=term, _limits=limits
        )

    def _meaning(self, analysis: Analysis, children: list[_Child], start: int) -> Term | None:
        assert analysis.production is not None
        daughters = [(role, part) for role, part in children if isinstance(part, Tree)]
        if analysis.production.meaning is None:
            return daughters[0][1]._term if len(daughters) == 1 else None
        by_name = {tree.category: tree for _, tree in daughters} | {
            role or tree.category: tree for role, tree in daughters
        }
        values = dict(analysis.values)
        fresh: dict[str, Term] = {}

        def filler(hole: Hole) -> Term | None:
            match hole.kind:
                case "daughter":
                    term = by_name[hole.name]._term
                    return term and select(term, hole.path, self._decorator.limits)
                case "macro":
                    return self._decorator.macros[hole.name]
                case "fresh":
                    if hole.name not in fresh:
                        fresh[hole.name] = Constant(f"{hole.name}{next(self._fresh_names)}")
                    return fresh[hole.name]
                case "capture":
                    text = values.get(hole.name, " ".join(self._words[start:]) if hole.name == WHOLE_TEXT else None)
                    return datum(str(text or ""))
                case "variable":
                    value = values.get(hole.name)
                    return None if value is None else self._decorator.constant(value)

        return fill(self._tables.meanings[analysis.production.meaning], filler)


def _spliced(children: list[Tree | str]) -> tuple[Tree | str, ...]:
    """A helper gives way to its own children."""
    shown: list[Tree | str] = []
    for child in children:
        shown += child.children if isinstance(child, Tree) and is_helper(child.category) else (child,)
    return tuple(shown)


def _wanted_for(unfinished: Tree) -> tuple[str, ...]:
    return unfinished.wants if is_helper(unfinished.category) else (unfinished.category,)
