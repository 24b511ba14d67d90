"""Tells a failed constraint in terms of the sentence: the values that clash, and the words that they came from."""

from collections.abc import Sequence
from itertools import permutations

from gramkit.diagnostics import listing
from gramkit.features.display import FeatureWriter, bracketed
from gramkit.features.unification import Bindings, resolve, unify
from gramkit.features.values import Choice, Value, Variable, is_ground
from gramkit.readings import Tree
from gramkit.tables import registers
from gramkit.tables.code import Check, Code, Constant, Filter, Place, Query, Solve, Unify
from gramkit.workbench.anatomy import Use, is_word, label_of, production_of
from gramkit.workbench.explaining.case import Case, Cause, Kind
from gramkit.workbench.explaining.misses import Miss
from gramkit.workbench.explaining.paths import explain_query

_MOST_VALUES = 4
_MOST_SOURCES = 3
_LONGEST_PHRASE_BLAMED = 4


class FaultTeller:
    def __init__(self, case: Case, miss: Miss) -> None:
        self._case = case
        self._miss = miss
        self._mother = miss.mother
        production = production_of(miss.mother)
        assert production is not None
        self._production = production
        self._writer = FeatureWriter(case.engine.automaton.domains, {})

    def cause(self) -> Cause:
        fault = self._miss.fault
        match fault.kind, fault.action:
            case "brackets", _:
                return self._brackets()
            case "shelf", _:
                return self._left_on_the_shelf()
            case "boundary", _:
                return self._boundary()
            case _, Check(code, Place() as place) | Solve(code, _, place):
                uses, tried = self._uses(registers.in_code(code)), self._failed_tests(code, dict(fault.bindings))
                failure = f"fails at {'the network test ' * isinstance(code, Query)} {self._case.text(place)}"
                return self._tell("network" if tried else "check", failure, uses, tried or self._variables(), place)
            case _, Unify() as action:
                return self._percolation(action)
        return self._tell("clash", "asks for a value that nothing can have", [])

    def _brackets(self) -> Cause:
        daughter, fault = self._mother.children[self._miss.position], self._miss.fault
        assert isinstance(daughter, Tree)
        wanted = {
            name: value for name, value in self._case.tables.steps[fault.step].pattern.items() if name in fault.features
        }
        variables = 0
        for value in wanted.values():
            variables |= registers.in_value(value)
        earlier = [use for use in self._uses(variables) if use.daughter is not daughter]
        uses = [*earlier, *(Use(daughter, name) for name in wanted)]
        if earlier and not any(map(is_ground, wanted.values())):
            names = listing(dict.fromkeys(use.daughter.category for use in uses), "and")
            features = listing(dict.fromkeys(name.rpartition(".")[2] for name in wanted), "and")
            return self._tell("clash", f"needs its {names} to agree in {features}", uses)
        shown = bracketed({name: self._wanted(value) for name, value in wanted.items()})
        return self._tell("clash", f"needs {daughter.category}{shown}", uses)

    def _wanted(self, value: Value) -> str:
        """A choice of all but a few is shorter as their complement."""
        written = self._writer.value(value)
        if not isinstance(value, Choice):
            return written
        domain = self._case.engine.automaton.domains[value.domain]
        others = domain.describe(domain.everything & ~value.bits)
        return min(written, f"~({others})" if " " in others else f"~{others}", key=lambda text: text.count(" "))

    def _percolation(self, action: Unify) -> Cause:
        uses = self._uses(registers.in_action(action))
        constants = [code.value for _, code in action.pairs if isinstance(code, Constant) and is_ground(code.value)]
        features = listing(dict.fromkeys(use.feature for use in uses), "and")
        demand = f" that is also {listing(map(self._writer.value, constants), 'and')}" if constants else " that fits"
        tried = [line for _, code in action.pairs for line in self._failed_tests(code, dict(self._miss.fault.bindings))]
        return self._tell("network" if tried else "clash", f"finds no {features or 'value'}{demand}", uses, tried)

    def _failed_tests(self, code: Code, bindings: Bindings, among: Value | None = None) -> list[str]:
        """The account of the first call in the code that fails. A filter is tried on its members `among` some."""
        evaluator = self._case.engine.automaton.interpreter.evaluator
        for part in registers.parts(code):
            if isinstance(part, Filter) and isinstance(members := evaluator.value(part.source)(bindings), Choice):
                bindings = bindings | {part.register: (among and unify(among, members, {})) or members}
            if isinstance(part, Query) and not evaluator.condition(part)(bindings):
                return explain_query(self._case, part, bindings)
        return []

    def _filtered_out(self, uses: Sequence[Use]) -> list[str]:
        """Where one of two values that clash was filtered by the network, why the other did not pass."""
        anatomy, automaton = self._case.anatomy, self._case.engine.automaton
        for use, other in permutations(uses, 2):
            for tree in anatomy.sources(use):
                actions = self._case.tables.steps[anatomy.steps(tree)[-1][1]].actions
                codes = [code for each in actions if isinstance(each, Unify) for _, code in each.pairs]
                for code in (code for code in codes if any(isinstance(part, Query) for part in registers.parts(code))):
                    among = label_of(other.daughter).by_name.get(other.feature)
                    for bindings in anatomy.bindings(tree, automaton):
                        if tried := self._failed_tests(code, bindings, among):
                            return tried
        return []

    def _left_on_the_shelf(self) -> Cause:
        taken = {tree.index for tree in self._mother.subtrees() if tree.is_trace}
        moved = (child for child in self._mother.children if isinstance(child, Tree) and child.index is not None)
        left = [child for child in moved if child.index not in taken and not child.is_trace]
        lines = [f"nothing after {self._case.constituent(each)} has room for this {each.category}" for each in left]
        names = listing((each.category for each in left), "and")
        return self._tell("shelf", f"leaves its {names} on the shelf", [], lines, blamed=left)

    def _boundary(self) -> Cause:
        inside = {tree.index for tree in self._mother.subtrees() if not tree.is_trace}
        fillers = [tree.filler for tree in self._mother.subtrees() if tree.filler and tree.index not in inside]
        where = self._case.constituent(self._mother)
        lines = [
            f"the shelved {self._case.constituent(each)} would have to come down inside {where}" for each in fillers
        ]
        return self._tell("boundary", "is a boundary", [], lines, blamed=fillers)

    def _uses(self, wanted: int) -> list[Use]:
        read = self._mother.children[: self._miss.position + 1]
        return [
            use for use in self._case.anatomy.uses(self._mother, wanted) if any(use.daughter is each for each in read)
        ]

    def _variables(self) -> list[str]:
        """Those that the network bound, and that the failing check reads."""
        fault = self._miss.fault
        used = registers.in_action(fault.action) if fault.action else 0
        kept = ((name, register) for name, register in self._production.kept if used >> register & 1)
        return [f"{name} is {self._writer.value(resolve(Variable(each), dict(fault.bindings)))}" for name, each in kept]

    def _tell(
        self,
        kind: Kind,
        failure: str,
        uses: Sequence[Use],
        more: Sequence[str] = (),
        place: Place | None = None,
        blamed: Sequence[Tree] = (),
    ) -> Cause:
        case = self._case
        if kind != "network" and (tried := self._filtered_out(uses)):
            kind, more = "network", tried
        sources = [case.anatomy.sources(use) for use in uses]
        lines = [self._value(use, trees) for use, trees in zip(uses, sources, strict=True)]
        rule = case.rule(self._production, place)
        first = f"{rule}{',' * (', subrule' in rule)} {failure}"
        every = [tree for trees in sources for tree in trees]
        short = [tree for tree in every if is_word(tree) or tree.end - tree.start <= _LONGEST_PHRASE_BLAMED]
        words = {at for tree in (*short, *blamed) for at in range(tree.start, tree.end)}
        places = (production.place for tree in every if (production := production_of(tree)))
        return Cause(
            kind,
            "\n  ".join([first, *lines[:_MOST_VALUES], *more]),
            tuple(sorted(words)),
            case.location(place or self._production.rule or self._production.place),
            tuple(dict.fromkeys(map(case.location, places))),
        )

    def _value(self, use: Use, sources: Sequence[Tree]) -> str:
        daughter, feature = use
        label = label_of(daughter)
        value = FeatureWriter(self._case.engine.automaton.domains, dict(label.shared)).value(label.by_name.get(feature))
        said = [tree for tree in sources if is_word(tree)] or sources
        origins = listing(dict.fromkeys(map(self._source, said)), "and", _MOST_SOURCES)
        has = f"leaves {feature} open" if value == "_" else f"has {feature} = {value}"
        return f"{self._case.constituent(daughter)} {has}" + f", from {origins}" * bool(origins)

    def _source(self, tree: Tree) -> str:
        production = production_of(tree)
        assert production is not None
        if is_word(tree):
            return f"{' '.join(tree.words)!r} ({self._case.cite(production.place)})"
        return f"rule {production.name or tree.category} ({self._case.cite(production.place)})"
