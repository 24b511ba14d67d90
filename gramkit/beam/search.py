"""Takes the derivations of the words so far across one more word, the likeliest first."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf, log
from typing import NamedTuple

from gramkit.beam.derivations import Action, Close, Derivation, Frame, Insert, Leaf, Open, Operation
from gramkit.beam.rules import LEAST_SCORE, Rules, Want
from gramkit.beam.settings import Beam
from gramkit.beam.tagger import Tagger
from gramkit.chart.columns import ANYTHING
from gramkit.chart.engine import Engine
from gramkit.chart.forest import Token
from gramkit.chart.labels import Analysis, Fillers, Label
from gramkit.chart.shelf import in_order, take
from gramkit.tables.tables import END, symbol_bit


class Outcome(NamedTuple):
    found: list[tuple[Derivation, int]]
    """Each with the number of the derivation that it continues."""
    cut_off: set[int]
    """Those with a continuation that fell below the threshold untried."""


class _Effort(NamedTuple):
    """What a derivation has used since the last word."""

    recursions: int = 0
    has_operated: bool = False
    must_operate: bool = False
    """It expects something that the word cannot begin, so it already counts with the penalty."""
    is_second_look: bool = False
    """All that needs no robust operation has been tried. Most derivations leave the beam before they get this far."""


class Search:
    def __init__(self, engine: Engine, rules: Rules, tagger: Tagger, start: int, beam: Beam) -> None:
        self.engine = engine
        self.rules = rules
        self.tagger = tagger
        self.beam = beam
        self.sentence = Want(start, symbol_bit(start, len(engine.tables.categories)), "", False, frozenset(), 0.0)
        self.penalties = {name: log(float(engine.tables.options[name])) for name in ("insertion", "deletion", "repair")}

    def beginning(self) -> Derivation:
        return Derivation(None, None, Frame(None, None, None, 0, (), 0), 0.0)

    def step(
        self, derivations: Sequence[tuple[Derivation, float]], token: Token | None, at: int, is_known: bool
    ) -> Outcome:
        """Each derivation comes with its demotion. Without a token, the input has ended."""
        return _Step(self, token, at, is_known).run(derivations)


class _Step:
    def __init__(self, search: Search, token: Token | None, at: int, is_known: bool) -> None:
        self._search = search
        self._automaton = search.engine.automaton
        self._tables = tables = search.engine.tables
        self._token = token
        self._at = at
        self._is_known = is_known
        self._begins = token.begins if token else 0
        self._viable = self._begins | tables.nullable
        self._ahead = token.begins if token else END if search.sentence.symbol == tables.start else ANYTHING
        penalties = search.penalties
        self._least_penalty = penalties["deletion"] if is_known else max(penalties["deletion"], penalties["repair"])
        self._word_score = _word_score(token)
        self._queue: list[tuple[float, int, Derivation, int, _Effort]] = []
        self._arrival = count()
        self._found: list[tuple[Derivation, int]] = []
        self._best = -inf
        self._source = 0
        self._demotions: Sequence[float] = ()

    def run(self, derivations: Sequence[tuple[Derivation, float]]) -> Outcome:
        """It stops at a derivation that is less likely than the best result, times their number and the factor."""
        self._demotions = [demotion for _, demotion in derivations]
        for self._source, (derivation, _) in enumerate(derivations):
            self._offer(derivation, _Effort())
        factor, limits, queue, tried = self._search.beam.factor, self._search.engine.limits, self._queue, set()
        for done in count():
            if not queue or (self._found and factor and -queue[0][0] < self._best + log(len(self._found) * factor)):
                break
            if done > limits.chart:
                raise limits.exceeded("chart", "the beam holds too many derivations")
            _, _, derivation, self._source, effort = heappop(queue)
            self._expand(derivation, effort)
            if self._source not in tried and self._token and self._search.beam.robust:
                self._insert(derivation, self._token)
            tried.add(self._source)
        return Outcome(self._found, {source for _, _, _, source, _ in queue})

    def _offer(self, derivation: Derivation, effort: _Effort) -> None:
        if effort.recursions <= self._search.beam.left_recursion:
            score = derivation.score + self._demotions[self._source] + effort.must_operate * self._least_penalty
            heappush(self._queue, (-score, next(self._arrival), derivation, self._source, effort))

    def _accept(self, derivation: Derivation) -> None:
        self._found.append((derivation, self._source))
        # Those in the queue have yet to pay for the word, and a rare one must not widen the beam.
        self._best = max(self._best, derivation.score + self._demotions[self._source] - self._word_score)

    def _expand(self, derivation: Derivation, effort: _Effort) -> None:
        frame = derivation.stack
        if frame is None:
            if self._token is None:
                self._accept(derivation)
            return
        position = frame.position
        shelf = _shelf(frame) if self._tables.uses_shelf else ()
        wants = position.wants if position else (self._search.sentence,)
        endings = position.endings if position else ()
        if effort.is_second_look:
            self._mend(derivation, frame, wants, endings, shelf, effort._replace(is_second_look=False))
            return
        for want in wants:
            self._satisfy(derivation, frame, want, shelf, effort)
        for analysis in endings:
            if analysis.label.ahead & self._ahead:
                self._go_on(self._closed(derivation, frame, analysis, self._at), effort)
        if self._search.beam.robust and not effort.has_operated:
            self._offer(derivation, _Effort(effort.recursions, must_operate=True, is_second_look=True))

    def _satisfy(self, derivation: Derivation, frame: Frame, want: Want, shelf: Fillers, effort: _Effort) -> None:
        """With the word, with a trace, or with one of the category's rules."""
        for analysis in self._token.analyses if self._token and want.bit & self._begins else ():
            if analysis.label.symbol == want.symbol:
                self._read(derivation, want, analysis, None if self._is_known else "tagged", 0.0)
        if shelf and (filler := next((each for each in shelf if each.symbol == want.symbol), None)):
            trace = Analysis(self._automaton.label(filler.symbol, filler.features, filler.shared, (filler,)), None, 0.0)
            self._go_on(self._leaf(derivation, Leaf(want, trace, None, self._at), 0.0), effort)
        if want.bit & self._viable:
            self._open(derivation, frame, want, shelf, effort)

    def _mend(
        self,
        derivation: Derivation,
        frame: Frame,
        wants: Sequence[Want],
        endings: Sequence[Analysis],
        shelf: Fillers,
        effort: _Effort,
    ) -> None:
        """Takes the steps that need a robust operation, now or before the word is read."""
        for want in wants:
            if not want.bit & self._viable:
                self._open(derivation, frame, want, shelf, effort)
            if want.symbol >= len(self._tables.categories) or want.symbol in self._search.rules.rarest_word:
                self._operate(derivation, want, effort)
        for analysis in endings:
            if not analysis.label.ahead & self._ahead:
                self._go_on(self._closed(derivation, frame, analysis, self._at), effort)

    def _open(self, derivation: Derivation, frame: Frame, want: Want, shelf: Fillers, effort: _Effort) -> None:
        opening = self._search.rules.opening(want.symbol) if want.symbol < len(self._tables.categories) else None
        if opening is None:
            return
        opened = frame.opened_here if frame.start == self._at else 0
        new = Frame(opening, frame, want, self._at, shelf, opened | want.bit)
        score = derivation.score - _score(frame) + want.score + opening.score
        effort = effort._replace(recursions=effort.recursions + 1) if opened & want.bit else effort
        self._offer(Derivation(derivation, Open(want, opening), new, score), effort)

    def _operate(self, derivation: Derivation, want: Want, effort: _Effort) -> None:
        tagger, penalties = self._search.tagger, self._search.penalties
        if (
            self._token
            and not self._is_known
            and not any(each.label.symbol == want.symbol for each in self._token.analyses)
        ):
            self._read(derivation, want, tagger.stand_in(want.symbol, "repaired"), "repaired", penalties["repair"])
        missing = tagger.stand_in(want.symbol, "deleted")
        deletion = self._leaf(
            derivation, Leaf(want, missing, None, self._at, "deleted"), penalties["deletion"] - missing.score
        )
        self._go_on(deletion, _Effort(effort.recursions, has_operated=True))

    def _insert(self, derivation: Derivation, token: Token) -> None:
        """The word costs what it would in a rule, or else skipping a rare one would be cheaper than reading it."""
        score = derivation.score + self._search.penalties["insertion"] + self._word_score
        self._accept(Derivation(derivation, Insert(token.text, self._at), derivation.stack, score))

    def _read(
        self, derivation: Derivation, want: Want, analysis: Analysis, operation: Operation | None, penalty: float
    ) -> None:
        """A rule that can do nothing but end does so at once, so that its checks judge the word that they are about."""
        assert self._token is not None
        pending = list(self._leaf(derivation, Leaf(want, analysis, self._token.text, self._at, operation), penalty))
        while pending:
            read = pending.pop()
            frame = read.stack
            if frame and frame.position and not frame.position.wants:
                pending += (
                    each
                    for ending in frame.position.endings
                    for each in self._closed(read, frame, ending, self._at + 1)
                )
            else:
                self._accept(read)

    def _go_on(self, derivations: Iterator[Derivation], effort: _Effort) -> None:
        for derivation in derivations:
            idle = derivation.stack.idle_nodes if derivation.stack else ()
            has_looped = bool(idle) and idle[-1] in idle[:-1]
            self._offer(derivation, effort._replace(recursions=effort.recursions + 1) if has_looped else effort)

    def _leaf(self, derivation: Derivation, leaf: Leaf, penalty: float) -> Iterator[Derivation]:
        assert derivation.stack is not None
        score = derivation.score - _score(derivation.stack) + max(LEAST_SCORE, leaf.analysis.score) + penalty
        return self._advanced(
            derivation, leaf, derivation.stack, leaf.want, leaf.analysis.label, score, leaf.text is None
        )

    def _closed(self, derivation: Derivation, frame: Frame, analysis: Analysis, end: int) -> Iterator[Derivation]:
        assert frame.below is not None and frame.want is not None
        score = derivation.score - _score(frame) - frame.want.score + max(LEAST_SCORE, analysis.score)
        return self._advanced(
            derivation, Close(analysis), frame.below, frame.want, analysis.label, score, frame.start == end
        )

    def _advanced(
        self, before: Derivation, action: Action, frame: Frame, want: Want, label: Label, score: float, is_empty: bool
    ) -> Iterator[Derivation]:
        """The frame takes a daughter. `score` is without that of the frame's own rule."""
        if frame.position is None:
            if self._search.engine.is_sentence(label, want.symbol):
                yield Derivation(before, action, None, score)
            return
        if want.moved and is_empty and label.taken:  # it cannot consist of traces alone
            return
        for state in self._automaton.advance(frame.position.state, label):
            position = self._search.rules.position(frame.position.mother, state)
            if position and (state.node.role, state.node.moved) == (want.role, want.moved):
                idle = (*frame.idle_nodes, state.threads[0][0]) if is_empty else ()
                after = Frame(
                    position, frame.below, frame.want, frame.start, frame.outer_shelf, frame.opened_here, idle
                )
                yield Derivation(before, action, after, score + position.score)


def _word_score(token: Token | None) -> float:
    """That of its likeliest entry. As a quoted word it has none, since its rule pays for it."""
    entries = (each.score for each in (token.analyses if token else ()) if each.production)
    return max(LEAST_SCORE, max(entries, default=0.0))


def _score(frame: Frame) -> float:
    return frame.position.score if frame.position else 0.0


def _shelf(frame: Frame) -> Fillers:
    """What the rule's next daughter can take down."""
    if frame.position is None:
        return ()
    state = frame.position.state
    left = None if state.node.boundary else take(frame.outer_shelf, state.taken)
    return in_order(state.shelf + (left[0] if left else ()))
