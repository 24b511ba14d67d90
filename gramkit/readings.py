"""What a parse gives back: trees, meanings and readings. None of them is too deep to print or compare."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Protocol

from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.display import Displayed
from gramkit.hlds.nodes import Node, Sorts, read_graph, write_graph
from gramkit.hlds.output import write_output
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.meaning.notation import quoted, write_term
from gramkit.meaning.reduction import normalise
from gramkit.meaning.terms import Term, shape
from gramkit.rmrs.facts import MOTHER, Fact, same_hook
from gramkit.rmrs.structure import Rmrs
from gramkit.rmrs.templates import Template
from gramkit.tables.outputs import Piece


class Meaning(Displayed):
    """A reduced term. Two are equal when they differ only in the names of bound variables."""

    __slots__ = ("_outputs", "_term", "root")

    def __init__(self, term: Term, limits: Limits = DEFAULT_LIMITS) -> None:
        self._term = normalise(term, limits)
        self.root: Node | None = None
        """In HLDS, its top node."""
        self._outputs: Mapping[str, Sequence[Piece]] = {}

    @staticmethod
    def _of_reduced(term: Term, sorts: Sorts | None, outputs: Mapping[str, Sequence[Piece]]) -> "Meaning":
        meaning = Meaning.__new__(Meaning)
        meaning._term, meaning.root, meaning._outputs = term, read_graph(term, sorts) if sorts else None, outputs
        return meaning

    @property
    def output(self) -> str | None:
        """What the grammar's `output` block makes of it."""
        return write_output(self.root, self._outputs) if self.root and self._outputs else None

    @property
    def _identity(self) -> object:
        return str(self) if self.root else shape(self._term)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Meaning) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __str__(self) -> str:
        return write_graph(self.root) if self.root else write_term(self._term)

    def __repr__(self) -> str:
        return f"<Meaning {self}>"


@dataclass(frozen=True, eq=False, repr=False)
class Tree(Displayed):
    """A constituent over the words from `start` up to `end`. A child is a tree, or a word as it was typed."""

    category: str
    children: tuple["Tree | str", ...]
    start: int
    end: int
    features: Mapping[str, str] = field(default_factory=dict)
    rule: str = ""
    """The name of the rule and subrule that built it, where they have one."""
    index: int | None = None
    """The same number on a moved constituent and on its trace."""
    filler: "Tree | None" = None
    """On a trace, the moved constituent that it stands for."""
    wants: tuple[str, ...] = ()
    """In the analysis of an unfinished sentence, what may come next in this constituent."""
    _analysis: Any = None
    """What the runtime knows about it, for the workbench."""
    _term: Term | None = None
    _limits: Limits = DEFAULT_LIMITS
    _interpret: Callable[[Term], Meaning] = Meaning
    _template: Template | None = None
    _role: str = ""

    @cached_property
    def meaning(self) -> Meaning | None:
        """In a grammar with RMRS, that without its scope."""
        term = self.rmrs._term() if self.rmrs else self._term
        return None if term is None else self._interpret(term)

    @cached_property
    def rmrs(self) -> Rmrs | None:
        return Rmrs(self._facts(), words=self.words) if self._template else None

    def _facts(self) -> Iterator[Fact]:
        """From the top down and from left to right."""
        trees, fillers = [tree for tree in self.subtrees() if tree._analysis], dict[int, int]()
        numbers = {id(tree): number for number, tree in enumerate(trees)}
        for number, tree in enumerate(trees):
            if tree.index is not None and fillers.setdefault(tree.index, number) != number:
                yield from same_hook(fillers[tree.index], MOTHER, number)
            if tree._template:
                yield from tree._template.own(number, tree.start - self.start)
                daughters = (child for child in tree.children if isinstance(child, Tree) and child._analysis)
                for at, child in enumerate(daughters):
                    yield from tree._template.for_daughter(
                        number, child._role or child.category, numbers[id(child)], at == 0
                    )

    @property
    def label(self) -> str:
        """The category, with the index if there is one: `Fin#1`."""
        return self.category if self.index is None else f"{self.category}#{self.index}"

    @property
    def is_trace(self) -> bool:
        return self.filler is not None

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(part for part, _ in self.walk() if isinstance(part, str))

    def subtrees(self) -> Iterator["Tree"]:
        """This tree and all inside it, from left to right, mothers first."""
        return (part for part, entering in self.walk() if entering and isinstance(part, Tree))

    def walk(self) -> Iterator[tuple["Tree | str", bool]]:
        """Each tree with True on the way in and False on the way out, and each word once, with True."""
        pending: list[tuple[Tree | str, bool]] = [(self, True)]
        while pending:
            part, entering = pending.pop()
            yield part, entering
            if entering and isinstance(part, Tree):
                pending.append((part, False))
                pending += ((child, True) for child in reversed(part.children))

    def to_nltk(self) -> Any:
        """An `nltk.Tree` with the same labels and words."""
        try:
            import nltk
        except ModuleNotFoundError:
            raise UsageError(Diagnostic("no-nltk", "NLTK is not installed", hint="pip install nltk")) from None
        above: list[list[Any]] = [[]]
        for part, entering in self.walk():
            if isinstance(part, str):
                above[-1].append(part)
            elif entering:
                above.append([])
            else:
                above[-2].append(nltk.Tree(part.label, above.pop()))
        return above[0][0]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and self._outline() == other._outline()

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        pieces = []
        for part, entering in self.walk():
            if isinstance(part, str):
                pieces.append(" " + leaf_text(part))
            else:
                pieces.append(f" ({bracket_label(part)}" if entering else ")")
        return "".join(pieces)[1:]

    def __repr__(self) -> str:
        return f"<Tree {self}>"

    def _outline(self) -> tuple[object, ...]:
        return str(self), [(tree.rule, tree.features) for tree in self.subtrees()]


def bracket_label(tree: Tree) -> str:
    """In a bracketed tree, the parentheses within a category are braces."""
    return tree.label.replace("(", "{").replace(")", "}")


def leaf_text(word: str) -> str:
    """A word as it stands in a bracketed tree: in quotes if it holds a bracket or a quote."""
    return quoted(word) if any(char in word for char in '()"') else word


class Repair(NamedTuple):
    operation: str
    position: int
    word: str | None
    category: str | None
    """What the word stands in for, or what is missing."""

    def __str__(self) -> str:
        parts = self.operation, self.word and repr(self.word), self.word and self.category and "as", self.category
        return " ".join(filter(None, parts))


class Referring(Protocol):
    """What a meaning refers to in a scene."""

    @property
    def status(self) -> str: ...

    @property
    def referents(self) -> tuple[str, ...]: ...

    @property
    def phrases(self) -> Sequence[Any]: ...


@dataclass(frozen=True, slots=True)
class Reading(Displayed):
    tree: Tree
    score: float
    """The natural logarithm of the product of its weights."""
    resolution: Referring | None = None
    operations: tuple[Repair, ...] = ()
    """What had to be assumed about the input."""

    _chose_its_words: ClassVar[bool] = False

    @property
    def words(self) -> tuple[str, ...]:
        return self.tree.words

    @property
    def rmrs(self) -> Rmrs | None:
        return self.tree.rmrs

    @property
    def output(self) -> str | None:
        return self.meaning.output if self.meaning else None

    @property
    def meaning(self) -> Meaning | None:
        return self.tree.meaning
