"""How much input gramkit takes before it refuses, so that nothing hangs or exhausts memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields

from gramkit.diagnostics import Diagnostic, LimitError, Location, UsageError

# Feature structures and expressions are walked by recursion, on Python's own stack.
DEEPEST_NESTING = 200


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    file_size: int = 100_000_000
    """Bytes in one file."""
    nesting: int = 100
    """Levels in an expression or a feature value, and items in a list feature or on the shelf."""
    word_forms: int = 2_000_000
    """Word forms in a grammar, after templates are applied."""
    combinations: int = 100_000
    """Combinations of one feature's values."""
    words: int = 10_000
    """Words in a sentence."""
    lattice: int = 1_000_000
    """Links in a lattice."""
    chart: int = 5_000_000
    """Ways to build something, in the chart of one sentence."""
    reductions: int = 1_000_000
    """Steps to reduce one meaning."""
    pattern_time: float = 1.0
    """Seconds to match one pattern against one word."""
    export: int = 200_000
    """Rules at any stage of an export."""
    query_size: int = 20_000
    """Steps to turn one meaning into SQL."""
    query_time: float = 10.0
    """Seconds for one query."""
    rows: int = 10_000
    """Values in an answer."""

    def __post_init__(self) -> None:
        for field in fields(self):
            if not 0 < getattr(self, field.name) < float("inf"):
                raise UsageError(Diagnostic("bad-limit", f"the limit '{field.name}' must be a number above 0"))
        if self.nesting > DEEPEST_NESTING:
            raise UsageError(Diagnostic("bad-limit", f"the limit 'nesting' cannot go above {DEEPEST_NESTING}"))

    def exceeded(self, name: str, what: str, location: Location | None = None) -> LimitError:
        flag = name.replace("_", "-")
        message = f"{what}: the limit '{flag}' is {getattr(self, name):,}"
        hint = f"raise it with --limit {flag}=N, or Limits({name}=N) in Python"
        return LimitError(Diagnostic("limit", message, location, hint))

    @contextmanager
    def guarding_the_stack(self) -> Iterator[None]:
        """Several things that are each within the nesting limit can still add up, as templates in templates do."""
        try:
            yield
        except RecursionError:
            message = "something is nested more deeply than Python's stack allows"
            raise LimitError(Diagnostic("limit", message, hint="raise that with sys.setrecursionlimit")) from None


DEFAULT_LIMITS = Limits()
