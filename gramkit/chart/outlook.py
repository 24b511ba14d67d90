"""What an unfinished rule can still become: its mother, as far as the brackets have decided it.

The chart predicts only categories. This looks further, for `expected()`; a plain parse never comes here.
"""

from gramkit.chart.automaton import Automaton
from gramkit.chart.labels import Fillers, Label, State
from gramkit.chart.shelf import in_order, take
from gramkit.features.unification import Bindings


class Outlook:
    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._tables = automaton.tables
        self._mothers: dict[tuple[State, Label | None], list[Label]] = {}
        self._below: dict[int, list[tuple[int, int]]] = {}

    def mothers(self, state: State, daughter: Label | None = None) -> list[Label]:
        """The mothers of a state that reads on, or of one whose next daughter will be at least `daughter`."""
        if (state, daughter) not in self._mothers:
            found = self._reading_on(state) if daughter is None else self._supposing(state, daughter)
            self._mothers[state, daughter] = list(dict.fromkeys(found))
            self._automaton.size += 1
        return self._mothers[state, daughter]

    def _reading_on(self, state: State) -> list[Label]:
        return [
            mother
            for number, frozen in state.threads
            for edges in self._tables.nodes[number].edges.values()
            for edge in edges
            for mother in self._describe(edge.target, dict(frozen), state.taken)
        ]

    def _supposing(self, state: State, daughter: Label) -> list[Label]:
        """Checks are left out: on a daughter that is not yet complete they could fail and later hold."""
        outcome = take(state.shelf, daughter.taken)
        if outcome is None:
            return []
        taken = in_order(state.taken + outcome[1])
        mothers = []
        for number, frozen in state.threads:
            for edge in self._tables.nodes[number].edges.get(daughter.symbol, ()):
                step = self._tables.steps[edge.step]
                if step.demands & daughter.contradicts or (taken and self._tables.nodes[edge.target].boundary):
                    continue
                if (bindings := self._automaton.match(step, daughter, frozen)) is not None:
                    mothers += self._describe(edge.target, bindings, taken)
        return mothers

    def _describe(self, node: int, bindings: Bindings, taken: Fillers) -> list[Label]:
        return [
            self._automaton.describe(symbol, self._tables.structures[structure], bindings, taken)
            for symbol, structure in self._mothers_below(node)
        ]

    def _mothers_below(self, start: int) -> list[tuple[int, int]]:
        if start not in self._below:
            mothers: dict[tuple[int, int], None] = {}
            seen, pending = {start}, [start]
            while pending:
                node = self._tables.nodes[pending.pop()]
                for ending in node.endings:
                    production = self._tables.productions[ending.production]
                    mothers[production.mother, production.structure] = None
                targets = {edge.target for edges in node.edges.values() for edge in edges} - seen
                seen |= targets
                pending += sorted(targets)
            self._below[start] = list(mothers)
        return self._below[start]
