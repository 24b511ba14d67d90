"""Keeps compiled grammars between runs. Whatever goes wrong here only means that a grammar is compiled again."""

import hashlib
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path

from msgspec.structs import replace
from platformdirs import user_cache_path

from gramkit.api.compiled import Compiled
from gramkit.api.files import DiskFiles
from gramkit.diagnostics import GramkitError
from gramkit.library import library_root
from gramkit.limits import Limits
from gramkit.source import Source, read_bytes, write_atomically
from gramkit.tables import container as gkc
from gramkit.tables.tables import Tables

_MOST_ENTRIES = 200


def find(main: Source, options: Mapping[str, str], limits: Limits) -> Compiled | None:
    """An entry counts only if every file that it used is still found in the same way, with the same content."""
    with suppress(GramkitError, OSError):
        entry = _entry(main, options)
        _, container = gkc.unpack(read_bytes(entry, limits), entry.name)
        files, sources = DiskFiles(main, limits), {0: main}
        for reference in container.references:
            found = files.open_from(sources[reference.source], reference.name, reference.is_grammar)
            if sources.setdefault(reference.target, found) is not found:
                return None
        in_order = [sources[number] for number in sorted(sources)]
        current = [(files.portable_name(source), gkc.digest(source.text)) for source in in_order]
        if current == [(file.name, file.digest) for file in container.files]:
            return Compiled(gkc.unpack_tables(container, entry.name, limits), container, limits, in_order)
    return None


def keep(main: Source, compiled: Compiled) -> None:
    _store(_entry(main, compiled.container.options), compiled.container)


def derived(compiled: Compiled, addition: object, compile_: Callable[[], Tables]) -> Compiled:
    """The grammar with something that does not come from its files."""
    entry = _named(([file.digest for file in compiled.container.files], compiled.container.options, addition))
    if compiled.may_be_cached:
        with suppress(GramkitError, OSError):
            _, container = gkc.unpack(read_bytes(entry, compiled.limits), entry.name)
            tables = gkc.unpack_tables(container, entry.name, compiled.limits)
            return Compiled(tables, container, compiled.limits, compiled.sources)
    tables = compile_()
    container = replace(compiled.container, compressed_tables=gkc.pack_tables(tables))
    if compiled.may_be_cached:
        _store(entry, container)
    return Compiled(tables, container, compiled.limits, compiled.sources)


def _store(entry: Path, container: gkc.Container) -> None:
    with suppress(GramkitError, OSError):
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)  # an entry may hold names from a database
        write_atomically(entry, gkc.pack(container))
        for old in sorted(entry.parent.glob("cached-*.gkc"), key=lambda file: -file.stat().st_mtime)[_MOST_ENTRIES:]:
            old.unlink()


def _entry(main: Source, options: Mapping[str, str]) -> Path:
    return _named((Path(main.path).suffix, gkc.digest(main.text), sorted(options.items())))


def _named(key: object) -> Path:
    digest = hashlib.sha256(repr((_compiler_identity(), key)).encode()).hexdigest()
    return Path(os.environ.get("GRAMKIT_CACHE_DIR") or user_cache_path("gramkit")) / f"cached-{digest[:32]}.gkc"


@cache
def _compiler_identity() -> list[tuple[int, int]]:
    """Changes with every upgrade, and with every edit to a checkout."""
    files = [*sorted(Path(__file__).parents[1].glob("*/**/*.py")), library_root() / "dsl" / "gramkit.lark"]
    return [(status.st_size, status.st_mtime_ns) for status in map(Path.stat, files)]
