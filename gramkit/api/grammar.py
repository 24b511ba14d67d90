"""A loaded grammar."""

import os
from pathlib import Path

from gramkit.api.compiled import Compiled, open_compiled
from gramkit.chart.engine import Engine
from gramkit.chart.parser import Chart, Parser
from gramkit.chart.results import Result
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, nearest
from gramkit.limits import Limits
from gramkit.source import write_atomically
from gramkit.tables.container import pack


class Grammar:
    """Get one from `load` or `loads`. Threads can share it, and it can be sent to another process."""

    def __init__(self, name: str, compiled: Compiled) -> None:
        self.name = name
        self._compiled = compiled
        self._engine = Engine(compiled.tables, compiled.limits)

    @property
    def categories(self) -> tuple[str, ...]:
        return self._compiled.tables.categories

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """What the compiler noticed but could live with."""
        locate, found = self._compiled.location, self._compiled.tables.warnings
        return tuple(Diagnostic(each.code, each.message, locate(each.place), each.hint, "warning") for each in found)

    def parse(self, text: str, *, start: str | None = None) -> Result:
        return self._chart(start).parse(text)

    def parser(self, *, start: str | None = None) -> Parser:
        """A parser that takes one word at a time."""
        return Parser(self._chart(start))

    def similar_words(self, word: str) -> list[str]:
        """The grammar's words that this may be a misspelling of."""
        return nearest(word, set(self._engine.lexicon.spellings()))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the compiled grammar as a `.gkc` file."""
        write_atomically(Path(path), pack(self._compiled.container))

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.name, pack(self._compiled.container), self._compiled.limits)

    def __repr__(self) -> str:
        return f"<Grammar {self.name}>"

    def _chart(self, start: str | None) -> Chart:
        if self._engine.is_full:
            self._engine = Engine(self._compiled.tables, self._compiled.limits)
        return Chart(self._engine, self._start_symbol(start))

    def _start_symbol(self, start: str | None) -> int:
        if start is not None:
            if start in self.categories:
                return self.categories.index(start)
            message = f"{self.name} has no category {start!r}"
            raise UsageError(Diagnostic("unknown-category", message, hint=did_you_mean(start, self.categories)))
        if self._compiled.tables.start is None:
            hint = "write a rule, or name a category to start from"
            raise UsageError(Diagnostic("no-start", f"{self.name} does not say what a sentence is", hint=hint))
        return self._compiled.tables.start


def _restore(name: str, data: bytes, limits: Limits) -> Grammar:
    return Grammar(name, open_compiled(data, name, limits))
