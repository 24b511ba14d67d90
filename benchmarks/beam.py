"""What a word costs the beam parser, with its meaning and its referents, on the `pento` corpus."""

import json
from collections.abc import Iterable, Sequence
from itertools import cycle, islice
from pathlib import Path
from statistics import mean, median, quantiles
from typing import Any

from harness import in_new_process, print_table, timed

import gramkit

Row = dict[str, Any]

_LENGTHS = (10, 100, 1_000)
_WINDOW = 50
_LONG_UTTERANCES = 10
_GROWTH = 10


def run(data: Path) -> None:
    rows = [json.loads(line) for line in (data / "pento.jsonl").read_text("utf-8").splitlines()]
    by_scene = {times: in_new_process(_time_corpus, rows, times) for times in (1, _GROWTH)}
    print_table(
        ("Pieces", "Words", "Mean", "Median", "99th percentile", "Under 10 ms", "Ratio of means"),
        (
            (
                times * len(rows[0]["world"]),
                f"{len(seconds):,}",
                *map(_milliseconds, (mean(seconds), median(seconds), quantiles(seconds, n=100)[-1])),
                f"{mean(each < 0.01 for each in seconds):.2%}",
                f"{mean(seconds) / mean(by_scene[1]):.1f}×",
            )
            for times, seconds in by_scene.items()
        ),
    )
    by_length = in_new_process(_time_long_utterances, rows)
    print_table(
        ("Words so far", "Mean", "Median"),
        ((f"{words:,}", _milliseconds(mean(each)), _milliseconds(median(each))) for words, each in by_length.items()),
    )


def _milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:.2f} ms"


def _time_words(grammar: gramkit.Grammar, pieces: Sequence[Row], words: Iterable[str]) -> list[float]:
    parser = grammar.parser(engine=gramkit.Beam(strategy="cif"), world=gramkit.World(pieces))

    def read(word: str) -> tuple[str, ...]:
        parser.add(word)
        return parser.best.resolution.referents

    return [timed(read, word)[1] for word in words]


def _time_corpus(rows: Sequence[Row], times: int) -> list[float]:
    """A larger scene also holds the pieces of the next rows."""
    grammar, seconds = gramkit.load("pento"), []
    for at, row in enumerate(rows):
        pieces = [piece for other in islice(cycle(rows), at, at + times) for piece in other["world"]]
        numbered = [piece | {"id": number} for number, piece in enumerate(pieces)]
        seconds += _time_words(grammar, numbered, row["text"].split())
    return seconds


def _time_long_utterances(rows: Sequence[Row]) -> dict[int, list[float]]:
    """Each says one row again and again, so that the words are alike at every length."""
    grammar, seconds = gramkit.load("pento"), {length: [] for length in _LENGTHS}
    for row in rows[:: len(rows) // _LONG_UTTERANCES][:_LONG_UTTERANCES]:
        each = _time_words(grammar, row["world"], islice(cycle(row["text"].split()), _LENGTHS[-1] + _WINDOW))
        for length in _LENGTHS:
            seconds[length] += each[length : length + _WINDOW]
    return seconds
