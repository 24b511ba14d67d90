"""The text that a grammar gives for a concept."""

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
