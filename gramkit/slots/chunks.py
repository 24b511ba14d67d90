"""Decides which match becomes a chunk, and what it does to the chunks before it and to the frame."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import msgspec

from gramkit.slots.frames import Filling, Frame, fillings_of, unified
from gramkit.slots.matcher import Match, preference
from gramkit.tables.slots import SlotBlock, Switches, holds


class Link(msgspec.Struct, gc=False):
    """A chunk, the state after it, and the chunk before. Links never change, so every earlier state is still there."""

    match: Match
    offered: Mapping[str, Filling]
    fillings: Mapping[str, Filling]
    previous: "Link | None"
    blocked_by: str | None = None
    starts_frame: bool = False
    is_complete: bool = False
    negation: int = 0
    """0 while values unify, 1 right after a negation, and 2 until something is overwritten."""


class _Plan(NamedTuple):
    base: Link | None
    kept: list[Link]
    """Chunks among the words that the match skipped."""
    replaceable: Collection[str] | None
    """If it shares words with the last chunk, the slots of that chunk."""


def chain(link: Link | None) -> Iterator[Link]:
    """From the last to the first."""
    while link:
        yield link
        link = link.previous


def frames(block: SlotBlock, last: Link | None) -> list[Frame]:
    found, is_last_of_frame = [], True
    for link in chain(last):
        if is_last_of_frame and link.fillings:
            in_order = {field: link.fillings[field] for field in block.fields if field in link.fillings}
            found.append(Frame(block.name, in_order, link.is_complete))
        is_last_of_frame = link.starts_frame
    return found[::-1]


class Judge:
    def __init__(self, block: SlotBlock, switches: Switches) -> None:
        self._block = block
        self._switches = switches

    def after(self, matches: list[Match], history: Sequence[Link | None], words: Sequence[str]) -> Link | None:
        """The last chunk once these matches are weighed. `history` has the last chunk before each word."""
        last = history[-1]
        if (
            last is None and len(matches) == 1 and self._switches.robustness
        ):  # the commonest case, with nothing to weigh
            return self._applied(
                matches[0], fillings_of(self._block.rules[matches[0].rule], matches[0], words), None, None
            )
        allowed = [match for match in matches if self._is_allowed(match, last)]
        if len(allowed) > 1:
            allowed.sort(
                key=lambda match: (
                    _grows(match, last),
                    -match.length,
                    len(match.thread.skipped),
                    match.rule,
                    preference(match.thread),
                )
            )
        blocked = None
        for match in allowed:
            # Only a rule for the very same words may step in, or free text that goes on.
            if blocked and match.length < blocked.match.length and not _grows(match, last):
                continue
            offered, plan = fillings_of(self._block.rules[match.rule], match, words), self._plan(match, history)
            base = plan.base
            for link in plan.kept:
                base = self._applied(link.match, link.offered, base, None)
            link = self._applied(match, offered, base, plan.replaceable)
            if link.blocked_by is None:
                return link
            blocked = blocked or link
        if blocked is None or (
            last and blocked.match.thread.start < last.match.end and last.match.thread.tail is not None
        ):
            return last
        return self._refused(blocked, last)

    def _is_allowed(self, match: Match, last: Link | None) -> bool:
        start, tail, end = match.thread.start, match.thread.tail, last.match.end if last else 0
        if last is None or start >= end:
            return self._switches.robustness or start == end
        if tail is not None and not _grows(match, last) and end > tail and last.match.thread.tail is None:
            return False  # a known phrase has ended this free text
        if (match.rule, start) == (last.match.rule, last.match.thread.start) or _cuts_short(match, last):
            return True
        if self._switches.robustness or not self._switches.overlap:
            return self._switches.overlap
        return start == 0 or any(link.match.thread.start == start for link in _since(last, start))

    def _plan(self, match: Match, history: Sequence[Link | None]) -> _Plan:
        start, base, kept = match.thread.start, history[-1], list[Link]()
        while base and base.match.end > start:
            first = base.match.thread.start
            if first < start and _cuts_short(match, base):
                return _Plan(history[start], kept, None)
            if first < start and base.blocked_by is None:
                return _Plan(base, kept, base.offered.keys())
            if all(at in match.thread.skipped for at in range(first, base.match.end)):
                kept.insert(0, base)
            base = base.previous
        return _Plan(base, kept, None)

    def _applied(
        self, match: Match, offered: Mapping[str, Filling], base: Link | None, replaceable: Collection[str] | None
    ) -> Link:
        negates = self._block.rules[match.rule].negates
        # A negation, or a match that shares words with the last chunk, still belongs to a frame that was complete.
        restarts = base is None or (base.is_complete and not negates and replaceable is None)
        old, negation = ({}, 0) if base is None or restarts else (base.fillings, base.negation)
        if self._switches.unification or negation:
            result = unified(old, offered, offered.keys() if negation else replaceable or ())
        else:
            result = {**offered, **{slot: each for slot, each in old.items() if slot not in (replaceable or ())}}
        if isinstance(result, str):
            return Link(match, offered, old, base, result)
        overwrote = negation and isinstance(unified(old, offered, ()), str)
        # What is negated comes next, and must not end the utterance before its correction does.
        may_end = not negates and (negation != 1 or overwrote) and self._block.complete is not None
        filled = {slot for slot, each in result.items() if len(each.values) == 1} if may_end else None
        is_complete = filled is not None and self._block.complete is not None and holds(self._block.complete, filled)
        return Link(
            match,
            offered,
            result,
            base,
            None,
            restarts,
            is_complete,
            1 if negates else 0 if overwrote or not negation else 2,
        )

    def _refused(self, link: Link, last: Link | None) -> Link:
        """The words are used up, and all else stays as it was."""
        assert last is not None
        return Link(
            link.match, link.offered, last.fillings, last, link.blocked_by, False, last.is_complete, last.negation
        )


def _since(last: Link, start: int) -> Iterator[Link]:
    for link in chain(last):
        if link.match.end <= start:
            return
        yield link


def _grows(match: Match, last: Link | None) -> bool:
    """Whether it is the last chunk again, with more free text."""
    if last is None or match.thread.tail is None:
        return False
    return (match.thread.start, match.thread.tail) == (last.match.thread.start, last.match.thread.tail)


def _cuts_short(match: Match, link: Link) -> bool:
    """Whether it begins inside the free text with which a chunk ends."""
    tail = link.match.thread.tail
    return tail is not None and match.thread.start >= tail
