"""Gives each node of a directed graph a column, so that edges are short and all but a few point to the right."""

from collections.abc import Sequence


def ranks(nodes: Sequence[str], edges: Sequence[tuple[str, str]]) -> dict[str, int]:
    """No edge joins two nodes of one rank. In a cycle, earlier nodes and edges tend to keep their direction."""
    order = _topological(nodes, edges)
    position = {node: at for at, node in enumerate(order)}
    before: dict[str, list[str]] = {node: [] for node in nodes}
    after: dict[str, list[str]] = {node: [] for node in nodes}
    for edge in edges:
        left, right = sorted(edge, key=position.__getitem__)
        if left != right:
            after[left].append(right)
            before[right].append(left)
    rank: dict[str, int] = {}
    for node in order:
        rank[node] = max((rank[left] + 1 for left in before[node]), default=0)
    # Everything now stands as far left as it can. A node moves right where that shortens more edges than it stretches.
    for node in reversed(order):
        if len(after[node]) > len(before[node]):
            rank[node] = min(rank[right] for right in after[node]) - 1
    return rank


def _topological(nodes: Sequence[str], edges: Sequence[tuple[str, str]]) -> list[str]:
    """Reverse postorder, in which only an edge that closes a cycle points backwards."""
    successors: dict[str, list[str]] = {node: [] for node in nodes}
    for source, target in edges:
        successors[source].append(target)
    finished: list[str] = []
    seen: set[str] = set()
    pending = [(node, True) for node in reversed(nodes)]
    while pending:
        node, entering = pending.pop()
        if not entering:
            finished.append(node)
        elif node not in seen:
            seen.add(node)
            pending.append((node, False))
            pending += ((successor, True) for successor in reversed(successors[node]))
    return finished[::-1]
