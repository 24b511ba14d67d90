"""A model at work: the scores of words, of rules, and of phrases that may fail to refer."""

from collections.abc import Iterable
from itertools import chain
from math import log
from typing import NamedTuple

from gramkit.advice.panel import Panel
from gramkit.advice.protocol import HOPELESS, LEAST_PROBABILITY, Phrase
from gramkit.advice.scene import resolution_by
from gramkit.advice.settings import Advised
from gramkit.chart.engine import Engine
from gramkit.chart.forest import NOTHING, Node, Token
from gramkit.chart.labels import Analysis
from gramkit.lattice import Link
from gramkit.readings import Referring, Tree
from gramkit.speech.features import CHAIN, RELATION, Catalogue, Heard
from gramkit.speech.model import ADVICE, RECOGNISER, UNEXPECTED, LinearModel
from gramkit.speech.settings import Speech


class Verdict(NamedTuple):
    advice: float = 0.0
    """The logarithm of its probability."""
    is_hopeless: bool = False


class Scorer(dict[Node, float]):
    """Maps each leaf of the forest to its score."""

    def __init__(self, engine: Engine, settings: Speech, model: LinearModel) -> None:
        self.engine = engine
        self.settings = settings
        self.model = model
        self.catalogue = Catalogue.of(engine)
        self.advice_weight = model.weights.get(ADVICE, 0.0)
        late = (RELATION, CHAIN, *[UNEXPECTED] * bool(settings.expected))
        self.sentence_weight = max(
            (abs(each) for name, each in model.weights.items() if name.startswith(late)), default=0
        )
        """The largest of a feature that only a whole sentence has."""
        self._activated = set(map(engine.lexicon.key, settings.activated))
        self._words: dict[str | None, list[Heard]] = {}
        self._recogniser_weight = model.weights.get(RECOGNISER, 0.0)
        self._panel = Panel(Advised(settings.advisors))

    def __missing__(self, leaf: Node) -> float:
        return self.setdefault(leaf, self._weighed(leaf)) if isinstance(leaf, Analysis) else leaf.score

    def heard(self, word: str | None, links: tuple[Link, ...]) -> list[Heard]:
        """A word, cut into tokens like any text, or else a silence."""
        if word not in self._words:
            lexicon = self.engine.lexicon
            tokens = list(map(lexicon.token, self.engine.tokenize(word or ""))) or [NOTHING]
            self._words[word] = [
                Heard(each.text, each.analyses, each.begins, 0.0, (), lexicon.key(each.text) in self._activated)
                for each in tokens
            ]
            for each in self._words[word]:
                each.score = self._weighed(each)
        first, *others = self._words[word]
        score = first.score + sum([self._recogniser_weight * link.score for link in links])
        return [Heard(first.text, first.analyses, first.begins, score, links, first.is_activated), *others]

    def features(
        self, leaves: Iterable[Token | Analysis], others: Iterable[tuple[str, float]] = ()
    ) -> dict[str, float]:
        total: dict[str, float] = {}
        for name, value in chain(*map(self.catalogue.local, leaves), others):
            total[name] = total.get(name, 0.0) + value
        return {name: value for name, value in total.items() if value}

    def resolve(self, tree: Tree) -> Referring | None:
        return resolution_by(self.settings.advisors, tree)

    def verdict(self, tree: Tree) -> Verdict:
        phrase = Phrase(tree.category, tree.start, tree.words, tree.features, tree.meaning, lambda: tree)
        probability = self._panel.settled_opinion(phrase).probability
        if probability is None:
            return Verdict()
        return Verdict(log(max(probability, LEAST_PROBABILITY)), probability < HOPELESS)

    def _weighed(self, leaf: Token | Analysis) -> float:
        weights = self.model.weights
        return sum([weights.get(name, 0.0) * value for name, value in self.catalogue.local(leaf)])
