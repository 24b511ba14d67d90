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
from gramkit.chart.forest import Node, Token
from gramkit.chart.labels import Analysis
from gramkit.lattice import Link
from gramkit.readings import Referring, Tree
from gramkit.speech.features import CHAIN, RELATION, Catalogue, Heard
from gramkit.speech.model import ADVICE, LinearModel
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
        self.judges_sentences = bool(settings.expected) or any(
            name.startswith((RELATION, CHAIN)) for name in model.weights
        )
        self._activated = set(map(engine.lexicon.key, settings.activated))
        self._tokens: dict[str, list[Token]] = {}
        self._panel = Panel(Advised(settings.advisors))

    def __missing__(self, leaf: Node) -> float:
        return self.setdefault(leaf, self._weighed(leaf)) if isinstance(leaf, Analysis) else leaf.score

    def heard(self, *links: Link) -> list[Heard]:
        """The last one's word, cut into tokens like any text, or else its silence."""
        word = links[-1].word or ""
        if word not in self._tokens:
            self._tokens[word] = list(map(self.engine.lexicon.token, self.engine.tokenize(word))) or [Token("", (), 0)]
        found = []
        for at, token in enumerate(self._tokens[word]):
            is_activated = bool(self._activated) and self.engine.lexicon.key(token.text) in self._activated
            found.append(Heard(token.text, token.analyses, token.begins, 0.0, () if at else links, is_activated))
            found[-1].score = self._weighed(found[-1])
        return found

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
