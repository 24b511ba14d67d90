"""Writes a sentence down as a test of what it does now."""

from pathlib import Path

from gramkit.api.grammar import Grammar
from gramkit.chart.results import Result, write_count
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.library import is_bundled
from gramkit.source import append_lines, read_source


def save_test(grammar: Grammar, result: Result, start: str | None, path: Path | None) -> tuple[Path, str]:
    """Add it to a suite or a `.gk` file, by default the grammar's own. One reading is saved with its meaning."""
    sentence = " ".join(result.words)
    if not sentence or any(mark in sentence for mark in ("#", "=>", "⇒")):
        raise UsageError(
            Diagnostic("bad-test", "a test cannot hold this sentence", hint="it needs words, and no # or =>")
        )
    count = grammar.parse(sentence, start=start).count
    line = f"{write_count(count)}: {sentence}" if count else f"* {sentence}"
    if result.count == 1 and (meaning := next(iter(result)).meaning):
        line += f" => {meaning}"
    path = path or _own_file(grammar)
    if path.suffix.lower() in (".gkc", ".cfg", ".pcfg", ".fcfg", ".csv", ".tsv"):
        raise UsageError(Diagnostic("bad-test", f"{path} cannot hold tests", hint="name a .gk file or a suite"))
    head = f"tests {start}" if start else "tests"
    lines = read_source(path).text.split("\n") if path.exists() else []
    last_head = next((each.strip() for each in reversed(lines) if each[:1] not in ("", " ", "\t", "#")), "")
    if last_head == head:
        indentation = next((each[: -len(each.lstrip())] for each in reversed(lines) if each.strip()), "")
        append_lines(path, [(indentation or "    ") + line])
    else:
        append_lines(path, ["", head, f"    {line}"] if start or path.suffix.lower() == ".gk" else [line])
    return path, line


def _own_file(grammar: Grammar) -> Path:
    path = Path(grammar.name)
    if path.suffix.lower() != ".gk" or is_bundled(path):
        raise UsageError(
            Diagnostic("bad-test", f"{grammar.name} is not a file to add tests to", hint="name a suite: :save FILE")
        )
    return path
