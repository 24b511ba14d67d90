"""The files of a project, some of them with changes that are not yet saved."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from gramkit.api.files import DiskFiles
from gramkit.collector import collector_paused
from gramkit.compiler.grammar import Compilation, compile_despite_errors
from gramkit.diagnostics import Diagnostic, GramkitError
from gramkit.language.reader import Parsed, read_grammar
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.model.grammar import Model
from gramkit.source import Source, read_source
from gramkit.workbench.editing.entries import SoundEntries
from gramkit.workbench.editing.symbols import Symbols


class Snapshot:
    """A grammar at one moment."""

    def __init__(self, model: Model, sound: SoundEntries) -> None:
        self.model = model
        self._sound = sound

    @cached_property
    def compilation(self) -> Compilation:
        return _compile(self.model)

    @cached_property
    def errors(self) -> tuple[Diagnostic, ...]:
        try:
            return self._sound.errors(self.model, lambda model: _compile(model).errors)
        except GramkitError as error:
            return (*self.model.faults, *error.diagnostics)

    @cached_property
    def symbols(self) -> Symbols:
        with DEFAULT_LIMITS.guarding_the_stack():
            return Symbols(self.model)

    def source(self, path: Path) -> Source | None:
        return next(
            (each for each in self.model.sources if os.path.realpath(each.path) == os.path.realpath(path)), None
        )


class Workspace:
    def __init__(self, unsaved: Mapping[Path, str] | None = None) -> None:
        self.unsaved = {os.path.realpath(path): text for path, text in (unsaved or {}).items()}
        """Clean texts, by real path."""
        self._sources: dict[str, Source] = {}
        self._parsed: Parsed = {}
        self._snapshots: dict[Path, Snapshot] = {}

    def change(self, path: Path, text: str | None) -> None:
        """With None, the file on disk counts again."""
        self.unsaved.pop(os.path.realpath(path), None)
        if text is not None:
            self.unsaved[os.path.realpath(path)] = text

    def read(self, path: Path, limits: Limits = DEFAULT_LIMITS) -> Source:
        """The same object while the text stays the same, so that its lines are parsed only once."""
        key = os.path.realpath(path)
        text = self.unsaved[key] if key in self.unsaved else read_source(path, limits).text
        if (known := self._sources.get(key)) is None or known.text != text:
            if known:
                self._parsed.pop(known, None)
            known = self._sources[key] = Source(key, text)
        return known

    def snapshot(self, main: Path) -> Snapshot:
        known = self._snapshots.get(main)
        if known is None or not self._is_current(known):
            source = self.read(main)
            with collector_paused(), DEFAULT_LIMITS.guarding_the_stack():
                model = read_grammar(source, DiskFiles(source, DEFAULT_LIMITS, self.read), DEFAULT_LIMITS, self._parsed)
            known = self._snapshots[main] = Snapshot(model, known._sound if known else SoundEntries())
        return known

    def _is_current(self, snapshot: Snapshot) -> bool:
        """One with faults may have lacked a file that is there now."""
        try:
            is_whole = not any(fault.code.endswith("-file") for fault in snapshot.model.faults)
            return is_whole and all(self.read(Path(each.path)) is each for each in snapshot.model.sources)
        except GramkitError:
            return False


def _compile(model: Model) -> Compilation:
    with collector_paused(), DEFAULT_LIMITS.guarding_the_stack():
        return compile_despite_errors(model, {}, DEFAULT_LIMITS)
