"""All that an advisor sees and says."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from gramkit.readings import Meaning, Tree

if TYPE_CHECKING:
    from concurrent.futures import Future

HOPELESS = 0.01
LEAST_PROBABILITY = 1e-12


@dataclass(frozen=True, eq=False)
class Phrase:
    """One analysis of some words."""

    category: str
    start: int
    words: tuple[str, ...]
    features: Mapping[str, str]
    meaning: Meaning | None
    _build: Callable[[], Tree] = field(repr=False)

    @property
    def end(self) -> int:
        return self.start + len(self.words)

    @cached_property
    def tree(self) -> Tree:
        return self._build()

    @cached_property
    def kind(self) -> str:
        """Such as "definite singular": what its features, or those of its meaning, say of that."""
        root = self.meaning.root if self.meaning else None
        said = {word for value in self.features.values() if "|" not in value for word in value.split(" & ")}
        said |= {*root.kinds, *(value for _, value in root.relations if isinstance(value, str))} if root else set()
        return " ".join(name for name, values in _KINDS.items() if said & values)


_KINDS = {
    "pronoun": {"pronoun"},
    "definite": {"definite", "def"},
    "indefinite": {"indefinite", "indef"},
    "singular": {"singular", "sg"},
    "plural": {"plural", "pl"},
}


@dataclass(frozen=True, slots=True)
class Advice:
    verdict: str
    """The class that the phrase falls into, such as "unique"."""
    probability: float | None = None
    """That the phrase is part of the right reading. None says nothing about that."""
    referents: Sequence[str] = ()
    replacements: Sequence[Tree] = ()
    """Phrases that this one may stand for, the likeliest first."""


class Advisor(Protocol):
    def advise(self, phrase: Phrase) -> "Advice | Future[Advice | None] | None":
        """None is no opinion. With a future, the parser goes on, and takes the advice in once it is there."""
