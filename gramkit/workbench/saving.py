"""Writes a sentence down as a test of what it does now."""

from pathlib import Path

from gramkit.api.grammar import Grammar
from gramkit.chart.results import Result, write_count
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.library import is_bundled
from gramkit.meaning.notation import quoted
from gramkit.source import append_lines, read_source
from gramkit.workbench.suites import is_tested_as_text


def sentence_test(grammar: Grammar, result: Result, start: str | None) -> str:
    """If one reading is left in the result, it tests that meaning too."""
    sentence = _checked(" ".join(result.words))
    count = grammar.parse(sentence, start=start).count
    meaning = next(iter(result)).meaning if result.count == 1 else None
    line = f"{write_count(count)}: {sentence}" if count else f"* {sentence}"
    if meaning is None:
        return line
    return f"{line} => {quoted(meaning.output or str(meaning)) if is_tested_as_text(meaning) else meaning}"


def frame_test(grammar: Grammar, utterance: str, frame: str | None) -> tuple[str, str]:
    """The block, and the line."""
    frames = grammar.slots(_checked(utterance), frame=frame)
    if not frames:
        return frame or grammar.frames[0], f"* {utterance}"
    return frames[0].name, f"{len(frames)}: {utterance} => {frames[-1]}"


def save_test(grammar: Grammar, start: str | None, line: str, path: Path | None) -> Path:
    """Add a line to a suite or a `.gk` file, by default the grammar's own."""
    path = path or _own_file(grammar)
    if path.suffix.lower() not in ("", ".gk", ".txt", ".suite", ".tests"):
        raise UsageError(Diagnostic("bad-test", f"{path} cannot hold tests", hint="name a .gk or a .txt file"))
    head = f"tests {start}" if start else "tests"
    lines = read_source(path).text.split("\n") if path.exists() else []
    last_head = next((each.strip() for each in reversed(lines) if each[:1] not in ("", " ", "\t", "#")), "")
    if last_head == head:
        indentation = next((each[: -len(each.lstrip())] for each in reversed(lines) if each.strip()), "")
        append_lines(path, [(indentation or "    ") + line])
    else:
        append_lines(path, ["", head, f"    {line}"] if start or path.suffix.lower() == ".gk" else [line])
    return path


def _checked(sentence: str) -> str:
    if not sentence or any(mark in sentence for mark in ("#", "=>", "⇒")):
        hint = "it needs words, and no # or =>"
        raise UsageError(Diagnostic("bad-test", "a test cannot hold this sentence", hint=hint))
    return sentence


def _own_file(grammar: Grammar) -> Path:
    path = Path(grammar.name)
    if path.suffix.lower() != ".gk" or is_bundled(path):
        raise UsageError(
            Diagnostic("bad-test", f"{grammar.name} is not a file to add tests to", hint="name a suite: :save FILE")
        )
    return path
