"""What `why`, lint and the REPL's live view cost, beside a plain parse and a compilation."""

from pathlib import Path
from statistics import median

from harness import in_new_process, note, print_table, timed
from parsing import read_cases

import gramkit
from gramkit.workbench.typist import Typist

_PARSES_ALLOWED, _SECONDS_ALLOWED = 20, 0.2


def run(data: Path) -> None:
    large = {"ATIS": "atis.cfg", "CommandTalk": "commandtalk.cfg", "Alvey": "alvey.fcfg"}
    grammars = {"`starter`": "starter", "`office`": "office"} | {
        name: str(data / "nltk" / file) for name, file in large.items()
    }
    note("why ...")
    rows = [(name, *in_new_process(_time_why, grammar)) for name, grammar in grammars.items()]
    print_table(
        ("Grammar", "Sentences", "Median parse", "Median `why`", "Slowest `why`", "Within 20 parses or 0.2 s"), rows
    )
    note("lint ...")
    rows = [(name, *in_new_process(_time_lint, grammar)) for name, grammar in grammars.items()]
    print_table(("Grammar", "Compiling", "Lint", "Ratio"), rows)
    note("typing ...")
    print_table(("Keys", "Mean", "99th percentile", "Slowest", "Under 30 ms"), [in_new_process(_time_typing)])


def _time_why(name: str) -> tuple[str, ...]:
    """Each has its own copy of the grammar, so neither profits from what the other has worked out."""
    for_parse, for_why = gramkit.load(name), gramkit.load(name)
    if Path(name).is_file():
        cases = read_cases(Path(name))
        sentences = [text for count, text in cases if count != 1][:: max(1, len(cases) // 40)]
        sentences += [" ".join(text.split()[1:]) for _, text in cases[:: len(cases) // 10]]
    else:
        sentences = [
            test.text for test in for_why._compiled.tables.tests if test.count not in (None, "1") and not test.category
        ]
    parses = [timed(lambda text: for_parse.parse(text).count, text)[1] for text in sentences]
    whys = [timed(gramkit.why, for_why, text)[1] for text in sentences]
    within = sum(why <= max(_SECONDS_ALLOWED, _PARSES_ALLOWED * parse) for why, parse in zip(whys, parses, strict=True))
    return str(len(sentences)), *map(_milliseconds, (median(parses), median(whys), max(whys))), str(within)


def _time_lint(name: str) -> tuple[str, ...]:
    gramkit.lint("starter")  # so that neither pays for the imports
    compiling = timed(lambda: gramkit.load(name, cache=False))[1]
    linting = timed(gramkit.lint, name)[1]
    return f"{compiling:.2f} s", f"{linting:.2f} s", f"{linting / compiling:.1f}×"


def _time_typing() -> tuple[str, ...]:
    """Types each test sentence of `office`, a key at a time, and writes out what the toolbar shows."""
    grammar = gramkit.load("office")
    typist = Typist(grammar)

    def press(line: str) -> list[str]:
        return [str(tree.meaning) for tree in typist.glance(line).phrases]

    sentences = [test.text for test in grammar._compiled.tables.tests if not test.category]
    times = sorted(timed(press, text[:end])[1] for text in sentences for end in range(1, len(text) + 1))
    figures = sum(times) / len(times), times[len(times) * 99 // 100], times[-1]
    return f"{len(times):,}", *map(_milliseconds, figures), f"{sum(time < 0.03 for time in times) / len(times):.1%}"


def _milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.{seconds < 0.01:d}f} ms"
