"""The other declarations, and the whole that a reader produces."""

from dataclasses import dataclass, field
from typing import Literal

from gramkit.diagnostics import Diagnostic
from gramkit.model.ccg import OutputRule, Raising, Relaxation
from gramkit.model.dialogue import Dialogue
from gramkit.model.expressions import Call, Expression, Feature, Name, Variable
from gramkit.model.rules import Category, Entry, Rule, Template
from gramkit.model.slots import Assignment, Slots, SubPattern
from gramkit.source import Source, Span


@dataclass(frozen=True, slots=True)
class FeatureDeclaration:
    """A choice has `dimensions`. Any other feature has a `type`, as written: `set of case` is (set, case)."""

    name: Name
    dimensions: tuple[tuple[Name, ...], ...] = ()
    type: tuple[Name, ...] = ()


@dataclass(frozen=True, slots=True)
class Macro:
    name: Name
    body: Expression


@dataclass(frozen=True, slots=True)
class Links:
    """Links from each source to each target. Without a relation, the line only declares its concepts."""

    sources: tuple[Name, ...]
    relation: Name | None = None
    targets: tuple[Name, ...] = ()
    attributes: tuple[Feature, ...] = ()


@dataclass(frozen=True, slots=True)
class LinkGoal:
    source: Expression
    relation: Name
    repeat: Literal["", "*", "+"]
    target: Expression
    attributes: tuple[Feature, ...]


@dataclass(frozen=True, slots=True)
class Transition:
    name: Name
    parameters: tuple[Variable, ...]
    clauses: tuple[tuple[LinkGoal | Call, ...], ...]


@dataclass(frozen=True, slots=True)
class Option:
    name: Name
    value: Name


@dataclass(frozen=True, slots=True)
class Test:
    """`count` is the number of readings expected, perhaps infinite. None asks for at least one."""

    text: str
    count: float | None
    meaning: Expression | None
    category: Name | None
    span: Span
    frame: tuple[Assignment, ...] | None = None
    """For a test of a `slots` block, which `category` names: the frame expected, if any."""


@dataclass(slots=True)
class Model:
    """A reader fills it; nothing changes it afterwards. The first source is the main file."""

    sources: list[Source]
    imported: bool = False
    """An imported grammar declares no features, and may use categories that it never defines."""
    starts: list[Category] = field(default_factory=list)
    public: list[Name] = field(default_factory=list)
    """Categories that are there for other grammars to use, whether or not this one does."""
    options: list[Option] = field(default_factory=list)
    features: list[FeatureDeclaration] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    word_blocks: list[Name] = field(default_factory=list)
    """The category of each, which all its entries may have overridden."""
    templates: list[Template] = field(default_factory=list)
    macros: list[Macro] = field(default_factory=list)
    predicates: list[Macro] = field(default_factory=list)
    """What predicates mean in a scene."""
    scenery: list[Expression] = field(default_factory=list)
    outputs: list[OutputRule] = field(default_factory=list)
    raisings: list[Raising] = field(default_factory=list)
    relaxations: list[Relaxation] = field(default_factory=list)
    is_expanded: bool = False
    """Its combinators and relaxations have become plain rules."""
    relations: list[Name] = field(default_factory=list)
    links: list[Links] = field(default_factory=list)
    transitions: list[Transition] = field(default_factory=list)
    slots: list[Slots] = field(default_factory=list)
    sub_patterns: list[SubPattern] = field(default_factory=list)
    dialogue: Dialogue = field(default_factory=Dialogue)
    tests: list[Test] = field(default_factory=list)
    standard: Source | None = None
    """The standard library, if it is used. Its definitions give way to the grammar's own."""
    faults: list[Diagnostic] = field(default_factory=list)
    """What the reader could not read. The compiler reports these with its own findings."""
    unread_names: set[str] = field(default_factory=set)
    """Names in declarations with such faults. They may well be defined there, so a use of one is no new fault."""
    is_incomplete: bool = False
    """A whole file is missing, so any name may be defined there."""
