"""How advice is used."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gramkit.advice.protocol import Advisor
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.readings import Reading

SUBVERSIONS = ("heuristic", "chart")


@dataclass(frozen=True, slots=True)
class Advised:
    advisors: Sequence[Advisor] = ()
    subversion: str = field(default="heuristic", kw_only=True)
    """`heuristic` changes what is kept, and `chart` the scores."""
    interpolation: float = field(default=0.2, kw_only=True)
    probabilities: Mapping[tuple[str, str], float] = field(default_factory=dict, kw_only=True)
    """By verdict and kind of phrase. They replace the advisors' own."""
    limit: int | None = field(default=None, kw_only=True)
    """Constituents to build."""
    width: int = field(default=12, kw_only=True)
    """How many analyses of one constituent the advisors see."""

    def __post_init__(self) -> None:
        for holds, message in (
            (all(callable(getattr(each, "advise", None)) for each in self.advisors), "an advisor needs advise(phrase)"),
            (self.subversion in SUBVERSIONS, f"the subversion is heuristic or chart, not {self.subversion!r}"),
            (0 <= self.interpolation <= 1, "the interpolation lies between 0 and 1"),
            (self.width > 0 and (self.limit is None or self.limit > 0), "the width and the limit must be above 0"),
        ):
            if not holds:
                raise UsageError(Diagnostic("bad-option", message))

    def remember(self, reading: Reading) -> None:
        """Tells the advisors that have a memory which reading was taken."""
        for advisor in self.advisors:
            if remember := getattr(advisor, "remember", None):
                remember(reading)
