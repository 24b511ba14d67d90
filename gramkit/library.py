"""Where the language's definition and the bundled grammars are, in a checkout and when installed."""

import os
from collections.abc import Iterable
from pathlib import Path

SECTIONS = ("grammars", "lexicon", "semnet", "dsl")


def library_root() -> Path:
    """The folder that holds the `SECTIONS`."""
    package = Path(__file__).parent
    installed = package / "_library"
    return installed if installed.is_dir() else package.parent


def bundled_grammars() -> dict[str, Path]:
    return {path.stem: path for path in sorted((library_root() / "grammars").glob("*.gk"))}


def bundled_model(grammar: Path) -> Path | None:
    """The model for speech that comes with this file, if it is a bundled grammar and has one."""
    path = grammar.with_suffix("") / "speech.json"
    return path if is_bundled(grammar) and is_file(path) else None


def bundled_database(files: Iterable[Path]) -> Path | None:
    """The script for a sample database that comes with one of a grammar's files."""
    samples = (file.with_suffix("") / "sample.sql" for file in files if is_bundled(file))
    return next(filter(is_file, samples), None)


def is_bundled(path: Path) -> bool:
    return any(path.absolute().is_relative_to(library_root() / section) for section in SECTIONS)


def find_used(name: str, beside: Path) -> Path | None:
    """The file that `use NAME` means in the folder `beside`: there first, then in the library."""
    file = name if name.endswith(".gk") else f"{name}.gk"
    root = library_root()
    places = [beside / file, root / "dsl" / file]
    if file.split("/")[0] in SECTIONS:
        places.append(root / file)
    found = next((place for place in places if is_file(place)), None)
    # "lexicon/../semnet" reads badly in a message, but behind a link it is not the same as "semnet".
    tidy = found and Path(os.path.normpath(found))
    return tidy if tidy and found and os.path.realpath(tidy) == os.path.realpath(found) else found


def is_file(path: Path) -> bool:
    """Like `Path.is_file`, but a name that is too long or a folder that is closed only means no."""
    try:
        return path.is_file()
    except OSError:
        return False
