"""Slot rules. Their patterns come from the model, since the tables hold only one automaton for them all."""

from collections.abc import Iterable

from gramkit.formats.json.values import Json
from gramkit.model.grammar import Model
from gramkit.model.rules import Pattern
from gramkit.model.slots import Slots
from gramkit.tables.slots import Condition, SlotBlock


def describe_slots(model: Model, blocks: Iterable[SlotBlock]) -> Json:
    written = {block.name.text: block for block in model.slots}
    return {
        "slots": [_block(block, written[block.name]) for block in blocks],
        "slot_patterns": {each.name.text: _patterns(each.patterns) for each in model.sub_patterns},
    }


def _block(block: SlotBlock, written: Slots) -> Json:
    switches = block.switches
    rules = [
        {
            "patterns": _patterns(source.patterns),
            "negation": rule.negates,
            "sets": {each.field: {"constants": each.constants, "captures": each.captures} for each in rule.settings},
        }
        for rule, source in zip(block.rules, written.rules, strict=True)
    ]
    return {
        "name": block.name,
        "fields": block.fields,
        "complete": _condition(block.complete) if block.complete else None,
        "options": {
            "unification": switches.unification,
            "robustness": switches.robustness,
            "overlap": switches.overlap,
            "skip": switches.skip,
            "window": switches.window,
        },
        "rules": rules,
    }


def _condition(condition: Condition | str) -> Json | str:
    if isinstance(condition, str):
        return condition
    operands = list(map(_condition, condition.operands))
    if len(operands) == 1 and condition.operator != "not":
        return operands[0]
    return {"operator": condition.operator, "operands": operands}


def _patterns(patterns: Iterable[Pattern]) -> list[str]:
    return [pattern.regex for pattern in patterns]
