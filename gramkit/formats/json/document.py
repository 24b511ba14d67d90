"""The top level of the JSON form and its slot blocks, with the schema for the whole."""

# msgspec copies an empty default for each instance.
# ruff: noqa: RUF012

from typing import Literal

import msgspec

from gramkit.formats.json.shape import Network, Pattern, Plain, Rule, Value, Word


class Setting(Plain, frozen=True):
    """The alternatives for one slot."""

    values: list[str] = []
    captures: list[str] = []


class SlotRule(Plain, frozen=True):
    sets: dict[str, Setting] = {}
    negation: bool = False


class Mark(Plain, frozen=True):
    """A capture opens or closes before the next word."""

    mark: str
    capture: str


class SlotArc(Plain, frozen=True):
    source: int = msgspec.field(name="from")
    target: int = msgspec.field(name="to")
    reads: Literal["word", "end", "text", "number", "category", "word-pattern", "words-pattern"]
    argument: str = ""
    marks: list[Mark] = []


class SlotEnd(Plain, frozen=True):
    """In this state, the rule with this index matches."""

    state: int
    rule: int
    marks: list[Mark] = []


class SlotCondition(Plain, frozen=True):
    """An operand that is a string holds if that slot is filled."""

    operator: Literal["and", "or", "not"]
    operands: "list[SlotCondition | str]"


class SlotOptions(Plain, frozen=True):
    unification: bool
    robustness: bool
    overlap: bool
    skip: int
    window: int


class SlotBlock(Plain, frozen=True):
    """All its patterns are one automaton. A match begins in state 0, or at the start of the input also in state 1."""

    name: str
    fields: list[str]
    complete: SlotCondition | None
    options: SlotOptions
    rules: list[SlotRule]
    arcs: list[SlotArc]
    ends: list[SlotEnd]


class Options(Plain, frozen=True):
    case_sensitive: bool
    tokens: Literal["punctuation", "spaces"]


class Start(Plain, frozen=True):
    category: str
    features: dict[str, Value] = {}


class Domain(Plain, frozen=True):
    """A possibility has one value of each dimension, joined by " & "."""

    dimensions: list[list[str]]


class Grammar(Plain, frozen=True):
    """A compiled gramkit grammar."""

    format: Literal["gramkit-grammar"]
    version: Literal[1]
    options: Options
    start: Start | None
    categories: list[str]
    domains: list[Domain]
    words: list[Word]
    patterns: list[Pattern]
    rules: list[Rule]
    macros: dict[str, str]
    network: Network
    slots: list[SlotBlock]


def write_schema() -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Grammar)}
    return msgspec.json.format(msgspec.json.encode(schema), indent=2).decode() + "\n"
