"""Trains a model for parse selection: an averaged perceptron, with updates at each word (Collins and Roark, 2004)."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from random import Random

from gramkit.api.grammar import Grammar
from gramkit.chart.forest import Token
from gramkit.chart.labels import Analysis
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.lattice import Lattice, Link
from gramkit.learning.examples import Example, generated_examples, read_examples
from gramkit.speech.features import NOMINAL, Heard
from gramkit.speech.model import ADVICE, GRAMMAR, RECOGNISER, UNTRAINED, LinearModel
from gramkit.speech.parser import LatticeParser
from gramkit.speech.results import LatticeReading
from gramkit.speech.settings import Speech
from gramkit.world.scene import World

_RATE = 0.01
"""Small beside the untrained weights, which are already good."""
_RATES = {RECOGNISER: 0.0, GRAMMAR: _RATE / 25, ADVICE: _RATE / 2}
"""Scores differ by more than counts do. One weight sets the scale, or errors that nothing can mend would shrink all."""
_READINGS_SEARCHED = 12
_ONE_HELD_OUT_OF = 10
_DIGITS = 4

_Features = Mapping[str, float]


@dataclass(frozen=True, slots=True)
class Training:
    model: LinearModel
    used: int
    skipped: tuple[Diagnostic, ...]
    """The examples for whose meaning no reading was found."""
    held_out: int
    scores: tuple[float, ...]
    """The share of those that come out right, at first and after each round. Empty if none was held out."""


def train_model(
    grammar: Grammar,
    *files: str | os.PathLike[str],
    generate: int = 0,
    worlds: Sequence[World] = (),
    rounds: int = 2,
    seed: int = 0,
    progress: Callable[[str], object] = lambda _: None,
) -> Training:
    """From files of examples, and from so many sentences of the grammar, misheard on purpose."""
    random = Random(seed)
    examples = [example for file in files for example in read_examples(Path(file), grammar._compiled.limits)]
    if generate > 0:
        progress(f"generating {generate:,} sentences")
        examples += generated_examples(grammar, generate, worlds, random)
    random.shuffle(examples)
    held_out, examples = examples[: len(examples) // _ONE_HELD_OUT_OF], examples[len(examples) // _ONE_HELD_OUT_OF :]
    perceptron, missed = _Perceptron(grammar), set(range(len(examples)))
    scores = [_share_right(grammar, perceptron.averaged(), held_out)]
    for round_ in range(1, rounds + 1):
        for done, at in enumerate(random.sample(range(len(examples)), len(examples))):
            progress(f"round {round_} of {rounds}, example {done:,} of {len(examples):,}")
            missed -= {at} if perceptron.learn(examples[at]) else set()
        scores.append(_share_right(grammar, perceptron.averaged(), held_out))
    if len(missed) == len(examples):
        hint = "a meaning is written as 'gramkit parse' prints it"
        raise UsageError(Diagnostic("no-examples", "no example has a reading with its meaning", hint=hint))
    places = [examples[at].location for at in missed if examples[at].location]
    skipped = tuple(
        Diagnostic("no-reading", "no reading was found with this meaning", place, severity="warning")
        for place in sorted(filter(None, places), key=lambda place: (place.file, place.line))
    )
    used = len(examples) - len(missed)
    return Training(perceptron.averaged(), used, skipped, len(held_out), tuple(scores) if held_out else ())


class _Perceptron:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._weights = UNTRAINED.copy()
        self._lateness: dict[str, float] = {}
        """Each update times the number of examples before it, which is all that the average needs."""
        self._seen = 0

    def averaged(self) -> LinearModel:
        means = {name: now - self._lateness.get(name, 0.0) / (self._seen or 1) for name, now in self._weights.items()}
        return LinearModel({name: rounded for name, mean in means.items() if (rounded := round(mean, _DIGITS))})

    def learn(self, example: Example) -> bool:
        """Whether the right reading was found."""
        model = LinearModel(self._weights.copy())
        parser = _parser(self._grammar, model, example)
        readings = iter(parser._parse(example.lattice))
        best = next(readings, None)
        right = best if best and example.is_met_by(best) else self._right(model, example, readings)
        if best and right:
            for wanted, liked in _beginnings(parser, right):
                self._update(wanted, liked)
            if right is not best:
                self._update(right.features, best.features)
        self._seen += 1
        return right is not None

    def _right(self, model: LinearModel, example: Example, others: Iterator[LatticeReading]) -> LatticeReading | None:
        found = next(filter(example.is_met_by, islice(others, _READINGS_SEARCHED)), None)
        if found is None and example.said and (path := example.lattice.best_path(example.said)):
            readings = _parser(self._grammar, model, example)._parse(Lattice(path))
            return next(filter(example.is_met_by, islice(readings, _READINGS_SEARCHED)), None)
        return found

    def _update(self, wanted: _Features, liked: _Features) -> None:
        changes = {name: wanted.get(name, 0.0) - liked.get(name, 0.0) for name in sorted({*wanted, *liked})}
        if sum(self._weights.get(name, 0.0) * change for name, change in changes.items()) <= 0:
            for name, change in changes.items():
                step = _RATES.get(name, _RATE) * change
                self._weights[name] = self._weights.get(name, 0.0) + step
                self._lateness[name] = self._lateness.get(name, 0.0) + step * self._seen


def _beginnings(parser: LatticeParser, right: LatticeReading) -> Iterator[tuple[_Features, _Features]]:
    """After each word, the right words and entries so far and the model's best, if they speak of different things."""
    assert right._derivation is not None
    leaves = list(right._derivation.leaves())
    words = list(_words(leaves))
    for (at, _), theirs in zip(words, parser._best_beginnings(link for _, link in words), strict=True):
        ours, features = (parser._scorer.features(_lexical(each)) for each in (leaves[: at + 2], theirs or ()))
        if theirs and _nominals(features) != _nominals(ours):
            yield ours, features


def _words(leaves: Sequence[Token | Analysis]) -> Iterator[tuple[int, Link]]:
    link = None
    for at, leaf in enumerate(leaves):
        if isinstance(leaf, Heard):
            link = leaf.links[-1] if leaf.links else link
            if leaf.text and link:
                yield at, link
                link = None


def _lexical(leaves: Sequence[Token | Analysis]) -> Iterator[Token | Analysis]:
    """Rules are left out, since two beginnings differ in how many of theirs are complete."""
    return (leaf for leaf in leaves if isinstance(leaf, Token) or not (leaf.production and leaf.production.rule))


def _nominals(features: _Features) -> _Features:
    return {name: count for name, count in features.items() if name.startswith(NOMINAL)}


def _parser(grammar: Grammar, model: LinearModel, example: Example) -> LatticeParser:
    settings = Speech(model=model, activated=example.activated, expected=example.expected)
    return grammar.parser(engine=settings, world=example.world)


def _share_right(grammar: Grammar, model: LinearModel, examples: Sequence[Example]) -> float:
    results = ((each, _parser(grammar, model, each)._parse(each.lattice)) for each in examples)
    return sum(any(map(each.is_met_by, islice(result, 1))) for each, result in results) / (len(examples) or 1)
