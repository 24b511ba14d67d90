"""The mapping to a database, the reference grammar, the dialogue's network and the answer patterns."""

from gramkit.features.values import Data, Structure, Value
from gramkit.meaning.terms import Term
from gramkit.tables.code import Code, Place
from gramkit.tables.outputs import Piece

NUMBER, TEXT, DATE = BUILT_IN_SORTS = "number", "text", "date"
CALLED = "called"
"""The constant whose translations give things their names."""

ANAPHORS = "pro", "this", "the"
FIRST_STATE, ANY_STATE = "start", "_"
ACTIONS = "answer", "next"
SITUATIONS = (
    *("yes", "no", "values", "none", "count", "missing", "unknown-name", "not-unique", "wrong-number"),
    *("unknown-word", "no-reading", "no-translation", "no-antecedent", "unexpected", "and", "or", "date"),
)
CIRCUMSTANCES = "restated", "simple", "universal", "negative", "single"
GAPS = (
    *("values", "count", "more", "rest", "heard", "word", "anaphor", "options", "said"),
    *("first", "last", "day", "month", "year"),
)


def mention_variable(daughter: str, feature: str) -> str:
    """The name under which a rule keeps a feature of its `mention`. No variable of the author's has a colon."""
    return f"{daughter}:{feature}"


class Translation(Data, frozen=True):
    sorts: tuple[str | None, ...]
    term: Term
    """A function of that many parameters."""


class ColumnUse(Data, frozen=True):
    table: str
    table_place: Place
    column: str
    place: Place
    holds_words: bool


class FeatureRead(Data, frozen=True):
    """A feature that a reference rule reads."""

    register: int
    of_anaphor: bool
    feature: str
    default: Value


class ReferenceRule(Data, frozen=True):
    anaphors: tuple[str, ...]
    condition: Code
    reads: tuple[FeatureRead, ...]
    is_preference: bool
    place: Place


class Move(Data, frozen=True):
    target: str
    facts: tuple[str, ...]


class Wording(Data, frozen=True):
    facts: tuple[str, ...]
    pieces: tuple[Piece, ...]


class Selection(Data, frozen=True):
    name: str
    categories: tuple[tuple[str, Structure], ...]
    meaning: Term | None


class Dialogue(Data, frozen=True):
    sorts: dict[str, tuple[str, ...]]
    """Each with its parts. One that is a single value has none."""
    translations: dict[str, tuple[Translation, ...]]
    columns: tuple[ColumnUse, ...]
    reference: tuple[ReferenceRule, ...]
    moves: dict[str, dict[str, Move]]
    """By state and event."""
    wordings: tuple[Wording, ...]
    parts: tuple[Selection, ...]
    phrases: tuple[Selection, ...]
    omissions: tuple[Selection, ...]
