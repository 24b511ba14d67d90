"""An advisor that knows what there is."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from gramkit.advice.protocol import Advice, Advisor, Phrase
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.hlds.nodes import Node
from gramkit.readings import Referring, Tree
from gramkit.tables.tables import Tables
from gramkit.world import resolution
from gramkit.world.graphs import Denotations
from gramkit.world.predicates import Predicates
from gramkit.world.reference import Reference, status_of
from gramkit.world.scene import World

_FAILS, _AMBIGUOUS = 0.001, 0.3
_NEED_NOT_BE_UNIQUE = {"indefinite", "indef", "plural", "pl"}


class GraphResolution(NamedTuple):
    status: str
    referents: tuple[str, ...]
    phrases: Sequence[resolution.Phrase]


class SceneAdvisor:
    def __init__(self, tables: Tables, world: World) -> None:
        if tables.options["meanings"] == "lambda":
            hint = 'add: use "rmrs", or: option meanings = hlds'
            raise UsageError(Diagnostic("no-reference", "lambda meanings cannot refer to a scene", hint=hint))
        self._predicates = Predicates(tables, world)

    def advise(self, phrase: Phrase) -> Advice | None:
        if phrase.meaning and (root := phrase.meaning.root):
            return self._on_graph(root)
        if (found := self.resolve(phrase.tree)) is None or not found.phrases:
            return None
        return Advice(found.status, {"fails": _FAILS, "ambiguous": _AMBIGUOUS}.get(found.status, 1.0), found.referents)

    def resolve(self, tree: Tree) -> Referring | None:
        if rmrs := tree.rmrs:
            return resolution.Resolution(Reference(self._predicates).after(tree._facts()), lambda: rmrs)
        root = tree.meaning.root if tree.meaning else None
        if root is None or (advice := self._on_graph(root)) is None:
            return None
        phrases = [
            resolution.Phrase(
                node.nominal,
                tuple(each.proposition for each in node.walk()),
                self._predicates.named(mask),
                status_of(mask),
                False,
            )
            for node, mask in Denotations(self._predicates, root).found.items()
            if mask is not None
        ]
        return GraphResolution(advice.verdict, tuple(advice.referents), phrases)

    def _on_graph(self, root: Node) -> Advice | None:
        """Only the outermost phrases must be unique: in "the cube on the block", there may be many blocks."""
        found = {node: mask for node, mask in Denotations(self._predicates, root).found.items() if mask is not None}
        if not found:
            return None
        outermost = list(_outermost(root, found))
        unclear = [node for node in outermost if found[node].bit_count() > 1 and not _is_indefinite(node)]
        failures = sum(not found[node] for node in outermost) or not all(found.values())
        verdict = "fails" if failures else "ambiguous" if unclear else "unique"
        probability = prod([_FAILS] * failures + [_AMBIGUOUS] * len(unclear), start=1.0)
        return Advice(verdict, probability, self._predicates.named(found[outermost[0]]))


def resolution_by(advisors: Sequence[Advisor], tree: Tree) -> Referring | None:
    """What the tree refers to, if the scene is among the advisors."""
    return next((each.resolve(tree) for each in advisors if isinstance(each, SceneAdvisor)), None)


def _outermost(root: Node, found: dict[Node, int]) -> list[Node]:
    """The root and its events, or else the first phrases on each way down."""
    nodes, tops = [root], []
    for node in nodes:
        if node in found:
            tops.append(node)
        else:
            nodes += (each for each in node.dependents() if each not in nodes)
    return sorted(tops, key=lambda node: node.word)


def _is_indefinite(node: Node) -> bool:
    values = (value for each in (node, *node.dependents()) for _, value in each.relations if isinstance(value, str))
    return not _NEED_NOT_BE_UNIQUE.isdisjoint(values)
