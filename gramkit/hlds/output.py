"""Writes a graph in the text that the grammar's `output` block gives for its concepts."""

import re
from collections.abc import Mapping, Sequence

from gramkit.hlds.nodes import Node
from gramkit.tables.outputs import Gap, Optional, Piece, gaps_in


def write_output(root: Node, rules: Mapping[str, Sequence[Piece]]) -> str:
    return re.sub(r" (?= |\))|(?<=\() ", "", _Writer(root, rules).node(root, frozenset())).strip()


class _Writer:
    def __init__(self, root: Node, rules: Mapping[str, Sequence[Piece]]) -> None:
        self._rules = rules
        cited = (
            each
            for node in root.walk()
            for gap in gaps_in(self._rule(node))
            if gap.by_number
            for each in node.dependents(gap.name)
        )
        in_order = sorted(dict.fromkeys(cited), key=lambda node: node.word)
        self._numbers = {node: str(number) for number, node in enumerate(in_order, 1)}

    def node(self, node: Node, above: frozenset[Node]) -> str:
        return "" if node in above else "".join(self._piece(each, node, above | {node}) for each in self._rule(node))

    def _rule(self, node: Node) -> Sequence[Piece]:
        """That of the nearest concept that has one."""
        return next((self._rules[kind] for kind in node.kinds if kind in self._rules), (node.proposition,))

    def _piece(self, piece: Piece, node: Node, above: frozenset[Node]) -> str:
        if isinstance(piece, str):
            return piece
        if isinstance(piece, Optional):
            texts = [self._piece(each, node, above) for each in piece.pieces]
            is_whole = all(text for text, each in zip(texts, piece.pieces, strict=True) if isinstance(each, Gap))
            return "".join(texts) * is_whole
        if piece.name in ("name", "id"):
            return node.proposition if piece.name == "name" else self._numbers.get(node, "")
        values = [value for name, value in node.relations if name == piece.name]
        values.sort(key=lambda value: value.word if isinstance(value, Node) else 0)
        if piece.by_number:
            return " ".join(self._numbers[value] for value in values if isinstance(value, Node))
        return " ".join(self.node(value, above) if isinstance(value, Node) else str(value) for value in values)
