"""The text that a grammar gives for a concept."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from gramkit.features.values import Data


class Gap(Data, frozen=True, tag=1):
    """For a relation's dependents, or `by_number` for their numbers. `name` and `id` are the node's own."""

    name: str
    by_number: bool


class Optional(Data, frozen=True, tag=2):
    """Left out if one of its gaps stays empty."""

    pieces: tuple["Piece", ...]


Piece: TypeAlias = str | Gap | Optional


def gaps_in(pieces: Sequence[Piece]) -> Iterator[Gap]:
    for piece in pieces:
        yield from gaps_in(piece.pieces) if isinstance(piece, Optional) else [piece] if isinstance(piece, Gap) else []
