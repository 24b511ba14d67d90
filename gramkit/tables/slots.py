"""Slot rules, compiled. All the patterns of a block are one automaton over words."""

from typing import Literal

from gramkit.features.values import Data
from gramkit.tables.code import Place

EdgeKind = Literal["empty", "open", "close", "start", "end", "text", "number", "category", "word", "words"]
"""The first five read no word. `word` is a regular expression for one word, and `words` one that may take several."""


class SlotEdge(Data, frozen=True, cache_hash=True):
    kind: EdgeKind
    argument: str
    target: int
    place: Place


class SlotState(Data, frozen=True):
    words: dict[str, tuple[int, ...]]
    edges: tuple[SlotEdge, ...]
    rules: tuple[int, ...]
    """Those that match here."""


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


def holds(condition: Condition | str, filled: frozenset[str]) -> bool:
    if isinstance(condition, str):
        return condition in filled
    outcomes = (holds(operand, filled) for operand in condition.operands)
    return all(outcomes) if condition.operator == "and" else any(outcomes) != (condition.operator == "not")
