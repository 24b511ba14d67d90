"""A scene in the terminal, with some objects marked."""

from collections.abc import Collection, Mapping
from typing import Any

from rich.color import ANSI_COLOR_NAMES
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gramkit.render.terminal import show, text
from gramkit.world.predicates import Predicates

_MOST_CELLS_ACROSS, _MOST_ROWS = 16, 30
_Cell = tuple[int, int]


def show_scene(console: Console, scene: Predicates, marked: Collection[str]) -> None:
    """As a grid if every object has a place in one, and otherwise as a list. Marked objects stand in brackets."""
    objects = scene.world.objects
    places = {name: _place(scene, each) for name, each in zip(objects, scene.objects, strict=False)}
    cells: dict[_Cell, list[str]] = {}
    for name, place in places.items():
        if place:
            cells.setdefault(place, []).append(name)
    columns, rows = (range(min(axis), max(axis) + 1) for axis in zip(*cells or [(0, 0)], strict=True))
    table = Table.grid(padding=(0, 1))
    if not all(places.values()) or len(columns) > _MOST_CELLS_ACROSS or len(rows) > _MOST_ROWS:
        for name in sorted(objects, key=lambda name: name not in marked)[:_MOST_ROWS]:
            values = ", ".join(f"{key} = {value}" for key, value in objects[name].items() if key != "id")
            table.add_row(_label(name, objects[name], name in marked), text(values, "aside"))
    else:
        for row in rows if cells else ():
            piles = (cells.get((column, row), ()) for column in columns)
            labels = ([_label(name, objects[name], name in marked) for name in pile] for pile in piles)
            table.add_row(*(Text("\n").join(reversed(pile)) or text(" ·", "aside") for pile in labels))
    show(console, table)


def _place(scene: Predicates, each: Mapping[str, Any]) -> _Cell | None:
    """The grammar's predicates `across` and `down` say where to draw it, or else its own coordinates."""
    if scene.is_written("across") and scene.is_written("down"):
        pair = [scene.value(name, each) for name in ("across", "down")]
    else:
        pair = [each.get("column", each.get("x")), each.get("row", each.get("y"))]
    return (pair[0], pair[1]) if all(isinstance(number, int) for number in pair) else None


def _label(name: str, attributes: Mapping[str, Any], is_marked: bool) -> Text:
    colour = str(attributes.get("colour", attributes.get("color", ""))).casefold()
    style = colour if colour in ANSI_COLOR_NAMES else "bright_black" if colour in ("gray", "grey") else "default"
    shown = f"{name}:{attributes['shape']}" if "shape" in attributes else name
    return text(f"[{shown}]", f"bold reverse {style}") if is_marked else text(f" {shown}", style)
