"""With `pytest --gramkit`, the tests of `.gk` files are collected like any others."""

from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from gramkit.workbench.suites import Outcome


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("gramkit")
    group.addoption("--gramkit", action="store_true", help="collect the tests of .gk files")
    group.addoption("--gramkit-db", metavar="PATH-OR-URL", help="the database for their dialogues")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "GrammarFile | None":
    is_wanted = file_path.suffix == ".gk" and parent.config.getoption("--gramkit")
    return GrammarFile.from_parent(parent, path=file_path) if is_wanted else None


class GrammarFile(pytest.File):
    """Its tests are those that stand in it. They run with the grammar that uses the file."""

    def collect(self) -> Iterator["GrammarTest"]:
        from gramkit.diagnostics import GramkitError
        from gramkit.workbench.projects import main_file

        try:
            run = _run_of(main_file(self.path, self.config.rootpath), self.config.getoption("--gramkit-db"))
        except GramkitError as error:
            raise self.CollectError(str(error)) from None
        for number, (text, file, line) in enumerate(run.tests):
            if self.path.samefile(file):
                yield GrammarTest.from_parent(self, name=f"{line}: {text}", run=run, number=number)


class GrammarTest(pytest.Item):
    def __init__(self, *, run: "_Run", number: int, **arguments: Any) -> None:
        super().__init__(**arguments)
        self._run, self._number = run, number

    def runtest(self) -> None:
        from gramkit.diagnostics import GramkitError

        try:
            outcome = self._run.outcomes[self._number]
        except GramkitError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if not outcome.passed:
            pytest.fail(f"{outcome.message}\n{outcome.explanation}".strip(), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self._run.tests[self._number][2] - 1, self.name


class _Run:
    """A grammar's tests all run at once, since a turn of a dialogue needs those before it."""

    def __init__(self, main: Path, database: str | None) -> None:
        from gramkit.api.loading import load

        self._grammar, self._database = load(main), database
        compiled = self._grammar._compiled
        places = ((test.text, compiled.location(test.place)) for test in compiled.tables.tests)
        self.tests = [(text, place.file, place.line) for text, place in places]

    @cached_property
    def outcomes(self) -> list["Outcome"]:
        from gramkit.workbench.suites import run_tests

        return list(run_tests(self._grammar, database=self._database))


_run_of = cache(_Run)
