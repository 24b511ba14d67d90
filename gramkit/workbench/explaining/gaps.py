"""Where the sentence would parse if some words, or none, counted as a category: after Mellish, "Some chart-based
techniques for parsing ill-formed input" (1989)."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from gramkit.chart.columns import ANYTHING
from gramkit.chart.forest import Constituent, Node, Token, any_of
from gramkit.chart.graphs import Contexts, parse_graph
from gramkit.chart.labels import Analysis
from gramkit.tables.tables import Production
from gramkit.workbench.explaining.case import Case
from gramkit.workbench.explaining.fragments import Fragments

_ANOTHER = -10.0
_BEAM = 2
_MOST_STAND_INS = 4_000
_MOST_DAUGHTERS = 4
_MOST_RULE_WORDS = 200


class Gap(NamedTuple):
    score: float
    symbol: int
    start: int
    end: int
    wanted_by: Production | None


def gaps(case: Case, fragments: Fragments, spans: Iterable[tuple[int, int]], several: bool = False) -> Iterator[Gap]:
    """In a large grammar, only the first few of the spans are tried. To allow `several` gaps, features are ignored."""
    chart, lenient = case.lenient("skeleton" if several else "stand-ins")
    last, stand_ins, room = len(case.words), {}, _MOST_STAND_INS
    for start, end in spans:
        inside, pieces = fragments.cover(start, end)
        if len(pieces) <= _MOST_DAUGHTERS and room > 0:
            # Where a phrase already is of a category, its features are at fault, and a near miss tells more.
            own = {each.label.symbol for each in case.tokens[start].analyses} if end - start == 1 else ()
            symbols = [
                each for each in _symbols(case, end - start) if each in own or not fragments.has(each, start, end)
            ]
            analyses = tuple(Analysis(lenient.stand_in(symbol), None, 0.0) for symbol in symbols)
            stand_ins[Token("", analyses, ANYTHING, inside + _ANOTHER * several)] = start, end
            room -= len(symbols)
    graph: dict[Hashable, list[tuple[Hashable, Token]]] = {}
    for end in range(last + 1):
        word = [chart.engine.lexicon.token(case.words[end - 1])] if end else []
        graph["before", end] = [(("before", end - 1), token) for token in word]
        graph["after", end] = [(("after", end - 1), token) for token in word]
    for token, (start, end) in stand_ins.items():
        graph["after", end] += [
            ((track, start), token) for track in ("before", "after")[: 1 + (several and start < end)]
        ]
    final = parse_graph(chart, graph, lenient.beam(_BEAM)).get(("after", last))
    root = any_of(chart.roots(final) if final else [])
    if not root.ways:
        return

    def identity(node: Node, left: Any, right: Any) -> tuple[int, int, int] | None:
        return (right.label.symbol, *stand_ins[left]) if isinstance(left, Token) and left in stand_ins else None

    contexts = Contexts(root)
    for key, (score, way) in contexts.best_ways(identity).items():
        mothers = (node.ways[at][1] for node, at in list(contexts.upwards(way))[1:] if isinstance(node, Constituent))
        symbol, start, end = key
        yield Gap(score, symbol, start, end, next((each.production for each in mothers), None))


def _symbols(case: Case, width: int) -> Iterable[int]:
    """A rule may be missing for a phrase. One word, or none, may also stand where another is needed."""
    categories, words = len(case.tables.categories), len(case.tables.rule_words)
    if width > 1:
        return filter(case.is_shown, case.anatomy.phrases)
    rule_words = range(categories, categories + words * (words <= _MOST_RULE_WORDS))
    return [*filter(case.is_shown, range(categories)), *rule_words]
