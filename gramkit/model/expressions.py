"""Expressions, before their names are resolved. Feature values, checks and meanings share these forms."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from gramkit.source import Span

COLLECTION, LIST = "{}", "[]"


@dataclass(frozen=True, slots=True)
class Name:
    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Symbol:
    """A constant of a meaning that no daughter, macro or binder can claim."""

    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Variable:
    """`?a`; the text includes the question mark."""

    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Wildcard:
    span: Span


@dataclass(frozen=True, slots=True)
class Literal:
    value: str | int | float | bool
    span: Span


@dataclass(frozen=True, slots=True)
class Placeholder:
    """`{n}`: captured text, or an argument of a template."""

    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Fresh:
    """`@x`: a new constant for each use of the rule or word."""

    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Path:
    """`NP.agr`"""

    base: Name | Variable
    steps: tuple[Name, ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Operation:
    """An operator with its operands, or a COLLECTION or a LIST with its items."""

    operator: str
    operands: tuple["Expression", ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Call:
    function: "Expression"
    arguments: tuple["Expression", ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Binder:
    """A lambda, a quantifier or `{x in X | ...}`."""

    kind: str
    variable: Name | Variable
    domain: "Expression | None"
    body: "Expression"
    span: Span


@dataclass(frozen=True, slots=True)
class Feature:
    name: Name
    value: "Expression"


@dataclass(frozen=True, slots=True)
class Brackets:
    """`[feature = value]`, with or without a category before it."""

    category: Name | Variable | None
    features: tuple[Feature, ...]
    span: Span


Expression: TypeAlias = (
    Name | Symbol | Variable | Wildcard | Literal | Placeholder | Fresh | Path | Operation | Call | Binder | Brackets
)


def parts(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Path(base):
            return (base,)
        case Operation(_, operands):
            return operands
        case Call(function, arguments):
            return function, *arguments
        case Binder(_, _, domain, body):
            return (body,) if domain is None else (domain, body)
        case Brackets(category, features):
            return *([category] if category else []), *(feature.value for feature in features)
    return ()


def walk(*expressions: Expression) -> Iterator[Expression]:
    """The expressions and all inside them, from left to right."""
    pending = list(reversed(expressions))
    while pending:
        expression = pending.pop()
        yield expression
        pending += reversed(parts(expression))


def variables_in(*expressions: Expression) -> Iterator[Variable]:
    return (part for part in walk(*expressions) if isinstance(part, Variable))
