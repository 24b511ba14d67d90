"""What the REPL keeps between lines: the grammar, the last sentence, and where the debugger stands in it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice

from rich.console import Console

from gramkit.advice.settings import Advised
from gramkit.api.grammar import Grammar
from gramkit.beam.settings import Beam
from gramkit.chart.results import Result
from gramkit.diagnostics import Diagnostic, GramkitError, UsageError, plural
from gramkit.dialogue.conversation import Dialogue
from gramkit.readings import Tree
from gramkit.render import terminal
from gramkit.render.terminal import text
from gramkit.workbench.debugging import Debugger
from gramkit.workbench.decisions import Decision
from gramkit.workbench.watching import Watcher
from gramkit.world.scene import World

_READINGS_SHOWN = 3
_MOST_WARNINGS = 3


@dataclass
class Sentence:
    result: Result
    """With only those readings that the user's decisions have left."""
    debugger: Debugger
    decisions: tuple[Decision, ...] = ()
    listed: list[Tree] = field(default_factory=list)
    """The constituents that were last shown with numbers."""


class Session:
    def __init__(self, name: str, loader: Callable[[str], Grammar], console: Console, errors: Console) -> None:
        self.console = console
        self._errors = errors
        self._loader = loader
        self.loaded = loader(name)
        self.dialogue: Dialogue | None = None
        self.database: str | None = None
        self._watcher = Watcher(self.grammar)
        self._last: Sentence | None = None
        self.start: str | None = None
        self.frame: str | None = None
        """A block of slot rules to use in place of the parser."""
        self.utterance = ""
        self.world: World | None = None
        self.beam: Beam | None = None
        self.advised: Advised | None = Advised()
        self.heard: Result | None = None
        """What the beam made of the last utterance."""
        self.breakpoints: list[str] = []
        self.shows_steps = True
        self.is_over = False

    @property
    def grammar(self) -> Grammar:
        """In a dialogue, it also knows the database's names."""
        return self.dialogue.grammar if self.dialogue else self.loaded

    @property
    def last(self) -> Sentence:
        if self._last is None:
            raise UsageError(Diagnostic("no-sentence", "there is no sentence yet", hint="type one first"))
        return self._last

    @property
    def fills_slots(self) -> bool:
        return self.frame is not None or self.grammar._wants_slots(self.start)

    def read(self, sentence: str) -> Sentence:
        advised = None if self.beam else self.advised
        world = self.world if advised and self.grammar._can_refer else None
        engine = advised if advised and (world or advised != Advised()) else "chart"
        result = self.grammar.parse(sentence, start=self.start, engine=engine, world=world)
        self._last = Sentence(result, Debugger(self.grammar, sentence, start=self.start))
        return self._last

    def converse(self, dialogue: Dialogue | None, database: str | None) -> None:
        if self.dialogue:
            self.dialogue.close()
        self.dialogue, self.database = dialogue, database if dialogue else None

    def load(self, name: str, keeps_asking: bool = False) -> None:
        loaded = self._loader(name)
        self.converse(Dialogue(loaded, self.database) if keeps_asking else None, self.database)
        self.loaded = loaded
        self._watcher = Watcher(self.grammar)
        self.start, self.frame, self._last, self.breakpoints = None, None, None, []
        self.show_warnings()
        self.say(f"{self.grammar.name} is loaded")

    def reload(self) -> None:
        """The last sentence stays, so that `:why` can be asked again after an edit."""
        start, frame, last, breakpoints = self.start, self.frame, self._last, self.breakpoints
        try:
            self.load(self.grammar.name, keeps_asking=self.dialogue is not None)
        except GramkitError as error:
            self._watcher.watch(fault.location.file for fault in error.diagnostics if fault.location)
            self.complain(error)
            self.say("the last good grammar is still in use")
            return
        self.start, self.breakpoints = start if start in self.grammar.categories else None, breakpoints
        self.frame = frame if frame in self.grammar.frames else None
        if last and not self.fills_slots:
            self.read(" ".join(last.result.words))

    def is_stale(self) -> bool:
        return self._watcher.has_changed()

    def show_readings(self) -> None:
        terminal.show_readings(self.console, self.last.result, list(islice(self.last.result, _READINGS_SHOWN)))

    def show_warnings(self) -> None:
        warnings = self.grammar.warnings
        for warning in warnings[:_MOST_WARNINGS]:
            self._errors.print(text(str(warning), "yellow"), soft_wrap=True)
        if len(warnings) > _MOST_WARNINGS:
            self.say(f"and {plural(len(warnings) - _MOST_WARNINGS, 'more warning')}")

    def print(self, content: str, style: str = "") -> None:
        self.console.print(text(content, style), soft_wrap=True)

    def say(self, message: str) -> None:
        self._errors.print(text(message, "aside"), soft_wrap=True)

    def complain(self, error: GramkitError) -> None:
        self._errors.print(text(str(error), "red"), soft_wrap=True)
