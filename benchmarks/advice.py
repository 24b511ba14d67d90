"""What advice costs and gains on the `robot` corpus, after the experiments of Stoness and others (2004)."""

import json
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from statistics import mean, median, quantiles
from typing import Any, NamedTuple

from harness import in_new_process, peak_megabytes, print_table, share, timed
from rcl import unordered
from split import is_set_aside

import gramkit

Row = dict[str, Any]

_READINGS_SEARCHED = 200
_ERROR_RATES = (0.05, 0.1, 0.2, 0.3, 0.5)


class _Case(NamedTuple):
    text: str
    world: gramkit.World
    gold: list[Any]
    tree: gramkit.Tree | None
    """The best one that gives the right answer, if the grammar has any."""


class _Setup(NamedTuple):
    name: str
    settings: Callable[[_Case], gramkit.Advised]
    has_scene: bool = False


def run(data: Path) -> None:
    path = data / "robot.jsonl"
    costs = {name: in_new_process(_time_corpus, path, name == "The scene") for name in ("None", "The scene")}
    print_table(
        ("Advice", "Commands", "Median", "Mean", "99th percentile", "Peak memory"),
        (
            (
                name,
                f"{len(seconds):,}",
                *(f"{each * 1e3:.1f} ms" for each in (median(seconds), mean(seconds), quantiles(seconds, n=100)[-1])),
                f"{megabytes:.0f} MB",
            )
            for name, (seconds, megabytes) in costs.items()
        ),
    )
    parts: dict[bool, list[Row]] = {False: [], True: []}
    for row in _rows(path):
        parts[is_set_aside("robot", row["id"])].append(row)
    compare(training=parts[False], judged=parts[True])


def compare(training: Sequence[Row], judged: Sequence[Row]) -> None:
    grammar = gramkit.load("robot")
    cases = [_case(grammar, row) for row in judged]
    examples = (_case(grammar, row) for row in training)
    # Chart subversion drops nothing, so it shows the wrong phrases too.
    keeping = gramkit.Advised(subversion="chart", interpolation=0)
    trained = gramkit.train_advice(
        (grammar.parse(each.text, engine=keeping, world=each.world).advice, each.tree) for each in examples if each.tree
    )
    figures = {setup.name: _judge(grammar, cases, setup) for setup in _setups(trained)}
    print_table(
        ("Advice", "Exact match", "Constituents", "Against no advice"),
        (
            (name, share(accuracy), f"{work:,}", f"{work / figures['None'][1] - 1:+.1%}")
            for name, (accuracy, work) in figures.items()
        ),
    )


def _setups(trained: dict[tuple[str, str], float]) -> Iterator[_Setup]:
    def oracle(**options: Any) -> Callable[[_Case], gramkit.Advised]:
        return lambda case: gramkit.Advised([gramkit.Oracle(case.tree, **options)] if case.tree else [])

    yield _Setup("None", lambda _: gramkit.Advised())
    yield _Setup("Scene, heuristic subversion", lambda _: gramkit.Advised(), True)
    yield _Setup("Scene, chart subversion", lambda _: gramkit.Advised(subversion="chart"), True)
    yield _Setup(
        "Scene, chart subversion, trained", lambda _: gramkit.Advised(subversion="chart", probabilities=trained), True
    )
    yield _Setup("Oracle, definite singular phrases", oracle(kind="definite singular"))
    yield _Setup("Oracle, all noun phrases", oracle())
    for rate in _ERROR_RATES:
        yield _Setup(f"The same, wrong on {rate:.0%}", oracle(error_rate=rate))


def _judge(grammar: gramkit.Grammar, cases: Sequence[_Case], setup: _Setup) -> tuple[float, int]:
    right = work = 0
    for case in cases:
        result = grammar.parse(case.text, engine=setup.settings(case), world=case.world if setup.has_scene else None)
        right += any(unordered(best.output or "") == case.gold for best in islice(result, 1))
        work += result.work
    return right / len(cases), work


def _case(grammar: gramkit.Grammar, row: Row) -> _Case:
    gold, readings = unordered(row["gold"]), islice(grammar.parse(row["text"]), _READINGS_SEARCHED)
    tree = next((each.tree for each in readings if unordered(each.output or "") == gold), None)
    return _Case(row["text"], gramkit.World(row["world"]), gold, tree)


def _rows(path: Path) -> Iterator[Row]:
    with path.open(encoding="utf-8") as lines:
        yield from map(json.loads, lines)


def _time_corpus(path: Path, has_scene: bool) -> tuple[list[float], float]:
    grammar = gramkit.load("robot")

    def answer(row: Row) -> list[str | None]:
        result = grammar.parse(row["text"], world=gramkit.World(row["world"]) if has_scene else None)
        return [best.output for best in islice(result, 1)]

    return [timed(answer, row)[1] for row in _rows(path)], peak_megabytes()
