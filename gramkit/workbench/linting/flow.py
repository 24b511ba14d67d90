"""The least fixed point of the values that each rule can give its mother.

A row says what one production builds, a feature at a time. Rows may allow too much and never too little, so a
production without one provably takes part in no parse.
"""

from collections import Counter, deque
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from gramkit.features.values import Choice, Structure, Value, Variable, members
from gramkit.tables import registers
from gramkit.tables.bodies import Arc, Body
from gramkit.tables.code import Action, Check, Place, Solve
from gramkit.tables.interpreter import Interpreter
from gramkit.tables.tables import PLAIN_STEP, ROOT, Step, Tables
from gramkit.workbench.linting import possibilities as sets
from gramkit.workbench.linting.outcomes import Outcomes, Registers, bind, merge, possible, representative
from gramkit.workbench.linting.possibilities import ANYTHING, OPEN, Possible

Row: TypeAlias = Mapping[str, Possible]


class Obstacle(NamedTuple):
    """Where a production stopped: at an action, or at a daughter and perhaps one of its features."""

    action: Action | None = None
    symbol: int | None = None
    feature: str = ""


class Flow:
    """Words that are alike in all but spelling and meaning share a row, that of the first of them."""

    def __init__(
        self, tables: Tables, bodies: Sequence[Body], interpreter: Interpreter, doubtful: Collection[int] | None
    ) -> None:
        """`doubtful` categories may carry anything. It is None for a grammar without errors."""
        self._tables = tables
        self._doubtful = doubtful or ()
        self._outcomes = Outcomes(interpreter, trusts_network=doubtful is None)
        self._moves: dict[int, list[Structure]] = {}
        for arc in {arc for body in bodies for arc in body.arcs if tables.nodes[arc.target].moved}:
            self._moves.setdefault(arc.symbol, []).append(tables.steps[arc.step].pattern)
        kinds: dict[object, int] = {}
        self.first_alike = [kinds.setdefault(_kind(body), body.number) for body in bodies]
        self.alike: dict[int, list[Body]] = {}
        for body, first in zip(bodies, self.first_alike, strict=True):
            self.alike.setdefault(first, []).append(body)
        self._rows: list[dict[int, Row]] = [{} for _ in tables.categories]
        self._offers: list[dict[int, tuple[list[int], Row]]] = [{} for _ in tables.categories]
        self._final: dict[int, Registers] = {}
        self.obstacles: dict[int, Obstacle] = {}
        self.can_fail: dict[Place, bool] = {}
        """For each check that is ever reached."""
        self._solve([bodies[number] for number in kinds.values()])

    def fires(self, body: Body) -> bool:
        return self.first_alike[body.number] in self._final

    def has_offer(self, arc: Arc) -> bool:
        """Whether anything fits the constants in this daughter's brackets."""
        return bool(self._offer(arc)[0])

    def allows(self, arc: Arc, features: Mapping[str, Value]) -> bool:
        rows = (self._rows[arc.symbol][number] for number in self._offer(arc)[0])
        wanted = {name: sets.of_pattern(value) for name, value in features.items()}
        return any(all(sets.meet(value, row.get(name, OPEN)) for name, value in wanted.items()) for row in rows)

    def bits(self, body: Body, register: int) -> int:
        """All that a choice can be in a production that fires."""
        (widest,) = sets.collapse(possible(self._final[self.first_alike[body.number]], register))
        return bound.bits if isinstance(bound := sets.bound_of(widest), Choice) else -1

    def suppliers(self, body: Body, arc: Arc) -> list[int]:
        """The productions that can be this daughter, each standing for those alike."""
        step, rows = self._tables.steps[arc.step], self._rows[arc.symbol]
        numbers, _ = self._offer(arc)
        if not body.is_chain:
            return numbers
        tested = [*step.reads, *((each.number, name) for name, each in step.pattern.items() if type(each) is Variable)]
        for register, name in tested:
            values = possible(self._final[body.number], register)
            numbers = [number for number in numbers if sets.meet(values, rows[number].get(name, OPEN))]
        return numbers

    def _solve(self, bodies: Sequence[Body]) -> None:
        users: dict[int, list[Body]] = {}
        for body in bodies:
            for symbol in {arc.symbol for arc in body.arcs}:
                users.setdefault(symbol, []).append(body)
        queue = deque(sorted(bodies, key=lambda body: bool(body.arcs)))
        queued = {body.number for body in bodies}
        while queue:
            body = queue.popleft()
            queued.remove(body.number)
            if self._grows(body):
                woken = [user for user in users.get(body.production.mother, ()) if user.number not in queued]
                queued.update(user.number for user in woken)
                queue += woken

    def _grows(self, body: Body) -> bool:
        states = self._states(body)
        ends = [
            self._act(body, self._tables.steps[step], states[node])
            for node, step in body.endings.items()
            if node in states
        ]
        finals = [state for state in ends if state is not None]
        if not finals:
            return False
        self._final[body.number] = merge(*finals)
        mother = body.production.mother
        old = self._rows[mother].get(body.number)
        rows = [self._row(body, state) for state in finals] + ([old] if old else [])
        new = self._rows[mother][body.number] = {name: sets.join(*(row[name] for row in rows)) for name in rows[0]}
        if new != old:
            self._offers[mother].clear()
        return new != old

    def _states(self, body: Body) -> dict[int, Registers]:
        states: dict[int, Registers] = {ROOT: {}}
        pending = [ROOT]
        while pending:
            source = pending.pop()
            for arc in body.arcs:
                if arc.source == source and (state := self._read(body, arc, states[source])) is not None:
                    known = states.get(arc.target)
                    states[arc.target] = merge(state) if known is None else merge(known, state)
                    pending += [arc.target] * (states[arc.target] != known)
        return states

    def _read(self, body: Body, arc: Arc, state: Registers) -> Registers | None:
        step, state = self._tables.steps[arc.step], dict(state)
        if arc.symbol < len(self._tables.categories):
            numbers, offer = self._offer(arc)
            if not numbers and arc.symbol not in self._doubtful:
                self.obstacles[body.number] = Obstacle(None, arc.symbol, self._never_met(arc))
                return None
            state |= {register: offer[name] for register, name in step.reads}
            for name, pattern in step.variables.items():
                if not bind(state, pattern, offer[name]):
                    self.obstacles[body.number] = Obstacle(None, arc.symbol, name)
                    return None
        return self._act(body, step, state)

    def _act(self, body: Body, step: Step, state: Registers) -> Registers | None:
        for action in step.actions:
            if isinstance(action, Check | Solve) and action.place and not self.can_fail.get(action.place):
                always = isinstance(action, Check) and self._outcomes.assuming(action.condition, False, state) is None
                self.can_fail[action.place] = not always
            if (after := self._outcomes.after(action, state)) is None:
                self.obstacles[body.number] = Obstacle(action)
                return None
            state = after
        return state

    def _offer(self, arc: Arc) -> tuple[list[int], Row]:
        """The productions that fit a daughter's brackets, and what they give for the features that the rule uses."""
        offers, rows = self._offers[arc.symbol], self._rows[arc.symbol]
        if arc.step == PLAIN_STEP:
            return list(rows), {}
        if arc.step not in offers:
            step, numbers = self._tables.steps[arc.step], list(rows)
            for name, wanted in _constraints(step.pattern):
                numbers = [number for number in numbers if sets.meet(wanted, rows[number].get(name, OPEN))]
            used = {*step.variables.names, *(name for _, name in step.reads)}
            unsure = {ANYTHING} if arc.symbol in self._doubtful else set()
            offer = {name: sets.join(*unsure, *{rows[number].get(name, OPEN) for number in numbers}) for name in used}
            offers[arc.step] = numbers, offer
        return offers[arc.step]

    def _never_met(self, arc: Arc) -> str:
        rows = self._rows[arc.symbol].values()
        for name, wanted in _constraints(self._tables.steps[arc.step].pattern):
            if not any(sets.meet(wanted, row.get(name, OPEN)) for row in rows):
                return name
        return ""

    def _row(self, body: Body, state: Registers) -> Row:
        features = self._tables.structures[body.production.structure]
        uses = Counter(
            representative(state, each) for value in features.values for each in members(registers.in_value(value))
        )
        row = {}
        for name, value in features.items():
            row[name] = possible(state, value.number) if type(value) is Variable else sets.of_pattern(value)
            if type(value) is Variable and uses[representative(state, value.number)] > 1:
                row[name] = sets.loosen(row[name])
        # A trace has what the brackets of the moved daughter left.
        for name, value in (
            pair for pattern in self._moves.get(body.production.mother, ()) for pair in pattern.items()
        ):
            own = row.get(name, OPEN)
            row[name] = sets.join(own, sets.meet(own, sets.of_pattern(value)))
        return row


def _constraints(pattern: Structure) -> list[tuple[str, Possible]]:
    return [(name, sets.of_pattern(value)) for name, value in pattern.items() if type(value) is not Variable]


def _kind(body: Body) -> object:
    production = body.production
    return body.number if body.word is None else (production.mother, production.structure, body.endings[ROOT])
