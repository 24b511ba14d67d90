"""A network as SVG. The classes and `data-` attributes are for the script of the HTML page."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import TypeAlias

from gramkit.render import svg
from gramkit.render.layers import Slot
from gramkit.render.net_scene import PADDING, Box, Edge, Line, Scene, scene, some_words
from gramkit.render.palette import BOX_BORDER, BOX_FILL, FOCUS_FILL, HIGHLIGHT, HIGHLIGHT_FILL, Pen, pens
from gramkit.workbench.net_values import Net

_MARGIN = 20
_ARROW = 8
_PORT_GAP = 10
_CAPTION_SIZE, _CAPTION_ROW = 13, 26

_Port: TypeAlias = tuple[str, bool, bool]
"""Edges meet a box at one point if they agree in relation, direction and highlighting."""
_Ports: TypeAlias = dict[tuple[Slot, bool], dict[_Port, float]]


def net_svg(net: Net) -> str:
    placed, by_relation, highlighted = scene(net), pens(net), set(net.highlighted)
    in_proof = {end for link in highlighted for end in (link.source, link.target)}
    edges = [(edge, (edge.link.relation, edge.points_left, edge.link in highlighted)) for edge in placed.edges]
    edges.sort(key=lambda pair: pair[1][2])  # so that a proof lies on top
    ports = _ports(edges)
    parts = [_edge(edge, port, ports, by_relation) for edge, port in edges]
    parts += (_box(box, net, placed, box.concept.name in in_proof, by_relation) for box in placed.boxes)
    caption, caption_width, top = _caption(net, placed, by_relation)
    body = svg.element("g", "\n".join(["", *parts, ""]), class_="net", transform=f"translate({_MARGIN} {top})")
    width = max(placed.width, caption_width) + 2 * _MARGIN
    return svg.document(net.title, width, top + placed.height + _MARGIN, [*caption, body])


def _caption(net: Net, placed: Scene, by_relation: dict[str, Pen]) -> tuple[list[str], float, int]:
    """The proof's message, and a key to unlabelled edges. Also their width, and where the picture starts."""
    parts, width, y = [], 0, _MARGIN
    if net.proof:
        parts.append(svg.text(net.proof.message, _MARGIN, y + 6, _CAPTION_SIZE, fill=HIGHLIGHT, font_weight="bold"))
        width, y = svg.width_of(net.proof.message, _CAPTION_SIZE), y + _CAPTION_ROW
    if not placed.labelled and placed.edges:
        drawn, x = {edge.link.relation for edge in placed.edges}, _MARGIN
        for relation in (each for each in net.relations if each in drawn):
            pen = by_relation[relation]
            parts.append(_arrow(svg.path("M", x + _ARROW, y + 6, "h", 36), (x, y + 6), -1, pen, 1.3))
            parts.append(svg.text(relation, x + 52, y + 6, _CAPTION_SIZE, fill=pen.colour))
            x += 80 + svg.width_of(relation, _CAPTION_SIZE)
        width, y = max(width, x), y + _CAPTION_ROW
    return parts, width, y


def _ports(edges: Sequence[tuple[Edge, _Port]]) -> _Ports:
    """Spread the ports over each side of a box, in the order of where their edges go."""
    towards: dict[tuple[Slot, bool], dict[_Port, list[float]]] = {}
    for edge, port in edges:
        for end, neighbour, on_right in ((0, 1, True), (-1, -2, False)):
            towards.setdefault((edge.chain[end], on_right), {}).setdefault(port, []).append(
                edge.chain[neighbour].middle
            )
    ports: _Ports = {}
    for (slot, on_right), side in towards.items():
        order = sorted((fmean(heights), port) for port, heights in side.items())
        gap = min(_PORT_GAP, (slot.height - 4) / len(order))
        first = slot.middle - gap * (len(order) - 1) / 2
        ports[slot, on_right] = {port: first + at * gap for at, (_, port) in enumerate(order)}
    return ports


def _edge(edge: Edge, port: _Port, ports: _Ports, by_relation: dict[str, Pen]) -> str:
    link, chain, highlighted = edge.link, edge.chain, port[2]
    heights = [ports[chain[0], True][port], *(slot.middle for slot in chain[1:-1]), ports[chain[-1], False][port]]
    start, end = chain[0].x + chain[0].width, chain[-1].x
    # Each end runs level for the length of an arrowhead.
    commands: list[str | float] = ["M", start + (_ARROW if edge.points_left else 0), heights[0]]
    for (left, y), (right, next_y) in pairwise(zip(chain, heights, strict=True)):
        x, next_x = left.column_right + _ARROW, right.column_left - _ARROW
        commands += (
            ["H", x] if y == next_y else ["H", x, "C", (x + next_x) / 2, y, (x + next_x) / 2, next_y, next_x, next_y]
        )
    commands += ["H", end - (0 if edge.points_left else _ARROW)]
    pen = by_relation[link.relation]
    tip, direction = ((start, heights[0]), -1) if edge.points_left else ((end, heights[-1]), 1)
    pen, thickness = (pen._replace(colour=HIGHLIGHT), 2.6) if highlighted else (pen, 1.3)
    parts = [svg.tooltip(str(link)), _arrow(svg.path(*commands), tip, direction, pen, thickness)]
    if edge.label:
        parts.append(_rectangle(edge.label, fill=HIGHLIGHT_FILL if highlighted else svg.PAPER))
        parts += _lines(edge.lines, edge.label, True, by_relation)
    ends = {"data_source": link.source, "data_relation": link.relation, "data_target": link.target}
    return svg.element("g", "".join(parts), class_="edge proof" if highlighted else "edge", **ends)


def _arrow(shaft: str, tip: tuple[float, float], direction: int, pen: Pen, thickness: float) -> str:
    line = svg.element(
        "path", d=shaft, fill="none", stroke=pen.colour, stroke_width=thickness, stroke_dasharray=pen.dashes
    )
    return line + svg.element("path", d=svg.path("M", *tip, "l", -direction * _ARROW, -4, "v", 8, "z"), fill=pen.colour)


def _box(box: Box, net: Net, placed: Scene, in_proof: bool, by_relation: dict[str, Pen]) -> str:
    name, words, slot = box.concept.name, box.concept.words, box.slot
    border = HIGHLIGHT if in_proof else svg.INK if name == net.focus else BOX_BORDER
    fill = FOCUS_FILL if name == net.focus else BOX_FILL
    parts = [
        svg.tooltip(some_words(words, 400) if words else ""),
        _rectangle(slot, fill=fill, stroke=border, stroke_width=None if border == BOX_BORDER else 2),
        *_lines(box.lines, slot, placed.labelled, by_relation, marked=True),
    ]
    return svg.element("g", "".join(parts), class_="concept", data_concept=name)


def _rectangle(slot: Slot, **attributes: str | float | None) -> str:
    return svg.element("rect", x=slot.x, y=slot.top, width=slot.width, height=slot.height, rx=5, **attributes)


def _lines(
    lines: Sequence[Line], slot: Slot, centred: bool, by_relation: dict[str, Pen], marked: bool = False
) -> Iterator[str]:
    """With `marked`, a highlighted line gets a background of its own."""
    y = slot.middle - sum(line.height for line in lines) / 2
    for line in lines:
        colour = by_relation[line.relation].colour if line.relation else svg.FAINT if line.kind == "words" else None
        if line.highlighted and marked:
            band = {"x": slot.x + 3, "y": y, "width": slot.width - 6, "height": line.height}
            yield svg.element("rect", **band, fill=HIGHLIGHT_FILL, data_relation=line.relation)
        yield svg.text(
            line.text,
            slot.x + (slot.width / 2 if centred else PADDING + line.indent),
            y + line.height / 2,
            line.size,
            text_anchor="middle" if centred else None,
            fill=HIGHLIGHT if line.highlighted else colour,
            font_weight="bold" if line.kind == "name" or line.highlighted else None,
            font_style="italic" if line.kind == "words" else None,
            data_relation=line.relation if marked else None,
        )
        y += line.height
