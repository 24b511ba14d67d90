"""Fills frames word by word."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from gramkit.diagnostics import Diagnostic, Location, UsageError
from gramkit.limits import Limits
from gramkit.slots.chunks import Judge, Link, chain, frames
from gramkit.slots.frames import Filling, Frame
from gramkit.slots.matcher import Matcher, Thread
from gramkit.source import clean
from gramkit.tables.code import Place
from gramkit.tables.slots import SlotBlock


class Chunk(NamedTuple):
    """A sense unit: the words since the chunk before, up to the end of a match."""

    start: int
    match_start: int
    end: int
    fillings: Mapping[str, Filling]
    """What its rule offered."""
    blocked_by: str | None
    """The slot that refused, so that nothing was filled."""
    ends_utterance: bool
    location: Location


class _Run:
    """One block's history."""

    def __init__(self, matcher: Matcher, switched: Mapping[str, bool]) -> None:
        switches = replace(matcher.block.switches, **switched) if switched else matcher.block.switches
        self.block = matcher.block
        self._matcher = matcher
        self._judge = Judge(self.block, switches)
        self._skip = switches.skip * switches.robustness
        self._threads: list[Sequence[Thread]] = [()]
        self._lasts: list[Link | None] = [None]

    def read(self, words: Sequence[str]) -> None:
        step, skip, threads, lasts = self._matcher.step, self._skip, self._threads, self._lasts
        for at in range(len(lasts) - 1, len(words)):
            alive, matches = step(threads[-1], words[at], at, skip)
            lasts.append(self._judge.after(matches, lasts, words) if matches else lasts[-1])
            threads.append(alive)

    def go_back_to(self, position: int) -> None:
        del self._threads[position + 1 :], self._lasts[position + 1 :]

    def last(self, words: Sequence[str], at_end: bool) -> Link | None:
        matches = self._matcher.finish(self._threads[-1], len(words)) if at_end and self._threads[-1] else []
        return self._judge.after(matches, self._lasts, words) if matches else self._lasts[-1]


class Chunker:
    """After any sequence of adds and revokes, it is in the state of a fresh run on the words that remain.

    Given several blocks, it runs them all, and answers for the one whose chunks have the most known words.
    """

    def __init__(
        self,
        matchers: Sequence[Matcher],
        switched: Mapping[str, bool],
        limits: Limits,
        locate: Callable[[Place], Location],
    ) -> None:
        self._runs = [_Run(matcher, switched) for matcher in matchers]
        self._limits = limits
        self._locate = locate
        self._words: list[str] = []
        self._added: list[int] = []

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(self._words)

    @property
    def frames(self) -> list[Frame]:
        """Those that are not empty, so far."""
        return frames(*self._leader(at_end=False))

    def add(self, word: str) -> None:
        """Read a word, or several. An error changes nothing."""
        self._added.append(len(self._words))
        self._words += clean(word).split()
        try:
            if len(self._words) > self._limits.words:
                raise self._limits.exceeded("words", "the utterance is too long")
            for run in self._runs:
                run.read(self._words)
        except BaseException:
            self.revoke()
            raise

    def revoke(self) -> None:
        """Undo the last `add`."""
        if not self._added:
            raise UsageError(Diagnostic("nothing-to-revoke", "there is no word to revoke"))
        del self._words[self._added.pop() :]
        for run in self._runs:
            run.go_back_to(len(self._words))

    def finish(self) -> list[Frame]:
        """The frames if the words end here. The chunker can go on afterwards."""
        return frames(*self._leader(at_end=True))

    def chunks(self, *, at_end: bool = False) -> list[Chunk]:
        block, last = self._leader(at_end)
        return [
            Chunk(
                min(link.previous.match.end if link.previous else 0, link.match.thread.start),
                link.match.thread.start,
                link.match.end,
                link.offered,
                link.blocked_by,
                link.is_complete and not link.blocked_by,
                self._locate(block.rules[link.match.rule].place),
            )
            for link in reversed(list(chain(last)))
        ]

    def _leader(self, at_end: bool) -> tuple[SlotBlock, Link | None]:
        states = [(run.block, run.last(self._words, at_end)) for run in self._runs]
        return max(states, key=lambda state: _known_words(state[1])) if len(states) > 1 else states[0]


def _known_words(last: Link | None) -> int:
    return sum(link.match.length - link.match.thread.free for link in chain(last) if not link.blocked_by)
