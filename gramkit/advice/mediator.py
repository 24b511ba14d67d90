"""Hands the chart its constituents, the short ones first, and changes those that the advisors speak of."""

from collections.abc import Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import count, islice
from math import exp, log
from typing import Any, NamedTuple

from msgspec.structs import replace

from gramkit.advice.analyses import Single, Unpacker
from gramkit.advice.panel import Opinion, Panel
from gramkit.advice.protocol import HOPELESS, LEAST_PROBABILITY, Advice, Phrase
from gramkit.advice.settings import Advised
from gramkit.chart.engine import Engine
from gramkit.chart.forest import Constituent, Node
from gramkit.chart.ranking import Ranking
from gramkit.chart.trees import TreeBuilder
from gramkit.meaning.stepping import rebuilt
from gramkit.meaning.terms import Apply, Constant, Term, shape
from gramkit.readings import Tree

_NUDGE = 1e-6
"""What a pronoun gains by standing for something."""


class Consultation(NamedTuple):
    phrase: Phrase
    advice: Sequence[tuple[str, Advice]]
    """Each with the name of its advisor."""
    effect: str
    score: float


class _Judged(NamedTuple):
    score: float
    single: Single
    phrase: Phrase
    opinion: Opinion

    @property
    def promise(self) -> float:
        probability = self.opinion.probability
        return self.score + (0.0 if probability is None else log(max(probability, LEAST_PROBABILITY)))


class Mediator:
    """The agenda of one column."""

    def __init__(
        self, engine: Engine, start: int, settings: Advised, panel: Panel, unpacker: Unpacker, room: float, drops: bool
    ) -> None:
        self._engine = engine
        self._start = start
        self._settings = settings
        self._panel = panel
        self._unpacker = unpacker
        self._room = room
        self._drops = drops
        self._advised = engine.referring if settings.advisors else frozenset()
        self._queue: list[tuple[int, int, bool, int, Constituent[Any]]] = []
        self._extra: list[Constituent[Any]] = []
        self._arrival = count()
        self.kept: list[Constituent[Any]] = []
        self.log: list[Consultation] = []
        self.work = 0
        self.has_dropped = self.is_cut_short = False

    def allows(self, node: Node) -> bool:
        return True

    def next(self, new: list[Constituent[Any]]) -> Constituent[Any] | None:
        """A constituent comes only after all that could be its only daughter, so by then it has all its ways."""
        for each in new:
            symbol = each.label.symbol
            heappush(
                self._queue,
                (
                    -each.origin.position,
                    self._engine.heights[symbol],
                    symbol in self._advised,
                    next(self._arrival),
                    each,
                ),
            )
        new.clear()
        while self._extra or self._queue:
            if self.work >= self._room:
                self.is_cut_short = True
                return None
            self.work += 1
            constituent = self._extra.pop() if (is_extra := bool(self._extra)) else heappop(self._queue)[-1]
            if (
                is_extra
                or constituent.label.symbol not in self._advised
                or constituent.label.taken
                or self._review(constituent)
            ):
                self.kept.append(constituent)
                return constituent
        return None

    def _review(self, constituent: Constituent[Any]) -> bool:
        """Whether anything is left of it."""
        best = islice(self._unpacker.best(constituent, constituent.origin.position), self._settings.width)
        judged = [self._judged(score, single) for score, single in best]
        for each in judged[:1]:
            self._extra += (
                _standing_for(each.single, tree, rank)
                for rank, tree in enumerate(each.opinion.replacements)
                if tree._analysis
            )
        if all(each.opinion.probability is None for each in judged):
            scores: list[float | None] = [each.score for each in judged]
        else:
            is_whole = constituent.label.symbol == self._start and constituent.origin.position == 0
            scores = (
                list(map(self._interpolated, judged))
                if self._settings.subversion == "chart"
                else self._selected(judged, is_whole)
            )
            constituent.ways[:] = [
                _way(each, score) for each, score in zip(judged, scores, strict=True) if score is not None
            ]
            self._unpacker.forget(constituent)
        self.log += (
            Consultation(each.phrase, each.opinion.advice, _effect(each, score), each.score)
            for each, score in zip(judged, scores, strict=True)
            if each.opinion.advice
        )
        return bool(constituent.ways)

    def _judged(self, score: float, single: Single) -> _Judged:
        decorator, label, start = self._engine.decorator, single.node.label, single.node.origin.position
        category = decorator.symbols[label.symbol]
        meaning = decorator.reduced_meaning(single.term) if single.term else None
        phrase = Phrase(
            category, start, single.words, decorator.features(label), meaning, partial(self._tree, single, start)
        )
        identity = shape(single.term) if single.term and not decorator.catalogue else str(phrase.tree)
        return _Judged(score, single, phrase, self._panel.opinion((start, single.words, label, identity), phrase))

    def _tree(self, single: Single, start: int) -> Tree:
        return TreeBuilder(self._engine.decorator, Ranking(single.node), [""] * start).complete(single.node, 0)

    def _interpolated(self, judged: _Judged) -> float | None:
        share, probability = self._settings.interpolation, judged.opinion.probability
        if probability is None:
            return judged.score
        mixed = (1 - share) * exp(judged.score) + share * probability
        return log(mixed) if mixed else None if share == 1 else judged.score + log(1 - share)

    def _selected(self, judged: list[_Judged], is_whole: bool) -> list[float | None]:
        """Within the sentence the hopeless go. Of whole sentences, those go that would outrank the most promising."""
        if is_whole:
            winner = max(judged, key=lambda each: round(each.promise, 9))
            return [
                each.score if each.score < winner.score - 1e-9 or each.promise > winner.promise - 1e-9 else None
                for each in judged
            ]
        hopeless = [
            self._drops and each.opinion.probability is not None and each.opinion.probability < HOPELESS
            for each in judged
        ]
        self.has_dropped = self.has_dropped or any(hopeless)
        return [None if is_hopeless else each.score for each, is_hopeless in zip(judged, hopeless, strict=True)]


def _way(judged: _Judged, score: float) -> Any:
    source, analysis = judged.single.node.ways[0]
    return source, analysis if score == judged.score else replace(analysis, score=analysis.score + score - judged.score)


def _effect(judged: _Judged, score: float | None) -> str:
    if score is None:
        return "dropped"
    added = [f"added as {' '.join(tree.words)!r}" for tree in judged.opinion.replacements]
    return (
        ", ".join([*[f"rescored from {judged.score:.2f} to {score:.2f}"] * (score != judged.score), *added]) or "kept"
    )


def _standing_for(pronoun: Single, antecedent: Tree, rank: int) -> Constituent[Any]:
    """With the features and the meaning of the antecedent, so that the verb's restrictions can choose."""
    source, analysis = pronoun.node.ways[0]
    label = antecedent._analysis.label if antecedent._analysis.label.symbol == analysis.label.symbol else analysis.label
    term = antecedent.meaning._term if antecedent.meaning else None
    term = _said_earlier(term) if term and antecedent.meaning and antecedent.meaning.root else term
    return Constituent(
        label,
        pronoun.node.origin,
        [(source, replace(analysis, label=label, score=analysis.score + _NUDGE / (rank + 1), term=term))],
    )


def _said_earlier(term: Term) -> Term:
    """Its nominals must differ from those of this utterance."""

    def renamed(part: Term, _: int) -> Term | None:
        if isinstance(part, Apply) and isinstance(part.argument, Constant) and part.argument.name[-1].isdigit():
            return Apply(part.function, Constant(f"earlier0-{part.argument.name}"))
        return None

    return rebuilt(term, renamed)
