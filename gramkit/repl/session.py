"""What the REPL does with a line: parse it, or run the command that it starts with."""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from rich.columns import Columns
from rich.console import Console

from gramkit.api.grammar import Grammar
from gramkit.chart.results import Result
from gramkit.diagnostics import Diagnostic, GramkitError, UsageError, did_you_mean, plural
from gramkit.render import terminal
from gramkit.render.terminal import text
from gramkit.workbench.derivations import derive, expected_words, of_reading
from gramkit.workbench.messages import why_no_reading

_READINGS_SHOWN = 3
_MOST_WORDS_LISTED = 200
_MOST_WARNINGS = 3
_HIGHEST_READING = 100_000


class Command(NamedTuple):
    arguments: str
    help: str
    run: Callable[["Session", str], None]


class Session:
    def __init__(self, name: str, loader: Callable[[str], Grammar], console: Console, errors: Console) -> None:
        self._loader = loader
        self._console = console
        self._errors = errors
        self._last: Result | None = None
        self._shows_steps = True
        self.start: str | None = None
        self.is_over = False
        self.grammar = loader(name)

    def greet(self) -> None:
        self._show_warnings()
        tests = self.grammar._compiled.tables.tests
        example = next((test.text for test in tests if test.count != "0" and test.category is None), None)
        self._say(f"{self.grammar.name} is loaded. Type a sentence" + (f", such as: {example}" if example else "."))
        self._say("Tab shows the words that can come next, and :help the commands.")

    def handle(self, line: str) -> None:
        """An error is shown, and leaves the session as it was."""
        line = line.strip()
        try:
            if line.startswith(":"):
                name, _, argument = line.replace("\t", " ").partition(" ")
                _command(name).run(self, argument.strip())
            elif line:
                self._parse(line)
        except GramkitError as error:
            self._errors.print(text(str(error), "red"), soft_wrap=True)

    def _parse(self, sentence: str) -> None:
        self._last = result = self.grammar.parse(sentence, start=self.start)
        if self._shows_steps:
            terminal.show_steps(self._console, derive(self.grammar, sentence, start=self.start))
        terminal.show_readings(self._console, result, list(islice(result, _READINGS_SHOWN)))
        for reason in why_no_reading(self.grammar, result, self.start):
            self._console.print(text(reason))

    def _help(self, _: str) -> None:
        self._console.print(
            "Type a sentence to parse it. Tab completes a word, and the arrow keys recall earlier lines.\n"
        )
        for name, command in COMMANDS.items():
            self._console.print(
                text(f"  {name} {command.arguments}".ljust(22), "category") + text(command.help, "default")
            )

    def _load(self, name: str) -> None:
        if not name:
            raise _misuse(":load")
        self.grammar, self.start, self._last = self._loader(name.strip("\"'")), None, None
        self._show_warnings()
        self._say(f"{self.grammar.name} is loaded")

    def _reload(self, _: str) -> None:
        start = self.start
        self._load(self.grammar.name)
        self.start = start if start in self.grammar.categories else None

    def _start(self, category: str) -> None:
        self.grammar.parser(start=category or None)  # refuses an unknown category
        self.start = category or None
        self._say(f"parsing {category or 'whole sentences'}")

    def _next(self, words: str) -> None:
        parser = self.grammar.parser(start=self.start)
        parser.add(words)
        expected = expected_words(parser)
        terminal.show(self._console, Columns(map(text, expected[:_MOST_WORDS_LISTED]), column_first=True))
        hidden = f", the first {_MOST_WORDS_LISTED} shown" if len(expected) > _MOST_WORDS_LISTED else ""
        self._say(f"{plural(len(expected), 'word')} can come next{hidden}")

    def _reading(self, number: str) -> None:
        if not (number.isascii() and number.isdigit() and len(number) < 10 and 0 < int(number) <= _HIGHEST_READING):
            raise _misuse(":reading")
        reading = next(islice(self._last or (), int(number) - 1, None), None)
        if reading is None:
            raise UsageError(Diagnostic("no-such-reading", f"the last sentence has no reading {number}"))
        terminal.show_steps(self._console, of_reading(reading))
        terminal.show_reading(self._console, int(number), reading)

    def _steps(self, setting: str) -> None:
        if setting not in ("on", "off"):
            raise _misuse(":steps")
        self._shows_steps = setting == "on"

    def _quit(self, _: str) -> None:
        self.is_over = True

    def _show_warnings(self) -> None:
        warnings = self.grammar.warnings
        for warning in warnings[:_MOST_WARNINGS]:
            self._errors.print(text(str(warning), "yellow"), soft_wrap=True)
        if len(warnings) > _MOST_WARNINGS:
            self._say(f"and {plural(len(warnings) - _MOST_WARNINGS, 'more warning')}")

    def _say(self, message: str) -> None:
        self._errors.print(text(message, "aside"))


COMMANDS = {
    ":load": Command("GRAMMAR", "load a bundled grammar or a file", Session._load),
    ":reload": Command("", "read the grammar again; if it has errors, keep the old one", Session._reload),
    ":start": Command("[CATEGORY]", "parse this category, or whole sentences again", Session._start),
    ":next": Command("[WORDS]", "list the words that can come after these", Session._next),
    ":reading": Command("N", "step through reading N of the last sentence", Session._reading),
    ":steps": Command("on|off", "show or hide the derivation word by word", Session._steps),
    ":help": Command("", "show this list", Session._help),
    ":quit": Command("", "leave; so does Ctrl-D", Session._quit),
}


def _command(name: str) -> Command:
    """A command may be shortened, as long as that leaves only one."""
    matching = [full for full in COMMANDS if full.startswith(name)]
    if len(matching) != 1:
        hint = did_you_mean(name, matching or COMMANDS, ":help lists them")
        raise UsageError(Diagnostic("unknown-command", f"there is no command {name!r}", hint=hint))
    return COMMANDS[matching[0]]


def _misuse(name: str) -> UsageError:
    return UsageError(Diagnostic("usage", f"expected {name} {COMMANDS[name].arguments}", hint=COMMANDS[name].help))
