"""How a lattice is parsed, and in what context."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from gramkit.advice.protocol import Advisor
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.speech.model import LinearModel

WIDTH = 120


@dataclass(frozen=True, slots=True, kw_only=True)
class Speech:
    width: int | None = WIDTH
    """The analyses that are kept at each step. None keeps all."""
    model: LinearModel | None = None
    """By default the one that comes with a bundled grammar, or else an untrained one."""
    first: bool = False
    """Of an n-best list, take the first hypothesis that parses."""
    activated: Collection[str] = ()
    """Words that the context makes likely."""
    expected: Collection[str] = ()
    """The dialogue moves that would fit."""
    advisors: Sequence[Advisor] = ()

    def __post_init__(self) -> None:
        for holds, message in (
            (self.width is None or self.width > 0, "the width must be above 0, or None"),
            (self.model is None or isinstance(self.model, LinearModel), "get a model from load_model or train_model"),
            (str not in (type(self.activated), type(self.expected)), "give a list of words or moves, not one string"),
        ):
            if not holds:
                raise UsageError(Diagnostic("bad-option", message))
