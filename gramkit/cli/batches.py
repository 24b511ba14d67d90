"""The input of the commands that take one TEXT, or a line at a time."""

import io
import sys
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any, cast

import click

from gramkit.cli.output import complain, print_json, progress
from gramkit.diagnostics import LimitError
from gramkit.limits import Limits
from gramkit.source import clean, open_binary, read_lines

file_option = click.option("--file", type=click.Path(path_type=Path, allow_dash=True), help="Read one input a line.")


def answer_all(
    answer: Callable[[str, bool], bool],
    text: str | None,
    file: Path | None,
    limits: Limits,
    no_result: dict[str, Any] | None,
) -> int:
    """`answer` gets an input and whether it is the only one, and says if it had a result. This gives the exit status.

    A line that is past a limit is reported, with `no_result` as its JSON, and the others are still answered.
    """
    if text is not None and file is not None:
        raise click.UsageError("give TEXT or --file, not both")
    if text is not None:
        return 0 if answer(clean(text), True) else 1
    is_piped, status, number = file is None or str(file) == "-", 0, 0
    name = "standard input" if is_piped else str(file)
    with (
        open_binary(file)
        if file and not is_piped
        else nullcontext(cast(io.BufferedReader, sys.stdin.buffer)) as stream,
        progress(lambda: f"line {number:,}", enabled=not sys.stdout.isatty() and not stream.isatty()),
    ):
        for number, line in enumerate(map(str.strip, read_lines(stream, name, limits)), 1):
            try:
                if line:
                    answer(line, False)
            except LimitError as error:
                status = 2
                complain(f"{name}, line {number}: {error}")
                if no_result is not None:
                    print_json({"text": "", **no_result} | {"text": line, "error": error.diagnostics[0].message})
    return status
