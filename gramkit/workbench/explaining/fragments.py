"""What the words make on their own, whether or not it fits into a sentence."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from gramkit.chart.columns import FIRST_COLUMN
from gramkit.chart.forest import Constituent, any_of
from gramkit.chart.parser import Chart
from gramkit.chart.ranking import Ranking
from gramkit.chart.trees import TreeBuilder
from gramkit.readings import Tree
from gramkit.workbench.explaining.case import Case

_Piece = tuple[int, int, Constituent[Any] | None]
"""From where to where. A word that is no constituent has None."""

_COST_OF_A_PIECE = 3.0
_SCORE_OF_A_BARE_WORD = -3.0


class Fragments:
    def __init__(self, case: Case) -> None:
        self._case = case
        chart, column = Chart(case.engine, case.chart.start, top_down=False), FIRST_COLUMN
        self._found: dict[tuple[int, int], list[Constituent[Any]]] = {}
        for end, token in enumerate(case.tokens, 1):
            column = chart.read(column, token)
            for each in column.constituents:
                if case.is_shown(each.label.symbol):
                    self._found.setdefault((each.origin.position, end), []).append(each)
        self._ranking = Ranking(any_of([each for found in self._found.values() for each in found]))
        self._best = cache(self._find_best)
        self.cover = cache(self._find_cover)

    def has(self, symbol: int, start: int, end: int) -> bool:
        return any(each.label.symbol == symbol for each in self._found.get((start, end), ()))

    def names(self, pieces: Sequence[_Piece]) -> list[str]:
        categories, words = self._case.tables.categories, self._case.words
        return [categories[each.label.symbol] if each else f'"{words[start]}"' for start, _, each in pieces]

    def trees(self) -> list[Tree]:
        """The fewest constituents that cover the words. Each is the highest that needs nothing from the shelf."""
        covers: list[list[tuple[int, int]]] = [[]]
        for end in range(1, len(self._case.words) + 1):
            starts = (start for start in range(end) if start == end - 1 or self._whole(start, end))
            covers.append(min(([*covers[start], (start, end)] for start in starts), key=len))
        tops = ((start, self._whole(start, end)) for start, end in covers[-1])
        decorator, words = self._case.engine.decorator, self._case.words
        return [
            TreeBuilder(decorator, self._ranking, words[:start]).complete(self._top(found), 0)
            for start, found in tops
            if found
        ]

    def _whole(self, start: int, end: int) -> list[Constituent[Any]]:
        return [each for each in self._found.get((start, end), ()) if not each.label.taken]

    def _top(self, found: Sequence[Constituent[Any]]) -> Constituent[Any]:
        """Climb from the best of them, for as long as one mother is the only one."""
        top, seen = max(found, key=self._ranking.score), set()
        while top not in seen:
            seen.add(top)
            mothers = [each for each in found if any(top is way[1] for item, _ in each.ways for way in item.ways)]
            top = mothers[0] if len(mothers) == 1 else top
        return top

    def _find_best(self, start: int, end: int) -> tuple[float, _Piece] | None:
        best = max(self._found.get((start, end), ()), key=self._ranking.score, default=None)
        if best is None and end - start > 1:
            return None
        return (self._ranking.score(best) if best else _SCORE_OF_A_BARE_WORD) - _COST_OF_A_PIECE, (start, end, best)

    def _find_cover(self, start: int, end: int) -> tuple[float, tuple[_Piece, ...]]:
        """The likeliest daughters that a new rule over these words would have."""
        if start == end:
            return 0.0, ()
        options = (
            (before + last[0], (*pieces, last[1]))
            for middle in range(start, end)
            if (last := self._best(middle, end))
            for before, pieces in [self.cover(start, middle)]
        )
        return max(options, key=lambda option: option[0])
