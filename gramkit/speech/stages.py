"""Builds the chart's column at each point of a lattice."""

from bisect import bisect_right
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from math import inf
from operator import neg

from gramkit.chart.columns import FIRST_COLUMN, Column, Origin, build_column
from gramkit.chart.forest import NOTHING, Either, Item, Node, any_of
from gramkit.chart.inside import Inside
from gramkit.chart.labels import State
from gramkit.chart.parser import Chart
from gramkit.speech.points import Arc, Outlook
from gramkit.speech.pruning import Context, Sieve
from gramkit.speech.scoring import Scorer


@dataclass(slots=True)
class Stage:
    """All that the parser keeps of one point."""

    depth: int = 0
    items: Sequence[Item[Origin]] = ()
    """Under a beam, the best first."""
    forwards: Sequence[float] = ()
    """Their scores from the start."""
    sentences: Either | None = None
    origin: Origin | None = None
    """None if no word can follow."""
    rivals: Sequence[int] = ()
    """The points so far that have analyses, and an arc beyond this one."""
    size: int = 0
    work: int = 0
    has_pruned: bool = False
    """These three are about all points so far."""

    def best_items(self, floor: float) -> Sequence[Item[Origin]]:
        return self.items if floor == -inf else self.items[: bisect_right(self.forwards, -floor, key=neg)]


class Stages(list[Stage]):
    def __init__(self, chart: Chart, scorer: Scorer, outlook: Outlook) -> None:
        self._chart = chart
        self._scorer = scorer
        self._outlook = outlook
        self._inside: dict[Node, float] = {}
        self._forward: dict[Node, float] = {}
        self.contexts: dict[Origin, Context] = {}
        origin, empties = chart.open(FIRST_COLUMN, outlook.begins(0)), chart.roots(FIRST_COLUMN)
        self.contexts[origin] = Context(chart.engine.tables, origin, self._forward)
        self.append(Stage(forwards=[0.0], sentences=any_of(empties) if empties else None, origin=origin, rivals=[0]))

    def up_to(self, end: int) -> "Stages":
        earlier = copy(self)
        del earlier[end:]
        return earlier

    def close(self) -> None:
        """No word will follow, so all that is in no reading can be freed at once."""
        for stage in self:
            if stage.origin:
                stage.origin.close()

    def add(self, arcs: Sequence[Arc], width: int | None) -> None:
        at, last = len(self), self[-1]
        stage = Stage(size=last.size, work=last.work, has_pruned=last.has_pruned)
        rests = {each: rest for each in last.rivals if (rest := self._outlook.rest(each, at)) is not None}
        is_reached = any(self[source].items or self[source].sentences or not source for source, _ in arcs)
        if is_reached and (own_rest := self._outlook.rest(at, at)) is not None:
            # The others' promises, as the scores that would equal them here.
            rivals = [forward + rest - own_rest for each, rest in rests.items() for forward in self[each].forwards]
            self._fill(stage, arcs, width, sorted(rivals, reverse=True)[:width])
        stage.rivals = [*rests, at] if stage.forwards else list(rests)
        self.append(stage)

    def _fill(self, stage: Stage, arcs: Sequence[Arc], width: int | None, rivals: list[float]) -> None:
        chart, at, inside = self._chart, len(self), Inside(self._scorer.__getitem__, self._inside)
        floor = rivals[-1] if len(rivals) == width else -inf
        column = self._column(stage, arcs, inside if width else None, floor)
        silences = [(self[source], token) for source, token in arcs if not token.text]
        stage.depth = max([column.position, *(before.depth for before, _ in silences)])
        waiting = [(before.best_items(floor - token.score), token) for before, token in silences]
        stage.has_pruned |= any(
            len(few) < len(every.items) for (few, _), (every, _) in zip(waiting, silences, strict=True)
        )
        stage.items = _after_silences(column.items, waiting, self._outlook.ahead(at)) if silences else column.items
        roots = chart.roots(column) if column.position else []
        ways = any_of(roots).ways + [(before.sentences, token) for before, token in silences if before.sentences]
        stage.sentences = Either(ways) if ways else None
        if width:
            self._prune(stage, inside, width, rivals)
        if stage.items and (begins := self._outlook.begins(at)):
            stage.origin = chart.open(Column(stage.depth, stage.items, (), 0), begins)
            if width:
                self.contexts[stage.origin] = Context(chart.engine.tables, stage.origin, self._forward)

    def _column(self, stage: Stage, arcs: Sequence[Arc], inside: Inside | None, floor: float) -> Column:
        engine = self._chart.engine
        words = [(origin, token) for source, token in arcs if token.analyses and (origin := self[source].origin)]
        if inside is not None:
            within = [(origin, token) for origin, token in words if self.contexts[origin].best + token.score >= floor]
            stage.has_pruned, words = stage.has_pruned or len(within) < len(words), within
        if not words:
            return FIRST_COLUMN
        sieve = None if inside is None else Sieve(inside, self.contexts, engine.heights, floor)
        column = build_column(engine.automaton, words, self._outlook.ahead(len(self)), sieve)
        stage.has_pruned = stage.has_pruned or bool(sieve and sieve.has_pruned)
        stage.work += len(column.constituents)
        stage.size += column.size
        if stage.size > engine.limits.chart:
            raise engine.limits.exceeded("chart", "the lattice has too many analyses to keep")
        return column

    def _prune(self, stage: Stage, inside: Inside, width: int, rivals: list[float]) -> None:
        contexts = self.contexts
        forwards = {item: inside[item] + contexts[item.origin][item.state.mothers][0] for item in stage.items}
        best = sorted([*rivals, *forwards.values()], reverse=True)[:width]
        kept = [item for item in stage.items if forwards[item] >= best[-1]]
        kept = sorted(kept, key=forwards.__getitem__, reverse=True)[:width]
        stage.has_pruned = stage.has_pruned or len(kept) < len(stage.items)
        stage.items, stage.forwards = kept, [forwards[item] for item in kept]
        for item in kept:
            self._inside[item], self._forward[item] = inside[item], forwards[item]


def _after_silences(
    own: Sequence[Item[Origin]], silences: Sequence[tuple[Sequence[Item[Origin]], Node]], ahead: int
) -> list[Item[Origin]]:
    """The rules under way before a silence are under way after it, packed with those that end here in a word."""
    merged: dict[tuple[State, Origin], Item[Origin]] = {}
    for items, silence in [(own, NOTHING), *silences]:
        for item in (each for each in items if each.state.ahead & ahead):
            key = item.state, item.origin
            if key not in merged:
                merged[key] = Item(*key, [])
            merged[key].ways.append((item, silence))  # type: ignore[arg-type]
    return list(merged.values())
