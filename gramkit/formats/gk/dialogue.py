"""The blocks of a dialogue as text."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from gramkit.formats.gk.expressions import write_condition, write_meaning, write_names
from gramkit.formats.gk.rules import write_category
from gramkit.formats.gk.wrapping import INDENT, wrap
from gramkit.model.dialogue import Dialogue, Selection, Translation


def write_dialogue(dialogue: Dialogue) -> Iterator[list[str]]:
    sorts = (f"sort {each.name.text}" + f"({write_names(each.parts)})" * bool(each.parts) for each in dialogue.sorts)
    yield _block("mapping", [*sorts, *map(_translation, dialogue.translations)])
    for anaphors, rules in groupby(dialogue.reference, key=lambda rule: write_names(rule.anaphors)):
        lines = (f"{'prefer' if each.is_preference else 'check'} {write_condition(each.condition)}" for each in rules)
        yield _block(f"reference {anaphors}", lines)
    yield _block(
        "dialogue",
        (
            f"{each.source.text} {write_names(each.events)} -> {each.target.text} => {write_names(each.facts)}"
            for each in dialogue.moves
        ),
    )
    wordings = [f"{INDENT}{write_names(each.facts)} => {write_meaning(each.text)}" for each in dialogue.wordings]
    yield (_block("answers", map(_selection, dialogue.selections)) or ["answers"] * bool(wordings)) + wordings


def _block(head: str, lines: Iterable[str]) -> list[str]:
    body = [wrap(line, 1) for line in lines]
    return [head, *body] if body else []


def _translation(line: Translation) -> str:
    parameters = ", ".join(each.name.text + (f": {each.sort.text}" if each.sort else "") for each in line.parameters)
    return write_names(line.constants) + f"({parameters})" * bool(parameters) + f" => {write_meaning(line.body)}"


def _selection(line: Selection) -> str:
    categories, name = ", ".join(map(write_category, line.categories)), line.name.text if line.name else ""
    if line.kind == "omit":
        return f"omit {categories}" + f" if {name}" * bool(name)
    return f"{line.kind} {name} = {categories}" + (f" => {write_meaning(line.meaning)}" if line.meaning else "")
