"""Readings as plain text and as JSON, for output that other programs may read."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import msgspec

from gramkit.chart.results import Result, write_count
from gramkit.diagnostics import printable
from gramkit.readings import Reading, Tree, bracket_label, leaf_text
from gramkit.render.ccg import derivation_lines, is_categorial
from gramkit.render.resolutions import describe_resolution, resolution_object
from gramkit.rmrs.structure import Rmrs
from gramkit.workbench.messages import count_readings

if TYPE_CHECKING:
    from gramkit.workbench.derivations import Derivation

RMRS_NOTATIONS = ("text", "json", "xml")
DEEPEST_LAYOUT = 40
"""A deeper tree is printed on one line, since its indentation would fill the screen."""
_WIDTH = 100


def summary(result: Result, shown: int) -> str:
    return count_readings(write_count(result.count)) + (f", the best {shown} shown" if 0 < shown < result.count else "")


def heading(number: int, reading: Reading) -> str:
    return f"reading {number}, score {reading.score:.2f}"


def reading_lines(number: int, reading: Reading, rmrs: str | None = None) -> Iterator[str]:
    yield heading(number, reading)
    yield from map(
        printable,
        (as_derivation(reading.tree) or _brackets(reading.tree, 0))
        if depth(reading.tree) <= DEEPEST_LAYOUT
        else [str(reading.tree)],
    )
    if reading.meaning is not None:
        yield printable(f"=> {reading.meaning}")
    yield from map(printable, remarks(reading))
    if reading.rmrs and rmrs:
        yield from map(printable, write_rmrs(reading.rmrs, rmrs).split("\n"))


def as_derivation(tree: Tree, width: int = 2 * _WIDTH) -> list[str]:
    """In the layout of CCG, if it is such a tree and that fits."""
    lines = derivation_lines(tree) if is_categorial(tree) else []
    return lines if all(len(line) <= width for line in lines) else []


def remarks(reading: Reading) -> Iterator[str]:
    if reading._chose_its_words:
        yield f"words: {' '.join(reading.words)}"
    if reading.output:
        yield f"output: {reading.output}"
    if reading.operations:
        yield f"assuming: {', '.join(map(str, reading.operations))}"
    if reading.resolution:
        yield f"reference {describe_resolution(reading.resolution)}"


def write_rmrs(rmrs: Rmrs, notation: str) -> str:
    if notation == "json":
        return msgspec.json.format(msgspec.json.encode(rmrs.to_json()), indent=0).decode()
    return rmrs.to_xml() if notation == "xml" else str(rmrs)


def depth(tree: Tree) -> int:
    deepest = level = 0
    for part, entering in tree.walk():
        if isinstance(part, Tree):
            level += 1 if entering else -1
            deepest = max(deepest, level)
    return deepest


def result_object(text: str, result: Result, readings: Sequence[Reading]) -> dict[str, Any]:
    count = write_count(result.count)
    return {
        "text": text,
        "count": count if count == "infinite" else msgspec.Raw(count.encode()),
        "unknown": result.unknown,
        "readings": list(map(_reading_object, readings)),
    }


def _reading_object(reading: Reading) -> dict[str, Any]:
    return (
        {"tree": str(reading.tree), "meaning": _meaning(reading.tree), "score": reading.score}
        | ({"words": reading.words} if reading._chose_its_words else {})
        | ({"output": reading.output} if reading.output else {})
        | ({"rmrs": reading.rmrs.to_json()} if reading.rmrs else {})
        | ({"operations": [each._asdict() for each in reading.operations]} if reading.operations else {})
        | resolution_object(reading.resolution)
    )


def step_objects(derivation: "Derivation") -> list[dict[str, Any]]:
    def constituent(tree: Tree) -> dict[str, Any]:
        return {"category": tree.category, "start": tree.start, "end": tree.end, "index": tree.index} | {
            "features": tree.features,
            "meaning": _meaning(tree),
        }

    return [
        {
            "word": step.word,
            "completed": list(map(constituent, step.completed)),
            "open": [rule._asdict() for rule in step.open],
            "shelf": list(map(constituent, step.shelf)),
        }
        for step in derivation.steps()
    ]


def _meaning(tree: Tree) -> str | None:
    return None if tree.meaning is None else str(tree.meaning)


def _brackets(tree: Tree, indent: int) -> list[str]:
    flat = " " * indent + str(tree)
    if len(flat) <= _WIDTH or not any(isinstance(child, Tree) for child in tree.children):
        return [flat]
    lines = [f"{' ' * indent}({bracket_label(tree)}"]
    for child in tree.children:
        lines += _brackets(child, indent + 2) if isinstance(child, Tree) else [" " * (indent + 2) + leaf_text(child)]
    return [*lines[:-1], lines[-1] + ")"]
