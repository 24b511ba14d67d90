"""Rules for a finite-state recogniser, which makes a copy of a rule for each use of it, as PocketSphinx does."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import networkx as nx

from gramkit.formats.export.cfg import (
    Cfg,
    Nonterminal,
    Rule,
    Symbol,
    components,
    groups_by_member,
    start_of,
    trimmed,
    unfold,
)
from gramkit.formats.export.weights import masses
from gramkit.recursion import Recursive, run
from gramkit.tables.code import Place

_SAVING_PER_ROUND, _MARGIN = 0.5, 0.95

Weights: TypeAlias = Mapping[Place | None, float]
"""Of the grammar's own rules."""


class Bound(NamedTuple):
    depth: int
    is_for_all: bool
    """Otherwise it is only for centre embedding. A rule that ends in its own mother is always free."""


def embedding_rules(cfg: Cfg) -> list[tuple[Nonterminal, Rule]]:
    """Those in which a phrase can contain its own kind, with more to come."""
    group_of = groups_by_member(cfg, lambda rule: rule.right)
    return [
        (mother, rule)
        for mother, rules in cfg.items()
        for rule in rules
        if any(group_of.get(symbol) is group_of[mother] for symbol in rule.right[:-1])
    ]


def unrolled(cfg: Cfg, bound: Bound, most: int, weights: Weights) -> Cfg:
    """Allows only so many recursions inside each other. The innermost phrase has none at all."""
    group_of = groups_by_member(cfg, lambda rule: rule.right)
    closing = _closing_links(cfg, weights)
    copies = {(mother, level): replace(mother, level=level) for mother in cfg for level in range(bound.depth + 1)}
    originals = {copy: key for key, copy in copies.items()}

    def copy_of(symbol: Symbol, is_last: bool, mother: Nonterminal, level: int) -> Symbol | None:
        if not isinstance(symbol, Nonterminal):
            return symbol
        if group_of[symbol] is not group_of[mother]:
            return copies[symbol, 0]
        if symbol is mother and is_last:
            return copies[symbol, level]
        if bound.is_for_all or level == bound.depth:
            return copies.get((symbol, level + ((_kind(mother), _kind(symbol)) in closing)))
        return copies.get((symbol, level + (not is_last)))

    def rules_of(copy: Nonterminal) -> Iterator[Rule]:
        for rule in cfg[originals[copy][0]]:
            right = [copy_of(each, at == len(rule.right), *originals[copy]) for at, each in enumerate(rule.right, 1)]
            if all(right):
                yield rule._replace(right=tuple(filter(None, right)))

    return trimmed(unfold(copies[start_of(cfg), 0], rules_of, most))


def _closing_links(cfg: Cfg, weights: Weights) -> set[tuple[Hashable, Hashable]]:
    """In each circle of categories, the weakest link from a mother to a daughter. That one counts as the recursion."""
    strengths: dict[tuple[Hashable, Hashable], float] = {}
    for mother, rules in cfg.items():
        for rule in rules:
            for link in ((_kind(mother), _kind(daughter)) for daughter in rule.daughters):
                strengths[link] = max(strengths.get(link, 0.0), weights.get(rule.place) or 1.0)
    graph: nx.DiGraph[Hashable] = nx.DiGraph()
    graph.add_nodes_from(map(_kind, cfg))
    for upper, lower in sorted(strengths, key=lambda link: -strengths[link]):
        if not nx.has_path(graph, lower, upper):
            graph.add_edge(upper, lower)
    return strengths.keys() - graph.edges


def _kind(mother: Nonterminal) -> Hashable:
    return mother.category, mother.gaps, mother.part


def fits_when_copied(cfg: Cfg, most: int) -> bool:
    """A recursive rule is copied once for each way to reach it."""
    group_of = groups_by_member(cfg, lambda rule: rule.right)
    sizes: dict[Nonterminal, int] = {}

    def size(mother: Nonterminal, open_rules: frozenset[Nonterminal]) -> Recursive[int]:
        total = 0
        for symbol in (symbol for rule in cfg[mother] for symbol in rule.right):
            if type(symbol) is not Nonterminal or symbol in open_rules:
                total += 1
            elif group_of[symbol] is group_of[mother]:
                total += 1 + (yield size(symbol, open_rules | {symbol}))
            else:
                sizes[symbol] = sizes.get(symbol) or (yield size(symbol, frozenset([symbol])))
                total += 1 + sizes[symbol]
            if total > most:
                break
        return total

    return run(size(start_of(cfg), frozenset([start_of(cfg)]))) <= most


def likeliest_part(cfg: Cfg, most: int, weights: Weights) -> tuple[Cfg, float]:
    """Drops the rules that cost most for their likelihood until the rest fits. Also gives the share of sentences left.

    All recursion must be bounded. The lists of words stay whole, and each category keeps its heaviest rule, so the
    share is 0 if those do not fit.
    """
    places = defaultdict[str, list[Place | None]](list)
    for mother, rules in cfg.items():
        places[mother.category] += (rule.place for rule in rules if rule.place and rule.daughters)
    core = {(max(each, key=weights.__getitem__), 0) for each in places.values() if each}
    kept = {mother: _as_generated(rules, weights) for mother, rules in cfg.items()}
    order = [mother for (mother,) in components(cfg, lambda rule: rule.right)]
    while True:
        order = [mother for mother in order if mother in kept]
        total, offers = _offers(kept, order)
        offers = {source: cost for source, cost in offers.items() if source not in core}
        if total <= most or not offers:
            break
        wanted, dropped = min(total * _SAVING_PER_ROUND, total - most * _MARGIN), set()
        for offer in sorted(offers, key=lambda offer: offers[offer].uses / offers[offer].size):
            dropped.add(offer)
            if (wanted := wanted - offers[offer].size) <= 0:
                break
        kept = trimmed({each: [rule for rule in kept[each] if _source(each, rule) not in dropped] for each in kept})
    rights = {(mother, rule.right) for mother, rules in kept.items() for rule in rules}
    part = {mother: [rule for rule in cfg[mother] if (mother, rule.right) in rights] for mother in kept}
    return part, masses(kept)[start_of(kept)] * (total <= most)


def _as_generated(rules: list[Rule], weights: Weights) -> list[Rule]:
    """First one of the grammar's rules by its weight, then any of its variants.

    By their scores nearly all sentences are very short, since features rule out most long ones.
    """
    variants = Counter(rule.place for rule in rules)
    total = sum(weights.get(place) or 1.0 for place in variants)
    return [rule._replace(weight=(weights.get(rule.place) or 1.0) / total / variants[rule.place]) for rule in rules]


@dataclass(slots=True)
class _Cost:
    uses: float = 0.0
    size: int = 0


def _source(mother: Nonterminal, rule: Rule) -> Hashable:
    """All variants of a rule go or stay together, or else one noun would fit a place and the next would not."""
    return bool(rule.daughters) and (rule.place, mother.level)


def _offers(cfg: Cfg, daughters_first: list[Nonterminal]) -> tuple[int, dict[Hashable, _Cost]]:
    """The size of all copies, and how much each of the grammar's rules is used and takes up."""
    sizes: dict[Symbol, int] = {}
    for mother in daughters_first:
        sizes[mother] = sum(1 + sizes.get(symbol, 0) for rule in cfg[mother] for symbol in rule.right)
    copies, uses = defaultdict(int, {start_of(cfg): 1}), defaultdict(float, {start_of(cfg): 1.0})
    offers = defaultdict[Hashable, _Cost](_Cost)
    for mother in reversed(daughters_first):
        for rule in cfg[mother]:
            for daughter in (daughter for daughter in rule.daughters if daughter is not mother):
                copies[daughter] += copies[mother]
                uses[daughter] += uses[mother] * rule.weight
                if rule.place:
                    offers[_source(mother, rule)].size += copies[mother] * sizes[daughter]
            if _source(mother, rule) in offers:
                offers[_source(mother, rule)].uses += uses[mother] * rule.weight
    return sizes[start_of(cfg)], offers
