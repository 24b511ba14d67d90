"""Weighted context-free rules, and the walks that all their transformations share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple, TypeAlias

import networkx as nx

from gramkit.tables.code import Place
from gramkit.tables.tables import WordPattern


@dataclass(frozen=True, eq=False, slots=True)
class Nonterminal:
    category: str
    features: Mapping[str, str] = field(default_factory=dict)
    """What its phrases have in common, for its name."""
    gaps: tuple[str, ...] = ()
    """The categories that it takes from the shelf."""
    part: str = ""
    """A helper stands for a part of its category, such as the "rest" of some rules."""
    is_spoken: bool = False
    """It may not be empty, whatever its rules say."""
    level: int = 0
    """How many recursions it lies within, once those are written out."""


Terminal: TypeAlias = str | WordPattern
Symbol: TypeAlias = Nonterminal | Terminal


class Rule(NamedTuple):
    right: tuple[Symbol, ...]
    weight: float = 1.0
    place: Place | None = None

    @property
    def daughters(self) -> list[Nonterminal]:
        return [symbol for symbol in self.right if type(symbol) is Nonterminal]


Cfg: TypeAlias = dict[Nonterminal, list[Rule]]
"""The first key is the start."""


class TooLargeError(Exception):
    """Blames a category, and one of its rules."""

    def __init__(self, category: str, place: Place | None) -> None:
        super().__init__(category, place)
        self.category = category
        self.place = place


def start_of(cfg: Cfg) -> Nonterminal:
    return next(iter(cfg))


def unfold(start: Nonterminal, rules_of: Callable[[Nonterminal], Iterable[Rule]], most: float = inf) -> Cfg:
    """All that the start leads to, from the top down. Equal rules become one."""
    cfg: Cfg = {start: []}
    mothers, size = [start], 0
    for mother in mothers:
        distinct: dict[tuple[Symbol, ...], Rule] = {}
        for rule in rules_of(mother):
            same = distinct.get(rule.right)
            distinct[rule.right] = same._replace(weight=same.weight + rule.weight) if same else rule
            for symbol in rule.right:
                if type(symbol) is Nonterminal and symbol not in cfg:
                    cfg[symbol] = []
                    mothers.append(symbol)
        cfg[mother] = list(distinct.values())
        size += len(distinct)
        if size > most:
            raise too_large(cfg)
    return cfg


def too_large(cfg: Cfg) -> TooLargeError:
    sources = Counter((mother.category, rule.place) for mother, rules in cfg.items() for rule in rules)
    return TooLargeError(*sources.most_common(1)[0][0])


def productive(cfg: Cfg) -> set[Nonterminal]:
    """Those from which a derivation can come to an end."""
    waiting: dict[Nonterminal, list[tuple[Nonterminal, Iterator[Nonterminal]]]] = {}
    agenda = [(mother, iter(rule.daughters)) for mother, rules in cfg.items() for rule in rules]
    found: set[Nonterminal] = set()
    while agenda:
        mother, daughters = entry = agenda.pop()
        if mother in found:
            continue
        for daughter in daughters:
            if daughter not in found:
                waiting.setdefault(daughter, []).append(entry)
                break
        else:
            found.add(mother)
            agenda += waiting.pop(mother, ())
    return found


def trimmed(cfg: Cfg) -> Cfg:
    useful = productive(cfg)
    return unfold(start_of(cfg), lambda mother: (rule for rule in cfg[mother] if useful.issuperset(rule.daughters)))


def components(cfg: Cfg, leads_to: Callable[[Rule], Iterable[Symbol]]) -> list[list[Nonterminal]]:
    """The groups whose members lead to each other. Each comes after those that it leads to."""
    mothers = list(cfg)
    numbers: dict[Symbol, int] = {mother: number for number, mother in enumerate(mothers)}
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(numbers.values())
    for number, rules in enumerate(cfg.values()):
        targets = {numbers[symbol] for rule in rules for symbol in leads_to(rule) if type(symbol) is Nonterminal}
        graph.add_edges_from((number, target) for target in targets)
    condensed = nx.condensation(graph)
    groups = (condensed.nodes[group]["members"] for group in reversed(list(nx.topological_sort(condensed))))
    return [[mothers[number] for number in sorted(group)] for group in groups]


def groups_by_member(cfg: Cfg, leads_to: Callable[[Rule], Iterable[Symbol]]) -> dict[Symbol, list[Nonterminal]]:
    return {mother: group for group in components(cfg, leads_to) for mother in group}
