"""Trees as SVG: the words on one line, and under them an arrow from each trace to its moved constituent.

Every subtree has a stretch of the width to itself, so no branch crosses a label. Nothing here is recursive.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gramkit.features.display import bracketed
from gramkit.readings import Reading, Tree
from gramkit.render import svg
from gramkit.render.plain import heading

_MARGIN = 20
_SIZE, _LINE = 13, 20
_ROW = 38
_GAP = 14
_LANE = 14
_NARROWEST_MEANING = 90
_CATEGORY, _BRANCH, _MOVEMENT, _MEANING = "#0b5cad", "#9aa5b1", "#a3267f", "#1a7f37"


@dataclass(eq=False, slots=True)
class _Node:
    text: str
    kind: Literal["category", "word", "trace", "silence"]
    row: int
    tree: Tree | None = None
    children: list["_Node"] = field(default_factory=list, repr=False)
    left: float = 0
    width: float = 0
    x: float = 0

    @property
    def own_width(self) -> int:
        return svg.width_of(self.text, _SIZE) + _GAP


class _Figure(NamedTuple):
    parts: list[str]
    width: float
    bottom: float


def tree_svg(tree: Tree) -> str:
    parts, width, bottom = _figure(tree, _MARGIN)
    return svg.document(_title(tree), width + 2 * _MARGIN, bottom + _MARGIN, parts)


def readings_svg(readings: Sequence[Reading]) -> str:
    """One under the other, each with its score and its meaning."""
    parts: list[str] = []
    width = y = 0.0
    for number, reading in enumerate(readings, 1):
        title = heading(number, reading)
        figure = _figure(reading.tree, y + _MARGIN + _LINE)
        own = [svg.text(title, _MARGIN, y + _MARGIN + 4, _SIZE, fill=svg.FAINT), *figure.parts]
        most = max(_NARROWEST_MEANING, int(figure.width / svg.width_of("m", _SIZE)))
        lines = [] if reading.meaning is None else svg.wrap(f"=> {reading.meaning}".split(" "), most)
        y = figure.bottom
        for line in lines:
            y += _LINE
            own.append(svg.text(line, _MARGIN, y, _SIZE, fill=_MEANING, class_="meaning"))
        y += _MARGIN
        width = max(width, figure.width, *(svg.width_of(line, _SIZE) for line in (title, *lines)))
        parts.append(svg.element("g", "\n".join(["", *own, ""]), class_="reading"))
    return svg.document(_title(readings[0].tree), width + 2 * _MARGIN, y, parts)


def _title(tree: Tree) -> str:
    return " ".join(tree.words) or tree.category


def _figure(tree: Tree, top: float) -> _Figure:
    nodes = _nodes(tree)
    _place(nodes)
    last_row = max(node.row for node in nodes)

    def middle(node: _Node) -> float:
        return top + _LINE / 2 + (node.row if node.children else last_row) * _ROW

    branches: list[str] = []
    drops: list[str] = []
    for node in nodes:
        for child in node.children:
            start, row_below = middle(node) + _LINE / 2, middle(node) + _ROW - _LINE / 2
            if child.children:
                branches.append(svg.path("M", node.x, start, "L", child.x, row_below))
            else:
                drops.append(svg.path("M", node.x, start, "L", child.x, row_below, "V", middle(child) - _LINE / 2))
    parts = [
        svg.element("path", d=" ".join(paths), fill="none", stroke=_BRANCH, stroke_dasharray=dashes)
        for paths, dashes in ((branches, None), (drops, "2 3"))
        if paths
    ]
    parts += (_label(node, middle(node)) for node in nodes)
    under_words = bottom = top + _LINE + last_row * _ROW + 2
    for trace, moved, lane in _movements(nodes):
        level = under_words + 10 + _LANE * lane
        parts.append(_arrow(trace, moved, under_words, level))
        bottom = max(bottom, level)
    return _Figure(parts, nodes[0].width, bottom)


def _nodes(tree: Tree) -> list[_Node]:
    """Mothers first. A constituent without words gets a leaf that says why."""
    nodes: list[_Node] = []
    above: list[_Node] = []

    def add(node: _Node) -> _Node:
        nodes.append(node)
        if above:
            above[-1].children.append(node)
        return node

    for part, entering in tree.walk():
        if isinstance(part, str):
            add(_Node(part, "word", len(above)))
        elif entering:
            above.append(add(_Node(part.label, "category", len(above), part)))
        else:
            if part.is_trace:
                add(_Node("t", "trace", len(above), part))
            elif part.wants or not part.children:
                add(_Node("…" if part.wants else "ε", "silence", len(above)))
            above.pop()
    return nodes


def _place(nodes: list[_Node]) -> None:
    for node in reversed(nodes):
        node.width = max(node.own_width, sum(child.width for child in node.children))
    nodes[0].left = _MARGIN
    for node in nodes:
        left = node.left + (node.width - sum(child.width for child in node.children)) / 2
        for child in node.children:
            child.left, left = left, left + child.width
    for node in reversed(nodes):
        wish = (node.children[0].x + node.children[-1].x) / 2 if node.children else node.left
        node.x = min(max(wish, node.left + node.own_width / 2), node.left + node.width - node.own_width / 2)


def _label(node: _Node, middle: float) -> str:
    tree = node.tree
    colour = {"category": _CATEGORY, "silence": svg.FAINT}.get(node.kind)
    label = svg.text(
        node.text,
        node.x,
        middle,
        _SIZE,
        class_=node.kind,
        text_anchor="middle",
        fill=_MOVEMENT if tree and tree.index is not None else colour,
        font_weight="bold" if node.kind == "word" else None,
        font_style="italic" if node.kind == "trace" else None,
    )
    details = f"{tree.rule} {bracketed(tree.features)}".strip() if tree and node.children else ""
    return svg.element("g", svg.tooltip(details) + label) if details else label


def _movements(nodes: list[_Node]) -> Iterator[tuple[_Node, _Node, int]]:
    """Each trace with its moved constituent, and a lane that runs below all shorter arrows in its way."""
    moved = {node.tree.index: node for node in nodes if node.tree and not node.tree.is_trace}
    moved.pop(None, None)
    pairs = [
        (node, moved[node.tree.index])
        for node in nodes
        if node.kind == "trace" and node.tree and node.tree.index in moved
    ]
    taken: list[tuple[float, float, int]] = []
    for trace, filler in sorted(pairs, key=lambda pair: pair[0].x - pair[1].left):
        lane = 1 + max((lane for left, right, lane in taken if left <= trace.x and filler.left <= right), default=0)
        taken.append((filler.left, trace.x, lane))
        yield trace, filler, lane


def _arrow(trace: _Node, moved: _Node, y: float, level: float) -> str:
    """It ends at a bracket under all the words that were moved."""
    x, bend = moved.left + moved.width / 2, 6
    bracket = svg.path("M", moved.left + 4, y - 4, "v", 4, "h", moved.width - 8, "v", -4)
    down = svg.path("M", trace.x, y, "V", level - bend, "q", 0, bend, -bend, bend)
    up = svg.path("H", x + bend, "q", -bend, 0, -bend, -bend, "V", y + 9)
    shaft = svg.element("path", d=f"{bracket} {down} {up}", fill="none", stroke=_MOVEMENT, stroke_width=1.3)
    head = svg.element("path", d=svg.path("M", x, y + 1, "l", -4, 9, "h", 8, "z"), fill=_MOVEMENT)
    return svg.element("g", shaft + head, class_="movement")
