"""What each beam width costs and gains on the lattices set aside from `robot-speech`: Lison's (2009) table 1."""

import json
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from harness import in_new_process, note, peak_megabytes, print_table, share, timed
from rcl import partial_match, unordered
from split import is_set_aside

import gramkit

_WIDTHS = (None, 480, 240, 120, 60, 30, 15)


class _Pass(NamedTuple):
    seconds: list[float]
    durations: list[float]
    answers: list[tuple[str, str]]
    """Ours and the right one."""
    megabytes: float


def run(data: Path) -> None:
    passes = {width: in_new_process(_parse_all, data, width) for width in _WIDTHS}
    print_table(
        ("Width", "Mean time", "Of unpruned", "Of the audio", "Worst", "Exact match", "Partial match", "Peak memory"),
        (
            (
                f"{width or 'Unpruned'}" + ", the default" * (width == gramkit.Speech().width),
                f"{mean(each.seconds) * 1e3:,.0f} ms",
                f"{sum(each.seconds) / sum(passes[None].seconds):.0%}",
                f"1/{sum(each.durations) / sum(each.seconds):.0f}",
                f"1/{min(audio / ours for audio, ours in zip(each.durations, each.seconds, strict=True)):.1f}",
                share(mean(unordered(ours) == unordered(right) for ours, right in each.answers)),
                share(partial_match(each.answers)),
                f"{each.megabytes:,.0f} MB",
            )
            for width, each in passes.items()
        ),
    )


def _parse_all(data: Path, width: int | None) -> _Pass:
    note(f"width {width} ...")
    grammar, settings = gramkit.load("robot"), gramkit.Speech(width=width)

    def answer(lattice: gramkit.Lattice, world: gramkit.World) -> str:
        return next((best.output or "" for best in grammar.parse(lattice, engine=settings, world=world)), "")

    seconds, durations, answers = [], [], []
    for row in map(json.loads, (data / "robot-speech.jsonl").read_text("utf-8").splitlines()):
        if is_set_aside("robot-speech", row["id"]):
            [lattice] = gramkit.load_lattices(data / row["lattice"])
            ours, time = timed(answer, lattice, gramkit.World(row["world"]))
            seconds.append(time)
            durations.append(lattice.duration)
            answers.append((ours, row["gold"]))
    return _Pass(seconds, durations, answers, peak_megabytes())
