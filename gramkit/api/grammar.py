"""A loaded grammar. Every runtime but the chart is imported when it is first used."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias, overload

from gramkit.advice.settings import Advised
from gramkit.api.compiled import Compiled, open_compiled
from gramkit.beam.settings import Beam
from gramkit.chart.engine import Engine
from gramkit.chart.parser import Chart, Parser
from gramkit.chart.results import Result
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, nearest
from gramkit.lattice import Lattice
from gramkit.library import bundled_model
from gramkit.limits import Limits
from gramkit.model.helpers import is_helper
from gramkit.source import write_atomically
from gramkit.speech.model import LinearModel, load_model
from gramkit.speech.settings import Speech
from gramkit.tables.container import pack

if TYPE_CHECKING:
    from gramkit.beam.parser import BeamParser
    from gramkit.slots.blocks import Blocks
    from gramkit.slots.chunker import Chunker
    from gramkit.slots.frames import Frame
    from gramkit.speech.parser import LatticeParser
    from gramkit.speech.results import LatticeResult
    from gramkit.world.scene import World

Settings: TypeAlias = str | Advised | Beam | Speech
"""The name of an engine, "chart" or "beam", or settings for one."""


class Grammar:
    """Get one from `load` or `loads`. Threads can share it, and it can be sent to another process."""

    def __init__(self, name: str, compiled: Compiled) -> None:
        self.name = name
        self._compiled = compiled
        self._engine = Engine(compiled.tables, compiled.limits)

    @property
    def categories(self) -> tuple[str, ...]:
        return tuple(name for name in self._compiled.tables.categories if not is_helper(name))

    @property
    def frames(self) -> tuple[str, ...]:
        """The names of its `slots` blocks."""
        return tuple(block.name for block in self._compiled.tables.slots)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """What the compiler noticed but could live with."""
        locate, found = self._compiled.location, self._compiled.tables.warnings
        return tuple(Diagnostic(each.code, each.message, locate(each.place), each.hint, "warning") for each in found)

    @overload
    def parse(
        self, text: str, *, start: str | None = None, engine: Settings = "chart", world: World | None = None
    ) -> Result: ...
    @overload
    def parse(
        self, text: Lattice, *, start: str | None = None, engine: Settings = "chart", world: World | None = None
    ) -> LatticeResult: ...

    def parse(
        self, text: str | Lattice, *, start: str | None = None, engine: Settings = "chart", world: World | None = None
    ) -> Result:
        if isinstance(text, Lattice) or isinstance(engine, Speech):
            return self._parse_lattice(
                text if isinstance(text, Lattice) else Lattice.of_hypotheses([text]), start, engine, world
            )
        if engine == "chart" and world is None:
            return self._chart(start).parse(text)
        parser = self.parser(start=start, engine=engine, world=world)
        return parser._parse(text)

    @overload
    def parser(
        self, *, start: str | None = None, engine: Literal["chart"] | Advised = "chart", world: World | None = None
    ) -> Parser: ...
    @overload
    def parser(
        self, *, start: str | None = None, engine: Literal["beam"] | Beam, world: World | None = None
    ) -> BeamParser: ...
    @overload
    def parser(self, *, start: str | None = None, engine: Speech, world: World | None = None) -> LatticeParser: ...
    @overload
    def parser(
        self, *, start: str | None = None, engine: str | Beam | Advised, world: World | None = None
    ) -> Parser | BeamParser: ...

    def parser(
        self, *, start: str | None = None, engine: Settings = "chart", world: World | None = None
    ) -> Parser | BeamParser | LatticeParser:
        """A parser that takes one word at a time, or with `Speech` one node of a lattice."""
        if engine == "chart" and world is None:
            return Parser(self._chart(start))
        if engine == "beam" or isinstance(engine, Beam):
            from gramkit.beam.parser import BeamParser

            beam = engine if isinstance(engine, Beam) else Beam()
            return BeamParser(self._fresh_engine(), self._start_symbol(start), beam, world)
        from gramkit.advice.parser import AdvisedParser
        from gramkit.advice.scene import SceneAdvisor
        from gramkit.speech.features import Catalogue
        from gramkit.speech.parser import LatticeParser

        settings = Advised() if engine == "chart" else engine
        if not isinstance(settings, Advised | Speech):
            raise UsageError(Diagnostic("bad-option", f"there is no engine {engine!r}", hint="expected chart or beam"))
        advisors = (*([] if world is None else [SceneAdvisor(self._compiled.tables, world)]), *settings.advisors)
        if isinstance(settings, Advised):
            return AdvisedParser(self._chart(start), replace(settings, advisors=advisors))
        chart = self._chart(start)
        if settings.model:
            Catalogue.of(chart.engine).check(settings.model)
        return LatticeParser(chart, replace(settings, advisors=advisors), settings.model or self._own_model)

    def slots(self, text: str, *, frame: str | None = None, **switches: bool) -> list[Frame]:
        """The frames that the slot rules fill. The switches are `unification`, `robustness` and `overlap`."""
        chunker = self.chunker(frame=frame, **switches)
        chunker.add(text)
        return chunker.finish()

    def chunker(self, *, frame: str | None = None, **switches: bool) -> Chunker:
        """A slot filler that takes one word at a time. Without a `frame`, the block that fits best answers."""
        engine = self._fresh_engine()
        blocks: Blocks | None = engine.views.get("slots")
        if blocks is None:
            from gramkit.slots.blocks import Blocks

            blocks = engine.views["slots"] = Blocks(self.name, engine, self._compiled.location)
        return blocks.chunker(frame, switches)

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

    def _parse_lattice(
        self, lattice: Lattice, start: str | None, engine: Settings, world: World | None
    ) -> LatticeResult:
        settings = Speech() if engine == "chart" else engine
        if not isinstance(settings, Speech):
            raise UsageError(
                Diagnostic("bad-option", "only the chart parses a lattice", hint="its settings are Speech")
            )
        if settings.first and not lattice.hypotheses:
            raise UsageError(Diagnostic("bad-option", "only an n-best list has a first hypothesis"))
        for part in (Lattice.of_hypotheses([each]) for each in lattice.hypotheses) if settings.first else ():
            if result := self.parser(start=start, engine=settings, world=world)._parse(part):
                return result
        return self.parser(start=start, engine=settings, world=world)._parse(lattice)

    @cached_property
    def _own_model(self) -> LinearModel:
        path = bundled_model(Path(self._compiled.sources[0].path))
        return load_model(path) if path else LinearModel()

    def _chart(self, start: str | None) -> Chart:
        return Chart(self._fresh_engine(), self._start_symbol(start))

    def _fresh_engine(self) -> Engine:
        if self._engine.is_full:
            self._engine = Engine(self._compiled.tables, self._compiled.limits)
        return self._engine

    @property
    def _can_refer(self) -> bool:
        return self._compiled.tables.options["meanings"] != "lambda"

    def _wants_slots(self, start: str | None) -> bool:
        """Whether a tool that is given no category should turn to the slot rules."""
        return start is None and self._compiled.tables.start is None and bool(self.frames)

    def _start_symbol(self, start: str | None) -> int:
        if start is not None:
            if start in self._compiled.tables.categories:
                return self._compiled.tables.categories.index(start)
            message = f"{self.name} has no category {start!r}"
            raise UsageError(Diagnostic("unknown-category", message, hint=did_you_mean(start, self.categories)))
        if self._compiled.tables.start is None:
            hint = (
                "its slot rules are run by 'gramkit slots'"
                if self.frames
                else "write a rule, or name a category to start from"
            )
            raise UsageError(Diagnostic("no-start", f"{self.name} does not say what a sentence is", hint=hint))
        return self._compiled.tables.start


def _restore(name: str, data: bytes, limits: Limits) -> Grammar:
    return Grammar(name, open_compiled(data, name, limits))
