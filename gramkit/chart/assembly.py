"""Puts trees and their meanings together, for any parser that can tell its analyses from left to right."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from gramkit.chart.decorator import Decorator, LastWords
from gramkit.chart.labels import Analysis
from gramkit.meaning.terms import Term
from gramkit.model.helpers import is_helper
from gramkit.readings import Repair, Tree
from gramkit.rmrs.templates import Template


class Child(NamedTuple):
    role: str
    part: Tree | str


class Assembler:
    """Builds one tree, and plays the shelf again to pair each trace with its filler."""

    def __init__(self, decorator: Decorator, words_before: Sequence[str] = ()) -> None:
        self._decorator = decorator
        self._tables = decorator.tables
        self.words = list(words_before)
        self._shelf: list[Tree] = []
        self._indices = count(1)
        self._fresh_names = count(1)
        self._operations: list[Repair] = []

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
        if analysis.production and analysis.production.origin == "relaxation":
            self._operations.append(_relaxation(tree, children))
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
            category,
            _spliced(children),
            start,
            end,
            features,
            rule,
            _analysis=analysis,
            _term=term,
            _limits=limits,
            _interpret=self._decorator.interpret,
        )

    def operations(self) -> tuple[Repair, ...]:
        return tuple(sorted(self._operations, key=lambda each: each.position))

    def note_correction(self, analysis: Analysis) -> None:
        """Of the word just read."""
        if analysis.correction:
            name, meant = analysis.correction
            self._operations.append(Repair(name, len(self.words) - 1, self.words[-1], f'"{meant}"'))

    def _meaning(self, analysis: Analysis, children: list[Child], start: int) -> Term | None:
        daughters = [
            (role, part.category, part._term) for role, part in children if isinstance(part, Tree) and part._analysis
        ]
        return self._decorator.meaning(analysis, daughters, LastWords(self.words, start), start, self._fresh_names)


def _relaxation(tree: Tree, children: list[Child]) -> Repair:
    """With the words that it passes over, or with the category that it supplies or accepts."""
    parts = [part for role, part in children if role != "kept" and isinstance(part, Tree)]
    if tree.rule in ("missing", "fragment"):
        return Repair(tree.rule, tree.start, None, (parts[0] if parts else tree).category)
    return Repair(tree.rule, parts[0].start, " ".join(word for part in parts for word in part.words), None)


def _spliced(children: list[Tree | str]) -> tuple[Tree | str, ...]:
    """A helper gives way to its own children."""
    shown: list[Tree | str] = []
    for child in children:
        shown += child.children if isinstance(child, Tree) and is_helper(child.category) else (child,)
    return tuple(shown)
