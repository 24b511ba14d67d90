"""The tree of a derivation, finished or not. A robust operation shows as the name of a rule."""

from dataclasses import replace
from typing import NamedTuple

from gramkit.beam.derivations import Close, Derivation, Insert, Leaf, Open
from gramkit.beam.rules import Want
from gramkit.chart.assembly import Assembler, Child
from gramkit.chart.decorator import Decorator
from gramkit.chart.labels import Analysis
from gramkit.readings import Tree


class _Unclosed(NamedTuple):
    want: Want | None
    start: int
    moved_as: int | None
    children: list[Child]


def tree_of(derivation: Derivation, decorator: Decorator) -> Tree | None:
    """None as long as every word has been skipped."""
    assembler, stack = Assembler(decorator), [_Unclosed(None, 0, None, [])]

    def attach(want: Want, part: Tree | str, index: int | None) -> None:
        stack[-1].children.append(assembler.child(want.role, part, index))

    for action in derivation.actions():
        match action:
            case Open(want):
                stack.append(_Unclosed(want, len(assembler.words), assembler.new_index(want.moved), []))
            case Leaf(want):
                index = assembler.new_index(want.moved)
                attach(want, _leaf(assembler, action), index)
            case Close(analysis):
                closed, start, index, children = stack.pop()
                assert closed is not None
                attach(closed, assembler.constituent(analysis, children, start), index)
            case Insert(text):
                stack[-1].children.append(Child("", assembler.inserted(text)))
    inner: Tree | None = None
    for frame in derivation.frames():
        if frame.position:
            _, start, _, children = stack.pop()
            parts = [child.part for child in children] + [inner] * bool(inner)
            wants = (
                (inner.category,) if inner else tuple(decorator.symbols[want.symbol] for want in frame.position.wants)
            )
            tree = assembler.tree(
                Analysis(decorator.bare_label(frame.position.mother), None, 0.0), list(filter(None, parts)), start
            )
            inner = replace(tree, wants=tuple(dict.fromkeys(wants)))
    return _with_outer_words([child.part for child in stack[0].children] + ([inner] if inner else []))


def _leaf(assembler: Assembler, leaf: Leaf) -> Tree | str:
    if leaf.analysis.label.taken:
        return assembler.trace(leaf.analysis)
    start = len(assembler.words)
    if leaf.analysis.production is None and leaf.operation:  # in the place of a word that stands in a rule
        return assembler.inserted(leaf.text, leaf.operation)
    words = [] if leaf.text is None else [Child("", assembler.word(leaf.text))]
    return assembler.constituent(leaf.analysis, words, start) if leaf.analysis.production else words[0].part


def _with_outer_words(parts: list[Tree | str]) -> Tree | None:
    """Words that were skipped before or after the sentence go into it."""
    trees = [part for part in parts if isinstance(part, Tree)]
    at = next((at for at, tree in enumerate(trees) if tree._analysis), None)
    if at is None:
        return None
    return replace(trees[at], children=(*trees[:at], *trees[at].children, *trees[at + 1 :]), start=0, end=trees[-1].end)
