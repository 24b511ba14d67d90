"""The chart's one operation: `advance(state, label) -> states`.

Unification, checks, network tests and the shelf all happen here. The answers do not depend on the sentence, so each
is worked out once and kept.
"""

from collections.abc import Sequence
from operator import itemgetter

from gramkit.chart.labels import Analysis, Fillers, Label, State, Thread
from gramkit.chart.shelf import in_order, take
from gramkit.features.domains import Domain
from gramkit.features.freezing import Frozen, TooDeepError, freeze
from gramkit.features.screen import Screen
from gramkit.features.unification import Bindings, unify
from gramkit.features.values import NO_FEATURES, PLAIN_ATOMS, Structure, Value, Variable
from gramkit.limits import Limits
from gramkit.network.prover import Prover
from gramkit.tables.code import Unify
from gramkit.tables.interpreter import Interpreter
from gramkit.tables.tables import PLAIN_STEP, ROOT, Ending, Node, Step, Tables, symbol_bit

# Registers count from 0. The shared variables of labels, of states and of copies each have a range of their own.
_IN_LABEL, _IN_STATE, _IN_COPY = 1 << 20, 2 << 20, 3 << 20


class Automaton:
    def __init__(self, tables: Tables, limits: Limits) -> None:
        self.tables = tables
        self.limits = limits
        self.domains = [Domain(dimensions) for dimensions in tables.domains]
        self.size = 0
        """How many answers are kept."""
        self._nodes = tables.nodes
        self._steps = tables.steps
        self._masks = tables.masks
        self._categories = len(tables.categories)
        self._screen = Screen(tables.demands)
        self.prover = Prover(tables.network, self.domains)
        self.interpreter = Interpreter(self.prover.prove)
        self._labels: dict[tuple[int, Structure, Frozen, Fillers], Label] = {}
        self._states: dict[tuple[tuple[Thread, ...], Fillers, Fillers], State] = {}
        self.root = self._state(((ROOT, ()),), (), ())

    def advance(self, state: State, label: Label) -> tuple[State, ...]:
        """The states after `label` as the next daughter."""
        successors = state.successors.get(label)
        if successors is None:
            successors = state.successors[label] = self._advance(state, label)
            self.size += 1
        return successors

    def awaited(self, state: State, bits: int) -> tuple[int, ...]:
        """The symbols with these bits that can be the next daughter."""
        symbols = state.awaited[bits] = tuple([symbol for symbol, bit in state.wants if bit & bits])
        self.size += 1
        return symbols

    def analyses(self, state: State) -> tuple[Analysis, ...]:
        """The constituents that are complete in this state."""
        if state.analyses is None:
            distinct = {}
            for number, frozen in () if state.shelf else state.threads:
                for ending in self._nodes[number].endings:
                    for analysis in self.end(ending, frozen, state.taken):
                        distinct[ending.production, analysis.label, analysis.values] = analysis
            state.analyses = tuple(distinct.values())
        return state.analyses

    def end(self, ending: Ending, frozen: Frozen = (), taken: Fillers = ()) -> list[Analysis]:
        production = self.tables.productions[ending.production]
        features = self.tables.structures[production.structure]
        if ending.step == PLAIN_STEP and features.ground and not production.kept:
            return [Analysis(self.label(production.mother, features, (), taken), production, production.score)]
        analyses = []
        for bindings in self.interpreter.run(self._steps[ending.step].actions, dict(frozen)):
            label = self.describe(production.mother, features, bindings, taken)
            values = tuple(
                (name, self._freeze([Variable(register)], bindings, _IN_COPY, production.mother)[0][0])
                for name, register in production.kept
            )
            analyses.append(Analysis(label, production, production.score, values))
        return analyses

    def label(self, symbol: int, features: Structure = NO_FEATURES, shared: Frozen = (), taken: Fillers = ()) -> Label:
        key = symbol, features, shared, taken
        label = self._labels.get(key)
        if label is None:
            ahead = self._masks[self.tables.follow_masks[symbol]] if symbol < self._categories else -1
            contradicts = self._screen.contradicted(features, dict(shared)) if features.names else 0
            bit = symbol_bit(symbol, self._categories)
            label = self._labels.setdefault(key, Label(*key, bit, ahead, dict(features.items()), contradicts))
        return label

    def describe(self, symbol: int, features: Value, bindings: Bindings, taken: Fillers = ()) -> Label:
        """The label for features that may mention variables."""
        (frozen,), shared = self._freeze([features], bindings, _IN_LABEL, symbol)
        assert type(frozen) is Structure
        return self.label(symbol, frozen, shared, taken)

    def match(self, step: Step, label: Label, frozen: Frozen) -> Bindings | None:
        """Unify a daughter's brackets with a label that has passed the screen."""
        bindings = dict(frozen)
        bindings.update(label.shared)
        if step.reads:
            self._copy_own_values(step, label, bindings)
        # A constant in the brackets can narrow what the label shares. Otherwise the screen has dealt with it.
        pattern = step.variables if label.features.ground else step.pattern
        own = label.by_name
        for name, wanted in zip(pattern.names, pattern.values, strict=False):
            value = own.get(name)
            if value is None:
                continue
            if type(value) in PLAIN_ATOMS and type(wanted) is Variable and wanted.number not in bindings:
                bindings[wanted.number] = value  # by far the commonest case in a large grammar
            elif unify(wanted, value, bindings) is None:
                return None
        return bindings

    def trace_of(self, step: Step, label: Label) -> Label | None:
        """What comes down for a moved daughter, if no earlier daughter narrows it."""
        bindings = None if step.demands & label.contradicts else self.match(step, label, ())
        narrowing = [action for action in step.actions if isinstance(action, Unify)]
        for narrowed in self.interpreter.run(narrowing, bindings) if bindings is not None else ():
            filler = self._filler(step, label, narrowed)
            return self.label(filler.symbol, filler.features, filler.shared, (filler,))
        return None

    def _advance(self, state: State, label: Label) -> tuple[State, ...]:
        shelf, taken = state.shelf, state.taken
        if label.taken:
            if (outcome := take(shelf, label.taken)) is None:
                return ()
            shelf, taken = outcome[0], in_order(taken + outcome[1])
        groups: dict[tuple[int, Fillers], dict[Thread, None]] = {}
        steps, contradicts = self._steps, label.contradicts
        for number, frozen in state.threads:
            for edge in self._nodes[number].edges.get(label.symbol, ()):
                step = steps[edge.step]
                if step.demands & contradicts:
                    continue
                target = self._nodes[edge.target]
                if taken and target.boundary:
                    continue
                for after, filler in self.read(step, label, frozen, target):
                    new_shelf = in_order((filler, *shelf)) if filler else shelf
                    groups.setdefault((target.group, new_shelf), {})[edge.target, after] = None
        if not groups:
            return ()
        return tuple([self._state(tuple(threads), new_shelf, taken) for (_, new_shelf), threads in groups.items()])

    def read(self, step: Step, label: Label, frozen: Frozen, target: Node) -> list[tuple[Frozen, Label | None]]:
        """For each analysis of one daughter: the bindings worth keeping, and what goes on the shelf."""
        if not (
            frozen or step.variables.names or step.reads or step.actions or target.moved or not label.features.ground
        ):
            return [((), None)]
        bindings = self.match(step, label, frozen)
        if bindings is None:
            return []
        return [
            (self._remember(target, each, label.symbol), self._filler(step, label, each) if target.moved else None)
            for each in self.interpreter.run(step.actions, bindings)
        ]

    def _remember(self, node: Node, bindings: Bindings, symbol: int) -> Frozen:
        """Atoms are canonical as they are, so only the other registers are frozen."""
        kept: list[tuple[int, Value]] = []
        others = []
        for register in node.live:
            value = bindings.get(register)
            if value is not None and type(value) in PLAIN_ATOMS:
                kept.append((register, value))
            else:
                others.append(Variable(register))
        if not others:
            return tuple(kept)
        values, shared = self._freeze(others, bindings, _IN_STATE, symbol)
        kept += [(each.number, value) for each, value in zip(others, values, strict=True) if value is not None]
        return tuple(sorted(kept, key=itemgetter(0))) + shared

    def _filler(self, step: Step, label: Label, bindings: Bindings) -> Label:
        """A moved daughter keeps what the brackets of its own place said about it."""
        narrowed = unify(step.pattern, label.features, bindings)
        assert narrowed is not None
        return self.describe(label.symbol, narrowed, bindings)

    def _copy_own_values(self, step: Step, label: Label, bindings: Bindings) -> None:
        """Checks see a daughter's own values, so they get copies that the brackets cannot narrow."""
        values = [label.by_name.get(name) for _, name in step.reads]
        if not label.features.ground:
            values, shared = self._freeze(values, bindings, _IN_COPY, label.symbol)
            bindings.update(shared)
        for (register, _), value in zip(step.reads, values, strict=True):
            if value is not None:
                bindings[register] = value

    def _freeze(
        self, roots: Sequence[Value | None], bindings: Bindings, base: int, symbol: int
    ) -> tuple[list[Value | None], Frozen]:
        try:
            return freeze(roots, bindings, base, self.limits.nesting)
        except TooDeepError:
            what = f"'{self.tables.categories[symbol]}'" if symbol < self._categories else "a rule"
            raise self.limits.exceeded("nesting", f"a feature of {what} keeps growing") from None

    def _state(self, threads: tuple[Thread, ...], shelf: Fillers, taken: Fillers) -> State:
        key = threads, shelf, taken
        state = self._states.get(key)
        if state is None:
            if len(shelf) > self.limits.nesting:
                raise self.limits.exceeded(
                    "nesting", f"a rule keeps shelving '{self.tables.categories[shelf[0].symbol]}'"
                )
            mothers = ahead = wanted = 0
            wants = {}
            for number, _ in threads:
                node = self._nodes[number]
                mothers |= self._masks[node.mothers_mask]
                ahead |= self._masks[node.ahead_mask]
                for symbol in node.edges:
                    wants[symbol] = bit = symbol_bit(symbol, self._categories)
                    wanted |= bit
            first = self._nodes[threads[0][0]]
            state = State(*key, first, mothers, ahead, list(wants.items()), wanted, bool(wanted & self.tables.nullable))
            state = self._states.setdefault(key, state)
        return state
