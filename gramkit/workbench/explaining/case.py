"""A sentence that does not parse, and what all ways to explain it share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from gramkit.api.grammar import Grammar
from gramkit.chart.engine import Engine
from gramkit.chart.parser import Chart
from gramkit.diagnostics import Location
from gramkit.model.helpers import is_helper, owner_of
from gramkit.readings import Tree
from gramkit.tables.code import Place
from gramkit.tables.combinators import COMBINATORS
from gramkit.tables.tables import Production
from gramkit.workbench.anatomy import Anatomy, anatomy_of
from gramkit.workbench.explaining.lenient import Lenient, Mode
from gramkit.workbench.explaining.skeleton import without_features

Kind = Literal[
    "unknown-word", "clash", "check", "network", "shelf", "boundary",
    "word-order", "wrong-word", "extra-word", "missing-words", "missing-rule", "ambiguity", "cycle",
    "matched", "blocked", "unmatched",
]  # fmt: skip

# The search for near misses is cut short by work done, not by time, so that its answer is always the same.
_MOST_WAYS = 40_000
_MOST_NEW_ANSWERS = 10_000


@dataclass(frozen=True, slots=True)
class Cause:
    kind: Kind
    message: str
    """A first line, and indented lines that give the evidence."""
    words: tuple[int, ...] = ()
    """The positions of the words to blame, from 0."""
    location: Location | None = None
    """The failing check or rule."""
    sources: tuple[Location, ...] = ()
    """The words and rules that the values came from."""
    repair: str | None = None
    """A sentence that parses, and differs in one word."""

    def with_repair(self, sentence: str, advice: str) -> "Cause":
        return replace(self, message=f"{self.message}\n  {advice}", repair=sentence)


class Case:
    def __init__(self, grammar: Grammar, words: Sequence[str], start: str | None) -> None:
        self.grammar = grammar
        self.words = words
        self.chart = grammar._chart(start)
        self.engine = self.chart.engine
        self.tables = self.engine.tables
        self.tokens = [self.engine.lexicon.token(word) for word in words]

    @cached_property
    def anatomy(self) -> Anatomy:
        return anatomy_of(self.grammar)

    def lenient(self, mode: Mode) -> tuple[Chart, Lenient]:
        """The engine's twin is kept with it, so that it too remembers its answers."""
        limits = replace(self.engine.limits, chart=_MOST_WAYS)
        twin = self.engine.twins.get(mode)
        if twin is None or twin.is_full:
            tables = without_features(self.tables) if mode == "skeleton" else self.tables
            lenient = Lenient(tables, limits, self.engine.automaton.prover, mode)
            twin = self.engine.twins[mode] = Engine(lenient.tables, limits, lenient)
        assert isinstance(twin.automaton, Lenient)
        twin.automaton.most_answers = twin.automaton.size + _MOST_NEW_ANSWERS
        return Chart(twin, self.chart.start), twin.automaton

    def location(self, place: Place) -> Location:
        return self.grammar._compiled.location(place)

    def text(self, place: Place) -> str:
        return self.grammar._compiled.text(place)

    def cite(self, place: Place) -> str:
        at = self.location(place)
        return f"{Path(at.file).name}:{at.line}"

    def is_shown(self, symbol: int) -> bool:
        """Whether this is a category that the author wrote."""
        return symbol < len(self.tables.categories) and not is_helper(self.tables.categories[symbol])

    def mother(self, production: Production) -> str:
        return owner_of(self.tables.categories[production.mother])

    def rule(self, production: Production, place: Place | None = None) -> str:
        """As in: rule S (office.gk:12), subrule subject-first"""
        name, subrule = production.name, ""
        if production.rule and production.rule != production.place:
            name, _, subrule = name.rpartition("/")
        rule = COMBINATORS.get(name) or f"rule {name or self.mother(production)}"
        rule += f" ({self.cite(place or production.rule or production.place)})"
        return f"{rule}, subrule {subrule}" if subrule else rule

    def phrase(self, start: int, end: int) -> str:
        """As in: "der Hund" (words 4-5)"""
        return f"{quote(self.words[start:end])} ({f'word {end}' if end - start == 1 else f'words {start + 1}-{end}'})"

    def constituent(self, tree: Tree) -> str:
        if tree.filler:
            return f"the shelved {self.constituent(tree.filler)}"
        if tree.start == tree.end:
            fillers = [word for each in tree.subtrees() if each.filler for word in each.filler.words]
            return f"the {tree.category} of {quote(fillers)}" if fillers else f"the empty {tree.category}"
        return self.phrase(tree.start, tree.end)


def a(category: str) -> str:
    """With its article: an NP, a Det, an Aux."""
    is_spelt_out = category[:2].isupper() or len(category) == 1
    return f"{'an' if category[0].upper() in ('AEFHILMNORSX' if is_spelt_out else 'AEIO') else 'a'} {category}"


def quote(words: Iterable[str]) -> str:
    shown = list(words)
    return '"' + " ".join(shown if len(shown) <= 9 else (*shown[:4], "…", *shown[-4:])) + '"'
