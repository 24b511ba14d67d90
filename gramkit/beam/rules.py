"""The tables seen from above: for each mother, only her own rules.

The trie is their left factoring. A place in it is as likely as all the mother's rules that lie below it together.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import exp, log
from typing import NamedTuple

from gramkit.chart.automaton import Automaton
from gramkit.chart.labels import Analysis, State
from gramkit.features.values import members
from gramkit.tables.bodies import bodies
from gramkit.tables.tables import ROOT, Edge, symbol_bit

LEAST_SCORE = -700.0


class Want(NamedTuple):
    """A daughter that can come next."""

    symbol: int
    bit: int
    role: str
    moved: bool
    productions: frozenset[int]
    score: float


@dataclass(frozen=True, eq=False, slots=True)
class Position:
    """How far the rules of one mother have come."""

    mother: int
    state: State
    productions: frozenset[int]
    score: float
    wants: tuple[Want, ...]
    endings: tuple[Analysis, ...]


class Rules:
    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._tables = tables = automaton.tables
        self._positions: dict[tuple[int, State], Position | None] = {}
        self._below: dict[tuple[int, int], set[int]] = {}
        self.rarest_word: dict[int, float] = {}
        """For each category that has words, the lowest score of one."""
        for body in bodies(tables):
            mother = body.production.mother
            if body.word is not None:
                self.rarest_word[mother] = max(LEAST_SCORE, min(body.production.score, self.rarest_word.get(mother, 0)))
            for node in () if body.word is not None else {ROOT, *(arc.target for arc in body.arcs)}:
                self._below.setdefault((mother, node), set()).add(body.number)
        self._first_edges: dict[int, list[tuple[int, Edge]]] = {}
        for symbol, edges in tables.nodes[ROOT].edges.items():
            for edge in edges:
                for mother in members(tables.masks[tables.nodes[edge.target].mothers_mask] >> 1):
                    self._first_edges.setdefault(mother, []).append((symbol, edge))

    def opening(self, mother: int) -> Position | None:
        return self.position(mother, self._automaton.root)

    def position(self, mother: int, state: State) -> Position | None:
        """None if the state is in none of her rules."""
        if (mother, state) not in self._positions:
            self._positions[mother, state] = self._find(mother, state)
        return self._positions[mother, state]

    def _find(self, mother: int, state: State) -> Position | None:
        numbers = [number for number, _ in state.threads]
        if not (productions := self._productions(mother, numbers)):
            return None
        nodes, targets = self._tables.nodes, dict[tuple[int, str, bool], list[int]]()
        edges = (
            self._first_edges.get(mother, [])
            if numbers == [ROOT]
            else [
                (symbol, edge) for number in numbers for symbol, edges in nodes[number].edges.items() for edge in edges
            ]
        )
        for symbol, edge in edges:
            if (mother, edge.target) in self._below:
                targets.setdefault((symbol, nodes[edge.target].role, nodes[edge.target].moved), []).append(edge.target)
        wants = []
        for (symbol, role, moved), reached in targets.items():
            below = self._productions(mother, reached)
            wants.append(
                Want(symbol, symbol_bit(symbol, len(self._tables.categories)), role, moved, below, self._score(below))
            )
        endings = tuple(each for each in self._automaton.analyses(state) if each.label.symbol == mother)
        return Position(mother, state, productions, self._score(productions), tuple(wants), endings)

    def _productions(self, mother: int, nodes: Iterable[int]) -> frozenset[int]:
        return frozenset(number for node in nodes for number in self._below.get((mother, node), ()))

    def _score(self, productions: frozenset[int]) -> float:
        return log(sum(exp(max(LEAST_SCORE, self._tables.productions[number].score)) for number in productions))
