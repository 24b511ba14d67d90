"""Lambda terms. A bound variable is the number of binders between it and its own, so none can be captured."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

import msgspec


class Node(msgspec.Struct, frozen=True, array_like=True):
    pass


class Constant(Node, frozen=True, tag=1):
    name: str


class Datum(Node, frozen=True, tag=2):
    """A number or a string."""

    value: str | int | float


class Bound(Node, frozen=True, tag=3):
    distance: int


class Apply(Node, frozen=True, tag=4):
    function: "Term"
    argument: "Term"


class Binder(Node, frozen=True, tag=5):
    """`kind` is LAMBDA, SUBSET, `all` or `exists`. The variable's name is kept only for printing."""

    kind: str
    name: str
    domain: "Term | None"
    body: "Term"


class Operation(Node, frozen=True, tag=6):
    """A connective, a comparison, `+`, `-`, a LIST, a RECORD with its field names, or one FIELD of its operand."""

    operator: str
    operands: tuple["Term", ...]
    fields: tuple[str, ...] = ()


HoleKind: TypeAlias = Literal["daughter", "each", "macro", "capture", "variable", "fresh"]
"""In an RMRS, `each` is a daughter that may be absent or repeated."""


class Hole(Node, frozen=True, tag=7):
    """A place in a rule's meaning that each use of the rule fills. `path` selects from a record."""

    kind: HoleKind
    name: str
    path: tuple[str, ...] = ()


Term: TypeAlias = Constant | Datum | Bound | Apply | Binder | Operation | Hole

LAMBDA, SUBSET, LIST, RECORD, FIELD = "\\", "{}", "[]", "[=]", "."
ROW = "row"
"""In a mapping, that a table has a row with these values. The table's name comes before those of the columns."""
WHOLE_TEXT = "text"


def subterms(term: Term) -> Iterator[Term]:
    """The term and all inside it, outermost first."""
    pending = [term]
    while pending:
        term = pending.pop()
        yield term
        match term:
            case Apply(function, argument):
                pending += argument, function
            case Binder(_, _, domain, body):
                pending += (body,) if domain is None else (body, domain)
            case Operation(_, operands):
                pending += reversed(operands)


def spine(term: Term) -> tuple[Term, list[Term]]:
    """What is applied, and to what."""
    arguments: list[Term] = []
    while isinstance(term, Apply):
        arguments.insert(0, term.argument)
        term = term.function
    return term, arguments


def conjuncts(term: Term) -> list[Term]:
    if isinstance(term, Operation) and term.operator == "and":
        return [conjunct for operand in term.operands for conjunct in conjuncts(operand)]
    return [term]


def shape(term: Term) -> tuple[object, ...]:
    """Equal for two terms exactly if they differ at most in the names of bound variables."""
    return tuple(map(_outline, subterms(term)))


def _outline(term: Term) -> object:
    match term:
        case Apply():
            return Apply
        case Binder(kind, _, domain):
            return kind, domain is None
        case Operation(operator, operands, fields):
            return operator, len(operands), fields
    return term


def datum(text: str) -> Datum:
    """A number if writing that number gives the same text again, so "007" stays a string."""
    if len(text) <= 18 and text[-1:].isdigit():
        for number in (int, float):
            try:
                if str(number(text)) == text:
                    return Datum(number(text))
            except ValueError:
                continue
    return Datum(text)
