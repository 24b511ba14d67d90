"""What a grammar needs for a dialogue with a database."""

from dataclasses import dataclass, field

from gramkit.model.expressions import Expression, Literal, Name
from gramkit.model.rules import Category
from gramkit.source import Span

TESTS = "dialogue"
"""What follows `tests` in a block whose lines are the turns of one dialogue."""


@dataclass(frozen=True, slots=True)
class Sort:
    name: Name
    parts: tuple[Name, ...]


@dataclass(frozen=True, slots=True)
class Parameter:
    name: Name
    sort: Name | None


@dataclass(frozen=True, slots=True)
class Translation:
    """Without parameters, the constants only stand for another term."""

    constants: tuple[Name, ...]
    parameters: tuple[Parameter, ...]
    body: Expression
    span: Span


@dataclass(frozen=True, slots=True)
class ReferenceRule:
    anaphors: tuple[Name, ...]
    condition: Expression
    is_preference: bool
    span: Span


@dataclass(frozen=True, slots=True)
class Move:
    """An arc of the dialogue's network."""

    source: Name
    events: tuple[Name, ...]
    target: Name
    facts: tuple[Name, ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Wording:
    facts: tuple[Name, ...]
    text: Literal
    span: Span


@dataclass(frozen=True, slots=True)
class Selection:
    """A `part` of the question, a `phrase` to restate, or what to `omit` when the named fact holds."""

    kind: str
    name: Name | None
    categories: tuple[Category, ...]
    meaning: Expression | None
    span: Span


@dataclass(slots=True)
class Dialogue:
    sorts: list[Sort] = field(default_factory=list)
    translations: list[Translation] = field(default_factory=list)
    reference: list[ReferenceRule] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    wordings: list[Wording] = field(default_factory=list)
    selections: list[Selection] = field(default_factory=list)
