"""`new`, `repl`, `test` and `compile`."""

import shlex
import sys
from pathlib import Path

import click

from gramkit.cli.options import Loader, loads_a_grammar
from gramkit.cli.output import complain, print_json, print_warnings, progress
from gramkit.diagnostics import printable
from gramkit.workbench.projects import new_project
from gramkit.workbench.suites import Outcome, run_tests


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def new(folder: Path) -> None:
    """Write a small working project into DIR."""
    paths = new_project(folder)
    click.echo("\n".join(map(str, paths)))
    complain(f"Try: gramkit repl {shlex.quote(str(paths[0]))}")


@click.command()
@click.argument("grammar", default="starter")
@loads_a_grammar
def repl(grammar: str, loader: Loader) -> None:
    """Type sentences and see them parsed word by word. Also reads from a pipe."""
    from gramkit.repl.loop import run

    run(grammar, loader)


@click.command()
@click.argument("grammar")
@click.argument("suites", metavar="[SUITE]...", nargs=-1)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each test.")
@loads_a_grammar
def test(grammar: str, suites: tuple[str, ...], as_json: bool, loader: Loader) -> None:
    """Run the grammar's own tests, or the suites."""
    loaded = loader(grammar)
    print_warnings(loaded)
    outcomes: list[Outcome] = []
    with progress(lambda: f"{len(outcomes):,} tests run"):
        outcomes.extend(run_tests(loaded, *suites))
    for outcome in outcomes:
        at, message = outcome.location, outcome.message
        if as_json:
            print_json(
                {"text": outcome.text, "passed": outcome.passed, "message": message, "file": at.file, "line": at.line}
            )
        elif not outcome.passed:
            lines = [f"FAIL {at.file}:{at.line}: {outcome.text}", *f"  {message}".split("\n")]
            click.echo("\n".join(map(printable, lines)))
        elif message and not suites:
            complain(printable(f"note: {at.file}:{at.line}: {message}"))
    failed = sum(not outcome.passed for outcome in outcomes)
    if not outcomes:
        complain("there are no tests")
    click.echo(f"{len(outcomes) - failed} passed, {failed} failed", err=as_json)
    sys.exit(1 if failed else 0)


@click.command("compile")
@click.argument("grammar")
@click.option(
    "-o", "--output", metavar="FILE.gkc", required=True, type=click.Path(path_type=Path), help="Where to write."
)
@loads_a_grammar
def compile_(grammar: str, output: Path, loader: Loader) -> None:
    """Write the grammar's tables to a .gkc file."""
    if output.suffix.lower() != ".gkc":  # which also keeps a slip of the hand from replacing a source file
        raise click.BadParameter("the name must end in .gkc", param_hint="-o")
    loaded = loader(grammar)
    print_warnings(loaded)
    loaded.save(output)
