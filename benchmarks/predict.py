"""Reads a corpus's rows on standard input, and prints one prediction a line.

It only converts formats. All that is known about a language or a domain is in the bundled grammars.
"""

import argparse
import json
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from harness import DATA

import gramkit

Row = dict[str, Any]
load = cache(gramkit.load)

_SWITCHES = {
    "overlap": {},
    "plain": {"overlap": False},
    "no-unification": {"overlap": False, "unification": False},
    "no-robustness": {"overlap": False, "robustness": False},
}


def snips(row: Row, variant: str) -> Row:
    frames = load("assistant").slots(row["text"], frame=row["intent"], **_SWITCHES[variant])
    return {"slots": [[slot, filling.text] for frame in frames for slot, filling in frame.fillings.items()]}


def pento(row: Row, variant: str) -> Row:
    if variant == "slots":
        return _pento_by_slots(row)
    parser = load("pento").parser(engine=gramkit.Beam(strategy=variant), world=gramkit.World(row["world"]))
    steps = []
    for word in row["text"].split():
        parser.add(word)
        steps.append(parser.best.resolution.referents)
    steps.append(next(iter(parser.finish()), parser.best).resolution.referents)
    return {"referents": steps[-1], "steps": steps}


def _pento_by_slots(row: Row) -> Row:
    chunker, world = load("pento").chunker(frame="piece"), gramkit.World(row["world"])

    def referents(frames: list[gramkit.Frame]) -> list[str]:
        return world.select(frames[-1] if frames else {}, closest=True)

    steps = []
    for word in row["text"].split():
        chunker.add(word)
        steps.append(referents(chunker.frames))
    steps.append(referents(chunker.finish()))
    return {"referents": steps[-1], "steps": steps}


def robot(row: Row, variant: str) -> Row:
    # Without advisors the mediator still counts the work, so the two variants count alike.
    world = gramkit.World(row["world"]) if variant == "advised" else None
    result = load("robot").parse(row["text"], engine=gramkit.Advised(), world=world)
    best = next(iter(result), None)
    return {"rcl": best and best.output, "work": result.work}


def robot_speech(row: Row, variant: str) -> Row:
    hypotheses = {"nbest": [row["text"], *(text for text, _ in row["nbest"])], "first-best": [row["text"]]}
    if variant in hypotheses:
        lattice = gramkit.Lattice.of_hypotheses(hypotheses[variant])
    else:
        [lattice] = gramkit.load_lattices(row["data"] / row["lattice"])
    settings = gramkit.Speech(width=None) if variant == "unpruned" else gramkit.Speech()
    best = next(iter(load("robot").parse(lattice, engine=settings, world=gramkit.World(row["world"]))), None)
    return {"rcl": best and best.output, "heard": " ".join(best.words) if best else row["text"]}


@cache
def _dialogue(name: str, data: Path) -> gramkit.Dialogue:
    return gramkit.Dialogue(load(name), data / "geo.sqlite")


def geo(name: str, row: Row, _: str) -> Row:
    dialogue = _dialogue(name, row["data"])
    dialogue.restart()
    answer = dialogue.ask(row["text"]).answer
    return {"answer": answer if isinstance(answer, list) else None}


_TASKS: dict[str, tuple[Callable[[Row, str], Row], tuple[str, ...]]] = {
    "snips": (snips, tuple(_SWITCHES)),
    "pento": (pento, ("cif", "spi", "ef", "js", "slots")),
    "robot": (robot, ("advised", "plain")),
    "robot-speech": (robot_speech, ("lattice", "unpruned", "nbest", "first-best")),
    **{name: (partial(geo, name), ("default",)) for name in ("geo-en", "geo-de")},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=_TASKS)
    parser.add_argument("--variant")
    parser.add_argument("--data", type=Path, default=DATA, help="where the files that rows name are found")
    arguments = parser.parse_args()
    predict, variants = _TASKS[arguments.task]
    if arguments.variant not in (None, *variants):
        parser.error(f"the variants of {arguments.task} are {', '.join(variants)}")
    for row in map(json.loads, filter(bytes.strip, sys.stdin.buffer)):
        print(json.dumps({"id": row["id"]} | predict(row | {"data": arguments.data}, arguments.variant or variants[0])))


if __name__ == "__main__":
    main()
