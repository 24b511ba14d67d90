"""What each beam width costs and gains on the lattices set aside from `robot-speech`: Lison's (2009) table 1."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from harness import in_turns, peak_megabytes, print_table, share, timed
from rcl import partial_match, unordered
from split import is_set_aside

import gramkit

_WIDTHS = (None, 480, 240, 120, 60, 30, 15)


class _Parsed(NamedTuple):
    seconds: float
    duration: float
    answer: str
    gold: str
    megabytes: float


def run(data: Path) -> None:
    passes = in_turns(*(partial(_parse_all, data, width) for width in _WIDTHS))
    unpruned = mean(each.seconds for each in passes[0])
    print_table(
        ("Width", "Mean time", "Of unpruned", "Of the audio", "Worst", "Exact match", "Partial match", "Peak memory"),
        (_row(width, parsed, unpruned) for width, parsed in zip(_WIDTHS, passes, strict=True)),
    )


def _row(width: int | None, parsed: list[_Parsed], unpruned: float) -> tuple[str, ...]:
    seconds = mean(each.seconds for each in parsed)
    return (
        f"{width or 'Unpruned'}" + ", the default" * (width == gramkit.Speech().width),
        f"{seconds * 1e3:,.0f} ms",
        f"{seconds / unpruned:.0%}",
        f"1/{mean(each.duration for each in parsed) / seconds:.0f}",
        f"1/{min(each.duration / each.seconds for each in parsed):.1f}",
        share(mean(unordered(each.answer) == unordered(each.gold) for each in parsed)),
        share(partial_match([(each.answer, each.gold) for each in parsed])),
        f"{parsed[-1].megabytes:,.0f} MB",
    )


def _parse_all(data: Path, width: int | None) -> Iterator[_Parsed]:
    grammar, settings = gramkit.load("robot"), gramkit.Speech(width=width)

    def answer(lattice: gramkit.Lattice, world: gramkit.World) -> str:
        return next((best.output or "" for best in grammar.parse(lattice, engine=settings, world=world)), "")

    for row in map(json.loads, (data / "robot-speech.jsonl").read_text("utf-8").splitlines()):
        if is_set_aside("robot-speech", row["id"]):
            [lattice] = gramkit.load_lattices(data / row["lattice"])
            ours, seconds = timed(answer, lattice, gramkit.World(row["world"]))
            yield _Parsed(seconds, lattice.duration, ours, row["gold"], peak_megabytes())
