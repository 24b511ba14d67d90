"""Expectation maximisation on packed forests: the inside-outside algorithm."""

from collections.abc import Callable, Iterator, Sequence
from math import exp, inf, log
from typing import NamedTuple

from gramkit.chart.forest import Node, bottom_up
from gramkit.chart.labels import Analysis


class Forest(NamedTuple):
    """Each node's ways, its parts first. A part is a node's number, or the complement of a production's, or None."""

    ways: list[list[tuple[int | None, int | None]]]

    @staticmethod
    def of(root: Node, number_of: Callable[[Analysis], int | None]) -> "Forest":
        """Ways that lead round a cycle are left out."""
        numbers: dict[Node, int] = {}

        def part(node: Node) -> int | None:
            if node.ways:
                return numbers[node]
            production = number_of(node) if isinstance(node, Analysis) else None
            return None if production is None else ~production

        ways = []
        for node in bottom_up(root)[0]:
            ways.append(
                [(part(a), part(b)) for a, b in node.ways if all(each in numbers or not each.ways for each in (a, b))]
            )
            numbers[node] = len(numbers)
        return Forest(ways)

    def add_counts(self, scores: Sequence[float], counts: list[float]) -> float:
        """Adds how often each production is expected to occur, and gives the logarithm of the forest's probability."""
        inside: list[float] = []

        def score(way: tuple[int | None, int | None]) -> float:
            return sum(0.0 if part is None else inside[part] if part >= 0 else scores[~part] for part in way)

        for ways in self.ways:
            inside.append(_log_sum(list(map(score, ways))))
        shares = [0.0] * (len(inside) - 1) + [1.0]
        for number in reversed(range(len(inside))):
            for way in self.ways[number] if shares[number] and inside[number] > -inf else ():
                share = shares[number] * exp(score(way) - inside[number])
                for part in _parts(way):
                    if part >= 0:
                        shares[part] += share
                    else:
                        counts[~part] += share
        return inside[-1]


def _parts(way: tuple[int | None, int | None]) -> Iterator[int]:
    return (part for part in way if part is not None)


def _log_sum(scores: list[float]) -> float:
    best = max(scores, default=-inf)
    return best + log(sum(exp(score - best) for score in scores)) if best > -inf else best
