"""Runs compiled checks and percolation on a rule's bindings."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

from gramkit.features.unification import Bindings, unify
from gramkit.features.values import Choice, Mask, Variable, bits_of
from gramkit.network.prover import Box
from gramkit.tables.code import Action, Check, Solve, Unify
from gramkit.tables.evaluation import Evaluator, domain_of
from gramkit.tables.memo import remembering

Run: TypeAlias = Callable[[Bindings], list[Bindings]]


class Interpreter:
    def __init__(self, prove: Callable[[str, Box], frozenset[Box]]) -> None:
        self._prove = prove
        self.evaluator = Evaluator(prove)
        self._prepared: dict[Action, Run] = {}

    def run(self, actions: Sequence[Action], bindings: Bindings) -> list[Bindings]:
        """The bindings of each analysis that passes. The ones passed in are used up."""
        analyses = [bindings]
        for action in actions:
            run = self._prepared.get(action) or self._prepared.setdefault(action, self._prepare(action))
            analyses = run(analyses[0]) if len(analyses) == 1 else [after for each in analyses for after in run(each)]
            if not analyses:
                break
        return analyses

    def _prepare(self, action: Action) -> Run:
        match action:
            case Check(condition):
                holds = remembering(self.evaluator.condition(condition), condition)
                return lambda bindings: [bindings] if holds(bindings) else []
            case Solve():
                return self._solver(action)
            case Unify():
                return self._unifier(action)

    def _solver(self, action: Solve) -> Run:
        query = action.query
        arguments = remembering(self.evaluator.arguments(query), query)
        domains = {register: domain_of(query.arguments[at]) for at, register in action.outputs}

        @cache
        def solutions(wanted: Box) -> list[Bindings]:
            distinct: set[Box] = set()
            for box in self._prove(query.transition, wanted):
                masks = dict.fromkeys(domains, -1)
                for position, register in action.outputs:
                    masks[register] &= box[position]
                distinct.update(product(*map(bits_of, masks.values())))
            found = (zip(domains.items(), solution, strict=True) for solution in sorted(distinct))
            return [{register: Choice(domain, Mask(bit)) for (register, domain), bit in each} for each in found]

        return lambda bindings: [bindings | solution for solution in solutions(arguments(bindings))]

    def _unifier(self, action: Unify) -> Run:
        pairs = [(Variable(register), remembering(self.evaluator.value(code), code)) for register, code in action.pairs]

        def unify_all(bindings: Bindings) -> list[Bindings]:
            for variable, value in [(variable, value(bindings)) for variable, value in pairs]:
                if value is not None and (
                    (type(value) is Choice and not value.bits) or unify(variable, value, bindings) is None
                ):
                    return []
            return [bindings]

        return unify_all
