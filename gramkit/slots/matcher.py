"""Runs a block's automaton over the words, all its rules at once. A word costs only the threads that it can move."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import msgspec
from msgspec.structs import replace

from gramkit.slots.readers import Readers, Word
from gramkit.tables.slots import ANYWHERE, AT_THE_START, END, Marks, Reader, SlotBlock

Event: TypeAlias = tuple[tuple[tuple[str, Any], ...], int]
"""What to capture at a position: `open` or `close` with a name, or a `value` or a `group` with its content."""


class Thread(msgspec.Struct, gc=False):
    state: int
    start: int
    events: tuple[Event, ...] = ()
    skipped: tuple[int, ...] = ()
    free: int = 0
    """How many of its words are free text."""
    tail: int | None = None
    """Where the free text began, if its last word was in one."""
    inside: tuple[Reader, int, tuple[str, ...]] | None = None
    """What it is still reading on the way to its state, since when, and the words so far."""


class Match(msgspec.Struct, gc=False):
    rule: int
    end: int
    thread: Thread
    events: tuple[Event, ...]

    @property
    def length(self) -> int:
        return self.end - self.thread.start - len(self.thread.skipped)


class Matcher:
    def __init__(self, block: SlotBlock, readers: Readers) -> None:
        self.block = block
        self._readers = readers
        self._states = block.states

    def step(self, threads: Sequence[Thread], typed: str, at: int, skip: int) -> tuple[list[Thread], list[Match]]:
        """The threads after the word at this position, and the matches that end with it."""
        word, oldest, states = self._readers.word(typed), at - self.block.switches.window, self._states
        moved: list[Thread] = []
        for thread in threads:
            if thread.start > oldest:
                if thread.inside:
                    self._read(thread, word, at, moved)
                else:
                    self._move(thread, word, at, moved)
                if skip and len(thread.skipped) < skip and (thread.inside or not states[thread.state].is_in_text):
                    moved.append(replace(thread, skipped=(*thread.skipped, at)))
        first = ANYWHERE if at else AT_THE_START
        if states[first].edges or not states[first].words.keys().isdisjoint(word.keys):
            self._move(Thread(first, at), word, at, moved)
        alive: list[Thread] = []
        matches: list[Match] = []
        for thread in _distinct(moved) if len(moved) > 1 else moved:
            state = states[thread.state]
            if state.words or state.edges or thread.inside:
                alive.append(thread)
            if state.rules and not thread.inside and at not in thread.skipped:
                matches += self._matches(thread, at + 1)
        return alive, matches

    def finish(self, threads: Sequence[Thread], at: int) -> list[Match]:
        """The matches that needed the end of the utterance."""
        ended = [
            Thread(target, thread.start, _marked(thread, marks, at), thread.skipped, thread.free)
            for thread in threads
            for marks, target in (() if thread.inside else self._states[thread.state].words.get(END, ()))
        ]
        return [match for thread in _distinct(ended) for match in self._matches(thread, at)]

    def _matches(self, thread: Thread, end: int) -> list[Match]:
        return [
            Match(rule, end, thread, _marked(thread, marks, end)) for marks, rule in self._states[thread.state].rules
        ]

    def _move(self, thread: Thread, word: Word, at: int, moved: list[Thread]) -> None:
        state, start, skipped, free = self._states[thread.state], thread.start, thread.skipped, thread.free
        for key in word.keys:
            for marks, target in state.words.get(key, ()):
                moved.append(
                    Thread(target, start, (*thread.events, (marks, at)) if marks else thread.events, skipped, free)
                )
        for marks, reader, target in state.edges:
            if reader.kind != "text":
                self._read(
                    Thread(target, start, _marked(thread, marks, at), skipped, free, None, (reader, at, ())),
                    word,
                    at,
                    moved,
                )
            elif at - 1 not in skipped:  # free text has no need to skip its first word
                tail = thread.tail if target == thread.state else at
                moved.append(Thread(target, start, _marked(thread, marks, at), skipped, free + 1, tail))

    def _read(self, thread: Thread, word: Word, at: int, moved: list[Thread]) -> None:
        assert thread.inside is not None
        reader, since, words = thread.inside
        words = (*words, word.forms[0])
        matches, can_grow, value, groups = self._readers.read(reader, words)
        if can_grow:
            moved.append(replace(thread, inside=(reader, since, words)))
        if matches:
            found: list[tuple[str, Any]] = [("group", (name, text, at + 1)) for name, text in groups]
            found += [("value", (value, at + 1))] * (value is not None)
            moved.append(replace(thread, events=(*thread.events, (tuple(found), since)), inside=None))


def preference(thread: Thread) -> tuple[int, list[int]]:
    """As little free text as can be, and each ended by the first known phrase."""
    return thread.free, [at for marks, at in thread.events for kind, _ in marks if kind == "close"]


def _marked(thread: Thread, marks: Marks, at: int) -> tuple[Event, ...]:
    return (*thread.events, (marks, at)) if marks else thread.events


def _distinct(threads: list[Thread]) -> Iterable[Thread]:
    """Of those with the same future, the one that is preferred."""
    best: dict[object, Thread] = {}
    for thread in threads:
        key = thread.state, thread.start, len(thread.skipped), thread.inside and (thread.inside[0], thread.inside[2])
        rival = best.setdefault(key, thread)
        if rival is not thread and preference(thread) < preference(rival):
            best[key] = thread
    return best.values()
