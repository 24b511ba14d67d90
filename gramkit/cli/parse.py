"""`parse`: one sentence, or one for each line."""

import sys
from pathlib import Path
from typing import Any

import click

from gramkit.advice.settings import Advised
from gramkit.beam.settings import Beam
from gramkit.cli.batches import answer_all, file_option, jobs_option
from gramkit.cli.engines import chooses_an_engine
from gramkit.cli.lattices import Spoken, takes_a_lattice
from gramkit.cli.options import Loader, grammar_argument, json_option, loads_a_grammar, start_option
from gramkit.cli.printer import Printer
from gramkit.render import plain


@click.command()
@grammar_argument
@click.argument("text", required=False)
@file_option
@jobs_option
@click.option("--steps", is_flag=True, help="Show the derivation word by word.")
@click.option(
    "--max", "most", metavar="N", type=click.IntRange(0, sys.maxsize), default=10, help="Readings to print (10)."
)
@start_option
@chooses_an_engine
@takes_a_lattice
@click.option("--rmrs", type=click.Choice(plain.RMRS_NOTATIONS), help="Also print the whole RMRS.")
@json_option("sentence")
@click.option("-o", "--output", metavar="FILE.svg", type=click.Path(path_type=Path), help="Also draw the readings.")
@loads_a_grammar
def parse(
    grammar: str,
    text: str | None,
    file: Path | None,
    jobs: int,
    engine: str | Beam | Advised,
    spoken: Spoken | None,
    scene: Path | None,
    output: Path | None,
    loader: Loader,
    **settings: Any,
) -> None:
    """Parse TEXT, each line of a file or of standard input, or a lattice."""
    if output is not None and output.suffix.lower() != ".svg":
        raise click.BadParameter("the name must end in .svg", param_hint="-o")
    if spoken and engine != "chart":
        raise click.UsageError("a lattice is parsed by the chart, which takes its advice through the model")
    if output is not None and not spoken and (text is None or not settings["most"]):
        raise click.UsageError("-o draws the readings of one sentence: it needs TEXT, and a --max above 0")
    if jobs != 1 and (spoken or (isinstance(engine, Advised) and engine.advisors)):
        raise click.UsageError("--jobs is for lines of text that do not depend on one another")
    printer, loaded = Printer(engine, loader.world(scene), picture=output, **settings), loader(grammar)
    if spoken:
        sys.exit(printer.lattices(loaded, spoken.lattices(loader.limits), spoken.settings(loader.limits)))
    if text is None:  # so that a wrong category or scene is refused once, and not for each line
        loaded.parser(start=printer.start, engine=engine, world=printer.world)
    no_result = {"count": None, "unknown": list[str](), "readings": list[str]()} if printer.as_json else None
    sys.exit(answer_all(loaded, printer.sentence, text, file, no_result, jobs))
