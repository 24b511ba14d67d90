"""Moves through a sentence a word at a time, and looks at everything that the chart has built."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from gramkit.api.grammar import Grammar
from gramkit.chart.forest import Constituent, any_of
from gramkit.chart.ranking import Ranking
from gramkit.chart.trees import TreeBuilder
from gramkit.meaning.notation import write_term
from gramkit.meaning.stepping import rebuilt, steps
from gramkit.model.helpers import is_helper
from gramkit.readings import Tree
from gramkit.workbench.anatomy import find_rule

_MOST_STEPS = 200


class Debugger:
    def __init__(self, grammar: Grammar, text: str, *, start: str | None = None) -> None:
        self._grammar = grammar
        self._parser = grammar.parser(start=start)
        self.words = tuple(grammar._engine.tokenize(text))

    @property
    def position(self) -> int:
        """How many words are read."""
        return len(self._parser.words)

    def step(self, words: int = 1) -> None:
        """Forward, or back for a negative number. It stops at either end."""
        target = max(0, min(len(self.words), self.position + words))
        while self.position > target:
            self._parser.revoke()
        while self.position < target:
            self._parser.add(self.words[self.position])

    def run_to(self, *breakpoints: str) -> list[Tree]:
        """Go on until a word completes one of these categories or rules, and give what it completed."""
        while self.position < len(self.words):
            self.step()
            if found := [tree for name in breakpoints for tree in self.constituents(name)]:
                return found
        return []

    def constituents(self, only: str | None = None) -> list[Tree]:
        """All that end at the last word read, in a reading or not, each in its best form. Short ones come first."""
        categories = self._grammar._compiled.tables.categories
        shown = {symbol for symbol, name in enumerate(categories) if not is_helper(name)}
        found: list[Constituent[Any]] = [
            each for each in self._parser._column.constituents if each.label.symbol in shown
        ]
        if only in categories:
            found = [each for each in found if categories[each.label.symbol] == only]
        elif only:
            wanted = {id(body.production) for body in find_rule(self._grammar, only)}
            ways = ((each, [way for way in each.ways if id(way[1].production) in wanted]) for each in found)
            found = [Constituent(each.label, each.origin, own) for each, own in ways if own]
        found.sort(key=lambda each: -each.origin.position)
        ranking, decorator = Ranking(any_of(found)), self._parser._engine.decorator
        return [TreeBuilder(decorator, ranking, self.words[: each.origin.position]).complete(each, 0) for each in found]


def reduction(tree: Tree) -> Iterator[str]:
    """From the meaning of a tree's rule, with those of its daughters put in, step by step to the result."""
    while (
        len(below := [child for child in tree.children if isinstance(child, Tree)]) == 1
        and below[0]._term is tree._term
    ):
        tree = below[0]
    if tree._term is None or tree.meaning is None:
        return
    known = {id(child._term): child.meaning._term for child in below if child.meaning}
    last = ""
    with tree._limits.guarding_the_stack():
        for term in islice(steps(rebuilt(tree._term, lambda part, _: known.get(id(part)))), _MOST_STEPS):
            yield (last := write_term(term))
    if last != str(tree.meaning):  # lists are joined last, and a long reduction is cut short
        yield str(tree.meaning)
