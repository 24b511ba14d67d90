"""What `parse` prints. A view is imported only when it is asked for, so that a plain parse starts at once."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gramkit.advice.settings import Advised
from gramkit.api.grammar import Grammar
from gramkit.beam.settings import Beam
from gramkit.chart.results import Result
from gramkit.cli.output import complain, print_json, print_lines
from gramkit.diagnostics import printable
from gramkit.readings import Reading
from gramkit.render import plain
from gramkit.source import write_atomically
from gramkit.workbench.messages import unknown_words

if TYPE_CHECKING:
    from gramkit.lattice import Lattice
    from gramkit.speech.settings import Speech
    from gramkit.workbench.listening import BeamStep
    from gramkit.world.scene import World


@dataclass(frozen=True)
class Printer:
    engine: str | Beam | Advised
    world: "World | None"
    start: str | None
    most: int
    steps: bool
    rmrs: str | None
    as_json: bool
    picture: Path | None

    def sentence(self, grammar: Grammar, text: str, alone: bool) -> bool:
        result = grammar.parse(text, start=self.start, engine=self.engine, world=self.world)
        readings = list(islice(result, self.most))
        if result and isinstance(self.engine, Advised):
            self.engine.remember(next(iter(result)))
        if readings:
            self._draw(readings)
        if self.as_json:
            print_json(plain.result_object(text, result, readings) | self._more_keys(grammar, text, result))
            return bool(result)
        print_lines([f"> {text}"] * (not alone))
        if self.steps:
            self._print_with_steps(grammar, text, result, readings)
        else:
            self._print(result, readings)
        self._print_failure(grammar, result, alone)
        print_lines([""] * (not alone))
        return bool(result)

    def lattices(self, grammar: Grammar, lattices: Sequence["Lattice"], settings: "Speech") -> int:
        """The exit status. An archive is a batch."""
        from gramkit.render import terminal
        from gramkit.workbench.derivations import of_reading

        if self.picture and lattices[1:]:
            raise click.UsageError("-o draws one lattice, and this archive has several")
        for lattice in lattices:
            result = grammar.parse(lattice, start=self.start, engine=settings, world=self.world)
            readings = list(islice(result, self.most))
            self._draw(result)
            if self.as_json:
                print_json(plain.result_object(lattice.text, result, readings) | {"name": lattice.name})
                continue
            print_lines([f"> {lattice.name}: {lattice.text}"])
            if self.steps and readings:
                terminal.show_steps(terminal.make_console(sys.stdout), of_reading(readings[0]))
            self._print(result, readings)
            print_lines([""] * (lattice is not lattices[-1]))
        return int(not lattices[1:] and not result)

    def _draw(self, value: Result | Sequence[Reading]) -> None:
        if self.picture:
            from gramkit.render.pictures import draw

            write_atomically(self.picture, draw(value).encode())

    def _print(self, result: Result, readings: Sequence[Reading]) -> None:
        lines = (line for pair in enumerate(readings, 1) for line in ("", *plain.reading_lines(*pair, self.rmrs)))
        click.echo("\n".join([plain.summary(result, len(readings)), *lines]))

    def _print_with_steps(self, grammar: Grammar, text: str, result: Result, readings: Sequence[Reading]) -> None:
        from gramkit.render import advice, beams, terminal
        from gramkit.workbench.derivations import derivation_of

        if isinstance(self.engine, Beam):
            print_lines(line for line, _ in beams.step_lines(self._beam_steps(grammar, text, self.engine)))
            self._print(result, readings)
        else:
            console = terminal.make_console(sys.stdout)
            terminal.show_steps(console, derivation_of(grammar, result, self.start))
            print_lines(line for line, _ in advice.advice_lines(result))
            terminal.show_readings(console, result, readings)

    def _print_failure(self, grammar: Grammar, result: Result, alone: bool) -> None:
        reasons = unknown_words(grammar, result)
        if result.is_cut_short:
            from gramkit.render.advice import limit_lines

            print_lines(limit_lines(result))
        if alone and not result and not isinstance(self.engine, Beam):
            from gramkit.workbench.explaining import nearest_causes

            reasons = nearest_causes(grammar, result, self.start)
        for reason in reasons:
            complain("\n".join(map(printable, reason.split("\n"))))

    def _more_keys(self, grammar: Grammar, text: str, result: Result) -> dict[str, Any]:
        if not self.steps and type(result) is Result:
            return {}
        from gramkit.render import advice, beams
        from gramkit.workbench.derivations import derive

        keys = advice.advice_object(result, self.steps)
        if self.steps and isinstance(self.engine, Beam):
            return {"steps": beams.step_objects(self._beam_steps(grammar, text, self.engine))} | keys
        return {"steps": plain.step_objects(derive(grammar, text, start=self.start))} | keys if self.steps else keys

    def _beam_steps(self, grammar: Grammar, text: str, beam: Beam) -> list["BeamStep"]:
        from gramkit.workbench.listening import beam_steps

        parser = grammar.parser(start=self.start, engine=beam, world=self.world)
        parser.add(text)
        return list(beam_steps(parser))
