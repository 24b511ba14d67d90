"""Results go to standard output, and all else to standard error."""

import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import click
import msgspec

from gramkit.diagnostics import Diagnostic, plural, printable

_SECONDS_BEFORE_PROGRESS = 0.5
_MOST_WARNINGS = 10


def complain(message: str) -> None:
    click.echo(message, err=True)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(printable(line))


def print_json(value: dict[str, Any]) -> None:
    click.echo(msgspec.json.format(msgspec.json.encode(value), indent=0))


def print_diagnostics(warnings: Sequence[Diagnostic]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        complain(f"{warning}\n")
    if len(warnings) > _MOST_WARNINGS:
        complain(f"and {plural(len(warnings) - _MOST_WARNINGS, 'more warning')}")


@contextmanager
def progress(describe: Callable[[], str], enabled: bool = True) -> Iterator[None]:
    """On a terminal, keep one line up to date while slow work runs."""
    if not (enabled and sys.stderr.isatty()):
        yield
        return
    done = threading.Event()

    def show() -> None:
        if done.wait(_SECONDS_BEFORE_PROGRESS):
            return
        from gramkit.render.terminal import make_console, text

        with make_console(sys.stderr).status("") as status:
            while not done.wait(0.1):
                status.update(text(describe()))

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
