"""What the picture of a network shows, and where.

A small network has a labelled edge for every link. In a large one that would be a hairball, so only the taxonomy is
drawn, from the roots rightwards, and each concept's box lists its other links.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gramkit.render.layers import Slot, arrange, join
from gramkit.render.ranks import ranks
from gramkit.render.svg import cells, width_of, wrap
from gramkit.workbench.net_values import TAXONOMY, Concept, Link, Net

PADDING = 8
_MOST_LABELLED = 120
_MOST_TANGLES = 20
"""How many more pairs of concepts may be linked than in a tree, before labelled edges are too hard to follow."""
_LONGEST_EDGE = 6
"""In columns. A longer link of the taxonomy is listed, since a deep one could have very many that pass each column."""
_WORDS_CELLS, _LABEL_CELLS, _LIST_CELLS = 24, 26, 76


class Line(NamedTuple):
    text: str
    kind: Literal["name", "words", "link"]
    relation: str | None = None
    highlighted: bool = False
    indent: int = 0

    @property
    def size(self) -> int:
        return 14 if self.kind == "name" else 11

    @property
    def height(self) -> int:
        return self.size + 4


class Box(NamedTuple):
    concept: Concept
    lines: list[Line]
    slot: Slot


class Edge(NamedTuple):
    link: Link
    chain: list[Slot]
    """From left to right, with a box at each end."""
    points_left: bool
    label: Slot | None
    lines: list[Line]


@dataclass(frozen=True)
class Scene:
    boxes: list[Box]
    edges: list[Edge]
    labelled: bool
    width: float
    height: float


def scene(net: Net) -> Scene:
    pairs = {frozenset((link.source, link.target)) for link in net.links}
    labelled = len(net.links) <= _MOST_LABELLED and len(pairs) - len(net.concepts) <= _MOST_TANGLES
    drawn, columns = _every_link(net) if labelled else _taxonomy(net)
    highlighted = set(net.highlighted)
    listed: dict[str, list[Link]] = {}
    bare = set(drawn)
    for link in net.links:
        if link not in bare or (link.attributes and not labelled):
            listed.setdefault(link.source, []).append(link)
    boxes = {}
    for concept in net.concepts:
        lines = [*_heading(concept), *_listing(listed.get(concept.name, ()), highlighted)]
        boxes[concept.name] = Box(concept, lines, _slot(columns[concept.name], lines, PADDING))
    edges = [
        _edge(link, boxes[link.source].slot, boxes[link.target].slot, _label(link, highlighted) if labelled else [])
        for link in drawn
    ]
    width, height = arrange([box.slot for box in boxes.values()], centred=labelled)
    return Scene(list(boxes.values()), edges, labelled, width, height)


def _every_link(net: Net) -> tuple[list[Link], dict[str, int]]:
    """Links point right where they can, and so read as they are written. Every other column is for their labels."""
    links = [link for link in net.links if link.source != link.target]
    links.sort(key=lambda link: link.relation not in TAXONOMY)
    names = sorted((concept.name for concept in net.concepts), key=lambda name: name != net.focus)
    rank = ranks(names, [(link.source, link.target) for link in links])
    return links, {name: 2 * rank[name] for name in names}


def _taxonomy(net: Net) -> tuple[list[Link], dict[str, int]]:
    by_ends: dict[tuple[str, str], Link] = {}
    for link in net.links:
        if link.relation in TAXONOMY:
            by_ends.setdefault((link.target, link.source), link)
    rank = ranks([concept.name for concept in net.concepts], list(by_ends))
    return [link for link in by_ends.values() if 0 < abs(rank[link.source] - rank[link.target]) <= _LONGEST_EDGE], rank


def _edge(link: Link, source: Slot, target: Slot, lines: list[Line]) -> Edge:
    left, right = sorted((source, target), key=lambda slot: slot.column)
    chain = [left, *map(Slot, range(left.column + 1, right.column)), right]
    label = None
    if lines:
        at = 1 if left is source else len(chain) - 2
        label = chain[at] = _slot(chain[at].column, lines, 4)
    join(chain)
    return Edge(link, chain, left is target, label, lines)


def _slot(column: int, lines: Sequence[Line], padding: int) -> Slot:
    width = max(line.indent + width_of(line.text, line.size) for line in lines)
    return Slot(column, width + 2 * padding, sum(line.height for line in lines) + padding)


def _heading(concept: Concept) -> Iterator[Line]:
    yield Line(concept.name, "name")
    if concept.words:
        yield Line(some_words(concept.words, _WORDS_CELLS), "words")


def some_words(words: Sequence[str], most: int) -> str:
    """As many as fit into about `most` cells, and the number of the others."""
    shown = [words[0] if len(words[0]) <= most else words[0][: most - 1] + "…"]
    while len(shown) < len(words) and cells(", ".join([*shown, words[len(shown)]])) <= most:
        shown.append(words[len(shown)])
    return ", ".join(shown) + (f" +{len(words) - len(shown)}" if len(shown) < len(words) else "")


def _label(link: Link, highlighted: set[Link]) -> list[Line]:
    texts = [link.relation, *wrap(_attribute_pieces(link), _LABEL_CELLS)]
    return [Line(text, "link", link.relation, link in highlighted) for text in texts]


def _listing(links: Sequence[Link], highlighted: set[Link]) -> Iterator[Line]:
    for group in alike(links, highlighted):
        first = group[0]
        targets = [*(f"{link.target}," for link in group[:-1]), group[-1].target]
        brackets = wrap(_attribute_pieces(first), _LIST_CELLS)
        for at, text in enumerate(wrap([first.relation, *targets, *brackets], _LIST_CELLS)):
            yield Line(text, "link", first.relation, first in highlighted, indent=14 if at else 0)


def alike(links: Sequence[Link], highlighted: set[Link]) -> list[list[Link]]:
    """Group the links that differ only in their targets, as one line of a grammar does."""
    groups: dict[object, list[Link]] = {}
    for link in links:
        groups.setdefault((link.source, link.relation, link.attributes, link in highlighted), []).append(link)
    return list(groups.values())


def _attribute_pieces(link: Link) -> list[str]:
    return link.brackets.replace(", ", ",\n").splitlines()
