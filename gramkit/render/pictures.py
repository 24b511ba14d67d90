"""`draw`: the one way from a value to the text of a picture file."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from gramkit.chart.results import Result
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, listing
from gramkit.lattice import Lattice
from gramkit.readings import Meaning, Reading, Tree
from gramkit.render.lattice_svg import lattice_svg
from gramkit.render.net_files import net_dot, net_graphml
from gramkit.render.net_html import net_html
from gramkit.render.net_svg import net_svg
from gramkit.render.tree_svg import readings_svg, tree_svg
from gramkit.render.value_svg import frame_svg, meaning_svg
from gramkit.slots.frames import Frame
from gramkit.speech.results import LatticeResult
from gramkit.workbench.net_values import Net

_NET_WRITERS = {"svg": net_svg, "html": net_html, "dot": net_dot, "graphml": net_graphml}
NET_FORMATS = tuple(_NET_WRITERS)
_READINGS_OF_A_RESULT = 3


def draw(
    value: Net | Tree | Reading | Sequence[Reading] | Result | Meaning | Frame | Lattice, format: str = "svg"
) -> str:
    """As `svg`, and a network also as `html`, `dot` or `graphml`. A result shows its best readings, or its lattice."""
    if format not in NET_FORMATS:
        hint = did_you_mean(format, NET_FORMATS, f"use {listing(NET_FORMATS)}")
        raise UsageError(Diagnostic("unknown-format", f"there is no picture format {format!r}", hint=hint))
    if isinstance(value, Net):
        return _NET_WRITERS[format](value)
    picture = _svg(value)
    if format != "svg":
        raise UsageError(Diagnostic("unknown-format", f"only a network can be drawn as {format}", hint="use svg"))
    return picture


def for_notebook(value: Any) -> str | None:
    """A result without a reading is left to its text."""
    return None if isinstance(value, Result) and not (value or getattr(value, "lattice", None)) else draw(value)


def _svg(value: object) -> str:
    match value:
        case Tree():
            return tree_svg(value)
        case Meaning():
            return meaning_svg(value)
        case Frame():
            return frame_svg(value)
        case Lattice():
            return lattice_svg(value)
        case LatticeResult(lattice=Lattice() as lattice):
            if best := next(iter(value), None):
                caption = f"Red: the path of the best reading, with score {best.score:.2f}"
                return lattice_svg(lattice, best.links, caption)
            return lattice_svg(lattice, caption="No path has a reading")
        case Result():
            return _svg(list(islice(value, _READINGS_OF_A_RESULT)))
        case Reading():
            return readings_svg([value])
        case []:
            raise UsageError(Diagnostic("cannot-draw", "there is no reading to draw"))
        case [*items] if len(readings := [each for each in items if isinstance(each, Reading)]) == len(items):
            return readings_svg(readings)
    hint = "give a network, a tree, readings, a meaning, a frame or a lattice"
    raise UsageError(Diagnostic("cannot-draw", f"cannot draw this {type(value).__name__}", hint=hint))
