"""Notices when the files of a grammar change."""

from collections.abc import Iterable
from pathlib import Path

from gramkit.api.grammar import Grammar


class Watcher:
    def __init__(self, grammar: Grammar) -> None:
        is_compiled = grammar.name.lower().endswith(".gkc")
        self._stamps: dict[str, object] = {}
        self.watch([grammar.name] if is_compiled else (source.path for source in grammar._compiled.sources))

    def watch(self, paths: Iterable[str]) -> None:
        """Also these, which a version that did not compile has come to use."""
        self._stamps |= {path: _stamp(path) for path in paths if path not in self._stamps}

    def has_changed(self) -> bool:
        """Since the last time that it said so."""
        before, self._stamps = self._stamps, {path: _stamp(path) for path in self._stamps}
        return before != self._stamps


def _stamp(path: str) -> object:
    try:
        status = Path(path).stat()
    except OSError:  # an editor may be replacing it
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
