"""The best derivations under a model, each only once, though many paths of a lattice may spell it.

This is the lazy search of `chart.ranking` with two additions. Derivations have signatures, and a node passes over one
that it has seen. And advice is not known until a phrase is put together, so until then a score is only a bound.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from gramkit.chart.forest import Constituent, Item, Node, Token, bottom_up
from gramkit.chart.labels import Analysis
from gramkit.chart.trees import TreeBuilder
from gramkit.collector import collector_paused
from gramkit.meaning.terms import Hole, subterms
from gramkit.recursion import Recursive, run
from gramkit.speech.scoring import Scorer, Verdict

_MOST_TRIES = 16
"""For one derivation of one node, once it has any."""


class Derivation(NamedTuple):
    node: Any
    score: float
    signature: int
    parts: "tuple[Derivation, Derivation] | None" = None
    advice: float = 0.0
    """All that advisors have said against it. A phrase that fails is not held against those around it again."""
    fails: bool = False

    def leaves(self) -> Iterator[Token | Analysis]:
        """From left to right, a rule after its daughters."""
        pending = [self]
        while pending:
            if (top := pending.pop()).parts:
                pending += reversed(top.parts)
            elif isinstance(top.node, Token | Analysis):
                yield top.node


class Parts:
    """Lets a `TreeBuilder` take a derivation for a rank."""

    @staticmethod
    def parts(node: Node, rank: Any) -> tuple[tuple[Node, Any], tuple[Node, Any]]:
        left, right = rank.parts
        while _is_silence(right.node):
            left, right = left.parts
        return (left.node, left), (right.node, right)


@dataclass(slots=True)
class _Queue:
    open: list[tuple[float, int, int, int]]
    """A negated bound, a way, and the ranks of its parts."""
    judged: list[tuple[float, int, Derivation]] = field(default_factory=list)
    found: list[Derivation] = field(default_factory=list)
    seen: set[int] = field(default_factory=set)


class Search:
    def __init__(self, scorer: Scorer, start: int, by_meaning: bool, is_advised: bool = True) -> None:
        """`by_meaning`, derivations that differ only in synonyms count as one."""
        tables = scorer.engine.tables
        self._scorer = scorer
        self._is_advised = is_advised and bool(scorer.settings.advisors)
        self._by_meaning = by_meaning and bool(tables.meanings) and tables.options["meanings"] != "rmrs"
        self._judged = scorer.engine.referring - {start} if self._is_advised else frozenset()
        self._bounds: dict[Node, float] = {}
        self._ways: dict[Node, list[tuple[Node, Node]]] = {}
        self._queues: dict[Node, _Queue] = {}
        self._signatures: dict[Hashable, int] = {}
        self._verdicts: dict[tuple[int, bool], tuple[Verdict, int]] = {}
        self._captures: dict[int | None, bool] = {None: False}
        self._sentences: Node | None = None
        self._arrival = count()

    def derivations(self, node: Node) -> Iterator[Derivation]:
        with collector_paused():
            self._take_in(node)
        self._sentences = node
        for rank in count():
            with collector_paused():
                found = run(self._reach(node, rank))
            if found is None:
                return
            yield found

    def builder(self) -> TreeBuilder:
        return TreeBuilder(self._scorer.engine.decorator, Parts)

    def _take_in(self, root: Node) -> None:
        """A node keeps the ways whose parts were derived before it, so that no derivation goes round a cycle."""
        waiting, is_cyclic = bottom_up(root, self._ways)
        while waiting:
            pending, waiting = waiting, []
            for node in pending:
                ways = [way for way in node.ways if self._is_derived(way)] if is_cyclic else node.ways
                if ways:
                    self._ways[node] = list(ways)
                    self._bounds[node] = max([self._bound(left) + self._bound(right) for left, right in ways])
                else:
                    waiting.append(node)

    def _is_derived(self, way: tuple[Node, Node]) -> bool:
        return all(part in self._ways or not part.ways for part in way)

    def _bound(self, node: Node) -> float:
        return self._bounds[node] if node.ways else self._scorer[node]

    def _reach(self, node: Node, rank: int) -> Recursive[Derivation | None]:
        if not node.ways:
            return None if rank else self._leaf(node)
        ways = self._ways[node]
        if (queue := self._queues.get(node)) is None:
            bounds = [(-self._bound(left) - self._bound(right), at, 0, 0) for at, (left, right) in enumerate(ways)]
            queue = self._queues[node] = _Queue(bounds)
            heapify(queue.open)
        tries = 0
        while len(queue.found) <= rank and (queue.open or queue.judged):
            is_settled = not queue.open or (queue.judged and queue.judged[0][0] <= queue.open[0][0] + 1e-9)
            if is_settled or (self._is_advised and queue.judged and tries > _MOST_TRIES):
                best = heappop(queue.judged)[2]
                if best.signature not in queue.seen:
                    queue.seen.add(best.signature)
                    queue.found.append(best)
                continue
            tries += 1
            _, way, left_rank, right_rank = heappop(queue.open)
            left = yield self._reach(ways[way][0], left_rank)
            right = left and (yield self._reach(ways[way][1], right_rank))
            if right:
                bound = -left.score - right.score
                if right.parts:
                    heappush(queue.open, (bound, way, left_rank, right_rank + 1))
                if left.parts and not right_rank:
                    heappush(queue.open, (bound, way, left_rank + 1, 0))
                joined = self._joined(node, left, right)
                heappush(queue.judged, (-joined.score, next(self._arrival), joined))
        return queue.found[rank] if rank < len(queue.found) else None

    def _leaf(self, leaf: Node) -> Derivation:
        key: Any = leaf.text if isinstance(leaf, Token) else leaf
        if self._by_meaning and isinstance(leaf, Analysis):
            key = leaf.label, leaf.production and leaf.production.meaning, leaf.values
        return Derivation(leaf, self._scorer[leaf], self._signature(key))

    def _joined(self, node: Node, left: Derivation, right: Derivation) -> Derivation:
        if _is_silence(right.node):
            signature = left.signature
        elif self._by_meaning and isinstance(left.node, Token) and not self._reads_its_text(right.node):
            signature = right.signature
        else:
            signature = self._signature((left.signature, right.signature, isinstance(node, Item) and node.state))
        score, advice, fails = left.score + right.score, left.advice + right.advice, left.fails or right.fails
        joined = Derivation(node, score, signature, (left, right), advice, fails)
        is_sentence = self._is_advised and node is self._sentences
        is_phrase = isinstance(node, Constituent) and node.label.symbol in self._judged and not node.label.taken
        return self._advised(joined, is_sentence) if (is_sentence or is_phrase) and not fails else joined

    def _advised(self, derivation: Derivation, is_sentence: bool) -> Derivation:
        """Within a sentence, only a failure counts: an inner phrase need not be unique."""
        key = derivation.signature, is_sentence
        if key not in self._verdicts:
            inner = constituent_of(derivation)
            tree = self.builder().complete(inner.node, inner)
            is_known = self._by_meaning and tree.meaning
            signature = self._signature((inner.node.label, tree.meaning)) if is_known else derivation.signature
            self._verdicts[key] = self._scorer.verdict(tree), signature
        (advice, fails), signature = self._verdicts[key]
        advice = advice if fails or is_sentence else 0.0
        score = derivation.score + self._scorer.advice_weight * advice
        return derivation._replace(score=score, signature=signature, advice=derivation.advice + advice, fails=fails)

    def _reads_its_text(self, analysis: Analysis) -> bool:
        meaning = analysis.production.meaning if analysis.production else None
        if meaning is not None and meaning not in self._captures:
            parts = subterms(self._scorer.engine.tables.meanings[meaning])
            self._captures[meaning] = any(isinstance(part, Hole) and part.kind == "capture" for part in parts)
        return self._captures[meaning]

    def _signature(self, key: Hashable) -> int:
        return self._signatures.setdefault(key, len(self._signatures))


def constituent_of(derivation: Derivation) -> Derivation:
    """Without the silences after it."""
    while derivation.parts and not isinstance(derivation.node, Constituent):
        derivation = derivation.parts[0]
    return derivation


def _is_silence(node: Node) -> bool:
    return isinstance(node, Token) and not node.text
