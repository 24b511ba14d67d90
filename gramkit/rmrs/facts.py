"""What composition adds to a meaning. It never takes anything away, so a meaning is just its facts."""

from typing import Literal, NamedTuple, TypeAlias

MOTHER = "mother"
ASIDE = "aside"
HOOK_FIELDS = ("label", "anchor", "index")


class Variable(NamedTuple):
    """Named after its place in the tree, so that every parser arrives at the same one."""

    constituent: int
    """Counted in the order in which they begin."""
    hook: str
    """That of the constituent itself, the slot for one of its daughters, or one that its rule makes up."""
    field: str


Value: TypeAlias = Variable | str | int | float


class Predication(NamedTuple):
    name: str
    label: Variable
    anchor: Variable
    about: Variable
    word: int | None = None
    """The position of the word that says it."""


class Argument(NamedTuple):
    role: str
    anchor: Variable
    value: Value


class Qeq(NamedTuple):
    hole: Variable
    label: Variable


class Equal(NamedTuple):
    one: Variable
    other: Variable


class Sort(NamedTuple):
    variable: Variable
    sort: Literal["x", "e"]


Fact: TypeAlias = Predication | Argument | Qeq | Equal | Sort


def same_hook(one: int, hook: str, other: int, fields: tuple[str, ...] = HOOK_FIELDS) -> list[Fact]:
    """A hook of one constituent is the other's own."""
    return [Equal(Variable(one, hook, field), Variable(other, MOTHER, field)) for field in fields]
