"""`parse`: one sentence, or one for each line."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import click

from gramkit.advice.settings import Advised
from gramkit.api.grammar import Grammar
from gramkit.beam.settings import Beam
from gramkit.chart.results import Result
from gramkit.cli.batches import answer_all, file_option
from gramkit.cli.engines import chooses_an_engine
from gramkit.cli.lattices import Spoken, takes_a_lattice
from gramkit.cli.options import Loader, json_option, loads_a_grammar, start_option
from gramkit.cli.output import complain, print_json, print_lines
from gramkit.diagnostics import printable
from gramkit.lattice import Lattice
from gramkit.readings import Reading
from gramkit.render import advice, beams, plain
from gramkit.render.pictures import draw
from gramkit.source import write_atomically
from gramkit.speech.settings import Speech
from gramkit.workbench.derivations import derivation_of, derive, of_reading
from gramkit.workbench.explaining import nearest_causes
from gramkit.workbench.listening import BeamStep, beam_steps
from gramkit.workbench.messages import unknown_words
from gramkit.world.files import load_world
from gramkit.world.scene import World


@click.command()
@click.argument("grammar")
@click.argument("text", required=False)
@file_option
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
    world = load_world(scene, limits=loader.limits) if scene else None
    printer = _Printer(loader(grammar), engine, world, picture=output, **settings)
    if spoken:
        sys.exit(printer.lattices(spoken.lattices(loader.limits), spoken.settings(loader.limits)))
    no_result = {"count": None, "unknown": list[str](), "readings": list[str]()} if printer.as_json else None
    sys.exit(answer_all(printer.sentence, text, file, loader.limits, no_result))


@dataclass
class _Printer:
    grammar: Grammar
    engine: str | Beam | Advised
    world: World | None
    start: str | None
    most: int
    steps: bool
    rmrs: str | None
    as_json: bool
    picture: Path | None

    @property
    def beam(self) -> Beam | None:
        return self.engine if isinstance(self.engine, Beam) else None

    def sentence(self, text: str, alone: bool) -> bool:
        result = self.grammar.parse(text, start=self.start, engine=self.engine, world=self.world)
        readings = list(islice(result, self.most))
        if result and isinstance(self.engine, Advised):
            self.engine.remember(next(iter(result)))
        if self.picture and readings:
            write_atomically(self.picture, draw(readings).encode())
        if self.as_json:
            print_json(
                plain.result_object(text, result, readings)
                | ({"steps": self._step_objects(text)} if self.steps else {})
                | advice.advice_object(result, self.steps)
            )
            return bool(result)
        if not alone:
            click.echo(f"> {printable(text)}")
        if self.steps and not self.beam:
            from gramkit.render import terminal

            console = terminal.make_console(sys.stdout)
            terminal.show_steps(console, derivation_of(self.grammar, result, self.start))
            print_lines(line for line, _ in advice.advice_lines(result))
            terminal.show_readings(console, result, readings)
        else:
            print_lines(line for line, _ in beams.step_lines(self._beam_steps(text)))
            self._print(result, readings)
        print_lines(advice.limit_lines(result))
        explains = alone and not self.beam
        for reason in (
            nearest_causes(self.grammar, result, self.start) if explains else unknown_words(self.grammar, result)
        ):
            complain("\n".join(map(printable, reason.split("\n"))))
        if not alone:
            click.echo()
        return bool(result)

    def lattices(self, lattices: Sequence[Lattice], settings: Speech) -> int:
        """The exit status. An archive is a batch."""
        if self.picture and lattices[1:]:
            raise click.UsageError("-o draws one lattice, and this archive has several")
        for lattice in lattices:
            result = self.grammar.parse(lattice, start=self.start, engine=settings, world=self.world)
            readings = list(islice(result, self.most))
            if self.picture:
                write_atomically(self.picture, draw(result).encode())
            if self.as_json:
                print_json(plain.result_object(lattice.text, result, readings) | {"name": lattice.name})
                continue
            print_lines([f"> {lattice.name}: {lattice.text}"])
            if self.steps and readings:
                from gramkit.render import terminal

                terminal.show_steps(terminal.make_console(sys.stdout), of_reading(readings[0]))
            self._print(result, readings)
            print_lines([""] * (lattice is not lattices[-1]))
        return int(not lattices[1:] and not result)

    def _print(self, result: Result, readings: Sequence[Reading]) -> None:
        lines = (line for pair in enumerate(readings, 1) for line in ("", *plain.reading_lines(*pair, self.rmrs)))
        click.echo("\n".join([plain.summary(result, len(readings)), *lines]))

    def _step_objects(self, text: str) -> list[dict[str, Any]]:
        if self.beam:
            return beams.step_objects(self._beam_steps(text))
        return plain.step_objects(derive(self.grammar, text, start=self.start))

    def _beam_steps(self, text: str) -> Iterable[BeamStep]:
        if not (self.beam and self.steps):
            return ()
        parser = self.grammar.parser(start=self.start, engine=self.beam, world=self.world)
        parser.add(text)
        return beam_steps(parser)
