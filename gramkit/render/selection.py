"""Which features made one reading of a lattice beat another."""

from collections.abc import Iterator, Sequence
from typing import Any

from gramkit.speech.results import LatticeReading

CONTRASTED = 3
_MOST_FEATURES = 8


def contrast_lines(readings: Sequence[LatticeReading]) -> Iterator[str]:
    """The first against each of the others."""
    if len(readings) == 1:
        yield f"only one reading: {' '.join(readings[0].words)}"
    for number, other in enumerate(readings[1:], 2):
        best, reasons = readings[0], readings[0].over(other)
        yield from [""] * (number > 2)
        yield f"reading 1 beats reading {number} by {best.score - other.score:.2f}"
        yield from (f"  {at}: {' '.join(each.words)}" for at, each in ((1, best), (number, other)))
        for name, gain in list(reasons.items())[:_MOST_FEATURES]:
            values = " against ".join(f"{round(each.features.get(name, 0), 2):g}" for each in (best, other))
            yield f"  {gain:+7.2f}  {name} ({values})"
        if rest := list(reasons.values())[_MOST_FEATURES:]:
            yield f"  {sum(rest):+7.2f}  {len(rest)} more"


def contrast_objects(readings: Sequence[LatticeReading]) -> list[dict[str, Any]]:
    return [{"words": other.words, "features": readings[0].over(other)} for other in readings[1:]]
