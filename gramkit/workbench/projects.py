"""A folder of grammar files: how to start one, and which of its files are whole grammars."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from gramkit.api.files import ReadSource
from gramkit.api.loading import load
from gramkit.diagnostics import Diagnostic, FileError, GramkitError
from gramkit.library import find_used
from gramkit.limits import DEFAULT_LIMITS
from gramkit.source import read_source, write_atomically

_USE = re.compile(r"""(?m)^use\s+["'“„‘«»]([^"'“”‘’«»\n]+)""")
_MOST_FOLDERS = 5_000


def new_project(folder: Path) -> list[Path]:
    """Write the files, the main one first. Nothing is written if one of them exists."""
    compiled = load("starter")._compiled
    files = {
        folder / (stored.name if number else "grammar.gk"): source.text
        for number, (stored, source) in enumerate(zip(compiled.container.files, compiled.sources, strict=True))
        if number != compiled.container.standard
    }
    for path in files:
        if os.path.lexists(path):
            raise FileError(Diagnostic("file-exists", f"{path} exists already", hint="choose another folder"))
    for path, text in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(Diagnostic("unwritable-file", f"cannot make {path.parent}: {error.strerror}")) from None
        write_atomically(path, text.encode())
    return list(files)


def grammar_files(folder: Path) -> Iterator[Path]:
    """Not in hidden folders, and not without end in a very large one."""
    for inner, folders, files in islice(os.walk(folder), _MOST_FOLDERS):
        folders[:] = sorted(
            each for each in folders if each[0] != "." and each not in ("node_modules", "site-packages")
        )
        yield from (Path(inner, each) for each in sorted(files) if each.lower().endswith(".gk"))


def main_file(path: Path, root: Path | None, read: ReadSource = read_source) -> Path:
    """The file under `root` that uses this one and is used by none, or else itself. The nearest of several counts."""
    path = path.resolve()
    root = root if root and path.is_relative_to(root.resolve()) else path.parent.parent
    users: dict[Path, list[Path]] = {}
    for file in map(Path.resolve, grammar_files(root)):
        with suppress(GramkitError):
            for used in filter(
                None, (find_used(name, file.parent) for name in _USE.findall(read(file, DEFAULT_LIMITS).text))
            ):
                users.setdefault(used.resolve(), []).append(file)
    reached = [path]
    for file in reached:
        reached += (each for each in users.get(file, ()) if each not in reached)
    mains = [file for file in reached if file not in users]
    return max(mains, key=lambda file: len(os.path.commonpath([file, path])), default=path)
