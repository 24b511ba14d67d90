"""Takes single analyses out of the packed forest, since advice depends on meaning, which packing hides."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from msgspec.structs import replace

from gramkit.chart.decorator import Decorator
from gramkit.chart.forest import Constituent, Item, Node, Token
from gramkit.chart.labels import Analysis
from gramkit.chart.ranking import Ranking
from gramkit.meaning.reduction import normalise
from gramkit.meaning.terms import Term
from gramkit.recursion import Recursive, run


class Single(NamedTuple):
    """A copy of a node that has only one derivation."""

    node: Any
    words: tuple[str, ...]
    term: Term | None = None
    """For a constituent its meaning."""
    daughters: tuple[tuple[str, str, Term | None], ...] = ()
    """For an item the role, the category and the meaning of each."""


class Unpacker:
    def __init__(self, decorator: Decorator) -> None:
        self._decorator = decorator
        self.ranking = Ranking(None)
        self._singles: dict[tuple[Node, int, int], Single] = {}

    def best(self, constituent: Constituent[Any], start: int) -> Iterator[tuple[float, Single]]:
        """Its analyses with their scores, best first. Each has its meaning reduced and stored in its one way."""
        self.ranking.extend(constituent)
        for rank in count():
            if not self.ranking.exists(constituent, rank):
                return
            single = run(self._constituent(constituent, rank, start))
            source, analysis = single.node.ways[0]
            term = single.term and normalise(single.term, self._decorator.limits)
            node = replace(single.node, ways=[(source, replace(analysis, term=term))])
            yield self.ranking.score(constituent, rank), Single(node, single.words, term)

    def forget(self, constituent: Constituent[Any]) -> None:
        """Its ways have changed."""
        self.ranking.forget(constituent)

    def _single(self, node: Node, rank: int, start: int) -> Recursive[Single]:
        key = node, rank, start
        if key not in self._singles:
            self._singles[key] = yield (self._constituent if isinstance(node, Constituent) else self._item)(
                node, rank, start
            )
        return self._singles[key]

    def _constituent(self, node: Any, rank: int, start: int) -> Recursive[Single]:
        (source, source_rank), (analysis, _) = self.ranking.parts(node, rank)
        assert isinstance(analysis, Analysis)
        if isinstance(source, Token):
            inner = Single(source, (source.text,) if source.text else ())
        else:
            inner = yield self._single(source, source_rank, start)
        term = self._decorator.meaning(analysis, inner.daughters, inner.words, start) if analysis.production else None
        return Single(Constituent(node.label, node.origin, [(inner.node, analysis)]), inner.words, term)

    def _item(self, node: Any, rank: int, start: int) -> Recursive[Single]:
        if not node.ways:
            return Single(node, ())
        earlier, latest = self.ranking.parts(node, rank)
        before = yield self._single(*earlier, start)
        last = yield self._single(*latest, start + len(before.words))
        categories, symbol = self._decorator.tables.categories, last.node.label.symbol
        named = ((node.state.node.role, categories[symbol], last.term),) if symbol < len(categories) else ()
        copy = Item(node.state, node.origin, [(before.node, last.node)])
        return Single(copy, before.words + last.words, None, before.daughters + named)
