"""What the sampler knows in advance: each category's rules and words, and what can come below them."""

from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from math import exp, inf
from operator import and_
from typing import NamedTuple

from gramkit.chart.automaton import Automaton
from gramkit.chart.labels import Label
from gramkit.features.screen import Path
from gramkit.features.unification import unify
from gramkit.features.values import Choice, Value, Variable
from gramkit.tables.bodies import Arc, Body, below
from gramkit.workbench.anatomy import Anatomy


class Option(NamedTuple):
    """A word, or a rule with all its subrules. Which of those applies is left to the checks."""

    bodies: tuple[Body, ...]
    weight: float
    height: float
    contradicts: int
    """The demands that its mother can never meet."""
    nodes: frozenset[int]


class Plans:
    def __init__(self, automaton: Automaton, anatomy: Anatomy) -> None:
        self._automaton = automaton
        self._tables = tables = automaton.tables
        self._anatomy = anatomy
        self._options: dict[int, list[Option]] = {}
        self._distances: dict[int, dict[int, int]] = {}
        self._demands_on: dict[str, int] = {}
        for number, (path, _) in enumerate(tables.demands):
            self._demands_on[path[0]] = self._demands_on.get(path[0], 0) | 1 << number
        self.heights = [inf] * len(tables.categories) + [0] * len(tables.rule_words)
        """The fewest levels of rules that each symbol needs."""
        self._measure()

    def distances(self, wanted: int) -> dict[int, int]:
        """For each category that can contain this one, how few rules lie between them."""
        if wanted not in self._distances:
            found, size = {wanted: 0}, 0
            while size < len(found):
                size, level = len(found), max(found.values()) + 1
                above = [body for body in self._anatomy.bodies if any(arc.symbol in found for arc in body.arcs)]
                found = {body.production.mother: level for body in above} | found
            self._distances[wanted] = found
        return self._distances[wanted]

    @cached_property
    def below_without_boundary(self) -> list[int]:
        return below(self._tables, (body for body in self._anatomy.bodies if not self.is_boundary(body)))

    def is_boundary(self, body: Body) -> bool:
        return any(self._tables.nodes[node].boundary for node in body.endings)

    def options(self, symbol: int) -> list[Option]:
        if symbol not in self._options:
            rules: dict[object, list[Body]] = {}
            for body in self._anatomy.of_category[symbol]:
                is_subrule = body.production.rule not in (None, body.production.place)
                rules.setdefault(body.production.rule if is_subrule else body.number, []).append(body)
            self._options[symbol] = list(map(self.option, rules.values()))
        return self._options[symbol]

    def option(self, bodies: Iterable[Body]) -> Option:
        members, contradicts = tuple(bodies), -1
        for production in (body.production for body in members):
            features = self._tables.structures[production.structure]
            contradicts &= self._automaton.describe(production.mother, features, {}).contradicts
        if members[0].production.origin == "application":
            contradicts |= self._beyond_the_functor(members[0])
        weight = sum(exp(body.production.score) * body.production.alternatives for body in members)
        nodes = frozenset(arc.target for body in members for arc in body.arcs)
        return Option(members, weight, self._height(members[0]), contradicts, nodes)

    def demands(self, body: Body, arc: Arc, of_mother: int) -> int:
        """What a daughter must meet: its own brackets, and what is asked of a feature that it hands up."""
        step, mother = self._tables.steps[arc.step], self._tables.structures[body.production.structure]
        handed_up = (
            name for name, value in step.variables.items() if type(value) is Variable and mother.get(name) == value
        )
        return step.demands | (of_mother and of_mother & sum(self._demands_on.get(name, 0) for name in handed_up))

    def _beyond_the_functor(self, body: Body) -> int:
        """An application only hands features up, so it can meet no demand that none of its functors can."""
        arc = next(arc for arc in body.arcs if self._tables.nodes[arc.target].role == "functor")
        never = reduce(and_, (option.contradicts for option in self.options(arc.symbol) if option.weight), -1)
        return never & self.demands(body, arc, never) & ~self._tables.steps[arc.step].demands

    def asked_by(self, functor: Label, path: Sequence[Arc]) -> int:
        """The demands that a category with a slash makes of the argument that follows it."""
        own, arguments = (self._tables.steps[arc.step].variables for arc in path)
        values = {variable: functor.by_name.get(name) for name, variable in own.items()}
        asked: dict[Path, Value | None] = {(name,): values.get(variable) for name, variable in arguments.items()}
        return sum(
            1 << number
            for number, (feature, demanded) in enumerate(self._tables.demands)
            if type(value := asked.get(feature)) is Choice and unify(demanded, value, {}) == value
        )

    def _measure(self) -> None:
        changed = True
        while changed:
            changed = False
            for body in self._anatomy.bodies:
                if (height := self._height(body)) < self.heights[body.production.mother]:
                    self.heights[body.production.mother], changed = height, True

    def _height(self, body: Body) -> float:
        reached: dict[int, float] = {0: 0}
        for arc in body.arcs:  # an arc that leads back can only make a rule longer
            height = max(reached.get(arc.source, inf), self.heights[arc.symbol])
            reached[arc.target] = min(reached.get(arc.target, inf), height)
        return 1 + min(reached.get(node, inf) for node in body.endings)
