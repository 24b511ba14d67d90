"""A speech grammar's file as it was written, before its references are resolved."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from typing import TypeAlias

from gramkit.diagnostics import Diagnostic
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.rules import Word
from gramkit.source import Source, Span

SPECIAL_RULES = ("NULL", "VOID", "GARBAGE")


@dataclass(frozen=True, slots=True, eq=False)
class Reference:
    """A use of a rule. In SRGS it may have the `uri` of another file, whose root an empty `name` means."""

    name: str
    span: Span
    uri: str = ""
    media_type: str = ""


@dataclass(frozen=True, slots=True)
class Garbage:
    """Any one word."""

    span: Span


@dataclass(frozen=True, slots=True)
class Tag:
    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Series:
    """Without parts, this is NULL."""

    parts: tuple["Expansion", ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Choice:
    """Without parts, this is VOID."""

    parts: tuple["Expansion", ...]
    weights: tuple[float, ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Repetition:
    part: "Expansion"
    least: int
    most: int | None
    span: Span
    probability: float | None = None
    """Of one more turn, each time that there may be one."""


Expansion: TypeAlias = Word | Reference | Garbage | Tag | Series | Choice | Repetition


@dataclass(frozen=True, slots=True, eq=False)
class Definition:
    name: Name
    is_public: bool
    expansion: Expansion
    span: Span


@dataclass(eq=False)
class Document:
    source: Source
    name: str = ""
    """What qualifies the name of a rule, where another file has a rule of the same name."""
    rules: dict[str, Definition] = field(default_factory=dict)
    faults: list[Diagnostic] = field(default_factory=list)
    is_damaged: bool = False
    """A part could not be read, so what seems to be missing may be there."""
    unread_names: set[str] = field(default_factory=set)
    """The rules that such a part may define."""

    def fault(self, span: Span, code: str, message: str, hint: str = "") -> None:
        self.faults.append(span.fault(code, message, hint))

    def reject_if_empty(self) -> bool:
        if not self.source.text.strip():
            self.fault(Span(self.source, 0, 0), "empty-file", "the file is empty")
            self.is_damaged = True
        return self.is_damaged

    def define(self, definition: Definition, limits: Limits) -> None:
        name, span = definition.name, definition.span
        if name.text in SPECIAL_RULES:
            self.fault(name.span, "reserved-name", f"{name.text} is a special rule", "give this rule another name")
        elif name.text in self.rules:
            hint = f"it is also defined at {self.rules[name.text].name.span.location}"
            self.fault(name.span, "defined-twice", f"rule {name.text!r} is defined twice", hint)
        elif span.end - span.start > limits.nesting and _depth(definition.expansion) > limits.nesting:
            self.faults += limits.exceeded("nesting", "this rule is nested too deeply", name.span.location).diagnostics
            self.is_damaged = True
            self.unread_names.add(name.text)
        else:
            self.rules[name.text] = definition

    def references(self) -> Iterator[Reference]:
        return (part for rule in self.rules.values() for part in leaves(rule.expansion) if isinstance(part, Reference))

    def public_rules(self) -> list[Definition]:
        return [rule for rule in self.rules.values() if rule.is_public]

    def weight(self, text: str, span: Span) -> float:
        try:
            if 0 <= (weight := float(text)) < inf:
                return weight
        except ValueError:
            pass
        self.fault(span, "bad-weight", f"{text.strip()!r} is not a weight", "write a number such as 2 or 0.5")
        return 1.0


def rule_use(name: str, span: Span) -> Expansion:
    """What the name of a rule stands for, special or not."""
    match name:
        case "NULL":
            return Series((), span)
        case "VOID":
            return Choice((), (), span)
        case "GARBAGE":
            return Repetition(Garbage(span), 0, None, span)
    return Reference(name, span)


def phrase(text: str, span: Span) -> Expansion:
    """A token may hold spaces, but the input is cut at them."""
    words = tuple(Word(word, span) for word in text.split())
    return words[0] if len(words) == 1 else Series(words, span)


def leaves(expansion: Expansion) -> Iterator[Word | Reference | Garbage | Tag]:
    pending = [expansion]
    while pending:
        part = pending.pop()
        if isinstance(part, Series | Choice):
            pending += reversed(part.parts)
        elif isinstance(part, Repetition):
            pending.append(part.part)
        else:
            yield part


def _depth(expansion: Expansion) -> int:
    depth, level = 0, [expansion]
    while level:
        depth += 1
        groups = [inner for part in level if isinstance(part, Series | Choice) for inner in part.parts]
        level = groups + [part.part for part in level if isinstance(part, Repetition)]
    return depth
