"""`test`: run suites, and report on them."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from gramkit.api.grammar import Grammar
from gramkit.cli.options import Loader, database_option, grammar_argument, json_option, loads_a_grammar
from gramkit.cli.output import complain, print_diagnostics, print_json, print_lines, progress
from gramkit.diagnostics import printable
from gramkit.render import reports
from gramkit.source import write_atomically
from gramkit.workbench import recordings
from gramkit.workbench.coverage import coverage
from gramkit.workbench.suites import Outcome, run_tests

_FILE = click.Path(path_type=Path)


@click.command()
@grammar_argument
@click.argument("suites", metavar="[SUITE]...", nargs=-1)
@click.option("--junit", metavar="FILE.xml", type=_FILE, help="Also write the outcomes as JUnit XML.")
@click.option(
    "--coverage", "shows_coverage", is_flag=True, help="List the rules, subrules and words that no test uses."
)
@click.option("--record", metavar="FILE", type=_FILE, help="Record each sentence's count and meanings.")
@click.option("--compare", metavar="FILE", type=_FILE, help="Report what has changed since a recording.")
@database_option
@json_option("test")
@loads_a_grammar
def test(
    grammar: str,
    suites: tuple[str, ...],
    junit: Path | None,
    shows_coverage: bool,
    record: Path | None,
    compare: Path | None,
    database: str | None,
    as_json: bool,
    loader: Loader,
) -> None:
    """Run the grammar's own tests, or the suites."""
    if junit and junit.suffix.lower() != ".xml":
        raise click.BadParameter("the name must end in .xml", param_hint="--junit")
    loaded = loader(grammar)
    print_diagnostics(loaded.warnings)
    outcomes: list[Outcome] = []
    with progress(lambda: f"{len(outcomes):,} tests run"):
        outcomes.extend(run_tests(loaded, *suites, database=database))
        changes = list(recordings.compare(loaded, compare)) if compare else []
    _print_outcomes(outcomes, as_json, with_notes=not suites)
    _print_changes(changes, as_json)
    if shows_coverage:
        _print_coverage(loaded, suites, as_json)
    if junit:
        write_atomically(junit, reports.junit(grammar, outcomes))
    if record:
        recordings.record(loaded, record, *suites)
    if compare and not changes:
        complain(f"nothing has changed since {compare}")
    click.echo(reports.tally(outcomes), err=as_json)
    sys.exit(0 if all(outcome.passed for outcome in outcomes) and not changes else 1)


def _print_outcomes(outcomes: Sequence[Outcome], as_json: bool, with_notes: bool) -> None:
    if not outcomes:
        complain("there are no tests")
    if as_json:
        details = {id(outcome): text for outcome, text in reports.failures(outcomes)}
        for each in outcomes:
            place = {"file": each.location.file, "line": each.location.line}
            print_json(
                {"text": each.text, "passed": each.passed, "message": details.get(id(each), each.message)} | place
            )
        return
    print_lines(reports.failure_lines(outcomes))
    for each in outcomes if with_notes else ():
        if each.passed and each.message:
            complain(printable(f"note: {each.location.file}:{each.location.line}: {each.message}"))


def _print_changes(changes: Iterable[recordings.Change], as_json: bool) -> None:
    for change in changes:
        if as_json:
            print_json({"text": change.text, "change": change.kind, "message": change.message})
        else:
            print_lines([f"{change.kind.upper()} {change.text}", *(f"  {line}" for line in change.message.split("\n"))])


def _print_coverage(grammar: Grammar, suites: Sequence[str], as_json: bool) -> None:
    parts = coverage(grammar, *suites)
    if not as_json:
        print_lines(reports.coverage_lines(parts))
    for part in (part for part in parts if as_json and not part.used):
        print_json({"unused": part.kind, "name": part.name, "file": part.location.file, "line": part.location.line})
