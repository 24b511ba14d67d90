"""The best score of a node while the chart is still being built, for the beams that prune it."""

from collections.abc import Callable, Mapping
from math import inf

from gramkit.chart.forest import Node


class Inside(dict[Node, float]):
    """Worked out when it is first asked for. The parts are older than the node, so most of theirs are known."""

    def __init__(self, leaf_score: Callable[[Node], float], earlier: Mapping[Node, float]) -> None:
        self._leaf_score = leaf_score
        self._earlier = earlier

    def __missing__(self, node: Node) -> float:
        if not node.ways:
            return self._leaf_score(node)
        if (score := self._earlier.get(node)) is None:
            self[node] = -inf  # which ends a cycle
            score = max([self[left] + self[right] for left, right in node.ways])
        self[node] = score
        return score
