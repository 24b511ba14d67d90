"""The tables that the runtimes read.

A symbol is a number: the categories come first, then the words that stand in rules. A field that is called a mask, a
step or a meaning holds an index into the pool of that name, because most of them recur.
"""

from typing import Any, Literal

from gramkit.features.screen import Demand
from gramkit.features.values import Data, Mask, Structure
from gramkit.meaning.terms import Term
from gramkit.network.data import Network
from gramkit.tables.code import Action, Place
from gramkit.tables.dialogue import Dialogue
from gramkit.tables.outputs import Piece
from gramkit.tables.slots import Setting, SlotBlock

ROOT = 0
PLAIN_STEP = 0
NOWHERE = Place(0, 0, 0)
"""The place of a word that a parser has made up."""
END = 1
"""In a mask of symbols, the bit for the end of the input."""

# Masks only filter, so words may share bits. That keeps masks small however large the vocabulary is.
_WORD_BITS = 509


def symbol_bit(symbol: int, categories: int) -> int:
    return 2 << (symbol if symbol < categories else categories + symbol % _WORD_BITS)


class Step(Data, frozen=True):
    """What happens when a rule reads one daughter, or ends."""

    pattern: Structure
    variables: Structure
    """The part of the pattern that the screen does not cover."""
    demands: Mask
    reads: tuple[tuple[int, str], ...]
    """Registers, each with the feature of the daughter whose own value goes into it."""
    actions: tuple[Action, ...]


class Edge(Data, frozen=True):
    target: int
    step: int


class Ending(Data, frozen=True):
    production: int
    step: int


class Node(Data, frozen=True):
    """A point in one or more rules. Plain rules share prefixes; one with options or repeats has nodes of its own."""

    edges: dict[int, tuple[Edge, ...]]
    endings: tuple[Ending, ...]
    live: tuple[int, ...]
    """The registers that something later still reads."""
    mothers_mask: int
    ahead_mask: int
    """The symbols that can come next, in these rules or after them."""
    group: int
    """Ways into nodes of one group are the same tree, and count once."""
    role: str
    """The label of the daughter just read, if it has one."""
    moved: bool
    boundary: bool


class Production(Data, frozen=True):
    """A word, a rule, or a rule with one of its subrules."""

    mother: int
    structure: int
    score: float
    meaning: int | None
    name: str
    place: Place
    kept: tuple[tuple[str, int], ...] = ()
    """Variables that tell analyses apart or that the meaning uses, with their registers."""
    rule: Place | None = None
    """The first line of the rule, where `place` may be that of a subrule. A word has none."""
    alternatives: int = 1
    """How many the rule has at its top level. Each has the score."""
    origin: Literal["", "application", "combinator", "relaxation"] = ""
    """If the compiler has made it."""
    mentions: tuple[str, ...] = ()
    """The daughters that its anaphoric part speaks of. The mother's name is empty."""


class Correction(Data, frozen=True):
    """Lets a word count as a similar one, of any category or of these."""

    name: str
    of_known_words: bool
    score: float
    categories: tuple[int, ...]


class WordEntry(Data, frozen=True):
    spelling: str
    ending: Ending


class WordPattern(Data, frozen=True):
    regex: str
    unknown_only: bool
    ending: Ending


class Test(Data, frozen=True):
    text: str
    count: str | None
    """In decimal digits, or "infinite". None asks for at least one reading."""
    meaning: Term | None
    category: str | None
    place: Place
    frame: tuple[Setting, ...] | None = None
    """For a test of the slots block that `category` names, or of all if that is empty: the frame expected, if any."""
    turn: int = 0
    """Its number in a dialogue, from 1. The meaning is then the reply or the answer that is expected."""


class Finding(Data, frozen=True):
    """A warning from the compiler."""

    code: str
    message: str
    hint: str
    place: Place


class Tables(Data, frozen=True):
    categories: tuple[str, ...]
    start: int | None
    start_features: Structure
    case_sensitive: bool
    tokens: Literal["punctuation", "spaces"]
    options: dict[str, str]
    """The others, which only some tools read."""

    rule_words: dict[str, tuple[int, str]]
    """Each word that stands in a rule, with its symbol and its spelling."""
    lexicon: dict[str, tuple[WordEntry, ...]]
    patterns: tuple[WordPattern, ...]
    corrections: tuple[Correction, ...]

    nodes: tuple[Node, ...]
    productions: tuple[Production, ...]
    left_corner_masks: tuple[int, ...]
    """For each category, the categories that it can begin with."""
    begins_masks: tuple[int, ...]
    """For each symbol, itself and the categories that can begin with it."""
    follow_masks: tuple[int, ...]
    """For each category, the symbols that can come right after it."""
    nullable: Mask
    """The categories that can do without words, through an empty rule or the shelf."""
    uses_shelf: bool
    silent_moves: int
    """How many `moved` daughters can be empty."""

    masks: tuple[Mask, ...]
    steps: tuple[Step, ...]
    structures: tuple[Structure, ...]
    meanings: tuple[Term, ...]
    demands: tuple[Demand, ...]
    domains: tuple[tuple[tuple[str, ...], ...], ...]
    macros: dict[str, Term]
    """Each comes after those that it uses."""
    predicates: dict[str, Term]
    """Each is a reduced function of objects in a scene."""
    scenery: tuple[dict[str, Any], ...]
    outputs: dict[str, tuple[Piece, ...]]
    network: Network
    slots: tuple[SlotBlock, ...]
    dialogue: Dialogue

    tests: tuple[Test, ...]
    warnings: tuple[Finding, ...]
