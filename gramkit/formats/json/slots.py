"""A compiled slots block in the JSON form."""

from collections.abc import Iterator
from typing import Literal

from gramkit.formats.json import document
from gramkit.tables.slots import END, Condition, Marks, ReaderKind, SlotBlock, SlotRule, SlotState

_READERS: dict[ReaderKind, Literal["text", "number", "category", "word-pattern", "words-pattern"]] = {
    "text": "text",
    "number": "number",
    "category": "category",
    "word": "word-pattern",
    "words": "words-pattern",
}


def slot_block(block: SlotBlock) -> document.SlotBlock:
    switches, states = block.switches, list(enumerate(block.states))
    return document.SlotBlock(
        block.name,
        list(block.fields),
        _condition(block.complete) if block.complete else None,
        document.SlotOptions(
            switches.unification, switches.robustness, switches.overlap, switches.skip, switches.window
        ),
        list(map(_rule, block.rules)),
        [arc for number, state in states for arc in _arcs(number, state)],
        [document.SlotEnd(number, rule, _marks(marks)) for number, state in states for marks, rule in state.rules],
    )


def _condition(condition: Condition) -> document.SlotCondition:
    operands = [each if isinstance(each, str) else _condition(each) for each in condition.operands]
    return document.SlotCondition(condition.operator, operands)


def _rule(rule: SlotRule) -> document.SlotRule:
    sets = {each.field: document.Setting(list(each.constants), list(each.captures)) for each in rule.settings}
    return document.SlotRule(sets, rule.negates)


def _arcs(source: int, state: SlotState) -> Iterator[document.SlotArc]:
    for word, ways in state.words.items():
        for marks, target in ways:
            if word == END:
                yield document.SlotArc(source, target, "end", marks=_marks(marks))
            else:
                yield document.SlotArc(source, target, "word", word, _marks(marks))
    for marks, reader, target in state.edges:
        yield document.SlotArc(source, target, _READERS[reader.kind], reader.argument, _marks(marks))


def _marks(marks: Marks) -> list[document.Mark]:
    return [document.Mark(*mark) for mark in marks]
