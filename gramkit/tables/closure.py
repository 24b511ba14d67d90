"""The least fixed point of masks that flow along the edges of a graph."""

from collections.abc import Sequence


def propagate(masks: Sequence[int], sources: Sequence[Sequence[int]]) -> list[int]:
    """Each vertex's own mask, with those of its sources, their sources and so on."""
    result = list(masks)
    order = [vertex for vertex in _sources_first(sources) if sources[vertex]]
    changed = True
    while changed:
        changed = False
        for vertex in order:
            mask = result[vertex]
            for source in sources[vertex]:
                mask |= result[source]
            if mask != result[vertex]:
                result[vertex], changed = mask, True
    return result


def _sources_first(sources: Sequence[Sequence[int]]) -> list[int]:
    order = []
    seen = [False] * len(sources)
    stack = [(-1, iter(range(len(sources))))]
    while stack:
        vertex, remaining = stack[-1]
        for source in remaining:
            if not seen[source]:
                seen[source] = True
                stack.append((source, iter(sources[source])))
                break
        else:
            stack.pop()
            order.append(vertex)
    return order[:-1]
