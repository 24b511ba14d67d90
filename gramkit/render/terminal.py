"""Derivations and trees in colour: the view of the REPL, and of `parse --steps`."""

from collections.abc import Iterator, Sequence
from typing import IO

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text
from rich.theme import Theme

from gramkit.chart.results import Result
from gramkit.diagnostics import printable
from gramkit.features.display import bracketed
from gramkit.readings import Reading, Tree
from gramkit.render.plain import DEEPEST_LAYOUT, as_derivation, depth, heading, remarks, summary
from gramkit.workbench.anatomy import label_of
from gramkit.workbench.derivations import Derivation, OpenRule, Step

_THEME = Theme(
    {"word": "bold", "category": "cyan", "features": "yellow", "meaning": "green", "shelf": "magenta", "aside": "dim"}
    | {"failure": "bold red"}
)
_MOST_OPEN_RULES = 4
_MOST_COMPLETED = 12
_WIDTH_OFF_SCREEN = 120


def make_console(file: IO[str]) -> Console:
    width = None if file.isatty() else _WIDTH_OFF_SCREEN
    return Console(file=file, theme=_THEME, markup=False, emoji=False, highlight=False, width=width)


def text(content: str, style: str = "") -> Text:
    return Text("\n".join(map(printable, content.split("\n"))), style)


def show(console: Console, renderable: RenderableType) -> None:
    """Print without the spaces that pad a table to the margin, which spoil a transcript."""
    for line in console.render_lines(renderable, pad=False):
        joined = Text.assemble(*((segment.text, segment.style or "") for segment in line))
        joined.rstrip()
        console.print(joined, soft_wrap=True)


def show_steps(console: Console, derivation: Derivation, only: int | None = None) -> None:
    """All words, or `only` the one of this number."""
    for number, step in enumerate(derivation.steps(), 1):
        if only not in (None, number):
            continue
        console.print(Text.assemble((f"{number:>2} ", "aside"), text(step.word, "word")))
        table = Table.grid(padding=(0, 2))
        table.add_column(style="aside", width=5)
        table.add_column(overflow="fold")
        previous = None
        for title, content in _step_rows(step):
            table.add_row("" if title == previous else title, content)
            previous = title
        show(console, Padding.indent(table, 5))
    if derivation.words_read < (number := only or derivation.words_read + 1) <= len(derivation.words):
        stop = text(derivation.words[number - 1], "failure")
        console.print(Text.assemble((f"{number:>2} ", "aside"), stop, ("  ruled out", "aside")))


def show_numbered(console: Console, trees: Sequence[Tree]) -> None:
    table = Table.grid(padding=(0, 1))
    table.add_column(style="aside", justify="right", min_width=3)
    table.add_column(overflow="fold")
    for number, tree in enumerate(trees, 1):
        takes = [
            each.category for each in tree.subtrees() if not each.children and label_of(each).taken and not each.filler
        ]
        parts = (
            f" {_quoted(tree.words)}",
            f" by {tree.rule}" * bool(tree.rule),
            f" takes {', '.join(takes)}" * bool(takes),
        )
        features = text(f" {bracketed(tree.features)}", "features")
        table.add_row(
            str(number),
            Text.assemble(
                text(tree.category, "category"),
                text(parts[0]),
                text(parts[1], "aside"),
                text(parts[2], "shelf"),
                features,
            ),
        )
    show(console, table)


def show_constituent(console: Console, tree: Tree) -> None:
    _show_tree(console, tree)
    for name, value in tree.features.items():
        console.print(text(f"{name} = {value}", "features"), soft_wrap=True)


def show_readings(console: Console, result: Result, readings: Sequence[Reading]) -> None:
    console.print(text(summary(result, len(readings)), "word" if result else "failure"))
    for number, reading in enumerate(readings, 1):
        show_reading(console, number, reading)


def show_reading(console: Console, number: int, reading: Reading) -> None:
    console.print()
    console.print(text(heading(number, reading), "aside"))
    _show_tree(console, reading.tree)
    for remark in remarks(reading):
        console.print(text(remark, "features"), soft_wrap=True)


def _show_tree(console: Console, tree: Tree) -> None:
    is_deep = depth(tree) > DEEPEST_LAYOUT
    for line in (
        [text(str(tree))] if is_deep else list(map(text, as_derivation(tree, console.width))) or _branches(tree, "", "")
    ):
        console.print(line, soft_wrap=True)
    if tree.meaning is not None:
        console.print(text(f"=> {tree.meaning}", "meaning"), soft_wrap=True)


def _step_rows(step: Step) -> Iterator[tuple[str, Text]]:
    hidden = range(_MOST_COMPLETED - 2, len(step.completed) - 1) if len(step.completed) > _MOST_COMPLETED else range(0)
    for at, tree in enumerate(step.completed):
        if at in hidden[:1]:
            yield "done", text(f"… and {len(hidden)} more", "aside")
        if at not in hidden and not tree.is_trace:
            yield "done", _constituent(tree)
        if tree.index is not None:
            arrow, event = ("↓", "comes down") if tree.is_trace else ("↑", "goes onto the shelf")
            yield "shelf", text(f"{arrow} {tree.label} {_filler_words(tree)} {event}", "shelf")
    for rule in step.open[:_MOST_OPEN_RULES]:
        yield "open", _dotted(rule)
    if outer := step.open[_MOST_OPEN_RULES:]:
        names = [rule.category for rule in outer]
        yield "open", text("inside " + ", ".join(names if len(names) <= 8 else [*names[:6], "…", names[-1]]), "aside")
    if waiting := [tree for tree in step.shelf if not any(tree is new for new in step.completed)]:
        yield "shelf", text("holds " + ", ".join(f"{tree.label} {_filler_words(tree)}" for tree in waiting), "shelf")


def _constituent(tree: Tree) -> Text:
    """A mother that only renames its daughter does not repeat the daughter's features and meaning."""
    only = tree.children[0] if len(tree.children) == 1 and isinstance(tree.children[0], Tree) else None
    only = None if only and only.is_trace else only
    line = text(tree.label, "category")
    if tree.end - tree.start > 1:
        line.append(text(f" {_quoted(tree.words)}", "default"))
    if tree.rule:
        line.append(text(f" by {tree.rule}", "aside"))
    if tree.features and not (only and only.features == tree.features):
        line.append(text(f" {bracketed(tree.features)}", "features"))
    if tree.meaning is not None and not (only and only.meaning == tree.meaning):
        line.append(text(f" => {tree.meaning}", "meaning"))
    return line


def _filler_words(tree: Tree) -> str:
    return _quoted((tree.filler or tree).words)


def _quoted(words: Sequence[str]) -> str:
    return '"' + " ".join(words if len(words) <= 7 else (*words[:3], "…", *words[-3:])) + '"'


def _dotted(rule: OpenRule) -> Text:
    found = rule.found if len(rule.found) <= 8 else ("…", *rule.found[-7:])
    needed = rule.needed if len(rule.needed) <= 8 else (*rule.needed[:7], "…")
    return Text.assemble(text(rule.category, "category"), text(" ".join((" →", *found, "•", *needed))))


def _branches(tree: Tree, first: str, rest: str) -> Iterator[Text]:
    """A chain of only daughters stands on one line."""
    line = Text.assemble((first, "aside"), _label(tree))
    while len(tree.children) == 1 and isinstance(tree.children[0], Tree):
        tree = tree.children[0]
        line.append(Text.assemble((" ─ ", "aside"), _label(tree)))
    if all(isinstance(child, str) for child in tree.children):
        words = (
            text(" ".join(tree.words), "word")
            if tree.words
            else text(
                "(trace)"
                if tree._analysis and label_of(tree).taken
                else "(deleted)"
                if tree.rule == "deleted"
                else "(empty)",
                "aside",
            )
        )
        yield Text.assemble(line, " ", words)
        return
    yield line
    for number, child in enumerate(tree.children, 1):
        branch, trunk = ("└─ ", "   ") if number == len(tree.children) else ("├─ ", "│  ")
        if isinstance(child, Tree):
            yield from _branches(child, rest + branch, rest + trunk)
        else:
            yield Text.assemble((rest + branch, "aside"), text(child, "word"))


def _label(tree: Tree) -> Text:
    return text(tree.label, "category" if tree.index is None else "shelf")
