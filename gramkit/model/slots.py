"""Slot rules."""

from dataclasses import dataclass

from gramkit.model.expressions import Expression, Name, Placeholder
from gramkit.model.rules import Pattern
from gramkit.source import Span


@dataclass(frozen=True, slots=True)
class Assignment:
    """`action = turning | flipping`, or `entity.xpos = {n}`"""

    field: Name
    values: tuple[Name | Placeholder, ...]


@dataclass(frozen=True, slots=True)
class SlotRule:
    patterns: tuple[Pattern, ...]
    """Alternatives."""
    assignments: tuple[Assignment, ...]
    span: Span
    negates: bool = False


@dataclass(frozen=True, slots=True)
class SubPattern:
    name: Name
    patterns: tuple[Pattern, ...]


@dataclass(frozen=True, slots=True)
class Slots:
    name: Name
    fields: tuple[Name, ...]
    complete: Expression | None
    options: tuple[tuple[Name, Name], ...]
    rules: tuple[SlotRule, ...]
