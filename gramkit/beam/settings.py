"""How the beam parser searches."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gramkit.diagnostics import Diagnostic, UsageError, listing

STRATEGIES = ("cif", "spi", "ef", "js")


@dataclass(frozen=True, slots=True, kw_only=True)
class Beam:
    strategy: str = "cif"
    """`spi` and `cif` degrade what fails to refer. `ef` and `cif` prefer a unique referent among the best five."""
    factor: float = 0.01
    """0 opens the beam wide."""
    degradation: float = 0.001
    robust: bool = True
    """Whether words may be inserted, deleted, repaired and tagged."""
    left_recursion: int = 8
    """How often rules may recur between two words."""
    tags: Mapping[str, str] = field(default_factory=dict)
    """Categories for words that the grammar lacks."""

    def __post_init__(self) -> None:
        for holds, message in (
            (self.strategy in STRATEGIES, f"the strategy is {listing(STRATEGIES)}, not {self.strategy!r}"),
            (0 <= self.factor <= 1, "the beam factor lies between 0 and 1"),
            (0 < self.degradation <= 1, "the degradation lies above 0, and at most at 1"),
            (self.left_recursion >= 0, "the bound on left recursion cannot be negative"),
        ):
            if not holds:
                raise UsageError(Diagnostic("bad-option", message))
