"""What an export to GBNF costs beside a compilation, and whether llguidance loads the result."""

from pathlib import Path

import llguidance
from harness import in_new_process, note, peak_megabytes, print_table, timed

import gramkit


def run(data: Path) -> None:
    note("export ...")
    grammars = {"`office`": "office", "ATIS": str(data / "nltk" / "atis.cfg")}
    rows = [(name, *in_new_process(_time_export, grammar)) for name, grammar in grammars.items()]
    print_table(("Grammar", "Compiling", "Export", "Ratio", "Peak memory", "GBNF", "llguidance"), rows)


def _time_export(name: str) -> tuple[str, ...]:
    gramkit.export(gramkit.load("starter", cache=False), "gbnf")  # so that neither pays for the imports
    grammar, compiling = timed(lambda: gramkit.load(name, cache=False))
    exported, exporting = timed(gramkit.export, grammar, "gbnf")
    memory = peak_megabytes()
    matcher = llguidance.LLMatcher(llguidance.LLTokenizer("byte"), llguidance.grammar_from("gbnf", exported.text))
    return (
        f"{compiling:.2f} s",
        f"{exporting:.2f} s",
        f"{exporting / compiling:.1f}×",
        f"{memory:.0f} MB",
        f"{len(exported.text.encode()) / 1000:,.0f} kB",
        matcher.get_error() or "loads it",
    )
