"""Works through any number of lines in constant memory, here or on any `concurrent.futures` executor."""

import hashlib
import os
import pickle
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from gramkit.api.grammar import Grammar
from gramkit.diagnostics import Diagnostic, GramkitError, UsageError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Work: TypeAlias = Callable[[Grammar, str], Any]

_SECONDS_FOR_A_TASK = 0.25
_MOST_LINES_IN_A_TASK = 1_000
_GRAMMARS_KEPT = 4
_grammars: dict[bytes, Grammar] = {}
"""A worker keeps those that it has been sent, and with them all that their charts have learnt."""


class Line(NamedTuple):
    text: str
    value: Any
    error: GramkitError | None = None


def batch(
    grammar: Grammar, lines: Iterable[str], work: Work, *, executor: "Executor | None" = None, ahead: int | None = None
) -> Iterator[Line]:
    """`work(grammar, line)` for each line, in order. An exception goes into its line, and the others go on.

    `ahead` is the number of tasks under way at once: by default, two for each core of this machine.
    """
    if isinstance(lines, str) or (ahead is not None and ahead < 1):
        raise UsageError(Diagnostic("bad-option", "a batch needs an iterable of lines, and at least one task ahead"))
    if executor is None:
        return (_done(grammar, text, work) for text in lines)
    return _spread(pickle.dumps(grammar), iter(lines), work, executor, ahead or 2 * (os.cpu_count() or 1))


def _spread(grammar: bytes, lines: Iterator[str], work: Work, executor: "Executor", ahead: int) -> Iterator[Line]:
    """Tasks begin with one line, and grow until each takes long enough to be worth sending."""
    tasks: deque[Future[tuple[list[Line], float]]] = deque()
    size, digest = 1, hashlib.sha256(grammar).digest()
    try:
        while (texts := list(islice(lines, size))) or tasks:
            if texts:
                tasks.append(executor.submit(_task, digest, grammar, texts, work))
            while tasks and (tasks[0].done() or len(tasks) >= ahead or not texts):
                done, seconds = _result(tasks.popleft())
                fitting = int(len(done) * _SECONDS_FOR_A_TASK / max(seconds, 1e-6))
                size = max(1, min(fitting, 2 * size, _MOST_LINES_IN_A_TASK))
                yield from done
    finally:
        for task in tasks:
            task.cancel()


def _result(task: "Future[tuple[list[Line], float]]") -> tuple[list[Line], float]:
    """The work's own exceptions are in its lines, so these come from the way there and back."""
    try:
        return task.result()
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        hint = "the function and what it returns must be picklable: return text or numbers, not a Result"
        raise UsageError(
            Diagnostic("cannot-send", f"a batch cannot be sent between processes: {error}", hint=hint)
        ) from error


def _task(digest: bytes, pickled: bytes, texts: list[str], work: Work) -> tuple[list[Line], float]:
    """The pickle is this program's own, and never comes from a file."""
    if (grammar := _grammars.get(digest)) is None:
        if len(_grammars) >= _GRAMMARS_KEPT:
            _grammars.clear()
        grammar = _grammars[digest] = pickle.loads(pickled)
    start = time.perf_counter()
    return [_done(grammar, text, work) for text in texts], time.perf_counter() - start


def _done(grammar: Grammar, text: str, work: Work) -> Line:
    try:
        return Line(text, work(grammar, text))
    except GramkitError as error:
        return Line(text, None, error.with_traceback(None))
    except BrokenPipeError:
        raise  # nobody is reading any more
    except Exception as error:
        failure = GramkitError(Diagnostic("failed-line", f"{type(error).__name__}: {error}"))
        failure.__cause__ = error
        return Line(text, None, failure)
