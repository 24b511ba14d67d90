"""Builds the tree of one derivation in the forest."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Protocol

from gramkit.chart.assembly import Assembler, Child
from gramkit.chart.decorator import Decorator
from gramkit.chart.forest import Constituent, Item, Node, Token
from gramkit.chart.labels import Analysis, Label
from gramkit.model.helpers import is_helper, owner_of
from gramkit.readings import Tree
from gramkit.recursion import Recursive, run


class OpenRule(NamedTuple):
    mother: Label
    item: Item[Any]


class Derivations(Protocol):
    def parts(self, node: Node, rank: Any) -> tuple[tuple[Node, Any], tuple[Node, Any]]:
        """The two parts of a node in the derivation of this rank, each with its own."""


class TreeBuilder(Assembler):
    def __init__(self, decorator: Decorator, ranking: Derivations, words_before: Sequence[str] = ()) -> None:
        super().__init__(decorator, words_before)
        self._ranking = ranking

    def complete(self, constituent: Node, rank: object) -> Tree:
        tree = run(self._constituent(constituent, rank))
        assert isinstance(tree, Tree)
        return replace(tree, category=owner_of(tree.category)) if is_helper(tree.category) else tree

    def unfinished(self, spine: Sequence[OpenRule]) -> Tree:
        starts, daughters = [], []
        for rule in spine:
            starts.append(len(self.words))
            daughters.append([child.part for child in run(self._daughters(rule.item, 0))])
        inner: list[Tree] = []
        for (label, item), start, done in reversed(list(zip(spine, starts, daughters, strict=True))):
            wants = _wanted_for(inner[0]) if inner else self._decorator.wants(item.state)
            inner = [replace(self.tree(Analysis(label, None, 0.0), [*done, *inner], start), wants=wants)]
        return inner[0]

    def _constituent(self, node: Node, rank: object) -> Recursive[Tree | str]:
        (source, source_rank), (analysis, _) = self._ranking.parts(node, rank)
        assert isinstance(node, Constituent) and isinstance(analysis, Analysis)
        start = len(self.words)
        if analysis.production is None and node.label.taken:
            return self.trace(analysis)
        if isinstance(source, Token):
            children = [Child("", self.word(source.text))]
            self.note_correction(analysis)
        else:
            children = yield self._daughters(source, source_rank)
        return self.constituent(analysis, children, start) if analysis.production else children[0].part

    def _daughters(self, item: Node, rank: object) -> Recursive[list[Child]]:
        daughters = []
        while item.ways:
            assert isinstance(item, Item)
            node = item.state.node
            (item, rank), daughter = self._ranking.parts(item, rank)
            daughters.append((node, daughter))
        children = []
        for node, daughter in reversed(daughters):
            index = self.new_index(node.moved)
            children.append(self.child(node.role, (yield self._constituent(*daughter)), index))
        return children


def _wanted_for(unfinished: Tree) -> tuple[str, ...]:
    return unfinished.wants if is_helper(unfinished.category) else (unfinished.category,)
