"""`slots`: fill frames from one utterance, or from each line."""

import sys
from pathlib import Path

import click

from gramkit.cli.batches import answer_all, file_option
from gramkit.cli.options import Loader, frame_option, json_option, loads_a_grammar, world_option
from gramkit.cli.output import print_json, print_lines
from gramkit.render import frames as views
from gramkit.workbench.chunking import slot_steps
from gramkit.world.files import load_world


@click.command()
@click.argument("grammar")
@click.argument("text", required=False)
@file_option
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
    world = load_world(scene, limits=loader.limits) if scene else None

    def answer(utterance: str, alone: bool) -> bool:
        frames = loaded.slots(utterance, frame=frame, **switches)
        chunker = loaded.chunker(frame=frames[0].name if frames else frame, **switches)
        told = list(slot_steps(chunker, utterance)) if steps else []
        referents = world.select(frames[-1], closest=True) if world and frames else []
        if as_json:
            extras = ({"steps": views.step_objects(told)} if steps else {}, {"referents": referents} if world else {})
            print_json(views.frames_object(utterance, frames) | extras[0] | extras[1])
        else:
            found = [f"referents: {', '.join(referents) or 'none'}"] if world else []
            lines = [*views.step_lines(told), *views.frame_lines(frames), *found]
            print_lines(lines if alone else [f"> {utterance}", *lines, ""])
        return bool(frames)

    sys.exit(answer_all(answer, text, file, loader.limits, {"frames": []} if as_json else None))
