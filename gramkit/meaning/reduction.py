"""Filling a rule's holes, and normal-order reduction by a Krivine machine that also works under binders."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from gramkit.limits import Limits
from gramkit.meaning.terms import FIELD, LAMBDA, LIST, RECORD, Apply, Binder, Bound, Hole, Operation, Term
from gramkit.recursion import Recursive, run


class _NoMeaningError(Exception):
    pass


def fill(template: Term, filler: Callable[[Hole], Term | None]) -> Term | None:
    """Put a closed term into each hole. If a hole has none, the whole has none."""

    def visit(term: Term) -> Term:
        match term:
            case Hole():
                if (filled := filler(term)) is None:
                    raise _NoMeaningError
                return filled
            case Apply(function, argument):
                return Apply(visit(function), visit(argument))
            case Binder(kind, name, domain, body):
                return Binder(kind, name, domain and visit(domain), visit(body))
            case Operation(operator, operands, fields):
                return Operation(operator, tuple(map(visit, operands)), fields)
        return term

    try:
        return visit(template)
    except _NoMeaningError:
        return None


def select(term: Term, path: tuple[str, ...], limits: Limits) -> Term | None:
    """A field of a record, or of a record in it."""
    for field in path:
        if type(term) is not Operation:
            term = normalise(term, limits)
        if type(term) is not Operation or term.operator != RECORD or field not in term.fields:
            return None
        term = term.operands[term.fields.index(field)]
    return term


def normalise(term: Term, limits: Limits) -> Term:
    return run(_Machine(limits).normalise(term, None, 0))


class _Closure(NamedTuple):
    term: Term
    scope: "_Scope"


# The values of the bound variables, innermost first. A number is the depth of a binder that stays in the result.
_Scope: TypeAlias = "tuple[_Closure | int, _Scope] | None"


class _Machine:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._steps_left = limits.reductions

    def normalise(self, term: Term, scope: _Scope, depth: int) -> Recursive[Term]:
        head, scope, arguments = self._reduce_head(term, scope, depth)
        match head:
            case Binder(kind, name, domain, body):
                domain = domain and (yield self.normalise(domain, scope, depth))
                head = Binder(kind, name, domain, (yield self.normalise(body, (depth, scope), depth + 1)))
            case Operation(operator, operands, fields):
                reduced = []
                for operand in operands:
                    reduced.append((yield self.normalise(operand, scope, depth)))
                head = _join(*reduced) if operator == "+" else _selected(Operation(operator, tuple(reduced), fields))
        for argument in reversed(arguments):
            head = Apply(head, (yield self.normalise(argument.term, argument.scope, depth)))
        return head

    def _reduce_head(self, term: Term, scope: _Scope, depth: int) -> tuple[Term, _Scope, list[_Closure]]:
        arguments: list[_Closure] = []
        while True:
            self._steps_left -= 1
            if self._steps_left < 0:
                raise self._limits.exceeded("reductions", "a meaning takes too many steps to reduce, and may never end")
            if type(term) is Apply:
                arguments.append(_Closure(term.argument, scope))
                term = term.function
            elif type(term) is Binder and term.kind == LAMBDA and arguments:
                term, scope = term.body, (arguments.pop(), scope)
            elif type(term) is Bound:
                value = _look_up(term.distance, scope)
                if isinstance(value, int):
                    return Bound(depth - value - 1), None, arguments
                term, scope = value
            else:
                return term, scope, arguments


def _look_up(distance: int, scope: _Scope) -> _Closure | int:
    while scope is not None:
        value, scope = scope
        if not distance:
            return value
        distance -= 1
    raise AssertionError("the compiler makes only closed terms")


def _selected(term: Operation) -> Term:
    """A field of a record is its value. A field of anything else stays as written."""
    holder = term.operands[0] if term.operator == FIELD else None
    if type(holder) is Operation and holder.operator == RECORD and term.fields[0] in holder.fields:
        return holder.operands[holder.fields.index(term.fields[0])]
    return term


def _join(left: Term, right: Term) -> Term:
    """Beside a list, `+` concatenates or adds an item. Otherwise it stays as written."""
    sides = [side.operands if type(side) is Operation and side.operator == LIST else None for side in (left, right)]
    if sides == [None, None]:
        return Operation("+", (left, right))
    first, second = sides
    return Operation(LIST, ((left,) if first is None else first) + ((right,) if second is None else second))
