"""Rules and words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from gramkit.model.expressions import Expression, Feature, Name
from gramkit.source import Span


@dataclass(frozen=True, slots=True)
class Category:
    name: Name
    features: tuple[Feature, ...] = ()
    slashes: tuple["Slash", ...] = ()
    """In a categorial grammar, what it takes. The name and the features are then those of its result."""


@dataclass(frozen=True, slots=True)
class Slash:
    direction: str
    argument: Category
    span: Span
    mode: str = ""


@dataclass(frozen=True, slots=True)
class Daughter:
    category: Category
    label: Name | None = None
    moved: bool = False


@dataclass(frozen=True, slots=True)
class Word:
    """One token on a right side."""

    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Sequence:
    parts: tuple["RightSide", ...]


@dataclass(frozen=True, slots=True)
class Alternatives:
    parts: tuple["RightSide", ...]


@dataclass(frozen=True, slots=True)
class Repeat:
    part: "RightSide"
    optional: bool
    repeated: bool


RightSide: TypeAlias = Daughter | Word | Sequence | Alternatives | Repeat


@dataclass(frozen=True, slots=True)
class Mention:
    """The anaphoric part of a rule. Without a daughter, it makes the mother a phrase that a dialogue keeps track of."""

    daughter: Name | None
    features: tuple[Feature, ...]


@dataclass(frozen=True, slots=True)
class Clauses:
    """What a rule or a subrule says beside its phrase structure."""

    name: str = ""
    weight: float = 1.0
    checks: tuple[Expression, ...] = ()
    sets: tuple[Feature, ...] = ()
    meaning: Expression | None = None
    origin: Literal["", "application", "combinator", "relaxation"] = ""
    """If the compiler has made the rule. Its weight is then its probability, whatever the other rules weigh."""
    mentions: tuple[Mention, ...] = ()


@dataclass(frozen=True, slots=True)
class Subrule:
    clauses: Clauses
    span: Span


@dataclass(frozen=True, slots=True)
class Rule:
    mother: Category
    right: RightSide
    span: Span
    clauses: Clauses = Clauses()
    subrules: tuple[Subrule, ...] = ()
    boundary: bool = False


@dataclass(frozen=True, slots=True)
class Form:
    """One word, or several with spaces between them."""

    text: str
    span: Span


@dataclass(frozen=True, slots=True)
class Pattern:
    regex: str
    unknown_only: bool
    span: Span


@dataclass(frozen=True, slots=True)
class Column(Pattern):
    """The values in a column of a database. Until there is a database, it matches any unknown word."""

    table: Name
    column: Name


@dataclass(frozen=True, slots=True)
class Stored(Form):
    """One of those values."""

    value: str | int | float


@dataclass(frozen=True, slots=True)
class Paradigm:
    """A template, applied to stems."""

    template: Name
    arguments: tuple[Form, ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Entry:
    """A line of a `words` block, or of a template. In a template the category may be left to the caller."""

    category: Name | None
    forms: tuple[Form | Pattern | Paradigm, ...]
    features: tuple[Feature, ...]
    weight: float | None
    meaning: Expression | None
    span: Span


@dataclass(frozen=True, slots=True)
class Template:
    name: Name
    parameters: tuple[Name, ...]
    entries: tuple[Entry, ...]


def leaves(right: RightSide) -> Iterator[Daughter | Word]:
    pending = [right]
    while pending:
        match part := pending.pop():
            case Sequence(inner) | Alternatives(inner):
                pending += reversed(inner)
            case Repeat(repeated):
                pending.append(repeated)
            case _:
                yield part
