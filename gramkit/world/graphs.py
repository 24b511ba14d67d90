"""What the nodes of an HLDS graph denote in a scene.

A predicate's parameters that are named after relations take the node's dependents. One that is not is its subject: the
object that the node is about, or that its head is about. All other dependents say more about that same object.
"""

from collections.abc import Iterator

from gramkit.hlds.nodes import Node
from gramkit.world.predicates import Operand, Predicates

_Use = tuple[str, tuple[Operand, ...]]


class Denotations:
    def __init__(self, predicates: Predicates, root: Node) -> None:
        self._predicates = predicates
        self.found: dict[Node, int | None] = {}
        """For each node that stands for objects, their mask. None where the scene has nothing to say."""
        self._seen: set[Node] = set()
        self._denote(root)

    def _denote(self, node: Node) -> int | None:
        if node not in self.found:
            self.found[node] = None  # which also ends a circle
            candidates, uses = self._predicates.everything, list[_Use]()
            for part, name, subject, others in self._uses(node):
                if subject is not None:  # an event, which judges its first argument
                    fitting = self._predicates.holding(name, subject, others)
                    self.found[part] = self._predicates.ranked(name, fitting, others)
                else:
                    candidates = self._predicates.holding(name, candidates, others)
                    uses.append((name, others))
            for name, others in uses:
                candidates = self._predicates.ranked(name, candidates, others)
            if uses:
                self.found[node] = candidates
        return self.found[node]

    def _uses(self, node: Node) -> Iterator[tuple[Node, str, int | None, tuple[Operand, ...]]]:
        """Of the node and its modifiers, in the order of the words. A predicate that lacks an argument says nothing."""
        self._seen.add(node)
        definition = self._predicates.definition(node.proposition)
        parameters = definition.parameters if definition else ()
        given = {name: value for name, value in node.relations if name in parameters}
        is_event = bool(parameters) and parameters[0][:1].isupper()
        operands = [self._operand(given[name]) if name in given else None for name in parameters[not is_event :]]
        known = [each for each in operands if each is not None]
        if definition and len(known) == len(operands):
            subject = known.pop(0) if is_event else None
            if not isinstance(subject, tuple):
                yield node, node.proposition, subject, tuple(known)
        for name, value in sorted(node.relations, key=lambda each: each[1].word if isinstance(each[1], Node) else 0):
            if isinstance(value, Node) and name not in given:
                if definition is None or is_event:
                    self._denote(value)
                elif value not in self._seen and value not in self.found:
                    yield from self._uses(value)

    def _operand(self, value: Node | str | int | float) -> Operand | None:
        return self._denote(value) if isinstance(value, Node) else (value,)
