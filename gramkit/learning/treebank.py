"""Reads bracketed trees, and finds the derivations of the grammar that have those trees."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from gramkit.chart.engine import Engine
from gramkit.chart.forest import NOTHING, Constituent, Either, Item, any_of
from gramkit.chart.labels import Analysis, Label, State
from gramkit.diagnostics import FileError
from gramkit.recursion import Recursive, run
from gramkit.source import Source, Span

_TOKEN = re.compile(r'^\s*#.*|[()]|"(?:\\.|[^"\\\n])*"(?=[\s)])|[^\s()]+', re.MULTILINE)


class Bracket(NamedTuple):
    label: str
    children: list["Bracket | str"]
    span: Span


def read_trees(source: Source) -> Iterator[Bracket]:
    """As gramkit prints them, or as in the Penn Treebank, where a tree may have a nameless bracket around it."""
    stack: list[Bracket] = []
    for match in (each for each in _TOKEN.finditer(source.text) if not each[0].lstrip().startswith("#") or stack):
        text, span = match[0].strip(), Span(source, *match.span())
        if text == "(":
            stack.append(Bracket("", [], span))
        elif not stack:
            raise FileError(
                span.fault("bad-tree", f"{text!r} stands outside any tree", "a tree is (S (NP he) (VP runs))")
            )
        elif text == ")":
            done = stack.pop()
            done = (
                done.children[0]
                if not done.label and len(done.children) == 1 and isinstance(done.children[0], Bracket)
                else done
            )
            if stack:
                stack[-1].children.append(done)
            else:
                yield done
        elif stack[-1].label or stack[-1].children:
            stack[-1].children.append(
                re.sub(r"\\(.)", r"\1", text[1:-1]) if len(text) > 2 and text[0] == text[-1] == '"' else text
            )
        else:
            stack[-1] = Bracket(text, [], span)
    if stack:
        raise FileError(stack[0].span.fault("bad-tree", "this tree is never closed", "add the missing ')'"))


class Matcher:
    """Runs the automaton along one tree."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._automaton = engine.automaton
        self._fillers: dict[Label, None] = {}

    def forest(self, tree: Bracket) -> Either:
        found = run(self._constituents(tree))
        return any_of([each for each in found if not each.label.taken])

    def _constituents(self, tree: Bracket) -> Recursive[list[Constituent[None]]]:
        category, _, index = tree.label.replace("{", "(").replace("}", ")").partition("#")
        categories, automaton = self._engine.tables.categories, self._automaton
        ways: list[tuple[Any, Analysis]] = []
        if len(tree.children) == 1 and isinstance(word := tree.children[0], str):
            ways += ((NOTHING, each) for each in self._engine.lexicon.token(word).analyses if each.production)
        if index and not tree.children:
            traces = (automaton.label(each.symbol, each.features, each.shared, (each,)) for each in self._fillers)
            ways += ((NOTHING, Analysis(trace, None, 0.0)) for trace in traces)
        items = {automaton.root: Item(automaton.root, None, [])}
        for child in tree.children:
            items = self._read(
                items, self._word(child) if isinstance(child, str) else (yield self._constituents(child))
            )
        ways += ((item, analysis) for item in items.values() for analysis in automaton.analyses(item.state))
        found: dict[Label, Constituent[None]] = {}
        for source, analysis in (way for way in ways if categories[way[1].label.symbol] == category):
            found.setdefault(analysis.label, Constituent(analysis.label, None, [])).ways.append((source, analysis))
        if not found:
            daughters = " ".join(repr(child) if isinstance(child, str) else child.label for child in tree.children)
            message = f"the grammar cannot build {tree.label!r} from {daughters or 'nothing'} here"
            raise FileError(tree.span.fault("bad-tree", message, "'gramkit why' says what stops the sentence"))
        return list(found.values())

    def _word(self, word: str) -> list[Constituent[None]]:
        analyses = (each for each in self._engine.lexicon.token(word).analyses if each.production is None)
        return [Constituent(each.label, None, [(NOTHING, each)]) for each in analyses]

    def _read(self, items: dict[State, Item[None]], daughters: list[Constituent[None]]) -> dict[State, Item[None]]:
        after: dict[State, Item[None]] = {}
        for item, daughter in ((item, daughter) for item in items.values() for daughter in daughters):
            for state in self._automaton.advance(item.state, daughter.label):
                after.setdefault(state, Item(state, None, [])).ways.append((item, daughter))
                self._fillers.update(dict.fromkeys(state.shelf))
        return after
