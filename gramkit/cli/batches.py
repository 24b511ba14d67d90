"""The input of the commands that take one TEXT, or a line at a time."""

import io
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import click

from gramkit.api.grammar import Grammar
from gramkit.cli.output import complain, print_json, progress
from gramkit.diagnostics import Diagnostic, GramkitError, LimitError
from gramkit.source import clean, open_binary, read_lines_or_errors

if TYPE_CHECKING:
    from concurrent.futures import Executor

Answer: TypeAlias = Callable[[Grammar, str, bool], bool]
"""Prints the result for an input, given whether that is the only one, and says if it had one."""

file_option = click.option("--file", type=click.Path(path_type=Path, allow_dash=True), help="Read one input a line.")
jobs_option = click.option(
    "--jobs",
    metavar="[N]",
    type=click.IntRange(0, 256),
    default=1,
    is_flag=False,
    flag_value=0,
    help="Work in N processes, or in one for each core. The order stays.",
)


def answer_all(
    grammar: Grammar,
    answer: Answer,
    text: str | None,
    file: Path | None,
    no_result: dict[str, Any] | None,
    jobs: int = 1,
) -> int:
    """Gives the exit status. A line that fails is reported, with `no_result` as its JSON, and the others go on."""
    if text is not None and file is not None:
        raise click.UsageError("give TEXT or --file, not both")
    if text is not None:
        return 0 if answer(grammar, clean(text), True) else 1
    from gramkit.workbench.batches import batch

    is_piped, status, number = file is None or str(file) == "-", 0, 0
    name = "standard input" if is_piped else str(file)
    with ExitStack() as stack:
        stream = stack.enter_context(open_binary(file)) if file and not is_piped else _standard_input()
        places: deque[tuple[int, LimitError | None]] = deque()
        lines = _numbered(read_lines_or_errors(stream, name, grammar._compiled.limits), places)
        executor = None if jobs == 1 else stack.enter_context(_Workers(jobs))
        stack.enter_context(progress(lambda: f"line {number:,}", not sys.stdout.isatty() and not stream.isatty()))
        for line in batch(grammar, lines, partial(_captured if executor else _printed, answer), executor=executor):
            number, unread = places.popleft()
            if error := unread or line.error:
                status = 2
                complain(f"{name}, line {number}: {error}")
                if no_result is not None:
                    print_json({"text": "", **no_result} | {"text": line.text, "error": error.diagnostics[0].message})
            elif executor:
                for written, is_message in zip(line.value, (False, True), strict=True):
                    if written:
                        click.echo(written, nl=False, err=is_message)
    return status


def _standard_input() -> io.BufferedReader:
    stream = sys.stdin.buffer
    return stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(cast(io.RawIOBase, stream))


def _numbered(lines: Iterator[str | LimitError], places: deque[tuple[int, LimitError | None]]) -> Iterator[str]:
    """The lines that are not blank. One that could not be read goes through as an empty one, to keep its place."""
    for number, line in enumerate(lines, 1):
        if isinstance(line, LimitError) or line.strip():
            places.append((number, line if isinstance(line, LimitError) else None))
            yield line.strip() if isinstance(line, str) else ""


def _printed(answer: Answer, grammar: Grammar, text: str) -> None:
    if text:
        answer(grammar, text, False)


def _captured(answer: Answer, grammar: Grammar, text: str) -> tuple[bytes, ...]:
    """What it would have written to standard output and to standard error."""
    streams = _worker_streams()
    for each in streams:
        each.seek(0)
        each.truncate()
    with redirect_stdout(streams[0]), redirect_stderr(streams[1]):
        _printed(answer, grammar, text)
    return tuple(each.buffer.getvalue() for each in streams)


@cache
def _worker_streams() -> list["io.TextIOWrapper[io.BytesIO]"]:
    """The same for every line, since click never lets go of a stream that it has written to."""
    return [
        io.TextIOWrapper(io.BytesIO(), sys.stdout.encoding, "backslashreplace", write_through=True) for _ in range(2)
    ]


class _Workers:
    """Processes that leave Ctrl-C to this one."""

    def __init__(self, jobs: int) -> None:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
        self._pool = ProcessPoolExecutor(jobs or cores, get_context("spawn"), _follow_the_parent)

    def __enter__(self) -> "Executor":
        return self._pool

    def __exit__(self, kind: object, error: BaseException | None, _: object) -> None:
        from concurrent.futures import BrokenExecutor
        from multiprocessing import active_children

        for worker in active_children() if error else ():
            worker.terminate()
        self._pool.shutdown(cancel_futures=True)
        if isinstance(error, BrokenExecutor):
            hint = "the lines before are complete; lower --limit chart=N, or use fewer jobs"
            raise GramkitError(Diagnostic("worker-died", "a worker has died, perhaps for want of memory", hint=hint))


def _follow_the_parent() -> None:
    """However it ends. A worker that lived on would hold the reader's pipe open."""
    from multiprocessing import parent_process

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()
