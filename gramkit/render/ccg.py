"""A derivation in the usual layout of CCG: the words on top, and under each rule its result."""

from typing import NamedTuple

from gramkit.readings import Tree
from gramkit.tables.combinators import COMBINATORS

_GAP = 2


class _Block(NamedTuple):
    lines: list[str]
    width: int


def is_categorial(tree: Tree) -> bool:
    return any(each.rule in COMBINATORS for each in tree.subtrees())


def derivation_lines(tree: Tree) -> list[str]:
    return [line.rstrip() for line in _block(tree).lines]


def _block(part: Tree | str) -> _Block:
    if isinstance(part, str):
        return _Block([part], len(part))
    below = _side_by_side([_block(child) for child in _shown_children(part)] or [_Block(["∅"], 1)])
    width = max(below.width, len(part.label), len(part.rule) + 2 if part.rule else 0)
    rule = part.rule.rjust(width, "-")
    return _Block([line.center(width) for line in (*below.lines, rule, part.label)], width)


def _shown_children(tree: Tree) -> tuple[Tree | str, ...]:
    """A family only leads from a word to its category."""
    only = tree.children[0] if len(tree.children) == 1 else None
    is_family = (
        isinstance(only, Tree) and not (tree.rule or only.rule) and all(isinstance(each, str) for each in only.children)
    )
    if is_family or all(isinstance(each, str) for each in tree.children):
        return (" ".join(tree.words),) if tree.words else ()
    return tree.children


def _side_by_side(blocks: list[_Block]) -> _Block:
    height = max(len(block.lines) for block in blocks)
    columns = [[*block.lines, *[" " * block.width] * (height - len(block.lines))] for block in blocks]
    return _Block(
        [(" " * _GAP).join(row) for row in zip(*columns, strict=True)],
        sum(block.width + _GAP for block in blocks) - _GAP,
    )
