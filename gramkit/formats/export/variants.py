"""Every label that the rules can build, whatever the words.

This is the chart's closure without positions. The shelf is left out: a trace counts as one more label of its category,
and a move only records which trace it calls for.
"""

from collections import Counter, deque
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain
from operator import or_
from typing import NamedTuple

from msgspec.structs import replace

from gramkit.chart.automaton import Automaton
from gramkit.chart.labels import Label, Thread
from gramkit.diagnostics import LimitError
from gramkit.features.values import Structure, members, structure
from gramkit.formats.export.cfg import Terminal, TooLargeError
from gramkit.tables import registers
from gramkit.tables.bodies import below, bodies
from gramkit.tables.closure import propagate
from gramkit.tables.tables import ROOT, Production, Step, Tables

_FAILURES_PER_RULE = 4
"""An attempt that gives no rule takes time too."""


@dataclass(eq=False, slots=True)
class View:
    """The labels that look the same to one daughter's place in a rule."""

    looks_like: Label
    labels: int = 0


class Move(NamedTuple):
    view: View
    trace: Label | None
    """What a moved daughter will come down as."""
    after: "Point"


@dataclass(eq=False, slots=True)
class Point:
    """How far some rules have come, and with what bindings."""

    thread: Thread
    moves: list[Move] = field(default_factory=list)
    endings: list[tuple[int, Production]] = field(default_factory=list)
    results: int = 0
    """The labels that it can lead to."""


@dataclass(slots=True)
class _Reader:
    step: Step
    is_moved: bool
    views: dict[Label, View] = field(default_factory=dict)
    waiting: list[tuple[Point, int]] = field(default_factory=list)


def without_meanings(tables: Tables) -> Tables:
    """A rule keeps some variables only for its meaning, or to tell readings apart. Neither changes the language."""
    in_steps = list(map(registers.in_step, tables.steps))
    own, onward = [], []
    for node in tables.nodes:
        edges = [edge for edges in node.edges.values() for edge in edges]
        mothers = (tables.structures[tables.productions[each.production].structure] for each in node.endings)
        steps = [in_steps[edge.step] for edge in edges] + [in_steps[ending.step] for ending in node.endings]
        own.append(reduce(or_, chain(steps, map(registers.in_value, mothers)), 0))
        onward.append([edge.target for edge in edges])
    needed = zip(tables.nodes, propagate(own, onward), strict=True)
    return replace(
        tables,
        nodes=tuple(replace(node, live=tuple(each for each in node.live if mask >> each & 1)) for node, mask in needed),
        productions=tuple(replace(production, kept=()) for production in tables.productions),
    )


class Variants:
    """Each label has a bit, and a set of labels is a mask."""

    def __init__(self, automaton: Automaton, start: int) -> None:
        self.automaton = automaton
        self.labels: list[Label] = []
        self.bits: dict[Label, int] = {}
        self.words: dict[Label, list[tuple[Terminal, Production]]] = {}
        self.root = Point((ROOT, ()))
        self._tables = tables = automaton.tables
        self._bodies = bodies(tables)
        self._needed = below(tables, self._bodies)[start]
        self._points = {self.root.thread: self.root}
        self._readers: dict[int, dict[tuple[int, bool], _Reader]] = {}
        self._ready: dict[int, list[Label]] = {}
        self._agenda: deque[Label | Point] = deque([self.root])
        self._attempts: Counter[int] = Counter()
        self._room = automaton.limits.export * _FAILURES_PER_RULE
        self._node = ROOT

    def close(self) -> None:
        for symbol, _ in self._tables.rule_words.values():
            self._bit(self.automaton.label(symbol))
        for body in self._bodies:
            if body.word is not None and self._needed >> body.production.mother & 1:
                for analysis in self.automaton.end(body.ending(ROOT)):
                    self._bit(analysis.label)
                    self.words.setdefault(analysis.label, []).append((body.word, body.production))
        try:
            while self._agenda:
                new = self._agenda.popleft()
                self._offer(new) if isinstance(new, Label) else self._open(new)
        except LimitError:  # a feature keeps growing
            raise self._too_large(self._node) from None
        points = list(self._points.values())
        numbers = {point: number for number, point in enumerate(points)}
        own = [sum({bit for bit, _ in point.endings}) for point in points]
        onward = [[numbers[move.after] for move in point.moves] for point in points]
        for point, results in zip(points, propagate(own, onward), strict=True):
            point.results = results

    def among(self, mask: int) -> list[Label]:
        return [self.labels[number] for number in members(mask)]

    def _bit(self, label: Label) -> int:
        if label not in self.bits:
            self.bits[label] = 1 << len(self.labels)
            self.labels.append(label)
            self._agenda.append(label)
        return self.bits[label]

    def _open(self, point: Point) -> None:
        tables = self._tables
        self._node, bindings = point.thread
        node = tables.nodes[self._node]
        for ending in node.endings:
            production = tables.productions[ending.production]
            if self._needed >> production.mother & 1:
                point.endings += [(self._bit(each.label), production) for each in self.automaton.end(ending, bindings)]
        for symbol, edges in node.edges.items():
            for edge in edges:
                if tables.masks[tables.nodes[edge.target].mothers_mask] >> 1 & self._needed:
                    reader = self._reader(symbol, edge.step, tables.nodes[edge.target].moved)
                    reader.waiting.append((point, edge.target))
                    for view in reader.views.values():
                        self._combine(point, edge.target, reader.step, view)

    def _reader(self, symbol: int, step: int, is_moved: bool) -> _Reader:
        readers = self._readers.setdefault(symbol, {})
        if (step, is_moved) not in readers:
            readers[step, is_moved] = reader = _Reader(self._tables.steps[step], is_moved)
            for label in self._ready.get(symbol, ()):
                self._show(label, reader)
        return readers[step, is_moved]

    def _offer(self, label: Label) -> None:
        self._ready.setdefault(label.symbol, []).append(label)
        for reader in self._readers.get(label.symbol, {}).values():
            self._show(label, reader)

    def _show(self, label: Label, reader: _Reader) -> None:
        if reader.step.demands & label.contradicts or (reader.is_moved and label.taken):
            return
        seen = label if reader.is_moved else self._as_seen(label, reader.step)
        view = reader.views.get(seen)
        if view is None:
            view = reader.views[seen] = View(seen)
            for point, target in reader.waiting:
                self._combine(point, target, reader.step, view)
        view.labels |= self.bits[label]

    def _as_seen(self, label: Label, step: Step) -> Label:
        pattern: Structure = step.variables if label.features.ground else step.pattern
        names = (*pattern.names, *(name for _, name in step.reads))
        features = structure({name: label.by_name[name] for name in names if name in label.by_name})
        if features.ground:
            return self.automaton.label(label.symbol, features)
        return self.automaton.describe(label.symbol, features, dict(label.shared))

    def _combine(self, point: Point, target: int, step: Step, view: View) -> None:
        self._node = target
        outcomes = dict.fromkeys(
            self.automaton.read(step, view.looks_like, point.thread[1], self._tables.nodes[target])
        )
        for bindings, filler in outcomes:
            after = self._points.get((target, bindings))
            if after is None:
                after = self._points[target, bindings] = Point((target, bindings))
                self._agenda.append(after)
            trace = filler and self.automaton.label(filler.symbol, filler.features, filler.shared, (filler,))
            if trace:
                self._bit(trace)
            point.moves.append(Move(view, trace, after))
        cost = len(outcomes) * _FAILURES_PER_RULE or 1
        self._attempts[target] += cost
        self._room -= cost
        if self._room < 0:
            raise self._too_large(self._attempts.most_common(1)[0][0])

    def _too_large(self, node: int) -> TooLargeError:
        production = next(body.production for body in self._bodies if any(arc.target == node for arc in body.arcs))
        return TooLargeError(self._tables.categories[production.mother], production.rule)
