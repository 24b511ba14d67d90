"""Turns code into functions of a rule's bindings. Sets are bare masks until a value is needed."""

import operator
from collections.abc import Callable
from functools import partial, reduce
from typing import TypeAlias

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
from gramkit.tables import registers
from gramkit.tables.code import Code, Compute, Constant, Filter, Query, Read
from gramkit.tables.memo import remembering

_Set = Choice | Collection
_Bits: TypeAlias = Callable[[Bindings], int]
_Sieve: TypeAlias = Callable[[Bindings, int], int]

_SET_OPERATORS: dict[str, Callable[[int, int], int]] = {
    **dict.fromkeys(("|", "choice", "collection"), operator.or_),
    "&": operator.and_,
    "-": lambda a, b: a & ~b,
}
_SET_TESTS: dict[str, Callable[[int, int], object]] = {
    "==": operator.eq,
    "<=": lambda a, b: not a & ~b,
    "in": operator.and_,
}


class Evaluator:
    def __init__(self, prove: Callable[[str, Box], frozenset[Box]]) -> None:
        self._prove = prove

    def value(self, code: Code) -> Callable[[Bindings], Value | None]:
        """None is a value that is still open."""
        if example := set_like(code):
            bits, kind, domain = self._bits(code), type(example), example.domain
            return lambda bindings: kind(domain, Mask(bits(bindings)))
        match code:
            case Constant(value):
                return lambda _: value
            case Read():
                return partial(_read, code)
            case Compute("list" | "join" | "has" | "same" as name, operands):
                parts = list(map(self.value, operands))
                return lambda bindings: _compute(name, [part(bindings) for part in parts], bindings)
        holds = self.condition(code)
        return lambda bindings: bool(holds(bindings))

    def condition(self, code: Code) -> Callable[[Bindings], object]:
        match code:
            case _ if set_like(code):
                return self._bits(code)
            case Query():
                return self.answers(code)
            case Compute("not", (operand,)):
                holds = self.condition(operand)
                return lambda bindings: not holds(bindings)
            case Compute("and" | "or" as connective, operands):
                parts, combine = list(map(self.condition, operands)), all if connective == "and" else any
                return lambda bindings: combine(part(bindings) for part in parts)
            case Compute(name, (a, b)) if name in _SET_TESTS:
                test, left, right = _SET_TESTS[name], self._bits(a), self._bits(b)
                return lambda bindings: test(left(bindings), right(bindings))
        value = self.value(code)
        return lambda bindings: _is_true(resolve(value(bindings), bindings))

    def arguments(self, query: Query) -> Callable[[Bindings], Box]:
        arguments = list(map(self._bits, query.arguments))
        return lambda bindings: tuple([argument(bindings) for argument in arguments])

    def answers(self, query: Query) -> Callable[[Bindings], frozenset[Box]]:
        arguments = self.arguments(query)
        return lambda bindings: self._prove(query.transition, arguments(bindings))

    def _bits(self, code: Code) -> _Bits:
        match code:
            case Constant(Choice(_, bits) | Collection(_, bits)):
                return lambda _: bits
            case Read(default=Choice() | Collection() as default):
                return partial(_read_bits, code, default)
            case Filter(register, source, condition):
                members, sieve = self._bits(source), self._sieve(register, domain_of(source), condition)
                return remembering(lambda bindings: sieve(bindings, members(bindings)), code)
            case Compute(name, operands):
                combine, parts = _SET_OPERATORS[name], list(map(self._bits, operands))
                return lambda bindings: reduce(combine, [part(bindings) for part in parts])
        raise AssertionError("the compiler checked the types")

    def _sieve(self, register: int, domain: int, condition: Code) -> _Sieve:
        """Keeps the members for which a condition holds. Where it can, it asks the network about all at once."""
        if isinstance(condition, Compute) and condition.operator == "and":
            sieves = [self._sieve(register, domain, operand) for operand in condition.operands]
            return lambda bindings, members: reduce(lambda kept, sieve: kept and sieve(bindings, kept), sieves, members)
        holds = self.condition(condition)
        if not registers.in_code(condition) >> register & 1:
            return lambda bindings, members: members if holds(bindings) else 0

        def given(bindings: Bindings, members: int) -> Bindings:
            return bindings | {register: Choice(domain, Mask(members))}

        if isinstance(condition, Query) and (at := _only_use(register, condition)) is not None:
            answers = self.answers(condition)
            return lambda bindings, members: reduce(
                operator.or_, (box[at] for box in answers(given(bindings, members))), 0
            )
        return lambda bindings, members: sum(bit for bit in bits_of(members) if holds(given(bindings, bit)))


def set_like(code: Code) -> _Set | None:
    """If the code gives a choice or a collection, one of the same kind and domain."""
    match code:
        case Constant(Choice() | Collection() as example) | Read(default=Choice() | Collection() as example):
            return example
        case Filter(_, source):
            return set_like(source)
        case Compute(name, operands) if name in _SET_OPERATORS:
            has_collection = any(isinstance(set_like(operand), Collection) for operand in operands)
            collects = name == "collection" or (name != "choice" and has_collection)
            return (Collection if collects else Choice)(domain_of(operands[0]), Mask(0))
    return None


def domain_of(code: Code) -> int:
    example = set_like(code)
    assert example is not None
    return example.domain


def _only_use(register: int, query: Query) -> int | None:
    uses = [(at, each) for at, each in enumerate(query.arguments) if registers.in_code(each) >> register & 1]
    return uses[0][0] if len(uses) == 1 and isinstance(uses[0][1], Read) else None


def _is_true(value: Value | None) -> bool:
    return bool(value.bits) if isinstance(value, _Set) else value is True or isinstance(value, Structure)


def _read(read: Read, bindings: Bindings) -> Value | None:
    value: Value | None = Variable(read.register)
    for name in read.path:
        holder = resolve(value, bindings)
        value = holder.get(name) if isinstance(holder, Structure) else None
    if read.default is None:
        return value  # unresolved, so that a nested category stays shared
    known = resolve(value, bindings)
    return read.default if known is None else known


def _read_bits(read: Read, default: _Set, bindings: Bindings) -> int:
    value = bindings.get(read.register, default)
    if read.path or type(value) is Variable:
        value = _read(read, bindings) or default
    # An untyped list can hand over an item of another kind.
    return value.bits if isinstance(value, _Set) and value.domain == default.domain else 0


def _compute(name: str, operands: list[Value | None], bindings: Bindings) -> Value | None:
    if name == "list":
        return make_list(operands)
    if name == "join":
        return make_list([item for operand in operands for item in _items(operand, bindings)])
    a, b = operands
    if name == "same":
        return freeze([a], bindings, 0, DEEPEST_NESTING) == freeze([b], bindings, 0, DEEPEST_NESTING)
    return any(a is None or item is None or unify(a, item, dict(bindings)) is not None for item in _items(b, bindings))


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
