"""An automaton that lets one thing be wrong, so that the chart finds the readings that a sentence nearly has.

Whatever was built on that one thing carries a mark, and two failures never combine. Under a mark, a value that is
absent is unknown, so that one wrong value does not fail again further up.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import compress
from typing import Literal, NamedTuple

from msgspec.structs import replace

from gramkit.chart.automaton import Automaton
from gramkit.chart.forest import Node
from gramkit.chart.labels import Analysis, Fillers, Label, State, Thread
from gramkit.chart.pruning import Pruner
from gramkit.chart.shelf import in_order, take
from gramkit.features.freezing import Frozen
from gramkit.features.unification import Bindings, resolve, unify
from gramkit.features.values import Variable, is_ground, members, structure
from gramkit.limits import Limits
from gramkit.network.prover import Prover
from gramkit.tables import registers
from gramkit.tables.code import Action, Check, Code, Constant, Query, Read, Solve, Unify
from gramkit.tables.evaluation import set_like
from gramkit.tables.interpreter import Interpreter, Run
from gramkit.tables.tables import Edge, Ending, Step, Tables

_MARK, _MARK_REGISTER = "(mark)", -1
_MARKED: Frozen = ((_MARK_REGISTER, True),)
_MOST_CLASHES = 2


Mode = Literal["constraints", "shelf", "stand-ins", "skeleton"]
"""What may be wrong. The skeleton is the grammar without its features, and allows stand-ins too."""


class Fault(NamedTuple):
    kind: Literal["brackets", "action", "boundary", "shelf"]
    step: int = 0
    features: tuple[str, ...] = ()
    """Those that clash with the brackets."""
    action: Action | None = None
    bindings: Frozen = ()
    """What the rule knew when the action failed."""


class Lenient(Automaton):
    """The wrong thing is a constraint that fails, or a `stand_in` for some words."""

    def __init__(self, tables: Tables, limits: Limits, prover: Prover, mode: Mode) -> None:
        self._mode = mode
        self._boundaries = {number for number, node in enumerate(tables.nodes) if node.boundary and mode == "shelf"}
        if self._boundaries:
            tables = replace(tables, nodes=tuple(replace(node, boundary=False) for node in tables.nodes))
        super().__init__(tables, limits)
        self.prover, self.interpreter = prover, _Hopeful(prover.prove)
        self._forgives = mode in ("constraints", "shelf")
        self._unmarked: dict[Label, Label] = {}
        self.faults: dict[tuple[State, Label, State] | Analysis, Fault] = {}
        self.most_answers = 0
        """It gives up once it has worked out this many."""

    def stand_in(self, symbol: int) -> Label:
        """A constituent about which nothing is known."""
        return self._marked(self.label(symbol))

    def beam(self, width: int, allows: Callable[[Node, int], bool] | None = None) -> Pruner:
        """Only what is marked competes."""
        return Pruner(width, lambda each: each.label.symbol if each.label in self._unmarked else None, allows)

    def analyses(self, state: State) -> tuple[Analysis, ...]:
        if state.analyses is None:
            found = (
                analysis
                for number, frozen in state.threads
                for ending in self._nodes[number].endings
                for analysis in self._end(state, ending, frozen)
            )
            state.analyses = tuple({(each.production, each.label, each.values): each for each in found}.values())
        return state.analyses

    def _end(self, state: State, ending: Ending, frozen: Frozen) -> Iterator[Analysis]:
        if _is_marked(state):
            # A stand-in may have taken something down.
            for analysis in self.end(ending, frozen, state.taken) if not (state.shelf and self._forgives) else ():
                yield replace(analysis, label=self._marked(analysis.label))
            return
        strict = self.end(ending, frozen, state.taken)
        if not state.shelf:
            yield from strict
        if self._mode != ("shelf" if state.shelf else "constraints") or bool(state.shelf) != bool(strict):
            return
        production = self.tables.productions[ending.production]
        near = [(Fault("shelf"), analysis.label) for analysis in strict] or [
            (fault, self.describe(production.mother, self.tables.structures[production.structure], each, state.taken))
            for fault, each in self._forgive_action(ending.step, dict(frozen))
        ]
        for fault, label in near:
            analysis = Analysis(self._marked(label), production, production.score)
            self.faults[analysis] = fault
            yield analysis

    def _advance(self, state: State, label: Label) -> tuple[State, ...]:
        if self.size > self.most_answers:
            raise self.limits.exceeded("chart", "there are too many near misses")
        plain = self._unmarked.get(label, label)
        marks = _is_marked(state) + (plain is not label)
        if (marks > 1 and self._forgives) or (outcome := take(state.shelf, label.taken)) is None:
            return ()
        shelf, taken = outcome[0], in_order(state.taken + outcome[1])
        groups: dict[tuple[int, Fillers, Fault | None], dict[Thread, None]] = {}
        for number, frozen in state.threads:
            for edge in self._nodes[number].edges.get(label.symbol, ()):
                known = _MARKED + frozen if marks and not _is_marked(state) else frozen
                for fault, after, filler in self._follow(edge, plain, known, bool(outcome[1]), bool(marks)):
                    key = self._nodes[edge.target].group, in_order((filler, *shelf)) if filler else shelf, fault
                    groups.setdefault(key, {})[edge.target, _MARKED + after if marks or fault else after] = None
        states = {self._state(tuple(threads), new, taken): fault for (_, new, fault), threads in groups.items()}
        self.faults.update({(state, label, after): fault for after, fault in states.items() if fault})
        return tuple(states)

    def _follow(
        self, edge: Edge, label: Label, frozen: Frozen, takes: bool, is_marked: bool
    ) -> Iterator[tuple[Fault | None, Frozen, Label | None]]:
        step, target = self._steps[edge.step], self._nodes[edge.target]
        crosses = takes and edge.target in self._boundaries
        if takes and (target.boundary or (crosses and is_marked)):
            return
        passed = [] if step.demands & label.contradicts else self.read(step, label, frozen, target)
        if is_marked and target.moved and not self._forgives:  # one shelf for all stand-ins saves most of the work
            passed = [(after, self._unknown_filler(label.symbol)) for after, _ in passed]
        yield from ((Fault("boundary") if crosses else None, *each) for each in passed)
        if self._mode == "constraints" and not (passed or is_marked or crosses):
            for fault, daughter, bindings in self._forgive(edge.step, label, frozen):
                filler = self._filler(step, daughter, bindings) if target.moved else None
                yield fault, self._remember(target, bindings, label.symbol), filler

    def _forgive(self, number: int, label: Label, frozen: Frozen) -> Iterator[tuple[Fault, Label, Bindings]]:
        step = self._steps[number]
        clashes = (step.demands & label.contradicts).bit_count()
        if clashes > _MOST_CLASHES:
            return
        if not clashes and (bindings := self.match(step, label, frozen)) is not None:
            yield from ((fault, label, each) for fault, each in self._forgive_action(number, bindings))
            return
        names = _clashing(step, label, frozen)
        if len(names) > _MOST_CLASHES:
            return
        # Either this daughter is wrong, or an earlier one that gave a variable its value.
        rest = structure({name: value for name, value in label.features.items() if name not in names})
        variables = {each for name in names for each in members(registers.in_value(step.pattern.get(name) or ""))}
        earlier = tuple(pair for pair in frozen if pair[0] not in variables)
        for daughter, known in [(self.label(label.symbol, rest, label.shared), frozen), (label, earlier)]:
            if not step.demands & daughter.contradicts and (bindings := self.match(step, daughter, _MARKED + known)):
                yield from (
                    (Fault("brackets", number, names), daughter, each)
                    for each in self.interpreter.run(step.actions, bindings)
                )

    def _forgive_action(self, step: int, bindings: Bindings) -> Iterator[tuple[Fault, Bindings]]:
        actions, analyses = self._steps[step].actions, [bindings]
        for at, action in enumerate(actions):
            passed = [after for before in analyses for after in self.interpreter.run([action], dict(before))]
            for before in () if passed else analyses:
                fault = Fault("action", step, (), action, tuple(before.items()))
                for retried, known in _ways_round(action, before | dict(_MARKED)):
                    yield from ((fault, each) for each in self.interpreter.run([*retried, *actions[at + 1 :]], known))
            analyses = passed

    def _unknown_filler(self, symbol: int) -> Label:
        filler = self.stand_in(symbol)
        self._marked(self.label(symbol, taken=(filler,)))  # its trace
        return filler

    def _marked(self, label: Label) -> Label:
        marked = self.label(label.symbol, structure(label.by_name | {_MARK: True}), label.shared, label.taken)
        self._unmarked[marked] = label
        return marked


class _Hopeful(Interpreter):
    """Under a mark, it skips what depends on an unknown value. The network can cope with one."""

    def _prepare(self, action: Action) -> Run:
        strict = super()._prepare(action)
        if isinstance(action, Check) and not isinstance(action.condition, Query):
            is_known = _knowledge_of(action.condition)
            return lambda bindings: strict(bindings) if is_known(bindings) else [bindings]
        if isinstance(action, Unify):
            tests = [_knowledge_of(code if set_like(code) else Constant(True)) for _, code in action.pairs]

            @cache
            def partly(known: tuple[bool, ...]) -> Run:
                return Interpreter._prepare(self, Unify(tuple(compress(action.pairs, known))))

            return lambda bindings: partly(tuple([is_known(bindings) for is_known in tests]))(bindings)
        return strict


def _knowledge_of(code: Code) -> Callable[[Bindings], bool]:
    used = [Variable(register) for register in members(registers.in_code(code))]
    return lambda bindings: _MARK_REGISTER not in bindings or None not in [resolve(each, bindings) for each in used]


def _ways_round(action: Action, bindings: Bindings) -> Iterator[tuple[list[Action], Bindings]]:
    """What to run in place of an action that failed, and on what."""
    query = action.query if isinstance(action, Solve) else action.condition if isinstance(action, Check) else None
    if isinstance(query, Query) and (reads := [each for each in query.arguments if isinstance(each, Read)]):
        # Each argument in turn is doubted, with the variables that hand the same value up.
        for doubted in dict.fromkeys(bindings.get(read.register) for read in reads):
            yield [action], {register: value for register, value in bindings.items() if value != doubted}
    if isinstance(action, Unify):
        for register in dict(action.pairs):
            others = Unify(tuple(pair for pair in action.pairs if pair[0] != register))
            yield [others], {each: value for each, value in bindings.items() if each != register}
    elif isinstance(action, Check):
        yield [], bindings


def _clashing(step: Step, label: Label, frozen: Frozen) -> tuple[str, ...]:
    pairs = [(name, wanted, label.by_name[name]) for name, wanted in step.pattern.items() if name in label.by_name]
    alone = tuple(name for name, wanted, own in pairs if unify(wanted, own, dict(frozen + label.shared)) is None)
    return alone or tuple(name for name, _, own in pairs if not is_ground(own))


def _is_marked(state: State) -> bool:
    return state.threads[0][1][:1] == _MARKED
