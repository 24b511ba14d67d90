"""Runs a block's automaton over the words, all its rules at once. A word costs only the threads that it can move."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import msgspec

from gramkit.slots.readers import Readers, Word
from gramkit.tables.slots import SlotBlock, SlotEdge

Event: TypeAlias = tuple[str, int, Any]
"""Something to capture, at a position: `open` or `close` with a name, a `value` or a `group` with its content."""

_Marks: TypeAlias = tuple[tuple[str, str], ...]
_END = "\n"
"""A word that nobody can type."""


class Thread(msgspec.Struct, gc=False):
    state: int
    start: int
    events: tuple[Event, ...] = ()
    skipped: tuple[int, ...] = ()
    free: int = 0
    """How many of its words are free text."""
    tail: int | None = None
    """Where the free text began, if its last word was in one."""
    inside: tuple[SlotEdge, int, tuple[str, ...]] | None = None
    """The edge that it is still reading, since when, and the words so far."""


class Match(NamedTuple):
    rule: int
    end: int
    thread: Thread
    events: tuple[Event, ...]

    @property
    def length(self) -> int:
        return self.end - self.thread.start - len(self.thread.skipped)


class _Reach(NamedTuple):
    """All that a state leads to, with the captures that open and close on the way."""

    words: dict[str, list[tuple[_Marks, int]]]
    edges: list[tuple[_Marks, SlotEdge]]
    rules: list[tuple[_Marks, int]]
    has_text: bool


class Matcher:
    def __init__(self, block: SlotBlock, readers: Readers) -> None:
        self.block = block
        self.readers = readers
        self._reaches: dict[int, _Reach] = {}
        self._first = self._explore(0, at_start=True)

    def step(self, threads: Sequence[Thread], typed: str, at: int, skip: int) -> tuple[list[Thread], list[Match]]:
        """The threads after the word at this position, and the matches that end with it."""
        word, oldest = self.readers.word(typed), at - self.block.switches.window
        best: dict[object, Thread] = {}
        self._move(Thread(0, at), self._reach(0) if at else self._first, word, at, best)
        for thread in threads:
            if thread.start > oldest:
                reach = self._reach(thread.state)
                if thread.inside:
                    self._read(thread, thread.events, *thread.inside, word, at, best)
                else:
                    self._move(thread, reach, word, at, best)
                if len(thread.skipped) < skip and (thread.inside or not reach.has_text):
                    _keep(best, msgspec.structs.replace(thread, skipped=(*thread.skipped, at)))
        alive, matches = [], list[Match]()
        for thread in best.values():
            reach = self._reach(thread.state)
            if thread.inside or reach.words or reach.edges:
                alive.append(thread)
            if reach.rules and not thread.inside and at not in thread.skipped:
                matches += (Match(rule, at + 1, thread, _marked(thread, marks, at + 1)) for marks, rule in reach.rules)
        return alive, matches

    def finish(self, threads: Sequence[Thread], at: int) -> list[Match]:
        """The matches that needed the end of the utterance."""
        best: dict[object, Thread] = {}
        for thread in threads:
            for marks, target in self._reach(thread.state).words.get(_END, ()) if not thread.inside else ():
                _keep(best, Thread(target, thread.start, _marked(thread, marks, at), thread.skipped, thread.free))
        return [
            Match(rule, at, thread, _marked(thread, marks, at))
            for thread in best.values()
            for marks, rule in self._reach(thread.state).rules
        ]

    def _move(self, thread: Thread, reach: _Reach, word: Word, at: int, best: dict[object, Thread]) -> None:
        for key in word.keys:
            for marks, target in reach.words.get(key, ()):
                _keep(best, Thread(target, thread.start, _marked(thread, marks, at), thread.skipped, thread.free))
        for marks, edge in reach.edges:
            if edge.kind != "text":
                self._read(thread, _marked(thread, marks, at), edge, at, (), word, at, best)
            elif not thread.skipped or thread.skipped[-1] != at - 1:
                tail = thread.tail if edge.target == thread.state else at
                _keep(
                    best,
                    Thread(
                        edge.target, thread.start, _marked(thread, marks, at), thread.skipped, thread.free + 1, tail
                    ),
                )

    def _read(
        self,
        thread: Thread,
        events: tuple[Event, ...],
        edge: SlotEdge,
        since: int,
        words: tuple[str, ...],
        word: Word,
        at: int,
        best: dict[object, Thread],
    ) -> None:
        words = (*words, word.forms[0])
        matches, can_grow, value, groups = self.readers.read(edge, words)
        if can_grow:
            _keep(
                best, Thread(edge.target, thread.start, events, thread.skipped, thread.free, None, (edge, since, words))
            )
        if matches:
            found: list[Event] = [("group", since, (name, text, at + 1)) for name, text in groups]
            found += [("value", since, (value, at + 1))] * (value is not None)
            _keep(best, Thread(edge.target, thread.start, (*events, *found), thread.skipped, thread.free))

    def _reach(self, state: int) -> _Reach:
        return self._reaches.get(state) or self._reaches.setdefault(state, self._explore(state))

    def _explore(self, start: int, at_start: bool = False) -> _Reach:
        reach, seen = _Reach({}, [], [], False), {start}
        pending: list[tuple[_Marks, int]] = [((), start)]
        for marks, number in pending:
            state = self.block.states[number]
            reach.rules.extend((marks, rule) for rule in state.rules)
            for word, targets in state.words.items():
                reach.words.setdefault(word, []).extend((marks, target) for target in targets)
            for edge in state.edges:
                if edge.kind == "end":
                    reach.words.setdefault(_END, []).append((marks, edge.target))
                elif edge.kind not in ("empty", "open", "close", "start"):
                    reach.edges.append((marks, edge))
                elif edge.target not in seen and (at_start or edge.kind != "start"):
                    seen.add(edge.target)
                    pending.append(
                        (marks + ((edge.kind, edge.argument),) * (edge.kind in ("open", "close")), edge.target)
                    )
        return reach._replace(has_text=any(edge.kind == "text" and edge.target == start for _, edge in reach.edges))


def _marked(thread: Thread, marks: _Marks, at: int) -> tuple[Event, ...]:
    return (*thread.events, *[(kind, at, name) for kind, name in marks]) if marks else thread.events


def _keep(best: dict[object, Thread], thread: Thread) -> None:
    key = thread.state, thread.start, len(thread.skipped), thread.inside and thread.inside[2]
    rival = best.setdefault(key, thread)
    if rival is not thread and preference(thread) < preference(rival):
        best[key] = thread


def preference(thread: Thread) -> tuple[int, list[int]]:
    """As little free text as can be, and each ended by the first known phrase."""
    return thread.free, [position for kind, position, _ in thread.events if kind == "close"]
