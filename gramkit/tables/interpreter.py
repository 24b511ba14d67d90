"""Runs compiled checks and percolation on a rule's bindings."""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import product
from typing import cast

from gramkit.features.freezing import freeze
from gramkit.features.unification import Bindings, resolve, unify
from gramkit.features.values import (
    FIRST,
    REST,
    Choice,
    Collection,
    Mask,
    Structure,
    Value,
    Variable,
    bits_of,
    is_list,
    make_list,
)
from gramkit.limits import DEEPEST_NESTING
from gramkit.network.prover import Box
from gramkit.tables.code import Action, Check, Code, Compute, Constant, Filter, Query, Read, Solve, Unify

_Set = Choice | Collection
_SET_OPERATORS: dict[str, Callable[[int, int], int]] = {"&": operator.and_, "|": operator.or_, "-": lambda a, b: a & ~b}
_SET_TESTS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "<=": lambda a, b: not a & ~b,
    "in": lambda a, b: bool(a & b),
}


class Interpreter:
    def __init__(self, prove: Callable[[str, Box], frozenset[Box]]) -> None:
        self._prove = prove

    def run(self, actions: Sequence[Action], bindings: Bindings) -> list[Bindings]:
        """The bindings of each analysis that passes. The ones passed in are used up."""
        analyses = [bindings]
        for action in actions:
            match action:
                case Check(condition):
                    analyses = [each for each in analyses if self._holds(condition, each)]
                case Solve():
                    analyses = [solved for each in analyses for solved in self._solve(action, each)]
                case Unify():
                    analyses = [each for each in analyses if self._unify(action, each)]
        return analyses

    def evaluate(self, code: Code, bindings: Bindings) -> Value | None:
        """None is a value that is still open."""
        match code:
            case Constant(value):
                return value
            case Read():
                return _read(code, bindings)
            case Query():
                return bool(self._answers(code, bindings))
            case Filter(register, source, condition):
                members = self._set(source, bindings)
                kept = (
                    bit
                    for bit in bits_of(members.bits)
                    if self._holds(condition, bindings | {register: Choice(members.domain, Mask(bit))})
                )
                return type(members)(members.domain, Mask(sum(kept)))
            case Compute("not", (operand,)):
                return not self._holds(operand, bindings)
            case Compute("and" | "or" as connective, operands):
                return (all if connective == "and" else any)(self._holds(operand, bindings) for operand in operands)
            case Compute(name, operands):
                return _compute(name, [self.evaluate(operand, bindings) for operand in operands], bindings)

    def _holds(self, condition: Code, bindings: Bindings) -> bool:
        value = resolve(self.evaluate(condition, bindings), bindings)
        return bool(value.bits) if isinstance(value, _Set) else value is True or isinstance(value, Structure)

    def _set(self, code: Code, bindings: Bindings) -> _Set:
        return cast(_Set, self.evaluate(code, bindings))  # the compiler checked the types

    def _answers(self, query: Query, bindings: Bindings) -> frozenset[Box]:
        return self._prove(query.transition, tuple(self._set(code, bindings).bits for code in query.arguments))

    def _solve(self, action: Solve, bindings: Bindings) -> Iterator[Bindings]:
        domains = {register: self._set(action.query.arguments[at], bindings).domain for at, register in action.outputs}
        solutions: set[Box] = set()
        for box in self._answers(action.query, bindings):
            masks = dict.fromkeys(domains, -1)
            for position, register in action.outputs:
                masks[register] &= box[position]
            solutions.update(product(*map(bits_of, masks.values())))
        for solution in sorted(solutions):
            found = zip(domains.items(), solution, strict=True)
            yield bindings | {register: Choice(domain, Mask(bit)) for (register, domain), bit in found}

    def _unify(self, action: Unify, bindings: Bindings) -> bool:
        values = [(register, self.evaluate(code, bindings)) for register, code in action.pairs]
        return not any(
            (isinstance(value, Choice) and not value.bits) or unify(Variable(register), value, bindings) is None
            for register, value in values
            if value is not None
        )


def _read(read: Read, bindings: Bindings) -> Value | None:
    value: Value | None = Variable(read.register)
    for name in read.path:
        holder = resolve(value, bindings)
        value = holder.get(name) if isinstance(holder, Structure) else None
    if read.default is None:
        return value  # unresolved, so that a nested category stays shared
    known = resolve(value, bindings)
    if known is None:
        return read.default
    if isinstance(read.default, _Set) and not (isinstance(known, _Set) and known.domain == read.default.domain):
        return Choice(read.default.domain, Mask(0))  # an untyped list handed over an item of another kind
    return known


def _compute(name: str, operands: list[Value | None], bindings: Bindings) -> Value | None:
    match name, operands:
        case "list", _:
            return make_list(operands)
        case "join", _:
            return make_list([item for operand in operands for item in _items(operand, bindings)])
        case "has", [item, items]:
            others = _items(items, bindings)
            return any(
                item is None or other is None or unify(item, other, dict(bindings)) is not None for other in others
            )
        case "same", [a, b]:
            return freeze([a], bindings, 0, DEEPEST_NESTING) == freeze([b], bindings, 0, DEEPEST_NESTING)
    sets = cast(list[_Set], operands)
    masks = [each.bits for each in sets]
    if name in _SET_TESTS:
        return _SET_TESTS[name](*masks)
    collects = name == "collection" or (name != "choice" and any(isinstance(each, Collection) for each in sets))
    bits = reduce(_SET_OPERATORS.get(name, operator.or_), map(int, masks))
    return (Collection if collects else Choice)(sets[0].domain, Mask(bits))


def _items(value: Value | None, bindings: Bindings) -> list[Value | None]:
    """The items of a list. Anything else counts as a list of itself."""
    rest = resolve(value, bindings)
    if not is_list(rest):
        return [value]
    items = []
    while isinstance(rest, Structure):
        items.append(rest.get(FIRST))
        rest = resolve(rest.get(REST), bindings)
    return items
