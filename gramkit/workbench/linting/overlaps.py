"""Subrules that hold at once even where the daughters are not ambiguous themselves."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count
from typing import NamedTuple, TypeAlias

from gramkit.diagnostics import Diagnostic, listing
from gramkit.features.display import FeatureWriter
from gramkit.features.unification import Bindings
from gramkit.features.values import Choice, Collection, Mask, Value, Variable, bits_of
from gramkit.tables import registers
from gramkit.tables.bodies import Arc, Body
from gramkit.tables.code import Check, Code, Place, Read, Solve
from gramkit.workbench.linting.subject import Subject, kind_of

_MOST_TRIES = 5_000

_Slot: TypeAlias = tuple[int, str] | int
"""A daughter's position and one of its features, or else the register of a variable."""


class _Condition(NamedTuple):
    holds: Callable[[Bindings], object]
    slots: dict[int, _Slot]


def overlapping_subrules(subject: Subject) -> Iterator[Diagnostic]:
    by_rule: dict[Place | None, list[Body]] = {}
    for body in subject.bodies:
        if kind_of(body) == "subrule" and body.is_chain and body.production.mother not in subject.doubtful:
            by_rule.setdefault(body.production.rule, []).append(body)
    for bodies in by_rule.values():
        for first, second in combinations(filter(subject.flow.fires, bodies), 2):
            search = _Search(subject, first, second)
            if (witness := search.witness()) is not None:
                line = subject.span(first.production.place).location.line
                message = f"this subrule and the one on line {line} can both hold, for {search.describe(witness)}"
                yield subject.finding(
                    second.production.place,
                    "overlapping-subrules",
                    message,
                    "each gives a reading; let their checks exclude each other",
                )


class _Search:
    """Looks for one value for each feature that the checks read, such that the checks of both subrules hold."""

    def __init__(self, subject: Subject, first: Body, second: Body) -> None:
        self._subject = subject
        self._candidates: dict[_Slot, Sequence[Value]] = {}
        self._origins: dict[_Slot, tuple[Arc, str]] = {}
        self._tries = count()
        checks = [dict(self._checks(body)) for body in (first, second)]
        own = checks[0].keys() ^ checks[1].keys()
        pairs = [
            (body, place, code)
            for body, each in zip((first, second), checks, strict=True)
            for place, code in each.items()
        ]
        # Subrules that only `set` differ on purpose. Of the checks, their own come first, as they prune the most.
        pairs.sort(key=lambda pair: pair[1] not in own)
        self._conditions = [self._condition(body, code) for body, _, code in pairs] if own else []

    def witness(self) -> dict[_Slot, Value] | None:
        return self._extend({}, self._conditions) if self._conditions else None

    def describe(self, witness: dict[_Slot, Value]) -> str:
        writer = FeatureWriter(self._subject.domains, {})
        origins = ((*self._origins[slot], value) for slot, value in witness.items() if slot in self._origins)
        shown = [f"{self._subject.name_of(arc)}.{name} = {writer.value(value)}" for arc, name, value in origins]
        return listing(shown, "and", most=4) or "the same daughters"

    def _extend(self, chosen: dict[_Slot, Value], conditions: Sequence[_Condition]) -> dict[_Slot, Value] | None:
        for at, condition in enumerate(conditions):
            slot = next((slot for slot in condition.slots.values() if slot not in chosen), None)
            if slot is not None:
                tried = (value for value in self._candidates[slot] if next(self._tries) < _MOST_TRIES)
                found = (self._extend(chosen | {slot: value}, conditions[at:]) for value in tried)
                return next((each for each in found if each is not None), None)
            if not condition.holds({register: chosen[slot] for register, slot in condition.slots.items()}):
                return None
        return chosen if self._occurs(chosen) else None

    def _occurs(self, chosen: dict[_Slot, Value]) -> bool:
        """Whether each daughter can have all of its chosen values together."""
        daughters: dict[Arc, dict[str, Value]] = {}
        for slot, (arc, name) in self._origins.items():
            if isinstance(chosen[slot], Choice):
                daughters.setdefault(arc, {})[name] = chosen[slot]
        return all(self._subject.flow.allows(arc, features) for arc, features in daughters.items())

    def _checks(self, body: Body) -> Iterator[tuple[Place, Code]]:
        for step in (*(arc.step for arc in body.arcs), *body.endings.values()):
            for action in self._subject.tables.steps[step].actions:
                if isinstance(action, Check | Solve) and action.place:
                    yield action.place, action.condition if isinstance(action, Check) else action.query

    def _condition(self, body: Body, code: Code) -> _Condition:
        used = registers.in_code(code)
        reads = [part for part in registers.parts(code) if isinstance(part, Read) and used >> part.register & 1]
        return _Condition(
            self._subject.interpreter.evaluator.condition(code),
            {read.register: self._slot(body, read) for read in reads},
        )

    def _slot(self, body: Body, read: Read) -> _Slot:
        """For a single value, a daughter's own feature and the variable in its brackets are the same."""
        slot: _Slot = read.register
        for position, arc in enumerate(body.arcs):
            step = self._subject.tables.steps[arc.step]
            for register, name in step.reads:
                if register == read.register:
                    variable = step.pattern.get(name)
                    slot = variable.number if isinstance(variable, Variable) else (position, name)
                    self._origins[slot] = arc, name
        if slot not in self._candidates:
            self._candidates[slot] = self._single_values(body, read)
        return slot

    def _single_values(self, body: Body, read: Read) -> Sequence[Value]:
        default = read.default
        if read.path or not isinstance(default, Choice | Collection):
            return ()
        everything = self._subject.domains[default.domain].everything
        if isinstance(default, Collection):
            return [Collection(default.domain, Mask(bits)) for bits in (0, everything, *bits_of(everything))]
        return [
            Choice(default.domain, Mask(bit))
            for bit in bits_of(everything & self._subject.flow.bits(body, read.register))
        ]
