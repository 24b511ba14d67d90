"""`slots`: fill frames from one utterance, or from each line."""

import sys
from dataclasses import dataclass
from pathlib import Path

import click

from gramkit.api.grammar import Grammar
from gramkit.cli.batches import answer_all, file_option, jobs_option
from gramkit.cli.options import (
    Loader,
    frame_option,
    grammar_argument,
    json_option,
    loads_a_grammar,
    world_option,
)
from gramkit.cli.output import print_json, print_lines
from gramkit.render import frames as views
from gramkit.workbench.chunking import slot_steps
from gramkit.world.scene import World


@click.command()
@grammar_argument
@click.argument("text", required=False)
@file_option
@jobs_option
@frame_option
@click.option("--steps", is_flag=True, help="Show the chunks word by word.")
@click.option(
    "--without", type=click.Choice(["unification", "robustness", "overlap"]), multiple=True, help="Switch this off."
)
@world_option
@json_option("utterance")
@loads_a_grammar
def slots(
    grammar: str,
    text: str | None,
    file: Path | None,
    jobs: int,
    frame: str | None,
    steps: bool,
    without: tuple[str, ...],
    scene: Path | None,
    as_json: bool,
    loader: Loader,
) -> None:
    """Fill frames from TEXT, or from each line of a file or of standard input."""
    loaded, switches = loader(grammar), dict.fromkeys(without, False)
    loaded.chunker(frame=frame)  # which refuses an unknown one before any input is read
    world = loader.world(scene)
    printer = _Printer(frame, switches, world, steps, as_json)
    sys.exit(answer_all(loaded, printer.utterance, text, file, {"frames": []} if as_json else None, jobs))


@dataclass(frozen=True)
class _Printer:
    frame: str | None
    switches: dict[str, bool]
    world: World | None
    steps: bool
    as_json: bool

    def utterance(self, grammar: Grammar, text: str, alone: bool) -> bool:
        frames, world = grammar.slots(text, frame=self.frame, **self.switches), self.world
        block = frames[0].name if frames else self.frame
        told = list(slot_steps(grammar.chunker(frame=block, **self.switches), text)) if self.steps else []
        referents = world.select(frames[-1], closest=True) if world and frames else []
        if self.as_json:
            steps = {"steps": views.step_objects(told)} if self.steps else {}
            print_json(views.frames_object(text, frames) | steps | ({"referents": referents} if world else {}))
        else:
            found = [f"referents: {', '.join(referents) or 'none'}"] if world else []
            lines = [*views.step_lines(told), *views.frame_lines(frames), *found]
            print_lines(lines if alone else [f"> {text}", *lines, ""])
        return bool(frames)
