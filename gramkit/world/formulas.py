"""Turns the body of a `predicate` into a Python function of the objects that it speaks of."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from gramkit.meaning.terms import (
    FIELD,
    LAMBDA,
    LIST,
    SUBSET,
    Binder,
    Bound,
    Constant,
    Datum,
    Operation,
    Term,
    spine,
)

Scope: TypeAlias = tuple[Any, ...]
"""The values of the bound variables, innermost first."""
Formula: TypeAlias = Callable[[Scope], Any]

EVERYTHING = "world"

_OPERATORS: dict[str, Callable[..., Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "+": operator.add,
    "-": operator.sub,
    "not": operator.not_,
    "in": lambda item, items: item in items,
}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "min": min,
    "max": max,
    "count": len,
    "position": lambda item, items: items.index(item),
    "if": lambda condition, then, otherwise: then if condition else otherwise,
}


def without_parameters(term: Term) -> tuple[list[str], Term]:
    parameters = []
    while isinstance(term, Binder) and term.kind == LAMBDA:
        parameters.append(term.name)
        term = term.body
    return parameters, term


class Formulas:
    def __init__(self, objects: Sequence[Mapping[str, Any]], function: Callable[[str], Callable[..., Any]]) -> None:
        self._objects = objects
        self._function = function

    def compile(self, term: Term) -> Formula:
        match term:
            case Bound(distance):
                return operator.itemgetter(distance)
            case Constant(name) | Datum(name):
                value = self._objects if term == Constant(EVERYTHING) else comparable(name)
                return lambda _: value
            case Operation():
                return self._operation(term)
            case Binder(kind, _, domain, body) if kind != LAMBDA:
                members, holds = self.compile(domain or Constant(EVERYTHING)), self.compile(body)
                if kind == SUBSET:
                    return lambda scope: [each for each in members(scope) if holds((each, *scope))]
                combine = all if kind == "all" else any
                return lambda scope: combine(holds((each, *scope)) for each in members(scope))
        head, arguments = spine(term)
        assert isinstance(head, Constant), "the compiler lets only names be applied"
        function, parts = FUNCTIONS.get(head.name) or self._function(head.name), list(map(self.compile, arguments))
        return lambda scope: function(*[part(scope) for part in parts])

    def _operation(self, term: Operation) -> Formula:
        parts = list(map(self.compile, term.operands))
        if term.operator == LIST:
            return lambda scope: [part(scope) for part in parts]
        first, second = parts[0], parts[-1]
        if term.operator == FIELD:
            name = term.fields[0].casefold()
            return lambda scope: first(scope).get(name)
        if term.operator == "and":
            return lambda scope: first(scope) and second(scope)
        if term.operator == "or":
            return lambda scope: first(scope) or second(scope)
        if term.operator == "implies":
            return lambda scope: not first(scope) or second(scope)
        apply = _OPERATORS[term.operator]
        return (lambda scope: apply(first(scope), second(scope))) if parts[1:] else lambda scope: apply(first(scope))


def comparable(value: Any) -> Any:
    """Text compares without case, and `true` and `false` are the truth values."""
    if isinstance(value, Mapping):
        return {str(name).casefold(): comparable(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(comparable, value))
    return {"true": True, "false": False}.get(value.casefold(), value.casefold()) if isinstance(value, str) else value
