"""Which registers a piece of compiled code touches, as a mask."""

from collections.abc import Iterable, Iterator

from gramkit.features.values import Structure, Value, Variable
from gramkit.tables.code import Action, Check, Code, Compute, Constant, Filter, Query, Read, Solve, Unify
from gramkit.tables.tables import Step


def in_value(value: Value) -> int:
    if isinstance(value, Structure) and not value.ground:
        return _union(map(in_value, value.values))
    return 1 << value.number if isinstance(value, Variable) else 0


def in_code(code: Code) -> int:
    match code:
        case Constant(value):
            return in_value(value)
        case Read(register):
            return 1 << register
        case Compute(_, inner) | Query(_, inner):
            return _union(map(in_code, inner))
        case Filter(register, source, condition):
            return in_code(source) | (in_code(condition) & ~(1 << register))


def parts(code: Code) -> Iterator[Code]:
    """The code and all inside it."""
    yield code
    match code:
        case Compute(_, inner) | Query(_, inner):
            yield from (part for each in inner for part in parts(each))
        case Filter(_, source, condition):
            yield from (*parts(source), *parts(condition))


def in_action(action: Action) -> int:
    match action:
        case Check(condition):
            return in_code(condition)
        case Solve(query, outputs):
            return in_code(query) | _union(1 << register for _, register in outputs)
        case Unify(pairs):
            return _union(1 << register | in_code(code) for register, code in pairs)


def in_step(step: Step) -> int:
    return (
        in_value(step.pattern)
        | _union(1 << register for register, _ in step.reads)
        | _union(map(in_action, step.actions))
    )


def _union(masks: Iterable[int]) -> int:
    union = 0
    for mask in masks:
        union |= mask
    return union
