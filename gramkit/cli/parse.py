"""`parse`: one sentence, or one for each line."""

import sys
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import click

from gramkit.api.grammar import Grammar
from gramkit.cli.batches import answer_all, file_option
from gramkit.cli.options import Loader, json_option, loads_a_grammar, start_option
from gramkit.cli.output import complain, print_json
from gramkit.diagnostics import printable
from gramkit.render import plain
from gramkit.render.pictures import draw
from gramkit.source import write_atomically
from gramkit.workbench.derivations import derive
from gramkit.workbench.explaining import nearest_causes
from gramkit.workbench.messages import unknown_words


@click.command()
@click.argument("grammar")
@click.argument("text", required=False)
@file_option
@click.option("--steps", is_flag=True, help="Show the derivation word by word.")
@click.option(
    "--max", "most", metavar="N", type=click.IntRange(0, sys.maxsize), default=10, help="Readings to print (10)."
)
@start_option
@json_option("sentence")
@click.option("-o", "--output", metavar="FILE.svg", type=click.Path(path_type=Path), help="Also draw the readings.")
@loads_a_grammar
def parse(
    grammar: str,
    text: str | None,
    file: Path | None,
    steps: bool,
    most: int,
    start: str | None,
    as_json: bool,
    output: Path | None,
    loader: Loader,
) -> None:
    """Parse TEXT, or each line of a file or of standard input."""
    if output is not None and output.suffix.lower() != ".svg":
        raise click.BadParameter("the name must end in .svg", param_hint="-o")
    if output is not None and (text is None or not most):
        raise click.UsageError("-o draws the readings of one sentence: it needs TEXT, and a --max above 0")
    printer = _Printer(loader(grammar), start, most, steps, as_json, output)
    no_result = {"count": None, "unknown": list[str](), "readings": list[str]()} if as_json else None
    sys.exit(answer_all(printer.sentence, text, file, loader.limits, no_result))


@dataclass
class _Printer:
    grammar: Grammar
    start: str | None
    most: int
    steps: bool
    as_json: bool
    picture: Path | None

    def sentence(self, text: str, alone: bool) -> bool:
        result = self.grammar.parse(text, start=self.start)
        readings = list(islice(result, self.most))
        if self.picture and readings:
            write_atomically(self.picture, draw(readings).encode())
        derivation = derive(self.grammar, text, start=self.start) if self.steps else None
        if self.as_json:
            steps = {"steps": plain.step_objects(derivation)} if derivation else {}
            print_json(plain.result_object(text, result, readings) | steps)
            return bool(result)
        if not alone:
            click.echo(f"> {printable(text)}")
        if derivation:
            from gramkit.render import terminal

            console = terminal.make_console(sys.stdout)
            terminal.show_steps(console, derivation)
            terminal.show_readings(console, result, readings)
        else:
            lines = (line for pair in enumerate(readings, 1) for line in ("", *plain.reading_lines(*pair)))
            click.echo("\n".join([plain.summary(result, len(readings)), *lines]))
        for reason in (
            nearest_causes(self.grammar, result, self.start) if alone else unknown_words(self.grammar, result)
        ):
            complain("\n".join(map(printable, reason.split("\n"))))
        if not alone:
            click.echo()
        return bool(result)
