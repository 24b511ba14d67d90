"""Groups labels from the top down, so that a category is split only as far as some rule needs it.

The start asks for a set of labels. Each rule that can give one of them asks for a set from each daughter, and so on.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from math import exp
from typing import NamedTuple

from gramkit.chart.labels import Label
from gramkit.features.values import members
from gramkit.formats.export.cfg import Rule, TooLargeError
from gramkit.formats.export.variants import Move, Point, Variants
from gramkit.recursion import Recursive, run
from gramkit.tables.code import Place


class Continuation(NamedTuple):
    daughter: "Phrase | str"
    trace: Label | None
    """What a moved daughter will come down as. It stands for all traces that fit the same places."""
    is_boundary: bool
    rest: "Phrase"


@dataclass(eq=False, slots=True)
class Phrase:
    """A constituent with any of some labels or, without labels, the rest of some rules."""

    symbol: int
    labels: int = 0
    continuations: list[Continuation] = field(default_factory=list)
    ending: Rule | None = None

    @property
    def place(self) -> Place | None:
        """That of a rule which it is part of."""
        reached, seen = [self], {self}
        for phrase in reached:
            if phrase.ending:
                return phrase.ending.place
            rest = next((each.rest for each in phrase.continuations if each.rest not in seen), None)
            reached += [rest] if rest else []
            seen.update(reached[-1:])
        return None


def group_labels(variants: Variants, start: int, sentences: int, weighted: bool) -> list[Phrase]:
    """The sentence comes first. Traces start out in one class a category, which is split until no phrase cuts it."""
    traces = [label for label in variants.labels if label.taken]
    classes = _leaders((trace, trace.symbol) for trace in traces)
    while True:
        phrases = _Grouping(variants, classes, weighted).from_the_top(start, sentences)
        in_place = {each.daughter for phrase in phrases for each in phrase.continuations if not each.trace}
        masks = [phrase.labels for phrase in phrases if phrase in in_place]
        finer = _leaders(
            (trace, (classes[trace], *(bool(mask & variants.bits[trace]) for mask in masks))) for trace in traces
        )
        if finer == classes:
            return phrases
        classes = finer


def _leaders(keyed: Iterable[tuple[Label, Hashable]]) -> dict[Label, Label]:
    first: dict[Hashable, Label] = {}
    return {label: first.setdefault(key, label) for label, key in keyed}


class _Grouping:
    def __init__(self, variants: Variants, classes: dict[Label, Label], weighted: bool) -> None:
        self._variants = variants
        self._tables = tables = variants.automaton.tables
        self._classes = classes
        self._weighted = weighted
        self._spellings = dict(tables.rule_words.values())
        self._wanted: dict[int, Phrase] = {}
        self._agenda: list[Phrase] = []
        self._rests: dict[tuple[Point, int], Phrase] = {}
        self._distinct: dict[Hashable, Phrase] = {}
        self._unfinished: dict[Phrase, bool] = {}
        """For each rest that is being worked out, whether it has turned out to contain itself."""
        self._first_moves: dict[int, list[Move]] = {}
        self._size = 0
        for move in variants.root.moves:
            for symbol in members(tables.masks[tables.nodes[move.after.thread[0]].mothers_mask] >> 1):
                self._first_moves.setdefault(symbol, []).append(move)

    def from_the_top(self, start: int, sentences: int) -> list[Phrase]:
        self._phrase(start, sentences)
        for phrase in self._agenda:
            run(self._fill(phrase, self._variants.root, self._first_moves.get(phrase.symbol, []), phrase.labels))
        return [*self._agenda, *self._distinct.values()]

    def _phrase(self, symbol: int, labels: int) -> Phrase:
        if labels not in self._wanted:
            self._wanted[labels] = Phrase(symbol, labels)
            self._agenda.append(self._wanted[labels])
        return self._wanted[labels]

    def _fill(self, phrase: Phrase, point: Point, moves: list[Move], wanted: int) -> Recursive[None]:
        """All that leads from the point to a wanted label. Daughters with the same future become one."""
        daughters: dict[tuple[int, Label | None, bool, Phrase], int] = {}
        for view, trace, after in moves:
            if still_wanted := after.results & wanted:
                rest = self._rests.get((after, still_wanted)) or (yield self._rest(phrase.symbol, after, still_wanted))
                if rest in self._unfinished:
                    self._unfinished[rest] = True
                is_boundary = point is self._variants.root and self._tables.nodes[after.thread[0]].boundary
                key = view.looks_like.symbol, trace and self._classes[trace], is_boundary, rest
                daughters[key] = daughters.get(key, 0) | view.labels
        phrase.continuations = [
            Continuation(self._spellings.get(symbol) or self._phrase(symbol, labels), trace, is_boundary, rest)
            for (symbol, trace, is_boundary, rest), labels in daughters.items()
        ]
        if endings := [production for bit, production in point.endings if bit & wanted]:
            weight = sum(exp(production.score) for production in endings) if self._weighted else 1.0
            phrase.ending = Rule((), weight, endings[0].rule)
        self._size += len(daughters)
        if self._size > self._variants.automaton.limits.export:
            raise TooLargeError(self._tables.categories[phrase.symbol], phrase.place)

    def _rest(self, symbol: int, point: Point, wanted: int) -> Recursive[Phrase]:
        self._rests[point, wanted] = rest = Phrase(symbol)
        self._unfinished[rest] = False
        yield self._fill(rest, point, point.moves, wanted)
        content = frozenset(rest.continuations), rest.ending
        self._rests[point, wanted] = self._distinct.setdefault(rest if self._unfinished.pop(rest) else content, rest)
        return self._rests[point, wanted]
