"""Feeds lines to a session, from a terminal or from a pipe."""

import asyncio
import io
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import cast

import regex
from platformdirs import user_state_path
from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app, run_in_terminal
from prompt_toolkit.history import FileHistory
from prompt_toolkit.shortcuts import CompleteStyle

from gramkit.api.grammar import Grammar
from gramkit.beam.settings import Beam
from gramkit.diagnostics import printable
from gramkit.render.terminal import make_console, text
from gramkit.repl.commands import handle
from gramkit.repl.completion import GrammarCompleter
from gramkit.repl.keyboard import typing_ahead
from gramkit.repl.live import STYLE, LiveView
from gramkit.repl.session import Session
from gramkit.source import read_lines
from gramkit.world.scene import World

_SECONDS_BETWEEN_LOOKS = 0.3
_SECRET = regex.compile(r"(?i)(?<=://[^:/\s]*:)\S+(?=@)|(?<=(?:password|pwd)=)[^&\s]+")
"""The password in a database's URL is neither echoed nor kept."""


@typing_ahead()
def run(name: str, loader: Callable[[str], Grammar], beam: Beam | None, world: World | None) -> None:
    console = make_console(sys.stdout)
    session = Session(name, loader, console, make_console(sys.stderr))
    session.beam, session.world = beam, world
    if sys.stdin.isatty():
        _converse(session)
        return
    for line in read_lines(cast(io.BufferedReader, sys.stdin.buffer), "standard input"):
        if line.strip():
            console.print(text(_prompt(session) + _SECRET.sub("***", line)), soft_wrap=True)
            handle(session, line)
        if session.is_over:
            return


def _converse(session: Session) -> None:
    live = LiveView(session)
    prompt: PromptSession[str] = PromptSession(
        history=_History(user_state_path("gramkit") / "history"),
        completer=GrammarCompleter(session),
        complete_while_typing=False,
        complete_style=CompleteStyle.MULTI_COLUMN,
        lexer=live,
        style=STYLE,
        bottom_toolbar=lambda: live.toolbar(get_app().current_buffer.text, get_app().output.get_size().columns),
    )

    def watch() -> None:
        prompt.app.create_background_task(_reload_on_change(session))

    _greet(session)
    while not session.is_over:
        try:
            # A paste may hold several lines.
            for line in prompt.prompt([("bold", printable(_prompt(session)))], pre_run=watch).splitlines():
                handle(session, line)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


async def _reload_on_change(session: Session) -> None:
    @typing_ahead()  # `run_in_terminal` turns line mode on
    def reload() -> None:
        handle(session, ":reload")

    while True:
        await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
        if session.is_stale():
            await run_in_terminal(reload)


def _greet(session: Session) -> None:
    session.show_warnings()
    tests = (test for test in session.grammar._compiled.tables.tests if not test.turn)
    example = next(
        (
            test.text
            for test in tests
            if test.count != "0" and (test.frame is not None if session.fills_slots else not test.category)
        ),
        None,
    )
    session.say(f"{session.grammar.name} is loaded. Type a sentence" + (f", such as: {example}" if example else "."))
    session.say(
        ":help shows the commands."
        if session.fills_slots
        else "Tab shows the words that can come next, and :help the commands."
    )


def _prompt(session: Session) -> str:
    return (
        Path(session.grammar.name).stem
        + (f" {part}" if (part := "ask" if session.dialogue else session.frame or session.start) else "")
        + "> "
    )


class _History(FileHistory):
    """A history that cannot be read or written is no reason to stop."""

    def load_history_strings(self) -> list[str]:
        with suppress(OSError):
            return list(super().load_history_strings())
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            Path(str(self.filename)).parent.mkdir(parents=True, exist_ok=True)
            super().store_string(_SECRET.sub("***", string))
