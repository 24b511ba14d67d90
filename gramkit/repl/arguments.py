"""The arguments of the REPL's commands."""

from collections.abc import Sequence
from typing import TypeVar

from gramkit.diagnostics import Diagnostic, UsageError

T = TypeVar("T")


class MisuseError(Exception):
    """The dispatcher answers this with the command's usage."""


def number(argument: str, default: int | None = None) -> int:
    if not argument and default is not None:
        return default
    if not (argument.isascii() and argument.isdigit() and len(argument) < 6 and int(argument)):
        raise MisuseError
    return int(argument)


def numbered(items: Sequence[T], argument: str, what: str, lister: str) -> T:
    if number(argument) > len(items):
        raise UsageError(Diagnostic("no-such-number", f"there is no {what} {argument}", hint=f"{lister} lists them"))
    return items[number(argument) - 1]
