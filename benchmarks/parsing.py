"""The chart against NLTK, on NLTK's three large grammars.

gramkit parses and counts every sentence, once, in a new process. NLTK only fills its chart, with whichever strategy is
fastest in a trial. Where NLTK parses a sample, gramkit's time is that of the same sentences within its pass.
"""

import os
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from harness import in_new_process, note, peak_megabytes, print_table, timed

import gramkit

_PASSES = 5
"""A pass is so short that one alone would measure the machine's other work. The median counts."""
_PLAIN_STRATEGIES = (
    "chart.LeftCornerChartParser",
    "chart.BottomUpLeftCornerChartParser",
    "earleychart.IncrementalLeftCornerChartParser",
    "earleychart.IncrementalBottomUpLeftCornerChartParser",
    "earleychart.EarleyChartParser",
)
# NLTK's top-down strategies take ten times as long on Alvey, so they are left out of the trial.
_FEATURE_STRATEGIES = (
    "featurechart.FeatureBottomUpLeftCornerChartParser",
    "earleychart.FeatureIncrementalBottomUpLeftCornerChartParser",
)


class Suite(NamedTuple):
    name: str
    file: str
    strategies: tuple[str, ...]
    every: int
    """NLTK parses every so many-th sentence."""


SUITES = (
    Suite("ATIS", "atis.cfg", _PLAIN_STRATEGIES, 1),
    Suite("CommandTalk", "commandtalk.cfg", _PLAIN_STRATEGIES, 1),
    Suite("Alvey", "alvey.fcfg", _FEATURE_STRATEGIES, 16),
)


def run(data: Path) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as cache:
        for suite in SUITES:
            note(f"{suite.name} ...")
            path = data / "nltk" / suite.file
            cases = read_cases(path)
            compiling, _, _ = in_new_process(_time_gramkit, path, [], cache)
            passes = [in_new_process(_time_gramkit, path, cases, cache) for _ in range(_PASSES)]
            loading, times, memory = sorted(passes, key=lambda each: sum(each[1]))[_PASSES // 2]
            strategy, reading, theirs = in_new_process(_time_nltk, path, suite, [text for _, text in cases])
            ours = sum(times[:: suite.every])
            rows.append(
                (
                    *(suite.name, f"{len(cases[:: suite.every])} of {len(cases)}", strategy),
                    *(f"{theirs:.1f} s", f"{ours:.3f} s", f"{theirs / ours:,.0f}×", f"{sum(times):.2f} s"),
                    *(f"{reading:.2f} s", f"{compiling:.2f} s", f"{loading:.2f} s", f"{memory:.0f} MB"),
                )
            )
    parsing = ("Grammar", "Sentences", "NLTK's fastest strategy", "NLTK", "gramkit", "Ratio", "gramkit, all")
    print_table(parsing, (row[:7] for row in rows))
    loads = ("Grammar", "NLTK reads", "gramkit compiles", "gramkit loads from its cache", "Peak memory")
    print_table(loads, ((row[0], *row[7:]) for row in rows))


def read_cases(grammar: Path) -> list[tuple[int, str]]:
    lines = grammar.with_name(f"{grammar.stem}_sentences.txt").read_text("latin-1").splitlines()
    pairs = (line.split(":", 1) for line in lines if line[:1].isdigit())
    return [(int(count), text.strip()) for count, text in pairs]


def _time_gramkit(path: Path, cases: list[tuple[int, str]], cache: str) -> tuple[float, list[float], float]:
    os.environ["GRAMKIT_CACHE_DIR"] = cache
    grammar, loading = timed(gramkit.load, path)
    times = []
    for expected, sentence in cases:
        count, seconds = timed(lambda text: grammar.parse(text).count, sentence)
        if count != expected:
            raise SystemExit(f"{count} readings, not {expected}: {sentence}")
        times.append(seconds)
    return loading, times, peak_megabytes()


def _time_nltk(path: Path, suite: Suite, sentences: list[str]) -> tuple[str, float, float]:
    from pydoc import locate

    from nltk.grammar import CFG, FeatureGrammar

    reader = FeatureGrammar if path.suffix == ".fcfg" else CFG
    grammar, reading = timed(lambda: reader.fromstring(path.read_text("latin-1")))
    parsers = {
        name.split(".")[1]: _without_deadline(locate(f"nltk.parse.{name}"), grammar) for name in suite.strategies
    }
    sample = sentences[:: suite.every]
    trial = sample[::12][:8]
    fastest = min(parsers, key=lambda name: timed(_fill_charts, parsers[name], trial)[1])
    return fastest, reading, timed(_fill_charts, parsers[fastest], sample)[1]


def _without_deadline(strategy: Any, grammar: Any) -> Any:
    try:
        return strategy(grammar, max_time=None)
    except TypeError:  # an NLTK that has no deadline
        return strategy(grammar)


def _fill_charts(parser: Any, sentences: list[str]) -> None:
    for sentence in sentences:
        try:
            parser.chart_parse(sentence.split())
        except ValueError:  # an unknown word
            continue
