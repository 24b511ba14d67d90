"""The readings of a lattice."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import ClassVar

from gramkit.chart.forest import Node
from gramkit.chart.results import Result
from gramkit.lattice import Lattice, Link
from gramkit.readings import Reading
from gramkit.speech.features import Heard, of_sentence
from gramkit.speech.model import ADVICE
from gramkit.speech.scoring import Scorer
from gramkit.speech.search import Derivation, Search, constituent_of

_RERANKED, _FEATURES_THAT_DIFFER = 6, 3
"""The features of a whole meaning may lift a later reading. It looks so far ahead, for a lift by so many of them."""


@dataclass(frozen=True, slots=True)
class LatticeReading(Reading):
    """Its score is the model's."""

    links: tuple[Link, ...] = ()
    features: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    _weights: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    _derivation: Derivation | None = field(default=None, compare=False, repr=False)

    _chose_its_words: ClassVar[bool] = True

    def over(self, other: "LatticeReading") -> dict[str, float]:
        """What each feature adds to its lead over the other, the largest first."""
        differences = ((name, self.features.get(name, 0) - other.features.get(name, 0)) for name in self._weights)
        gains = {name: gain for name, each in differences if abs(gain := self._weights[name] * each) > 1e-9}
        return dict(sorted(gains.items(), key=lambda each: -abs(each[1])))


class LatticeResult(Result):
    """Its `words` are the recogniser's best, and each reading has its own."""

    def __init__(self, scorer: Scorer, start: int, text: str, sentences: Node | None, work: int) -> None:
        engine = scorer.engine
        super().__init__(engine, list(map(engine.lexicon.token, engine.tokenize(text))), (), work)
        self._forest.ways[:] = sentences.ways if sentences else ()
        self.lattice: Lattice | None = None
        """If it was given as a whole."""
        self._scorer = scorer
        self._start = start

    def __iter__(self) -> Iterator[LatticeReading]:
        return self._best_first(by_meaning=bool(self._scorer.settings.advisors or self._scorer.sentence_weight))

    def _best_first(self, by_meaning: bool) -> Iterator[LatticeReading]:
        """`by_meaning`, it gives only the best of the readings that differ in synonyms."""
        scorer, search = self._scorer, Search(self._scorer, self._start, by_meaning)
        waiting: list[tuple[float, int, float, LatticeReading]] = []
        for number, derivation in enumerate(search.derivations(self._forest) if self else ()):
            reading = self._reading(search, derivation)
            heappush(waiting, (-reading.score, number, derivation.score, reading))
            reach = derivation.score + _FEATURES_THAT_DIFFER * scorer.sentence_weight
            while waiting and (len(waiting) == _RERANKED or waiting[0][2] >= reach):
                yield heappop(waiting)[-1]
        while waiting:
            yield heappop(waiting)[-1]

    def _reading(self, search: Search, derivation: Derivation) -> LatticeReading:
        scorer, builder, sentence = self._scorer, search.builder(), constituent_of(derivation)
        tree, leaves = builder.complete(sentence.node, sentence), list(derivation.leaves())
        of_whole = of_sentence(tree, scorer.settings.expected, scorer.engine.tables.options["meanings"] == "hlds")
        features = scorer.features(leaves, [(ADVICE, derivation.advice), *of_whole])
        links: Sequence[Link] = [link for leaf in leaves if isinstance(leaf, Heard) for link in leaf.links]
        score, resolution = scorer.model.score(features), scorer.resolve(tree)
        return LatticeReading(
            tree, score, resolution, builder.operations(), tuple(links), features, scorer.model.weights, derivation
        )
