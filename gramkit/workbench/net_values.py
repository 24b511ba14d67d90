"""A network, or a part of one, with names in place of numbers. This is all that a picture needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gramkit.display import Displayed
from gramkit.features.display import bracketed
from gramkit.features.domains import Domain
from gramkit.network import data

TAXONOMY = ("is-a", "role-of", "value-of")
"""The relations that put one concept under another."""


@dataclass(frozen=True, slots=True)
class Concept:
    name: str
    words: tuple[str, ...] = ()
    """The most telling come first. A pattern is written between slashes."""


@dataclass(frozen=True, slots=True)
class Link:
    source: str
    relation: str
    target: str
    attributes: tuple[tuple[str, str], ...] = ()

    @property
    def brackets(self) -> str:
        """The attributes as a grammar writes them, or nothing."""
        return bracketed(dict(self.attributes))

    def __str__(self) -> str:
        return f"{self.source} {self.relation} {self.target} {self.brackets}".rstrip()


@dataclass(frozen=True, slots=True)
class Proof:
    """The answer to a call of a transition."""

    holds: bool
    message: str
    links: tuple[Link, ...] = ()
    """The links that make it hold, in the order of the transition's goals."""
    dead_ends: tuple[str, ...] = ()
    """If it does not hold, how far some of its clauses got."""


@dataclass(frozen=True, slots=True, repr=False)
class Net(Displayed):
    """Get one from `net`. Concepts and links are in the grammar's order."""

    name: str
    concepts: tuple[Concept, ...]
    links: tuple[Link, ...]
    focus: str | None = None
    """The concept whose neighbourhood this is."""
    proof: Proof | None = None

    @property
    def highlighted(self) -> tuple[Link, ...]:
        return self.proof.links if self.proof else ()

    @property
    def relations(self) -> tuple[str, ...]:
        """Those in use: the built-in ones, and then the grammar's own."""
        used = dict.fromkeys(link.relation for link in self.links)
        return tuple(dict.fromkeys([*(name for name in data.BUILT_IN_RELATIONS if name in used), *used]))

    @property
    def title(self) -> str:
        return self.name if self.focus is None else f"{self.focus} in {self.name}"

    def to_networkx(self) -> Any:
        """A `MultiDiGraph`. A node has its `words`; an edge its `relation`, `attributes` and `highlighted`."""
        import networkx

        graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph(name=self.title)
        graph.add_nodes_from((concept.name, {"words": concept.words}) for concept in self.concepts)
        for link in self.links:
            data = {"attributes": dict(link.attributes), "highlighted": link in self.highlighted}
            graph.add_edge(link.source, link.target, relation=link.relation, **data)
        return graph

    def __repr__(self) -> str:
        return f"<Net {self.title}>"


def named(link: data.Link, domains: Sequence[Domain]) -> Link:
    (names,) = domains[data.CONCEPTS].dimensions
    attributes = tuple((name, domains[value.domain].describe(value.bits)) for name, value in link.attributes)
    return Link(names[link.source], link.relation, names[link.target], attributes)
