"""The files of one grammar: on disk, or inside a `.gkc`."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from gramkit.diagnostics import Diagnostic, FileError, did_you_mean
from gramkit.library import find_used, is_bundled, library_root
from gramkit.limits import Limits
from gramkit.source import Source, read_source
from gramkit.tables.container import Container

if TYPE_CHECKING:
    from gramkit.model.expressions import Name

ReadSource: TypeAlias = Callable[[Path, Limits], Source]
"""An editor has its own, which knows the changes that are not yet saved."""


class DiskFiles:
    def __init__(self, main: Source, limits: Limits, read: ReadSource = read_source) -> None:
        self._read = read
        self._folder = Path(main.path).parent
        self._limits = limits
        self._opened = {_identity(Path(main.path)): main}
        self.references: list[tuple[Source, str, bool, Source]] = []

    def open(self, name: "Name", is_grammar: bool) -> Source:
        return self.open_from(name.span.source, name.text, is_grammar)

    def open_from(self, user: Source, name: str, is_grammar: bool) -> Source:
        folder, portable = Path(user.path).parent, name.replace("\\", "/")
        if is_grammar and name.startswith("<"):
            path: Path | None = _find_jsgf(name[1:-1], folder)
        else:
            path = find_used(portable, folder) if is_grammar else folder / portable
        if path is None:
            message = f"there is no file for {name!r}, beside this one or in the library"
            raise FileError(Diagnostic("missing-file", message, hint=did_you_mean(portable, _usable(portable, folder))))
        identity = _identity(path)
        if identity not in self._opened:
            self._opened[identity] = self._read(path, self._limits)
        self.references.append((user, name, is_grammar, self._opened[identity]))
        return self._opened[identity]

    def is_standard(self, source: Source) -> bool:
        return _identity(Path(source.path)) == _identity(library_root() / "dsl" / "standard.gk")

    def portable_name(self, source: Source) -> str:
        path = Path(source.path).absolute()
        return Path(os.path.relpath(path, library_root() if is_bundled(path) else self._folder)).as_posix()


class StoredFiles:
    """Leads each name to the file that it led to when the grammar was compiled."""

    def __init__(self, container: Container, sources: Sequence[Source]) -> None:
        self._standard = None if container.standard is None else sources[container.standard]
        self._targets = {
            (sources[each.source], each.name, each.is_grammar): sources[each.target] for each in container.references
        }

    def open(self, name: "Name", is_grammar: bool) -> Source:
        if source := self._targets.get((name.span.source, name.text, is_grammar)):
            return source
        message = f"the compiled grammar holds no file for {name.text!r}"
        raise FileError(Diagnostic("bad-gkc", message, hint="compile the grammar again"))

    def is_standard(self, source: Source) -> bool:
        return source is self._standard


def _identity(path: Path) -> str:
    return os.path.realpath(str(path).replace("\0", ""))


def _find_jsgf(name: str, folder: Path) -> Path:
    """Grammar `a.b.c` is `a/b/c` below this folder or above its package, or else `a.b.c` or `c` in this folder."""
    parts = name.split(".")
    inside = Path(os.path.abspath(folder)).parts  # noqa: PTH100
    above = [folder.joinpath(*[".."] * up) for up, part in enumerate(reversed(inside), 1) if part == parts[0]]
    stems = [*(root.joinpath(*parts) for root in (folder, *above)), folder / name, folder / parts[-1]]
    for path in (Path(f"{stem}{suffix}") for stem in stems for suffix in (".gram", ".jsgf")):
        if "/" not in name and "\\" not in name and os.path.isfile(path):  # noqa: PTH113
            return path
    hint = f"put {parts[-1]}.gram or {parts[-1]}.jsgf beside this file; gramkit fetches nothing"
    raise FileError(Diagnostic("missing-file", f"there is no file for grammar {name!r}", hint=hint))


def _usable(name: str, folder: Path) -> list[str]:
    """The names that `use` would find in the folder that this name points to."""
    inner = Path(name).parent
    try:
        found = [
            file for root in (folder, library_root(), library_root() / "dsl") for file in (root / inner).glob("*.gk")
        ]
    except (OSError, ValueError):
        return []
    return sorted({(inner / file.stem).as_posix() for file in found})
