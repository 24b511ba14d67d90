"""A derivation is its last action and the derivation before that, so all that share a beginning share its memory."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple, TypeAlias

import msgspec

from gramkit.beam.rules import Position, Want
from gramkit.chart.labels import Analysis, Fillers

Operation: TypeAlias = Literal["inserted", "deleted", "repaired", "tagged"]


class Frame(NamedTuple):
    """A rule under way. At the bottom of the stack is one without a position, which wants the sentence."""

    position: Position | None
    below: "Frame | None"
    want: Want | None
    """The place in the rule below that it is to fill."""
    start: int
    outer_shelf: Fillers
    opened_here: int
    """The categories of this rule and of those below it that began at the same word."""
    idle_nodes: tuple[int, ...] = ()
    """Where it has been since it last read a word."""


class Open(NamedTuple):
    want: Want
    position: Position


class Leaf(NamedTuple):
    """A word or a trace."""

    want: Want
    analysis: Analysis
    text: str | None
    at: int
    operation: Operation | None = None


class Close(NamedTuple):
    analysis: Analysis


class Insert(NamedTuple):
    text: str
    at: int


Action: TypeAlias = Open | Leaf | Close | Insert


class Derivation(msgspec.Struct, eq=False):
    before: "Derivation | None"
    action: Action | None
    stack: Frame | None
    """None once the sentence is complete."""
    score: float
    """An open rule counts for all the rules that it may turn out to be."""
    composed: Any = None
    """Its meaning, once somebody has asked."""

    def actions(self, since: "Derivation | None" = None) -> list[Action]:
        found, step = [], self
        while step is not since and step.before and step.action:
            found.append(step.action)
            step = step.before
        return found[::-1]

    def frames(self) -> Iterator[Frame]:
        """Innermost first."""
        frame = self.stack
        while frame:
            yield frame
            frame = frame.below


class Words(NamedTuple):
    """The words so far, last first, so that one more costs nothing."""

    last: str = ""
    before: "Words | None" = None
    length: int = 0

    def latest(self, start: int = 0) -> list[str]:
        found, words = [], self
        while words.before and words.length > start:
            found.append(words.last)
            words = words.before
        return found[::-1]
