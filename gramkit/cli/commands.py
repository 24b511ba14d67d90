"""`new`, `repl` and `compile`."""

import shlex
from pathlib import Path

import click

from gramkit.beam.settings import Beam
from gramkit.cli.options import Loader, complete_grammar, grammar_argument, loads_a_grammar, world_option
from gramkit.cli.output import complain, print_diagnostics
from gramkit.workbench.projects import new_project


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def new(folder: Path) -> None:
    """Write a small working project into DIR."""
    paths = new_project(folder)
    click.echo("\n".join(map(str, paths)))
    complain(f"Try: gramkit repl {shlex.quote(str(paths[0]))}")


@click.command()
@click.argument("grammar", default="starter", shell_complete=complete_grammar)
@click.option("--engine", type=click.Choice(["chart", "beam"]), help="The chart by default.")
@world_option
@loads_a_grammar
def repl(grammar: str, engine: str | None, scene: Path | None, loader: Loader) -> None:
    """Type sentences and see them parsed word by word. Also reads from a pipe."""
    from gramkit.repl.loop import run

    run(
        grammar,
        loader,
        Beam() if engine == "beam" else None,
        loader.world(scene),
    )


@click.command("compile")
@grammar_argument
@click.option(
    "-o", "--output", metavar="FILE.gkc", required=True, type=click.Path(path_type=Path), help="Where to write."
)
@loads_a_grammar
def compile_(grammar: str, output: Path, loader: Loader) -> None:
    """Write the grammar's tables to a .gkc file."""
    if output.suffix.lower() != ".gkc":  # which also keeps a slip of the hand from replacing a source file
        raise click.BadParameter("the name must end in .gkc", param_hint="-o")
    loaded = loader(grammar)
    print_diagnostics(loaded.warnings)
    loaded.save(output)
