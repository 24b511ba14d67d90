"""Places boxes of any size in columns, after Sugiyama, Tagawa and Toda (1981).

An edge has a slot in every column that it passes, and bends only in the gaps between columns. So no edge runs through
a box or a label, and nothing overlaps.
"""

import math
from bisect import bisect_right, insort
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from statistics import median

_SWEEPS = 8
_ROW_GAP = 10
_NARROWEST_GAP, _WIDEST_GAP = 36, 200
_PART_GAP = 36


@dataclass(eq=False, slots=True)
class Slot:
    """Room for a box, a label or a passing edge. `arrange` says where."""

    column: int
    width: float = 0
    height: float = 0
    x: float = 0
    middle: float = 0
    column_left: float = 0
    column_right: float = 0
    before: list["Slot"] = field(default_factory=list, repr=False)
    after: list["Slot"] = field(default_factory=list, repr=False)

    @property
    def top(self) -> float:
        return self.middle - self.height / 2


_Columns = list[list[Slot]]


def join(chain: Sequence[Slot]) -> None:
    """Make an edge through these slots, which stand in neighbouring columns from left to right."""
    for left, right in pairwise(chain):
        left.after.append(right)
        right.before.append(left)


def arrange(slots: Sequence[Slot], centred: bool) -> tuple[float, float]:
    """Place these slots and all that are joined to them, and give the width and height of the whole."""
    parts = []
    for columns in _connected_parts(slots):
        _untangle(columns)
        height = _place_rows(columns)
        parts.append((columns, _place_columns(columns, centred), height))
    return _pack(parts)


def _connected_parts(slots: Sequence[Slot]) -> list[_Columns]:
    """Depth first, which leaves a tree without crossings."""
    parts = []
    seen: set[Slot] = set()
    for first in sorted(slots, key=lambda slot: slot.column):
        columns: dict[int, list[Slot]] = {}
        pending = [first]
        while pending:
            slot = pending.pop()
            if slot not in seen:
                seen.add(slot)
                columns.setdefault(slot.column, []).append(slot)
                pending += reversed(slot.after + slot.before)
        if columns:
            parts.append([columns[number] for number in sorted(columns)])
    return parts


def _untangle(columns: _Columns) -> None:
    """Sort each column by the mean row of its neighbours, back and forth, and keep the best order."""
    rows = {slot: row for column in columns for row, slot in enumerate(column)}
    fewest, best = _crossings(columns, rows), list(columns)
    for sweep in range(2 * _SWEEPS):
        if not fewest:
            break
        for at in reversed(range(len(columns))) if sweep % 2 else range(len(columns)):
            sides = {slot: [rows[each] for each in (slot.after if sweep % 2 else slot.before)] for slot in columns[at]}
            means = {slot: sum(side) / len(side) for slot, side in sides.items() if side}
            moved = iter(sorted(means, key=means.__getitem__))
            columns[at] = [next(moved) if slot in means else slot for slot in columns[at]]
            rows.update((slot, row) for row, slot in enumerate(columns[at]))
        if (crossings := _crossings(columns, rows)) < fewest:
            fewest, best = crossings, list(columns)
    columns[:] = best


def _crossings(columns: _Columns, rows: dict[Slot, int]) -> int:
    count = 0
    for column in columns:
        ends: list[int] = []
        for slot in column:
            for row in sorted(rows[each] for each in slot.after):
                count += len(ends) - bisect_right(ends, row)
                insort(ends, row)
    return count


def _place_rows(columns: _Columns) -> float:
    for column in columns:
        _settle(column, [0.0] * len(column))
    for sweep in range(2 * _SWEEPS):
        for column in reversed(columns) if sweep % 2 else columns:
            sides = [(slot.after or slot.before) if sweep % 2 else (slot.before or slot.after) for slot in column]
            _settle(column, [median([each.middle for each in side] or [0.0]) for side in sides])
    top = min(column[0].top for column in columns)
    for column in columns:
        for slot in column:
            slot.middle -= top
    return max(column[-1].top + column[-1].height for column in columns)


def _settle(column: list[Slot], wishes: list[float]) -> None:
    """Put each slot as near to its wish as the order allows: neighbours that collide move on as one block."""
    steps = ((upper.height + lower.height) / 2 + _ROW_GAP for upper, lower in pairwise(column))
    offsets = list(accumulate(steps, initial=0.0))
    blocks: list[tuple[float, int]] = []
    for wish, offset in zip(wishes, offsets, strict=True):
        total, count = wish - offset, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            above = blocks.pop()
            total, count = total + above[0], count + above[1]
        blocks.append((total, count))
    starts = (round(total / count) for total, count in blocks for _ in range(count))
    for slot, start, offset in zip(column, starts, offsets, strict=True):
        slot.middle = start + offset


def _place_columns(columns: _Columns, centred: bool) -> float:
    left = right = 0.0
    for column in columns:
        right = left + max(slot.width for slot in column)
        for slot in column:
            slot.column_left, slot.column_right = left, right
            slot.x = (left + right - slot.width) / 2 if centred else left
        # Steep edges need a wider gap, or they would merge into one line.
        steepest = max((abs(slot.middle - each.middle) for slot in column for each in slot.after), default=0)
        left = right + min(_WIDEST_GAP, _NARROWEST_GAP + steepest // 4)
    return right


def _pack(parts: list[tuple[_Columns, float, float]]) -> tuple[float, float]:
    """Put each part, widest first, on the first stack with room. A stack is about as tall as the picture is wide."""
    area = sum((width + _PART_GAP) * (height + _PART_GAP) for _, width, height in parts)
    tallest = max([math.sqrt(area), *(height for _, _, height in parts)])
    filled: dict[float, float] = {}
    right = bottom = 0.0
    for columns, width, height in sorted(parts, key=lambda part: -part[1]):
        fresh = right + _PART_GAP if filled else 0, 0
        x, y = next(((x, y) for x, y in filled.items() if y + height <= tallest), fresh)
        for slot in (slot for column in columns for slot in column):
            slot.x += x
            slot.column_left += x
            slot.column_right += x
            slot.middle += y
        right, bottom = max(right, x + width), max(bottom, y + height)
        filled[x] = y + height + (_PART_GAP if len(columns) > 1 else _ROW_GAP)
    return right, bottom
