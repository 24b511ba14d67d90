"""Estimates the weights of a grammar's rules and words, from trees or from sentences."""

import os
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import exp, log
from pathlib import Path

from gramkit.api.grammar import Grammar
from gramkit.chart.forest import Node
from gramkit.diagnostics import Diagnostic, FileError, UsageError
from gramkit.learning.estimation import Forest
from gramkit.learning.treebank import Matcher, read_trees
from gramkit.model.grammar import Model
from gramkit.model.rules import Rule
from gramkit.source import Source, Span, read_source
from gramkit.tables.tables import Production

_SETTLED = 1e-4
"""A round that gains less than this in log probability, for each example, is the last."""


@dataclass(frozen=True, slots=True)
class Estimate:
    text: str
    """The grammar with its new weights, as one `.gk` file."""
    used: int
    skipped: tuple[Diagnostic, ...]
    scores: tuple[float, ...]
    """The mean log probability of an example: under the old weights, and after each round."""


def train_weights(
    grammar: Grammar,
    *files: str | os.PathLike[str],
    rounds: int = 20,
    smoothing: float = 0.1,
    progress: Callable[[str], None] = lambda _: None,
) -> Estimate:
    """A file holds bracketed trees, or one sentence a line. Each rule and word counts `smoothing` times beforehand."""
    from gramkit.formats.gk.writer import write_gk

    if not (smoothing > 0 and rounds > 0):
        raise UsageError(Diagnostic("bad-option", "the smoothing and the number of rounds must be above 0"))
    compiled, productions = grammar._compiled, grammar._compiled.tables.productions
    numbers = {id(production): number for number, production in enumerate(productions)}
    forests, skipped = [], list[Diagnostic]()
    for file in files:
        for root in _examples(grammar, read_source(Path(file), compiled.limits), skipped):
            forests.append(Forest.of(root, lambda analysis: numbers.get(id(analysis.production))))
            progress(f"{len(forests):,} examples")
    if not forests:
        raise FileError(*skipped[:3], Diagnostic("no-examples", "there is no example that the grammar can analyse"))
    scores, history = [production.score for production in productions], list[float]()
    weights = list(map(exp, scores))
    while True:
        counts = [0.0] * len(productions)
        history.append(sum(forest.add_counts(scores, counts) for forest in forests) / len(forests))
        progress(f"round {len(history)}: {history[-1]:.3f}")
        if len(history) > rounds or (len(history) > 1 and abs(history[-1] - history[-2]) < _SETTLED):
            break
        weights = _weights(productions, counts, smoothing)
        scores = _scores(productions, weights)
    text = write_gk(_reweighted(compiled.read_model(), productions, weights), compiled.container.options)
    return Estimate(text, len(forests), tuple(skipped), tuple(history))


def _examples(grammar: Grammar, source: Source, skipped: list[Diagnostic]) -> Iterator[Node]:
    lines = [line for line in source.lines() if line.text.strip() and not line.text.lstrip().startswith("#")]
    if lines and lines[0].text.lstrip().startswith("("):
        for tree in read_trees(source):
            try:
                forest = Matcher(grammar._fresh_engine()).forest(tree)
            except FileError as error:
                skipped.append(replace(error.diagnostics[0], severity="warning"))
            else:
                yield from [forest] if forest.ways else _skip(tree.span, "a trace in this tree has no filler", skipped)
        return
    for line in lines:
        result = grammar.parse(line.text)
        yield from [result._forest] if result else _skip(line, "this sentence has no reading", skipped)


def _skip(span: Span, message: str, skipped: list[Diagnostic]) -> Iterable[Node]:
    skipped.append(span.fault("no-reading", message, "it is left out", "warning"))
    return ()


def _line(number: int, production: Production) -> Hashable:
    """The forms on one line of words have one weight between them."""
    return number if production.rule else production.place


def _weights(productions: Sequence[Production], counts: Sequence[float], smoothing: float) -> list[float]:
    totals, sizes = dict[Hashable, float](), Counter[Hashable]()
    for number, production in enumerate(productions):
        line = _line(number, production)
        totals[line] = totals.get(line, smoothing) + counts[number]
        sizes[line] += production.alternatives
    return [totals[line] / sizes[line] for line in map(_line, range(len(productions)), productions)]


def _scores(productions: Sequence[Production], weights: Sequence[float]) -> list[float]:
    totals: dict[int, float] = {}
    for production, weight in zip(productions, weights, strict=True):
        share = 0.0 if production.origin else weight * production.alternatives
        totals[production.mother] = totals.get(production.mother, 0.0) + share
    return [
        production.score if production.origin else log(weight / totals[production.mother])
        for production, weight in zip(productions, weights, strict=True)
    ]


def _reweighted(model: Model, productions: Sequence[Production], weights: Sequence[float]) -> Model:
    """The compiler makes the productions of the rules in their order, one for each subrule."""
    rounded = [float(f"{weight:.6g}") for weight in weights]
    of_rules = iter(weight for production, weight in zip(productions, rounded, strict=True) if production.rule)

    def rule(old: Rule) -> Rule:
        own = [next(of_rules) for _ in old.subrules or [old]]
        subrules = tuple(
            replace(each, clauses=replace(each.clauses, weight=weight))
            for each, weight in zip(old.subrules, own, strict=False)
        )
        return replace(old, clauses=replace(old.clauses, weight=float(f"{sum(own):.6g}")), subrules=subrules)

    of_words = {
        (model.sources[each.place.file], each.place.start): weight
        for each, weight in zip(productions, rounded, strict=True)
        if not each.rule
    }
    return replace(
        model,
        rules=list(map(rule, model.rules)),
        entries=[replace(each, weight=of_words.get((each.span.source, each.span.start))) for each in model.entries],
        templates=[
            replace(each, entries=tuple(replace(line, weight=None) for line in each.entries))
            for each in model.templates
        ],
    )
