"""Sentences of a grammar: at random, or all of them."""

from collections.abc import Iterator
from math import inf
from random import Random

from gramkit.api.grammar import Grammar
from gramkit.chart.parser import Chart
from gramkit.tables.bodies import Body
from gramkit.workbench.anatomy import anatomy_of, find_rule
from gramkit.workbench.generating.exhaustive import all_sentences
from gramkit.workbench.generating.plans import Plans
from gramkit.workbench.generating.sampler import Sampler

LONGEST = 30
_TRIES = 2_000
_MOST_LEVELS = 150


def generate(
    grammar: Grammar,
    *,
    seed: int | None = None,
    start: str | None = None,
    rule: str | None = None,
    max_length: int = LONGEST,
    exhaustive: bool = False,
) -> Iterator[str]:
    """Random sentences by weight, for as long as any can be found. If `exhaustive`, each one once, shortest first.

    With a `rule`, given by name or as FILE:LINE, each has a reading that uses it.
    """
    chart = grammar._chart(start)
    through = find_rule(grammar, rule) if rule else []
    if exhaustive:
        sentences = all_sentences(chart, min(max_length, _MOST_LEVELS), [body.production for body in through])
    else:
        sentences = _random_sentences(grammar, chart, Random(seed), through, max_length)
    return map(" ".join, sentences)


def _random_sentences(
    grammar: Grammar, chart: Chart, random: Random, through: list[Body], longest: int
) -> Iterator[tuple[str, ...]]:
    plans = Plans(chart.engine.automaton, anatomy_of(grammar))
    sampler = Sampler(chart.engine, plans, random, longest)
    rules = [
        plans.option(body for body in through if body.production.rule == place)
        for place in dict.fromkeys(body.production.rule for body in through)
    ]
    while plans.heights[chart.start] < inf:
        if chart.engine.is_full:
            chart = grammar._chart(grammar._compiled.tables.categories[chart.start])
            sampler = Sampler(chart.engine, plans, random, longest)
        tries = (sampler.try_once(chart.start, random.choice(rules) if rules else None) for _ in range(_TRIES))
        with chart.engine.limits.guarding_the_stack():
            sentence = next((each for each in tries if each is not None and len(each) <= longest), None)
        if sentence is None:
            return
        yield sentence
