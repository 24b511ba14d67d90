"""`draw`: the one way from a value to the text of a picture file.

`import gramkit` loads this module, so each renderer is imported only when it is used.
"""

from collections.abc import Sequence

from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, listing
from gramkit.lattice import Lattice
from gramkit.readings import Reading, Tree
from gramkit.speech.results import LatticeResult
from gramkit.workbench.net_values import Net

NET_FORMATS = ("svg", "html", "dot", "graphml")


def draw(value: Net | Tree | Sequence[Reading] | Lattice | LatticeResult, format: str = "svg") -> str:
    """A network as `svg`, `html`, `dot` or `graphml`. A tree, readings, or a lattice or its result, as `svg`."""
    if format not in NET_FORMATS:
        hint = did_you_mean(format, NET_FORMATS, f"use {listing(NET_FORMATS)}")
        raise UsageError(Diagnostic("unknown-format", f"there is no picture format {format!r}", hint=hint))
    if isinstance(value, Net):
        return _draw_net(value, format)
    if not (
        isinstance(value, Tree | Lattice | LatticeResult)
        or (isinstance(value, Sequence) and all(isinstance(x, Reading) for x in value))
    ):
        hint = "give a network, a tree, a lattice, or a list of readings such as list(itertools.islice(result, 3))"
        raise UsageError(Diagnostic("cannot-draw", f"cannot draw this {type(value).__name__}", hint=hint))
    if format != "svg":
        raise UsageError(Diagnostic("unknown-format", f"only a network can be drawn as {format}", hint="use svg"))
    if isinstance(value, Lattice | LatticeResult):
        return _draw_lattice(value)
    if not value:
        raise UsageError(Diagnostic("cannot-draw", "there is no reading to draw"))
    from gramkit.render.tree_svg import readings_svg, tree_svg

    return tree_svg(value) if isinstance(value, Tree) else readings_svg(value)


def _draw_lattice(value: Lattice | LatticeResult) -> str:
    from gramkit.render.lattice_svg import lattice_svg

    if isinstance(value, Lattice):
        return lattice_svg(value)
    if value.lattice is None:
        raise UsageError(Diagnostic("cannot-draw", "a lattice that is still growing cannot be drawn"))
    best = next(iter(value), None)
    if best is None:
        return lattice_svg(value.lattice, caption="No path has a reading")
    return lattice_svg(value.lattice, best.links, f"Red: the path of the best reading, with score {best.score:.2f}")


def _draw_net(net: Net, format: str) -> str:
    from gramkit.render.net_files import net_dot, net_graphml
    from gramkit.render.net_html import net_html
    from gramkit.render.net_svg import net_svg

    return {"svg": net_svg, "html": net_html, "dot": net_dot, "graphml": net_graphml}[format](net)
