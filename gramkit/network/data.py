"""The network as data. Concepts are the possibilities of domain 0, so a set of them is a mask."""

from typing import Literal, TypeAlias

from gramkit.features.values import Choice, Data

CONCEPTS = 0
BUILT_IN_RELATIONS = ("is-a", "role-of", "value-of", "has-property", "natrel", "case-relation")

Argument: TypeAlias = int | Choice
"""The number of one of the clause's variables, or a constant."""


class Link(Data, frozen=True):
    source: int
    relation: str
    target: int
    attributes: tuple[tuple[str, Choice], ...]


class LinkGoal(Data, frozen=True, tag=1):
    """The arguments are the source, the target, and a value for each attribute."""

    relation: str
    repeat: Literal["", "*", "+"]
    attributes: tuple[str, ...]
    arguments: tuple[Argument, ...]


class CallGoal(Data, frozen=True, tag=2):
    transition: str
    arguments: tuple[Argument, ...]


Goal: TypeAlias = LinkGoal | CallGoal


class Clause(Data, frozen=True):
    """A Horn clause. Its variables are the transition's parameters and then its own, with these domains."""

    own_domains: tuple[int, ...]
    goals: tuple[Goal, ...]


class Transition(Data, frozen=True):
    domains: tuple[int, ...]
    clauses: tuple[Clause, ...]


class Network(Data, frozen=True):
    links: tuple[Link, ...]
    transitions: dict[str, Transition]
