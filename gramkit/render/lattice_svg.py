"""A lattice as one path in a row, with the likeliest other words as detours above and below it."""

from collections.abc import Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import count, islice
from typing import NamedTuple

from gramkit.lattice import Lattice, Link
from gramkit.render import svg
from gramkit.render.palette import BOX_BORDER, BOX_FILL, FOCUS_FILL, HIGHLIGHT, HIGHLIGHT_FILL

_MOST_DETOURS = 24
_SIZE, _BOX, _LANE, _GAP, _MARGIN = 13, 22, 30, 14, 16


class _Stretch(NamedTuple):
    source: int
    target: int
    """Both count the words of the row."""
    words: tuple[str, ...]
    is_heard: bool = False
    """Whether it is part of the recogniser's best path."""

    @property
    def label(self) -> str:
        return " ".join(self.words) or "∅"

    @property
    def width(self) -> int:
        return svg.width_of(self.label, _SIZE) + 12


def lattice_svg(lattice: Lattice, chosen: Sequence[Link] | None = None, caption: str = "") -> str:
    """Without a chosen path, the row is the recogniser's best."""
    row, anchors = _row(lattice, chosen or lattice.best_path() or ())
    detours = list(islice(_detours(lattice, row, anchors), _MOST_DETOURS))
    xs = [float(_MARGIN)]
    for end in range(1, len(row) + 1):
        into = (each for each in (*row, *detours) if each.target == end)
        xs.append(max(xs[each.source] + each.width + 2 * _GAP for each in into))
    lanes = _lanes(detours)
    top = 2 * _MARGIN + _BOX - _LANE * min([0, *lanes])
    parts = [
        part
        for stretch, lane in (*zip(detours, lanes, strict=True), *((each, 0) for each in row))
        for part in _drawn(stretch, xs, top, lane, is_chosen=chosen is not None and not lane)
    ]
    parts += (svg.element("circle", cx=x, cy=top, r=3.5) for x in xs)
    notes = [f"{lattice.name or 'lattice'}: {len(lattice.links):,} links. Blue: the recogniser's own choice", caption]
    bottom = top + _LANE * max([0, *lanes]) + _BOX + _MARGIN / 2
    parts += (
        svg.text(note, _MARGIN, y, _SIZE, fill=svg.FAINT) for note, y in zip(notes, (_MARGIN, bottom), strict=True)
    )
    width = max(xs[-1], *(svg.width_of(note, _SIZE) + _MARGIN for note in notes)) + _MARGIN
    return svg.document(lattice.name or "lattice", width, bottom + _MARGIN, parts)


def _row(lattice: Lattice, path: Sequence[Link]) -> tuple[list[_Stretch], dict[Hashable, int]]:
    """Its words, and for each node on it the number of words before."""
    row, anchors = list[_Stretch](), {lattice.start: 0}
    for link in path:
        row += [_Stretch(len(row), len(row) + 1, (link.word,))] if link.word else []
        anchors[link.target] = len(row)
    return row, anchors


def _detours(lattice: Lattice, row: Sequence[_Stretch], anchors: dict[Hashable, int]) -> Iterator[_Stretch]:
    """The best way through each link, cut down to where its words differ from the row's. The likeliest come first."""
    links = [link for each in lattice.entering.values() for link in each]
    before, after = _best_ways(links, lattice.start, 0), _best_ways(links[::-1], lattice.end, 1)
    said, seen = [each.words[0] for each in row], set[tuple[object, ...]]()

    def through(link: Link) -> float:
        return before[link.source][0] + link.score + after[link.target][0]

    best = max(map(through, links), default=0.0)
    for link in sorted(links, key=through, reverse=True):
        way = [link]
        while way[0].source not in anchors:
            way[:0] = before[way[0].source][1]
        while way[-1].target not in anchors:
            way += after[way[-1].target][1]
        start, end, words = anchors[way[0].source], anchors[way[-1].target], [each.word for each in way if each.word]
        for first, last, others in _differences(said[start:end], words):
            if (key := (start + first, start + last, others)) not in seen:
                seen.add(key)
                yield _Stretch(*key, is_heard=through(link) > best - 1e-9)


def _differences(said: Sequence[str], other: Sequence[str]) -> Iterator[tuple[int, int, tuple[str, ...]]]:
    """Added words take a neighbour along, since a detour has to span something."""
    for change, first, last, start, end in SequenceMatcher(None, said, other, autojunk=False).get_opcodes():
        if change == "insert" and said:
            first, last, start, end = (first - 1, last, start - 1, end) if first else (0, 1, start, end + 1)
        if change != "equal" and first < last:
            yield first, last, tuple(other[start:end])


def _best_ways(links: Sequence[Link], root: Hashable, near: int) -> dict[Hashable, tuple[float, list[Link]]]:
    """For each node its best score to the root, and its link on that way. `near` is the end that is nearer."""
    best: dict[Hashable, tuple[float, list[Link]]] = {root: (0.0, [])}
    for link in links:
        score, far = best[link[near]][0] + link.score, link[1 - near]
        if far not in best or score > best[far][0]:
            best[far] = score, [link]
    return best


def _lanes(detours: Sequence[_Stretch]) -> list[int]:
    """The short ones lie nearest to the row."""
    taken, lanes = set[tuple[int, int]](), [0] * len(detours)
    spans = [range(each.source, each.target) for each in detours]
    for at in sorted(range(len(detours)), key=lambda at: len(spans[at])):
        candidates = (side * distance for distance in count(1) for side in (-1, 1))
        lanes[at] = next(lane for lane in candidates if taken.isdisjoint((lane, word) for word in spans[at]))
        taken |= {(lanes[at], word) for word in spans[at]}
    return lanes


def _drawn(stretch: _Stretch, xs: Sequence[float], top: float, lane: int, is_chosen: bool) -> Iterator[str]:
    left, right, y = xs[stretch.source], xs[stretch.target], top + lane * _LANE
    colour = HIGHLIGHT if is_chosen else BOX_BORDER
    fill = HIGHLIGHT_FILL if is_chosen else FOCUS_FILL if stretch.is_heard or not lane else BOX_FILL
    line = svg.path("M", left, top, "Q", left, y, left + _GAP, y, "H", right - _GAP, "Q", right, y, right, top)
    yield svg.element("path", d=line, fill="none", stroke=colour, stroke_width=2 if is_chosen else 1)
    corner = {"x": (left + right - stretch.width) / 2, "y": y - _BOX / 2}
    yield svg.element("rect", **corner, width=stretch.width, height=_BOX, rx=5, fill=fill, stroke=colour)
    yield svg.text(stretch.label, (left + right) / 2, y, _SIZE, text_anchor="middle")
