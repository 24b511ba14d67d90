"""Puts trees and their meanings together, for any parser that can tell its analyses from left to right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import NamedTuple

from gramkit.chart.automaton import Automaton
from gramkit.chart.labels import Analysis, Label, State
from gramkit.features.display import FeatureWriter
from gramkit.features.values import Value
from gramkit.meaning.reduction import fill, select
from gramkit.meaning.terms import WHOLE_TEXT, Constant, Hole, Term, datum
from gramkit.model.helpers import is_helper, owner_of
from gramkit.readings import Tree
from gramkit.rmrs.catalogue import Catalogue
from gramkit.rmrs.templates import Template
from gramkit.tables.bodies import Body, bodies
from gramkit.tables.macros import expand_macros
from gramkit.tables.tables import ROOT


class Child(NamedTuple):
    role: str
    part: Tree | str


class Decorator:
    """Says in the grammar's own terms what labels and states hold."""

    def __init__(self, automaton: Automaton) -> None:
        self.tables = automaton.tables
        self.limits = automaton.limits
        self.macros = expand_macros(self.tables.macros)
        self.bare_label = automaton.label
        has_rmrs = self.tables.options["meanings"] == "rmrs"
        self.catalogue = Catalogue(self.tables, self.limits, self.macros, self.constant) if has_rmrs else None
        self._domains = automaton.domains
        self._features: dict[Label, dict[str, str]] = {}
        names = (f"part of {owner_of(name)}" if is_helper(name) else name for name in self.tables.categories)
        self.symbols = [*names, *(f'"{word}"' for _, word in sorted(self.tables.rule_words.values()))]

    def features(self, label: Label) -> dict[str, str]:
        if label not in self._features:
            self._features[label] = FeatureWriter(self._domains, dict(label.shared)).features(label.features)
        return self._features[label].copy()

    def constant(self, value: Value) -> Constant:
        return Constant(FeatureWriter(self._domains, {}).value(value))

    def wants(self, state: State) -> tuple[str, ...]:
        """In the place of a helper stands what it can begin with."""
        wanted = [symbol for symbol, _ in state.wants]
        for symbol in wanted:
            if self._is_helper(symbol):
                wanted += (first for first in self._openings(symbol) if first not in wanted)
        return tuple(self.symbols[symbol] for symbol in wanted if not self._is_helper(symbol))

    def _is_helper(self, symbol: int) -> bool:
        return symbol < len(self.tables.categories) and is_helper(self.tables.categories[symbol])

    def _openings(self, helper: int) -> Iterator[int]:
        return (arc.symbol for body in self._bodies[helper] for arc in body.arcs if arc.source == ROOT)

    @cached_property
    def _bodies(self) -> list[list[Body]]:
        by_mother: list[list[Body]] = [[] for _ in self.tables.categories]
        for body in bodies(self.tables):
            by_mother[body.production.mother].append(body)
        return by_mother


class Assembler:
    """Builds one tree, and plays the shelf again to pair each trace with its filler."""

    def __init__(self, decorator: Decorator, words_before: Sequence[str] = ()) -> None:
        self._decorator = decorator
        self._tables = decorator.tables
        self.words = list(words_before)
        self._shelf: list[Tree] = []
        self._indices = count(1)
        self._fresh_names = count(1)

    def word(self, text: str) -> str:
        self.words.append(text)
        return text

    def inserted(self, text: str | None, operation: str = "inserted") -> Tree:
        """A word that belongs to no category, or the lack of one."""
        start = len(self.words)
        return Tree(operation, () if text is None else (self.word(text),), start, len(self.words))

    def new_index(self, is_moved: bool) -> int | None:
        """Ask before the daughter is built, so that the numbers go from left to right."""
        return next(self._indices) if is_moved else None

    def child(self, role: str, part: Tree | str, index: int | None) -> Child:
        if isinstance(part, Tree) and (index or (role and self._decorator.catalogue)):
            part = replace(part, index=index or part.index, _role=role)
            self._shelf += [part] * bool(index)
        return Child(role, part)

    def constituent(self, analysis: Analysis, children: list[Child], start: int) -> Tree:
        tree = self.tree(analysis, [child.part for child in children], start, self._meaning(analysis, children, start))
        if (catalogue := self._decorator.catalogue) and analysis.production:
            text = "" if analysis.production.rule else " ".join(self.words[start:])
            is_missing = not (text or analysis.production.rule)
            return replace(
                tree,
                _template=Template() if is_missing else catalogue.template(analysis.production, analysis.values, text),
            )
        return tree

    def trace(self, analysis: Analysis) -> Tree:
        trace = self.tree(analysis, [], len(self.words))
        latest = max((at for at, tree in enumerate(self._shelf) if tree.category == trace.category), default=None)
        if latest is None:  # in a fragment, the filler may be outside
            return trace
        filler = self._shelf.pop(latest)
        return replace(trace, filler=filler, index=filler.index, _term=filler._term)

    def tree(self, analysis: Analysis, children: list[Tree | str], start: int, term: Term | None = None) -> Tree:
        label, rule = analysis.label, analysis.production.name if analysis.production else ""
        category, features = self._tables.categories[label.symbol], self._decorator.features(label)
        end, limits = len(self.words), self._decorator.limits
        return Tree(
            category, _spliced(children), start, end, features, rule, _analysis=analysis, _term=term, _limits=limits
        )

    def _meaning(self, analysis: Analysis, children: list[Child], start: int) -> Term | None:
        assert analysis.production is not None
        daughters = [(role, part) for role, part in children if isinstance(part, Tree) and part._analysis]
        if analysis.production.meaning is None:
            return daughters[0][1]._term if len(daughters) == 1 else None
        by_name = {tree.category: tree for _, tree in daughters} | {
            role or tree.category: tree for role, tree in daughters
        }
        values = dict(analysis.values)
        fresh: dict[str, Term] = {}

        def filler(hole: Hole) -> Term | None:
            match hole.kind:
                case "daughter":
                    term = by_name[hole.name]._term
                    return term and select(term, hole.path, self._decorator.limits)
                case "each":  # only an RMRS has a use for these
                    return None
                case "macro":
                    return self._decorator.macros[hole.name]
                case "fresh":
                    if hole.name not in fresh:
                        fresh[hole.name] = Constant(f"{hole.name}{next(self._fresh_names)}")
                    return fresh[hole.name]
                case "capture":
                    text = values.get(hole.name, " ".join(self.words[start:]) if hole.name == WHOLE_TEXT else None)
                    return datum(str(text or ""))
                case "variable":
                    value = values.get(hole.name)
                    return None if value is None else self._decorator.constant(value)

        return fill(self._tables.meanings[analysis.production.meaning], filler)


def _spliced(children: list[Tree | str]) -> tuple[Tree | str, ...]:
    """A helper gives way to its own children."""
    shown: list[Tree | str] = []
    for child in children:
        shown += child.children if isinstance(child, Tree) and is_helper(child.category) else (child,)
    return tuple(shown)
