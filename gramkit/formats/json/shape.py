"""Version 1 of the JSON form. dsl/grammar-v1.schema.json is generated from these, so their docstrings are public.

They are apart from the tables on purpose: those may change in any release, and these only with a new version.
"""

from typing import Literal, TypeAlias

import msgspec


class Part(msgspec.Struct, frozen=True, omit_defaults=True, tag_field="type"):
    pass


class Plain(msgspec.Struct, frozen=True, omit_defaults=True):
    pass


class Choice(Part, frozen=True, tag="choice"):
    """The possibilities of a domain that are still open. Unifies by intersection."""

    domain: int
    values: list[str]


class Collection(Part, frozen=True, tag="set"):
    """Members of a domain. Unifies by equality."""

    domain: int
    values: list[str]


class Variable(Part, frozen=True, tag="variable"):
    """The same number is the same value within one rule, word or Horn clause."""

    number: int


class Category(Part, frozen=True, tag="category"):
    """A nested category. Whatever is not mentioned is open."""

    name: "Value | None" = None
    features: "dict[str, Value]" = {}


class List(Part, frozen=True, tag="list"):
    """Null is anything. An open list goes on after its items, as `rest` if that is given."""

    items: "list[Value | None]"
    open: bool = False
    rest: "Value | None" = None


Value: TypeAlias = str | int | bool | Choice | Collection | Variable | Category | List


class Read(Part, frozen=True, tag="read"):
    """What a variable holds, or a feature inside that. Where it is still open, the default."""

    variable: int
    path: list[str] = []
    default: Value | None = None


class Operation(Part, frozen=True, tag="operation"):
    operator: str
    operands: "list[Expression]"


class Call(Part, frozen=True, tag="call"):
    """Whether a transition has a solution."""

    transition: str
    arguments: "list[Expression]"


class Filter(Part, frozen=True, tag="filter"):
    """Those members of the source for which the condition holds, with each in the variable."""

    variable: int
    source: "Expression"
    condition: "Expression"


Expression: TypeAlias = Value | Read | Operation | Call | Filter


class Check(Part, frozen=True, tag="check"):
    condition: Expression


class Output(Plain, frozen=True):
    argument: int
    variable: int


class Solve(Part, frozen=True, tag="solve"):
    """One analysis for each distinct solution, with these arguments put into variables."""

    call: Call
    outputs: list[Output]


class Binding(Plain, frozen=True):
    variable: int
    value: Expression


class Unify(Part, frozen=True, tag="unify"):
    """Work out every value, and only then unify each with its variable."""

    bindings: list[Binding]


Action: TypeAlias = Check | Solve | Unify


class Arc(Plain, frozen=True):
    """Reads a category or a word. `reads` puts the daughter's own values into variables."""

    source: int = msgspec.field(name="from")
    target: int = msgspec.field(name="to")
    category: str | None = None
    word: str | None = None
    label: str | None = None
    moved: bool = False
    features: dict[str, Value] = {}
    reads: dict[str, list[int]] = {}
    actions: list[Action] = []


class End(Plain, frozen=True):
    state: int
    actions: list[Action] = []


class Production(Plain, frozen=True, kw_only=True):
    category: str
    features: dict[str, Value] = {}
    score: float | None
    meaning: str | None = None
    name: str | None = None
    variables: dict[str, int] = {}


class Word(Production, frozen=True, kw_only=True):
    """One word, or several with spaces between them."""

    text: str
    actions: list[Action] = []


class Pattern(Production, frozen=True, kw_only=True):
    """Every word that the regular expression matches whole."""

    regex: str
    unknown_only: bool = False
    actions: list[Action] = []


class Rule(Production, frozen=True, kw_only=True):
    """Its right side is an automaton that starts in state 0."""

    boundary: bool = False
    arcs: list[Arc]
    ends: list[End]


class Link(Plain, frozen=True):
    source: str
    relation: str
    target: str
    attributes: dict[str, Value] = {}


class LinkGoal(Part, frozen=True, tag="link"):
    source: Value
    relation: str
    target: Value
    repeat: Literal["", "*", "+"] = ""
    attributes: dict[str, Value] = {}


class Transition(Plain, frozen=True):
    """The first variables of each Horn clause are the parameters, which have these domains."""

    parameters: list[int]
    clauses: list[list[LinkGoal | Call]]


class Network(Plain, frozen=True):
    concepts: list[str]
    links: list[Link]
    transitions: dict[str, Transition]
