"""Starts a new project from the bundled `starter` grammar."""

import os
from pathlib import Path

from gramkit.api.loading import load
from gramkit.diagnostics import Diagnostic, FileError
from gramkit.source import write_atomically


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
