"""Parsing word by word with a beam, through the same protocol as the chart."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import log
from typing import NamedTuple

from gramkit.beam.composing import Composer
from gramkit.beam.derivations import Words
from gramkit.beam.hypotheses import Hypothesis
from gramkit.beam.rules import Rules
from gramkit.beam.search import Search
from gramkit.beam.settings import Beam
from gramkit.beam.tagger import Tagger
from gramkit.chart.engine import Engine
from gramkit.chart.forest import Token
from gramkit.chart.results import Result
from gramkit.collector import collector_paused
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean
from gramkit.readings import Reading
from gramkit.world.predicates import Predicates
from gramkit.world.reference import Reference
from gramkit.world.scene import World

_FILTERED = 5
"""How many of the best derivations are searched for one with a unique referent."""


class Step(NamedTuple):
    """The beam after one token, or at the end."""

    token: Token | None
    hypotheses: Sequence[Hypothesis]
    cut_off: set[int]
    words: Words


class BeamParser:
    """After any sequence of adds and revokes, it is in the state of a fresh run on the words that remain."""

    def __init__(self, engine: Engine, start: int, beam: Beam, world: World | None) -> None:
        self._engine = engine
        self._beam = beam
        if Rules not in engine.views:
            rules = Rules(engine.automaton)
            engine.views[Rules] = rules, Tagger(engine, rules)
        rules, tagger = engine.views[Rules]
        self._search = Search(engine, rules, tagger, start, beam)
        self._tags = {engine.lexicon.key(word): self._symbol(category) for word, category in beam.tags.items()}
        catalogue = engine.decorator.catalogue
        if world is not None and catalogue is None:
            hint = 'add: use "rmrs"'
            raise UsageError(
                Diagnostic("no-rmrs", "the beam can refer to a scene only through RMRS meanings", hint=hint)
            )
        reference = None if world is None else Reference(Predicates(engine.tables, world))
        self._composer = Composer(catalogue, engine.tables.categories, reference) if catalogue else None
        self._refers = world is not None
        first = Hypothesis(self._search.beginning(), Words(), engine.decorator, self._composer, 0)
        self._steps = [Step(None, [first], set(), Words())]
        self._added: list[int] = []

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(self._steps[-1].words.latest())

    @property
    def hypotheses(self) -> Sequence[Hypothesis]:
        """The derivations of the words so far. The strategy's choice comes first, and then the others by score."""
        return tuple(self._steps[-1].hypotheses)

    @property
    def best(self) -> Hypothesis | None:
        return next(iter(self._steps[-1].hypotheses), None)

    def add(self, word: str) -> None:
        """Read a word. It is cut into tokens like any text, so it may carry punctuation. An error changes nothing."""
        steps = [self._steps[-1]]
        with collector_paused():
            for text in self._engine.tokenize(word, steps[0].words.length):
                steps.append(self._step(steps[-1], self._engine.lexicon.token(text)))
        self._added.append(len(self._steps))
        self._steps += steps[1:]

    def _parse(self, text: str) -> Result:
        self.add(text)
        return self.finish()

    def revoke(self) -> None:
        """Undo the last `add`."""
        if not self._added:
            raise UsageError(Diagnostic("nothing-to-revoke", "there is no word to revoke"))
        del self._steps[self._added.pop() :]

    def finish(self) -> Result:
        """The derivations that can end here, as readings. The parser can go on afterwards."""
        return _BeamResult(self._engine, [step.token for step in self._steps if step.token], self._end().hypotheses)

    def _end(self) -> Step:
        with collector_paused():
            return self._step(self._steps[-1], None)

    def _step(self, before: Step, token: Token | None) -> Step:
        words = Words(token.text, before.words, before.words.length + 1) if token else before.words
        is_known = not token or bool(token.analyses)
        read = self._search.tagger.tag(token, self._tags) if token and not is_known and self._beam.robust else token
        beam = [(each._derivation, each.demotion) for each in before.hypotheses]
        found, cut_off = self._search.step(beam, read, before.words.length, is_known)
        decorator = self._engine.decorator
        hypotheses = [Hypothesis(each, words, decorator, self._composer, parent) for each, parent in found]
        return Step(token, self._ranked(hypotheses), cut_off, words)

    def _ranked(self, hypotheses: list[Hypothesis]) -> list[Hypothesis]:
        for each in hypotheses if self._refers and self._beam.strategy in ("spi", "cif") else ():
            each.demotion = log(self._beam.degradation) if each._reference.failures else 0.0
        hypotheses.sort(key=lambda each: -each.score)
        for at, each in enumerate(
            hypotheses[:_FILTERED] if self._refers and self._beam.strategy in ("ef", "cif") else ()
        ):
            if each._reference.status == "unique":
                return [each, *hypotheses[:at], *hypotheses[at + 1 :]]
        return hypotheses

    def _symbol(self, category: str) -> int:
        categories = self._engine.tables.categories
        if category not in categories:
            message = f"there is no category {category!r} to tag a word with"
            raise UsageError(Diagnostic("unknown-category", message, hint=did_you_mean(category, categories)))
        return categories.index(category)


class _BeamResult(Result):
    """It counts the readings that the beam has kept."""

    def __init__(self, engine: Engine, tokens: Sequence[Token], hypotheses: Sequence[Hypothesis]) -> None:
        super().__init__(engine, tokens, ())
        self._hypotheses = hypotheses

    @cached_property
    def count(self) -> int:
        return len(self._hypotheses)

    def __bool__(self) -> bool:
        return bool(self._hypotheses)

    def __iter__(self) -> Iterator[Reading]:
        for each in self._hypotheses:
            assert each.tree is not None
            yield Reading(each.tree, each.score, each.resolution, each.operations)
