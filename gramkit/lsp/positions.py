"""Between an editor's text and the clean text that gramkit reads. Their lines are the same, but not their columns."""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path
from pygls.workspace import Workspace

from gramkit.diagnostics import Location
from gramkit.source import clean

_LINE_END = re.compile(r"\r\n|\r|\n")
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def clean_text(text: str) -> str:
    return "\n".join(map(_clean_line, _LINE_END.split(text)))


def path_of(uri: str) -> Path:
    """A document that has no file yet counts as one in the current folder."""
    return Path(to_fs_path(uri) or re.sub(r"\W", "-", uri) + ".gk").resolve()


class Positions:
    """For one request, in which no text changes."""

    def __init__(self, workspace: Workspace) -> None:
        self._open = {path_of(each.uri): each for each in workspace.text_documents.values()}
        encoding = workspace.position_encoding or "utf-16"
        self._encoding, self._unit = _UNITS[getattr(encoding, "value", encoding)]
        self._lines = cache(self._read_lines)

    def uri(self, file: str) -> str:
        """As the editor spells it, if it has the file open."""
        return self._open[Path(file)].uri if Path(file) in self._open else from_fs_path(file) or file

    def text_before(self, uri: str, position: types.Position) -> str:
        """Clean."""
        lines = self._lines(str(path_of(uri)))
        line = "".join(lines[position.line : position.line + 1]).encode(self._encoding, "replace")
        begun = line[: position.character * self._unit].decode(self._encoding, "ignore")
        return "\n".join(map(_clean_line, [*lines[: position.line], begun]))

    def range(self, location: Location) -> types.Range:
        """It ends with its first line."""
        start = location.column - 1
        end = max(start, min(start + location.length, len(location.line_text)))
        return types.Range(self._position(location, start), self._position(location, end))

    def location(self, location: Location) -> types.Location:
        return types.Location(self.uri(location.file), self.range(location))

    def whole(self, uri: str) -> types.Range:
        return types.Range(types.Position(0, 0), types.Position(len(self._lines(str(path_of(uri)))), 0))

    def _position(self, location: Location, column: int) -> types.Position:
        line = "".join(self._lines(location.file)[location.line - 1 : location.line])
        if _clean_line(line) != location.line_text:  # a file on disk in another encoding
            line = location.line_text
        if line != location.line_text:
            column = max(at for at in range(len(line) + 1) if len(_clean_line(line[:at])) <= column)
        return types.Position(location.line - 1, len(line[:column].encode(self._encoding, "replace")) // self._unit)

    def _read_lines(self, file: str) -> list[str]:
        if Path(file) in self._open:
            return _LINE_END.split(self._open[Path(file)].source)
        with suppress(OSError, UnicodeError):
            return _LINE_END.split(Path(file).read_text("utf-8-sig"))
        return []


def _clean_line(line: str) -> str:
    return clean(line).replace("\n", " ")
