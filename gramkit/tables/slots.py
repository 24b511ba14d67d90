"""Slot rules, compiled. All the patterns of a block are one automaton over words."""

from collections.abc import Container
from typing import Literal, TypeAlias

from gramkit.features.values import Data
from gramkit.tables.code import Place

ANYWHERE, AT_THE_START = 0, 1
"""The states in which a match begins."""
END = "\n"
"""A word that nobody can type."""

ReaderKind = Literal["text", "number", "category", "word", "words"]
"""`word` is a regular expression for one word, and `words` one that may take several."""

Marks: TypeAlias = tuple[tuple[str, str], ...]
"""The captures that `open` and `close` before the next word."""


class Reader(Data, frozen=True, cache_hash=True):
    kind: ReaderKind
    argument: str
    place: Place | None = None
    """Of a regular expression, in case it takes too long."""


class SlotState(Data, frozen=True):
    words: dict[str, tuple[tuple[Marks, int], ...]]
    edges: tuple[tuple[Marks, Reader, int], ...]
    rules: tuple[tuple[Marks, int], ...]
    """Those that match here."""
    is_in_text: bool


class Setting(Data, frozen=True):
    """A slot, and the alternatives for it."""

    field: str
    constants: tuple[str, ...]
    captures: tuple[str, ...] = ()


class SlotRule(Data, frozen=True):
    settings: tuple[Setting, ...]
    negates: bool
    place: Place


class Condition(Data, frozen=True):
    operator: Literal["and", "or", "not"]
    operands: tuple["Condition | str", ...]


class Switches(Data, frozen=True):
    unification: bool = True
    robustness: bool = True
    overlap: bool = True
    skip: int = 1
    """Words that a match may pass over."""
    window: int = 40
    """Words that a match may span."""


class SlotBlock(Data, frozen=True):
    name: str
    fields: tuple[str, ...]
    complete: Condition | None
    switches: Switches
    rules: tuple[SlotRule, ...]
    states: tuple[SlotState, ...]


def holds(condition: Condition | str, filled: Container[str]) -> bool:
    if isinstance(condition, str):
        return condition in filled
    for operand in condition.operands:
        if holds(operand, filled) != (condition.operator == "and"):
            return condition.operator == "or"
    return condition.operator != "or"
