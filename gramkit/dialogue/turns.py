"""What a dialogue gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gramkit.diagnostics import Location
from gramkit.readings import Meaning, Reading


class Antecedent(NamedTuple):
    anaphor: str
    phrase: str
    referent: Meaning
    rule: Location | None
    """The reference rule that chose it among others."""


class Check(NamedTuple):
    kind: str
    phrase: str
    holds: bool


@dataclass(frozen=True, slots=True)
class Turn:
    text: str
    reply: str
    answer: bool | list[Any] | None = None
    sql: str | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    reason: str | None = None
    """Why the turn was declined, if it was."""
    reading: Reading | None = None
    meaning: Meaning | None = None
    """That of the question that was answered: with its anaphors resolved, and perhaps modified."""
    antecedents: tuple[Antecedent, ...] = ()
    presuppositions: tuple[Check, ...] = ()
