"""Reads a reduced term as a graph. `take(w1)` is a node, and adding a record gives it relations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from gramkit.meaning.notation import write_term
from gramkit.meaning.terms import LIST, RECORD, Apply, Constant, Datum, Operation, Term
from gramkit.network.data import Network

_FIRST, _LAST = "first-of", "last-of"
_UPWARDS = ("is-a", "role-of", "value-of")


class Sorts:
    def __init__(self, network: Network, concepts: tuple[str, ...]) -> None:
        self._above: dict[str, list[str]] = {}
        for link in sorted(
            (each for each in network.links if each.relation in _UPWARDS),
            key=lambda each: _UPWARDS.index(each.relation),
        ):
            self._above.setdefault(concepts[link.source], []).append(concepts[link.target])
        self.kinds = cache(self._find_kinds)

    def _find_kinds(self, name: str) -> tuple[str, ...]:
        """The concept and all above it, the nearest first."""
        found = [name]
        for concept in found:
            found += (each for each in self._above.get(concept, ()) if each not in found)
        return tuple(found)


@dataclass(eq=False, slots=True)
class Node:
    proposition: str
    kinds: tuple[str, ...]
    """The proposition and the concepts above it."""
    word: int
    """Where it was said, counted from 1."""
    relations: list[tuple[str, "Node | str | int | float"]] = field(default_factory=list)
    """Those to a value are its features."""
    nominal: str = ""

    @property
    def sort(self) -> str | None:
        return self.kinds[1] if self.kinds[1:] else None

    def dependents(self, relation: str | None = None) -> list["Node"]:
        return [value for name, value in self.relations if isinstance(value, Node) and relation in (None, name)]

    def walk(self) -> Iterator["Node"]:
        """Each node once, heads first."""
        seen, pending = set(), [self]
        while pending:
            if (node := pending.pop()) not in seen:
                seen.add(node)
                yield node
                pending += reversed(node.dependents())


def read_graph(term: Term, sorts: Sorts) -> Node | None:
    """None if the term is no node, as that of a category with a slash is not."""
    reader = _Reader(sorts)
    root = reader.value(term)
    if not isinstance(root, Node):
        return None
    reader.link_antecedents()
    for number, node in enumerate(root.walk(), 1):
        node.nominal = f"{node.proposition[0].lower() if node.proposition[0].isalpha() else 'n'}{number}"
    return root


class _Reader:
    def __init__(self, sorts: Sorts) -> None:
        self._sorts = sorts
        self._nodes: dict[tuple[str, str], Node] = {}
        self._anaphors: list[tuple[Node, str, str, str]] = []

    def value(self, term: Term) -> Node | str | int | float:
        records = []
        while type(term) is Operation and term.operator == "+" and _is_record(term.operands[1]):
            records.append(term.operands[1])
            term = term.operands[0]
        if type(term) is Apply and type(term.function) is Constant and type(term.argument) is Constant:
            node = self._node(term.function.name, term.argument.name)
            for record in reversed(records):
                assert isinstance(record, Operation)
                for name, value in zip(record.fields, record.operands, strict=True):
                    self._relate(node, name, value)
            return node
        return term.value if type(term) is Datum else write_term(term)

    def link_antecedents(self) -> None:
        in_order = sorted(self._nodes.values(), key=lambda node: node.word)
        for node, name, which, sort in self._anaphors:
            fitting = [each for each in in_order if each.word < node.word and sort in each.kinds]
            node.relations += [(name, fitting[0 if which == _FIRST else -1])] if fitting else []

    def _node(self, proposition: str, nominal: str) -> Node:
        if (proposition, nominal) not in self._nodes:
            position = re.search(r"-?\d+", nominal)
            self._nodes[proposition, nominal] = Node(
                proposition, self._sorts.kinds(proposition), int(position[0]) if position else 0
            )
        return self._nodes[proposition, nominal]

    def _relate(self, node: Node, name: str, term: Term) -> None:
        match term:
            case Operation(operator, items) if operator == LIST:
                for item in items:
                    self._relate(node, name, item)
            case Apply(Constant(which), Constant(sort)) if which in (_FIRST, _LAST):
                self._anaphors.append((node, name, which, sort))
            case _:
                if (relation := (name, self.value(term))) not in node.relations:  # a shared node comes with each use
                    node.relations.append(relation)


def write_graph(root: Node) -> str:
    """A node that has been written out is named by its nominal alone."""
    written: set[Node] = set()

    def head(node: Node) -> str:
        written.add(node)
        return node.nominal + f":{node.sort}" * bool(node.sort)

    def body(node: Node) -> str:
        in_order = sorted(node.relations, key=lambda relation: (isinstance(relation[1], Node), relation[0]))
        return " ^ ".join([node.proposition, *(f"<{name}>{value_of(value)}" for name, value in in_order)])

    def value_of(value: Node | str | int | float) -> str:
        if not isinstance(value, Node):
            return str(value)
        return value.nominal if value in written else f"({head(value)} ^ {body(value)})"

    return f"@{head(root)}({body(root)})"


def _is_record(term: Term) -> bool:
    return type(term) is Operation and term.operator == RECORD
