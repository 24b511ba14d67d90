"""The readings that fail at one constraint only."""

from collections.abc import Hashable, Iterator
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace

from gramkit.chart.forest import Constituent, Item, Node, any_of
from gramkit.chart.graphs import Contexts, Way
from gramkit.chart.labels import Analysis
from gramkit.chart.trees import TreeBuilder
from gramkit.readings import Tree
from gramkit.tables.code import Check, Solve
from gramkit.workbench.explaining.case import Case
from gramkit.workbench.explaining.lenient import Fault
from gramkit.workbench.explaining.skeleton import Skeleton

_BEAM = 24
_MOST_MISSES = 8


class Miss(NamedTuple):
    score: float
    fault: Fault
    sentence: Tree
    mother: Tree
    """The constituent whose rule fails."""
    position: int
    """The daughter at which it fails, or their number if it fails at its end."""


def near_misses(case: Case, mode: Literal["constraints", "shelf"]) -> Iterator[Miss]:
    if not (case.tables.uses_shelf if mode == "shelf" else len(case.tables.steps) > 1):
        return
    allows = None
    if mode == "constraints":
        bare, _ = case.lenient("skeleton")
        allows = Skeleton.of(any_of(bare.read_all(list(map(bare.engine.lexicon.token, case.words))))).allows
    chart, lenient = case.lenient(mode)
    root = any_of(chart.read_all(list(map(chart.engine.lexicon.token, case.words)), lenient.beam(_BEAM, allows)))
    if not root.ways:
        return

    def fault_at(node: Node, left: Any, right: Any) -> Fault | None:
        return lenient.faults.get((left.state, right.label, node.state) if isinstance(node, Item) else right)

    def identity(node: Node, left: Any, right: Any) -> Hashable:
        fault = fault_at(node, left, right)
        if fault is None:
            return None
        assert isinstance(node, Item | Constituent)
        what = fault.action.place if isinstance(fault.action, Check | Solve) else (fault.step, fault.features)
        return fault.kind, what, node.origin and node.origin.position

    contexts = Contexts(root)
    ranked = sorted(contexts.best_ways(identity).values(), key=lambda pair: -pair[0])
    for score, way in ranked[:_MOST_MISSES]:
        fault = fault_at(way[0], *way[0].ways[way[1]])
        assert fault is not None
        yield Miss(score, fault, *_locate(contexts, way, TreeBuilder(chart.engine.decorator, contexts.ranking)))


def _locate(contexts: Contexts, way: Way, builder: TreeBuilder) -> tuple[Tree, Tree, int]:
    """The rule's analysis is swapped for a copy, by which its tree can be told from all others."""
    above = list(contexts.upwards(way))
    later = next(at for at, (node, _) in enumerate(above) if isinstance(node, Constituent))
    node, at = above[later]
    original = node.ways[at][1]
    assert isinstance(original, Analysis)
    copy = replace(original)
    sentence = builder.complete(contexts.pinned(way, {(node, at, 1): copy}), 0)
    mother = next(tree for tree in sentence.subtrees() if tree._analysis is copy)
    return sentence, mother, len(mother.children) - later
