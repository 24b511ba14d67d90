"""Compares trees of Robot Control Language, in which only a sequence keeps its order."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any


def unordered(rcl: str) -> list[Any]:
    """As nested lists."""
    stack: list[list[Any]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", rcl):
        if token == "(":
            stack.append([])
        elif token == ")":
            label, *children = stack.pop()
            stack[-1].append([label, *(children if label == "sequence:" else sorted(children, key=repr))])
        else:
            stack[-1].append(token)
    return stack[0]


def partial_match(pairs: Iterable[tuple[str, str]]) -> float:
    """The F1 of the paths from the root to a leaf."""
    counts = [[Counter(_paths(unordered(rcl))) for rcl in pair] for pair in pairs]
    shared = sum((ours & theirs).total() for ours, theirs in counts)
    return 2 * shared / sum(ours.total() + theirs.total() for ours, theirs in counts)


def _paths(nodes: list[Any], *above: str) -> Iterator[tuple[str, ...]]:
    for node in nodes:
        yield from [(*above, node)] if isinstance(node, str) else _paths(node[1:], *above, node[0])
