"""The decisions that tell the readings of a sentence apart, counted exactly on the packed forest."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from math import inf
from typing import Any

from msgspec.structs import replace

from gramkit.chart.forest import Constituent, Either, Item, Node, bottom_up, widths
from gramkit.chart.labels import Analysis
from gramkit.chart.results import Result
from gramkit.features.display import bracketed
from gramkit.tables.tables import Production

_MOST_DECISIONS = 8


@dataclass(frozen=True, slots=True)
class Decision:
    """Whether some words are a constituent of this category, or whether they are one built in this way."""

    category: str
    start: int
    end: int
    how: str
    """The rule with its variables, or the word's features. Empty if any way counts."""
    count: int
    """The readings in which it is so."""
    _key: Hashable = field(repr=False)
    _production: Production | None = field(repr=False)


def decisions(result: Result) -> list[Decision]:
    """A few that together tell the readings apart, each splitting its group as evenly as can be."""
    found: dict[Hashable, Decision] = {}
    groups = [result] if 1 < result.count < inf else []
    while groups and len(found) < _MOST_DECISIONS:
        group = groups.pop(max(range(len(groups)), key=lambda at: groups[at].count))
        if key := _best_split(group, found):
            halves = _Forest(group._forest).split(key[0])
            groups += (half for half in map(group._narrowed, halves) if half.count > 1)
            if key[0] not in found:
                found[key[0]] = _decision(result, *key)
    return list(found.values())


def decide(result: Result, decision: Decision, accept: bool = True) -> Result:
    """The readings in which a decision holds, or those in which it does not."""
    return result._narrowed(_Forest(result._forest).split(decision._key)[not accept])


def _best_split(group: Result, known: dict[Hashable, Decision]) -> tuple[Hashable, Analysis] | None:
    tally, examples = _Forest(group._forest).tally()
    total = int(group.count)

    def awkwardness(key: Any) -> tuple[object, ...]:
        """A phrase that is there or not is easier to judge than a rule, and one of three words easier than a longer."""
        start, end, what = key
        return (
            key not in known,
            abs(total - 2 * tally[key]) * 4 // total,
            not isinstance(what, int) or end - start < 2,
            end - start < 3,
            end - start,
        )

    splitting = [key for key in tally if tally[key] < total]
    best = min(splitting, key=awkwardness, default=None)
    return None if best is None else (best, examples[best])


def _decision(result: Result, key: Any, example: Analysis) -> Decision:
    start, end, what = key
    decorator, production = result._engine.decorator, example.production
    how = ""
    if production and not isinstance(what, int):
        values = {
            name: str(decorator.constant(value).name) for name, value in example.values if name[0] == "?" and value
        }
        how = (
            bracketed(decorator.features(example.label))
            if production.rule is None
            else f"{production.name} {bracketed(values)}".strip()
        )
    holds = int(result._narrowed(_Forest(result._forest).split(key)[0]).count)
    category = decorator.symbols[example.label.symbol]
    return Decision(category, start, end, how, holds, key, None if isinstance(what, int) else production)


class _Forest:
    def __init__(self, root: Either) -> None:
        self._root = root
        self._order = bottom_up(root)[0]
        self._widths = widths(self._order)

    def tally(self) -> tuple[Counter[Hashable], dict[Hashable, Analysis]]:
        """How often each decision is taken, over all readings, and an analysis that takes it."""
        inside: dict[Node, int] = {}
        for node in self._order:
            inside[node] = sum(inside.get(left, 1) * inside.get(right, 1) for left, right in node.ways)
        outside: Counter[Node] = Counter({self._root: 1})
        tally: Counter[Hashable] = Counter()
        examples: dict[Hashable, Any] = {}
        for node in reversed(self._order):
            for left, right in node.ways:
                outside[left] += outside[node] * inside.get(right, 1)
                outside[right] += outside[node] * inside.get(left, 1)
                for key in self._keys(node, right):
                    tally[key] += outside[node] * inside.get(left, 1)
                    examples.setdefault(key, right)
        return tally, examples

    def split(self, key: Hashable) -> tuple[Either, Either]:
        """The forest of the readings that take a decision, and that of the others."""
        taking: dict[Node, Node] = {}
        avoiding: dict[Node, Node | None] = {}
        for node in self._order:
            if not any(
                left in taking or right in taking or key in self._keys(node, right) for left, right in node.ways
            ):
                continue
            with_it: list[tuple[Any, Any]] = []
            without: list[tuple[Any, Any]] = []
            for left, right in node.ways:
                if key in self._keys(node, right):
                    with_it.append((left, right))
                    continue
                with_it += [(taking.get(left), right), (avoiding.get(left, left), taking.get(right))]
                without.append((avoiding.get(left, left), avoiding.get(right, right)))
            taking[node] = _copy(node, with_it) or node
            avoiding[node] = _copy(node, without)
        halves = taking.get(self._root), avoiding.get(self._root, self._root)
        return halves[0] if isinstance(halves[0], Either) else Either([]), halves[1] if isinstance(
            halves[1], Either
        ) else Either([])

    def _keys(self, node: Node, analysis: Any) -> Iterator[Hashable]:
        if isinstance(node, Constituent) and node.origin and analysis.production:
            start, end = node.origin.position, node.origin.position + self._widths[node]
            yield start, end, node.label.symbol
            yield start, end, (id(analysis.production), analysis.values)


def _copy(node: Node, ways: list[tuple[Any, Any]]) -> Node | None:
    complete = [way for way in ways if None not in way]
    if not complete:
        return None
    return replace(node, ways=complete) if isinstance(node, Item | Constituent) else Either(complete)
