"""Runs a rule's checks and percolation on sets of possible values in place of single ones."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from math import prod
from typing import TypeAlias

from gramkit.features.unification import Bindings
from gramkit.features.values import Choice, Structure, Value, Variable, members
from gramkit.tables import registers
from gramkit.tables.code import Action, Check, Code, Compute, Constant, Query, Read, Solve, Unify
from gramkit.tables.evaluation import set_like
from gramkit.tables.interpreter import Interpreter
from gramkit.workbench.linting import possibilities as sets
from gramkit.workbench.linting.possibilities import ANYTHING, OPEN, Possibility, Possible, Within

Registers: TypeAlias = dict[int, "Possible | int"]
"""What each register can hold, or the other register that it was unified with. One that is absent is open."""

_MOST_COMBINATIONS = 600
_MOST_QUERIES = 24


def possible(state: Registers, register: int) -> Possible:
    values = state.get(representative(state, register), OPEN)
    assert not isinstance(values, int)
    return values


def representative(state: Registers, register: int) -> int:
    while isinstance(other := state.get(register), int):
        register = other
    return register


def bind(state: Registers, pattern: Value, values: Possible) -> bool:
    """Unify the variables of a pattern with the values. False if nothing is left."""
    if isinstance(pattern, Variable):
        register = representative(state, pattern.number)
        state[register] = sets.meet(possible(state, register), values)
        return bool(state[register])
    if isinstance(pattern, Structure) and not pattern.ground:
        return all(bind(state, inner, sets.part(values, name)) for name, inner in pattern.items())
    return True


def merge(*states: Registers) -> Registers:
    return {register: sets.join(*(possible(state, register) for state in states)) for register in set().union(*states)}


class Outcomes:
    def __init__(self, interpreter: Interpreter, trusts_network: bool) -> None:
        self._interpreter = interpreter
        self._trusts_network = trusts_network
        self._supported = cache(self._find_support)
        self._results = cache(self._find_results)

    def after(self, action: Action, state: Registers) -> Registers | None:
        """None if the action always fails."""
        match action:
            case Check(condition):
                return self.assuming(condition, True, state)
            case Solve():
                return self._solve(action, state)
            case Unify():
                return self._unify(action, dict(state))

    def assuming(self, code: Code, holds: bool, state: Registers) -> Registers | None:
        """The values for which a condition can hold, or can fail. None if there are none."""
        match code:
            case Compute("not", (operand,)):
                return self.assuming(operand, not holds, state)
            case Compute("and" | "or" as connective, operands) if (connective == "and") == holds:
                narrowed: Registers | None = state
                for operand in operands:
                    narrowed = None if narrowed is None else self.assuming(operand, holds, narrowed)
                return narrowed
            case Compute("and" | "or", operands):
                ways = [way for operand in operands if (way := self.assuming(operand, holds, state)) is not None]
                return merge(*ways) if ways else None
        used = _used(code)
        support = self._supported(code, holds, tuple(possible(state, register) for register in used))
        if support is None:
            return None
        return state | {representative(state, register): values for register, values in zip(used, support, strict=True)}

    def _find_support(self, code: Code, holds: bool, values: tuple[Possible, ...]) -> tuple[Possible, ...] | None:
        if _asks_network(code) and not self._trusts_network:
            return values
        condition, few = self._interpreter.evaluator.condition(code), _fewer(values, code)
        good = []
        for combination, bindings, vague in _combinations(code, few):
            # Narrowing can make an overlap fail, and can never make it hold.
            if not vague or _only_shrinks(code, vague):
                outcome = bool(condition(bindings))
                if outcome != holds and not (vague and outcome):
                    continue
            good.append(combination)
        if not good:
            return None
        columns = zip(values, few, zip(*good, strict=True), strict=True)
        return tuple(frozenset(column) if listed is whole else whole for whole, listed, column in columns)

    def _solve(self, action: Solve, state: Registers) -> Registers | None:
        outputs = [register for _, register in action.outputs]
        values = [sets.collapse(possible(state, register)) for register in _used(action.query)]
        _, bindings, vague = next(_combinations(action.query, values))
        if not (self._trusts_network and _only_shrinks(action.query, vague)):
            return state | dict.fromkeys(outputs, ANYTHING)
        solutions = self._interpreter.run([action], bindings)
        found = {register: sets.join(frozenset(each[register] for each in solutions)) for register in outputs}
        return state | found if solutions else None

    def _unify(self, action: Unify, state: Registers) -> Registers | None:
        computed = {
            code: self._results(code, tuple(possible(state, register) for register in _used(code)))
            for _, code in action.pairs
            if set_like(code)
        }
        for register, code in action.pairs:
            target = Variable(register)
            if isinstance(code, Constant) and isinstance(code.value, Variable):
                fits = bind(state, code.value, possible(state, register))
                old, new = representative(state, register), representative(state, code.value.number)
                state |= {old: new} if old != new else {}
            elif code in computed:
                fits = bind(state, target, computed[code])
            else:  # a structure shares its parts with the registers that it was built from
                fits = bind(state, target, sets.of_pattern(code.value) if isinstance(code, Constant) else ANYTHING)
                state |= {representative(state, each): sets.loosen(possible(state, each)) for each in _used(code)}
            if not fits:
                return None
        return state

    def _find_results(self, code: Code, values: tuple[Possible, ...]) -> Possible:
        if _asks_network(code) and not self._trusts_network:
            return ANYTHING
        evaluate = self._interpreter.evaluator.value(code)
        results: set[Possibility] = set()
        for _, bindings, vague in _combinations(code, _fewer(values, code)):
            if vague and not (isinstance(set_like(code), Choice) and _only_shrinks(code, vague)):
                return ANYTHING
            result = evaluate(bindings)
            if not isinstance(result, Choice) or result.bits:
                results |= sets.loosen([result]) if vague else {result}
        return sets.join(frozenset(results))


def _used(code: Code) -> list[int]:
    return list(members(registers.in_code(code)))


def _fewer(values: tuple[Possible, ...], code: Code) -> list[Possible]:
    few = list(values)
    while prod(map(len, few)) > (_MOST_QUERIES if _asks_network(code) else _MOST_COMBINATIONS):
        largest = max(range(len(few)), key=lambda at: len(few[at]))
        few[largest] = sets.collapse(few[largest])
    return few


def _combinations(code: Code, values: list[Possible]) -> Iterator[tuple[tuple[Possibility, ...], Bindings, int]]:
    """Each with its bindings, and the mask of the registers for which those are only a bound."""
    used = _used(code)
    for combination in product(*values):
        pairs = list(zip(used, combination, strict=True))
        bindings = {register: bound for register, value in pairs if (bound := sets.bound_of(value)) is not None}
        yield combination, bindings, sum(1 << register for register, value in pairs if isinstance(value, Within))


def _only_shrinks(code: Code, vague: int) -> bool:
    """Whether narrowing these registers can only narrow the result."""
    if not registers.in_code(code) & vague:
        return True
    match code:
        case Read(default=Choice()):
            return True
        case Compute("-", (kept, *removed)):
            return _only_shrinks(kept, vague) and not any(registers.in_code(each) & vague for each in removed)
        case Compute("&" | "|" | "in" | "choice", parts) | Query(_, parts):
            return all(_only_shrinks(each, vague) for each in parts)
    return False


def _asks_network(code: Code) -> bool:
    return any(isinstance(each, Query) for each in registers.parts(code))
