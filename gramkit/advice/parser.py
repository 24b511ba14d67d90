"""The chart with a mediator, through the same add, revoke and finish."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

from gramkit.advice.analyses import Unpacker
from gramkit.advice.mediator import Consultation, Mediator
from gramkit.advice.panel import Panel
from gramkit.advice.scene import resolution_by
from gramkit.advice.settings import Advised
from gramkit.chart.columns import ANYTHING, FIRST_COLUMN, Column, build_column
from gramkit.chart.forest import Constituent, Token, any_of
from gramkit.chart.parser import Chart, Parser
from gramkit.chart.ranking import Ranking
from gramkit.chart.results import Result
from gramkit.chart.trees import TreeBuilder
from gramkit.collector import collector_paused
from gramkit.readings import Reading, Tree


class _Step(NamedTuple):
    column: Column
    log: Sequence[Consultation] = ()
    work: int = 0
    """Up to here."""
    has_dropped: bool = False
    is_cut_short: bool = False


class _Cover(NamedTuple):
    pieces: tuple[Constituent[Any], ...] = ()
    skipped: int = 0
    height: int = 0
    score: float = 0.0

    def with_(self, piece: Constituent[Any], height: int, score: float) -> "_Cover":
        return _Cover((*self.pieces, piece), self.skipped, self.height + height, self.score + score)

    def cost(self) -> tuple[float, ...]:
        return self.skipped, len(self.pieces), -self.height, -self.score


class AdvisedParser(Parser):
    """Advice that arrives late is taken in at the next call. The columns from its phrase on are then built again."""

    def __init__(self, chart: Chart, settings: Advised) -> None:
        super().__init__(chart)
        self._settings = settings
        self._panel = Panel(settings)
        self._unpacker = Unpacker(chart.engine.decorator)
        self._steps = [_Step(FIRST_COLUMN)]

    def add(self, word: str) -> None:
        known = self._tokens()
        tokens = [self._engine.lexicon.token(text) for text in self._engine.tokenize(word, len(known))]
        self._take_late_advice(known, 0)
        self._steps = self._continued(self._steps, [*known, *tokens])
        self._added.append(self._added[-1]._replace(tokens=tokens))

    def revoke(self) -> None:
        super().revoke()
        del self._steps[len(self._tokens()) + 1 :]

    def finish(self, patience: float | None = None) -> "AdvisedResult":
        """It waits for outstanding advice, up to `patience` seconds at a time."""
        return self._result(self._tokens(), patience, looks_ahead=False)

    def _parse(self, text: str) -> "AdvisedResult":
        """Only for a new parser, which is then used up. It is faster than word by word."""
        tokens = [self._engine.lexicon.token(word) for word in self._engine.tokenize(text)]
        self._steps = self._continued(self._steps, tokens, looks_ahead=True)
        return self._result(tokens, None, looks_ahead=True)

    @property
    def _column(self) -> Column:
        return self._steps[-1].column

    def _result(self, tokens: Sequence[Token], patience: float | None, looks_ahead: bool) -> "AdvisedResult":
        """If dropping has left no reading, or only one that bends the grammar, the scene may be what is wrong."""
        self._take_late_advice(tokens, patience, looks_ahead)
        result = AdvisedResult(self._chart, tokens, self._steps, self._settings)
        if self._steps[-1].has_dropped and not self._steps[-1].is_cut_short and not result._is_plain():
            first = next(at for at, step in enumerate(self._steps) if step.has_dropped)
            kept = [*self._steps[: first - 1], self._steps[first - 1]._replace(work=self._steps[-1].work)]
            result = AdvisedResult(
                self._chart, tokens, self._continued(kept, tokens, looks_ahead, drops=False), self._settings
            )
        return result

    def _take_late_advice(self, tokens: Sequence[Token], patience: float | None, looks_ahead: bool = False) -> None:
        while (end := self._panel.arrivals(patience)) is not None:
            self._steps = self._continued(self._steps[: max(end, 1)], tokens, looks_ahead)

    def _continued(
        self, steps: Sequence[_Step], tokens: Sequence[Token], looks_ahead: bool = False, drops: bool = True
    ) -> list[_Step]:
        chart, steps = self._chart, list(steps)
        aheads = [token.begins for token in tokens[1:]] + [chart.at_end] if looks_ahead else [ANYTHING] * len(tokens)
        with collector_paused():
            for token, ahead in list(zip(tokens, aheads, strict=False))[len(steps) - 1 :]:
                last = steps[-1]
                room = (self._settings.limit or inf) - last.work
                mediator = Mediator(chart.engine, chart.start, self._settings, self._panel, self._unpacker, room, drops)
                column = build_column(
                    chart.engine.automaton, [(chart.open(last.column, token.begins), token)], ahead, mediator
                )
                flags = last.has_dropped or mediator.has_dropped, last.is_cut_short or mediator.is_cut_short
                steps.append(_Step(column, mediator.log, last.work + mediator.work, *flags))
        return steps


class AdvisedResult(Result):
    def __init__(self, chart: Chart, tokens: Sequence[Token], steps: Sequence[_Step], settings: Advised) -> None:
        super().__init__(chart.engine, tokens, chart.roots(steps[-1].column), steps[-1].work)
        self.advice = tuple(each for step in steps for each in step.log)
        self.is_cut_short = steps[-1].is_cut_short
        self._columns = [step.column for step in steps]
        self._advisors = settings.advisors

    @cached_property
    def fragments(self) -> tuple[Tree, ...]:
        """The fewest constituents that cover as many of the words as any do; the highest, then the likeliest."""
        ranking = Ranking(any_of([each for column in self._columns for each in column.constituents]))
        categories, heights = len(self._engine.tables.categories), self._engine.heights
        covers = [_Cover()]
        for column in self._columns[1:]:
            whole = (each for each in column.constituents if each.label.symbol < categories and not each.label.taken)
            longer = (
                covers[each.origin.position].with_(each, heights[each.label.symbol], ranking.score(each))
                for each in whole
            )
            covers.append(min([covers[-1]._replace(skipped=covers[-1].skipped + 1), *longer], key=_Cover.cost))
        return tuple(
            TreeBuilder(self._engine.decorator, ranking, self.words[: each.origin.position]).complete(each, 0)
            for each in covers[-1].pieces
        )

    def __iter__(self) -> Iterator[Reading]:
        for reading in super().__iter__():
            yield replace(reading, resolution=resolution_by(self._advisors, reading.tree))

    def _is_plain(self) -> bool:
        best = next(super().__iter__(), None)
        return best is not None and all(each.operation == "spelling" for each in best.operations)
