"""Feeds lines to a session, from a terminal or from a pipe."""

import io
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import cast

from platformdirs import user_state_path
from prompt_toolkit import PromptSession
from prompt_toolkit.history import FileHistory
from prompt_toolkit.shortcuts import CompleteStyle

from gramkit.api.grammar import Grammar
from gramkit.render.terminal import make_console, text
from gramkit.repl.completion import GrammarCompleter
from gramkit.repl.session import Session
from gramkit.source import read_lines


def run(name: str, loader: Callable[[str], Grammar]) -> None:
    console = make_console(sys.stdout)
    session = Session(name, loader, console, make_console(sys.stderr))
    if sys.stdin.isatty():
        _converse(session)
        return
    for line in read_lines(cast(io.BufferedReader, sys.stdin.buffer), "standard input"):
        if line.strip():
            console.print(text(_prompt(session) + line), soft_wrap=True)
            session.handle(line)
        if session.is_over:
            return


def _converse(session: Session) -> None:
    prompt: PromptSession[str] = PromptSession(
        history=_History(user_state_path("gramkit") / "history"),
        completer=GrammarCompleter(session),
        complete_while_typing=False,
        complete_style=CompleteStyle.MULTI_COLUMN,
    )
    session.greet()
    while not session.is_over:
        try:
            for line in prompt.prompt([("bold", _prompt(session))]).splitlines():  # a paste may hold several
                session.handle(line)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


def _prompt(session: Session) -> str:
    return Path(session.grammar.name).stem + (f" {session.start}" if session.start else "") + "> "


class _History(FileHistory):
    """A history that cannot be read or written is no reason to stop."""

    def load_history_strings(self) -> list[str]:
        with suppress(OSError):
            return list(super().load_history_strings())
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            Path(str(self.filename)).parent.mkdir(parents=True, exist_ok=True)
            super().store_string(string)
