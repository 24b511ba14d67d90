"""Writing SVG. All text is set in a fixed-width font, so that its size is known without a font file."""

import html
import math
import re
import unicodedata
from collections.abc import Iterable

from gramkit.diagnostics import printable

INK, FAINT, PAPER = "#1f2933", "#616e7c", "#ffffff"

_FONTS = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace"
_CELL = 0.61
"""The width of a character in ems, rounded up from the widest of those fonts."""
_FIXED_WIDTH_BELOW = "\u0530"
"""Latin, Greek and Cyrillic. Other scripts may come from a fallback font, and get more room."""
# What XML forbids beyond control characters, and what would break a line or turn its neighbours around.
_UNFIT = re.compile("[\ud800-\udfff\ufffe\uffff\u2028-\u202e\u2066-\u2069]")


def visible(text: str) -> str:
    """Spell out the characters that a picture cannot hold."""
    return _UNFIT.sub(lambda match: ascii(match[0])[1:-1], printable(text))


def escaped(text: str) -> str:
    return html.escape(visible(text))


def cells(text: str) -> float:
    shown = visible(text)
    return len(shown) if shown.isascii() else sum(map(_cells, shown))


def width_of(text: str, size: int) -> int:
    return math.ceil(cells(text) * _CELL * size)


def wrap(pieces: Iterable[str], most: int) -> list[str]:
    """Join with spaces into lines of about `most` cells. A piece is never cut."""
    lines: list[str] = []
    for piece in pieces:
        if lines and cells(lines[-1]) + 1 + cells(piece) <= most:
            lines[-1] += " " + piece
        else:
            lines.append(piece)
    return lines


def element(name: str, markup: str = "", /, **attributes: str | float | None) -> str:
    """`font_size` is written as `font-size`, and `class_` as `class`. An attribute that is None is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{markup}</{name}>" if markup else f"<{name}{written}/>"


def text(content: str, x: float, middle: float, size: int, **attributes: str | float | None) -> str:
    """One line, placed by its vertical middle. Not every viewer knows `dominant-baseline`."""
    return element("text", escaped(content), x=x, y=middle + size * 0.35, font_size=size, **attributes)


def tooltip(content: str) -> str:
    return element("title", escaped(content)) if content else ""


def path(*commands: str | float) -> str:
    return " ".join(each if isinstance(each, str) else _number(each) for each in commands)


def document(title: str, width: float, height: float, parts: Iterable[str]) -> str:
    """The picture brings its own paper, so that it can be read on a dark page."""
    width, height = math.ceil(width), math.ceil(height)
    body = "\n".join(["", tooltip(title), element("rect", width=width, height=height, fill=PAPER), *parts, ""])
    frame = {"width": str(width), "height": str(height), "viewBox": f"0 0 {width} {height}"}
    return element("svg", body, xmlns="http://www.w3.org/2000/svg", **frame, font_family=_FONTS, fill=INK) + "\n"


def _cells(char: str) -> float:
    if unicodedata.combining(char):
        return 0
    if char < _FIXED_WIDTH_BELOW or char == "…":
        return 1
    return 2.1 if unicodedata.east_asian_width(char) in "WF" else 1.7


def _attribute(value: str | float) -> str:
    return escaped(value).replace("&#x27;", "'") if isinstance(value, str) else _number(value)


def _number(value: float) -> str:
    # Adding zero turns a negative zero into a plain one.
    return f"{round(value, 1) + 0.0:.1f}".removesuffix(".0")
