"""Batches, large lexicons and start-up, as whole processes."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from harness import in_new_process, note, peak_megabytes, print_table, timed

import gramkit

_GRAMKIT = (str(Path(sys.executable).with_name("gramkit")),)
_LINES, _STARTS = 40_000, 15
_LEXICON = """feature number = sg | pl
template noun(stem)
    {stem} [number = sg]
    {stem}s [number = pl]
S -> "the" one:N[number = ?n] V[number = ?n] "the" other:N => V(one, other)
words V
    sees [number = sg] => SEE
    see [number = pl] => SEE
words N from "nouns.csv"
"""


class _Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    """Of the largest process."""


def run(_: Path) -> None:
    # An installed package has its bytecode, as NLTK does, and a checkout may not.
    compileall.compile_dir(Path(gramkit.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        print_table(("Process", "Time"), _start_up())
        print_table(("Lines", "Jobs", "Wall time", "Speed", "Largest process"), _batches(Path(folder)))
        print_table(("Forms", "Compiling", "Peak memory", "A sentence"), _lexicons(Path(folder)))


def _start_up() -> Iterator[tuple[str, str]]:
    commands = {
        '`python -c "import nltk"`': (sys.executable, "-c", "import nltk"),
        "`gramkit parse office TEXT`": (*_GRAMKIT, "parse", "office", "Hat Höge den Brief geschickt?"),
    }
    runs = [{name: _cost(*command).cpu for name, command in commands.items()} for _ in range(_STARTS)]
    return ((name, f"{min(each[name] for each in runs):.2f} s") for name in commands)


def _batches(folder: Path) -> Iterator[tuple[object, ...]]:
    sentences = list(islice(gramkit.generate(gramkit.load("office"), seed=1, max_length=12), 300))
    costs = {}
    for lines, jobs in (_LINES // 10, 1), (_LINES, 1), (_LINES // 10, 2), (_LINES, 2):
        note(f"{lines:,} lines in {jobs} ...")
        (path := folder / "lines.txt").write_text("\n".join(islice(cycle(sentences), lines)), "utf-8")
        cost = costs[lines, jobs] = _cost(
            *_GRAMKIT, "parse", "office", "--json", "--max=1", f"--file={path}", f"--jobs={jobs}"
        )
        yield (
            f"{lines:,}",
            jobs,
            f"{cost.wall:.1f} s",
            f"{costs[lines, 1].wall / cost.wall:.2f}×",
            f"{cost.megabytes:.0f} MB",
        )


def _lexicons(folder: Path) -> Iterator[tuple[str, ...]]:
    costs = {}
    for forms in 20_000, 200_000:
        note(f"{forms:,} forms ...")
        rows = (f"{_stem(number)},noun,W{number}" for number in range(forms // 2))
        (folder / "nouns.csv").write_text("\n".join(["form,template,meaning", *rows]), "utf-8")
        (path := folder / "lexicon.gk").write_text(_LEXICON, "utf-8")
        costs[forms] = in_new_process(_time_compiling, path, folder / f"{forms}.gkc")
    for (forms, (compiling, megabytes)), parsing in zip(costs.items(), _time_parsing(folder, list(costs)), strict=True):
        yield f"{forms:,}", f"{compiling:.1f} s", f"{megabytes:.0f} MB", f"{parsing * 1e6:.0f} µs"


def _time_compiling(path: Path, output: Path) -> tuple[float, float]:
    grammar, compiling = timed(lambda: gramkit.load(path, cache=False))
    megabytes = peak_megabytes()
    grammar.save(output)
    return compiling, megabytes


def _time_parsing(folder: Path, sizes: list[int]) -> list[float]:
    """The grammars take turns, so that the machine's other work slows them alike."""
    grammars, random = {forms: gramkit.load(folder / f"{forms}.gkc") for forms in sizes}, Random(0)
    times: dict[int, list[float]] = {forms: [] for forms in sizes}
    for forms in sizes * 2000:
        text = f"the {_stem(random.randrange(forms // 2))} sees the {_stem(random.randrange(forms // 2))}s"
        meanings, seconds = timed(_meanings, grammars[forms], text)
        assert len(meanings) == 1
        times[forms].append(seconds)
    return list(map(median, times.values()))


def _meanings(grammar: gramkit.Grammar, text: str) -> list[object]:
    return [each.meaning for each in grammar.parse(text)]


def _stem(number: int) -> str:
    return "".join("bdfgklmnpr"[int(digit)] + "aeiou"[at % 5] for at, digit in enumerate(str(number)))


def _cost(*command: str) -> _Cost:
    return in_new_process(_measure, command)


def _measure(command: tuple[str, ...]) -> _Cost:
    """In a process of its own, since on Linux a child starts with its parent's peak memory."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, command
    return _Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
