"""Lint and the tests, for a grammar with unsaved changes. They take seconds, so an editor runs them in a process."""

import sys
from collections.abc import Iterator
from pathlib import Path

import msgspec

from gramkit.api.compiled import compile_source
from gramkit.api.grammar import Grammar
from gramkit.diagnostics import Diagnostic, GramkitError
from gramkit.dialogue.binding import sample_for
from gramkit.limits import DEFAULT_LIMITS
from gramkit.workbench.editing.workspace import Workspace
from gramkit.workbench.linting.checks import examine
from gramkit.workbench.suites import run_tests

PASSED, FAILED = "test-passed", "test-failed"
_MOST_EXPLAINED = 10


class Request(msgspec.Struct):
    main: str
    unsaved: dict[str, str]


def findings(request: Request) -> Iterator[list[Diagnostic]]:
    """First the tests' results, which come sooner, and then all of lint's findings."""
    workspace, main = Workspace({Path(path): text for path, text in request.unsaved.items()}), Path(request.main)
    snapshot = workspace.snapshot(main)
    if not snapshot.errors:
        compiled = compile_source(workspace.read(main), "gk", {}, DEFAULT_LIMITS, workspace.read)
        yield list(_results(Grammar(main.stem, compiled)))
    yield examine(snapshot.model, {}, DEFAULT_LIMITS)


def _results(grammar: Grammar) -> Iterator[Diagnostic]:
    """Dialogues are left out unless the grammar brings its database."""
    tables, failures = grammar._compiled.tables, 0
    if not sample_for(grammar._compiled):
        grammar._compiled.tables = msgspec.structs.replace(
            tables, tests=tuple(each for each in tables.tests if not each.turn)
        )
    try:
        for outcome in run_tests(grammar):
            failures += not outcome.passed
            hint = outcome.explanation if not outcome.passed and failures <= _MOST_EXPLAINED else ""
            yield Diagnostic(PASSED if outcome.passed else FAILED, outcome.message, outcome.location, hint)
    except GramkitError as error:
        yield from error.diagnostics


if __name__ == "__main__":
    with DEFAULT_LIMITS.guarding_the_stack():
        for part in findings(msgspec.json.decode(sys.stdin.buffer.read(), type=Request)):
            sys.stdout.buffer.write(msgspec.json.encode(part) + b"\n")
            sys.stdout.flush()
