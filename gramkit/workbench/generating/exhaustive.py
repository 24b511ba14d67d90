"""Lists all sentences, by extending each beginning that can still become one."""

from collections.abc import Collection, Iterator
from itertools import product
from random import Random

from gramkit.chart.columns import FIRST_COLUMN, Column, build_column
from gramkit.chart.forest import Node, Token, any_of, bottom_up
from gramkit.chart.labels import Analysis
from gramkit.chart.parser import Chart
from gramkit.chart.spines import SpineSearch
from gramkit.tables.tables import Production
from gramkit.workbench.generating.words import word_for


def all_sentences(chart: Chart, longest: int, through: Collection[Production]) -> Iterator[tuple[str, ...]]:
    """Shortest first. One word stands for all that a pattern matches."""
    classes = _word_classes(chart, through)

    def extend(column: Column, chosen: list[list[str]], room: int) -> Iterator[tuple[str, ...] | None]:
        """None says that a beginning of this length could go on."""
        if not room:
            if (roots := chart.roots(column)) and (not through or _uses(roots, through)):
                yield from product(*chosen)
            yield from [None] * bool(column.items or not chosen)
            return
        origin, search = chart.open(column), SpineSearch(chart.engine, chart.start)
        for token, words in classes:
            after = build_column(chart.engine.automaton, [(origin, token)])
            if room == 1 or search.find(after.items) is not None:
                yield from extend(after, [*chosen, words], room - 1)

    for length in range(longest + 1):
        goes_on = False
        for sentence in extend(FIRST_COLUMN, [], length):
            goes_on = goes_on or sentence is None
            if sentence is not None:
                yield sentence
        if not goes_on:
            return


def _word_classes(chart: Chart, through: Collection[Production]) -> list[tuple[Token, list[str]]]:
    """Words that the chart cannot tell apart are tried once."""
    lexicon = chart.engine.lexicon
    examples = (word_for(pattern, chart.engine, Random(0)) for pattern in chart.engine.tables.patterns)
    words = {lexicon.key(word): word for word in sorted([*lexicon.spellings(), *filter(None, examples)])}
    classes: dict[object, tuple[Token, list[str]]] = {}
    for word in words.values():
        token = lexicon.token(word)
        key = frozenset((each.label, _is_among(each, through)) for each in token.analyses)
        classes.setdefault(key, (token, []))[1].append(word)
    return list(classes.values())


def _uses(roots: list[Node], through: Collection[Production]) -> bool:
    return any(_is_among(right, through) for node in bottom_up(any_of(roots))[0] for _, right in node.ways)


def _is_among(part: object, productions: Collection[Production]) -> bool:
    return isinstance(part, Analysis) and any(part.production is each for each in productions)
