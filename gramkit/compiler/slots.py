"""Compiles `slots` blocks."""

from collections.abc import Collection, Iterable, Sequence

from msgspec.structs import asdict, replace

from gramkit.compiler.draft import Draft
from gramkit.compiler.report import Report, error
from gramkit.compiler.slot_automata import SlotAutomaton
from gramkit.compiler.slot_patterns import Group, Part, Words, read_pattern
from gramkit.diagnostics import did_you_mean, listing
from gramkit.model import expressions as ex
from gramkit.model import slots as source
from gramkit.model.expressions import Expression, Name, Placeholder
from gramkit.model.grammar import Model
from gramkit.model.rules import Pattern
from gramkit.tables.slots import Condition, Setting, SlotBlock, SlotRule, SlotState, Switches

_WIDEST_WINDOW = 1_000


def compile_slots(model: Model, draft: Draft) -> tuple[SlotBlock, ...]:
    sub_patterns: dict[str, Part] = {}
    for name, definition in draft.report.by_name(model.sub_patterns, "pattern").items():
        sub_patterns[name] = Words((name,))  # so that a fault here causes none where it is used
        with draft.report:
            sub_patterns[name] = _read(definition.patterns)
    blocks = draft.report.by_name(model.slots, "the block")
    return tuple(_block(block, SlotAutomaton(draft, sub_patterns), draft.report) for block in blocks.values())


def settings(assignments: Iterable[source.Assignment], fields: Collection[str], report: Report) -> tuple[Setting, ...]:
    found: dict[str, Setting] = {}
    for field, values in ((each.field, each.values) for each in assignments):
        if _field(field, fields, report) in found:
            raise error(
                field.span, "defined-twice", f"{field.text!r} is given twice", "for either value, write 'a | b'"
            )
        constants, captures = (
            tuple(each.text for each in values if isinstance(each, kind)) for kind in (Name, Placeholder)
        )
        found[field.text] = Setting(field.text, constants, captures)
    return tuple(found.values())


def _block(block: source.Slots, automaton: SlotAutomaton, report: Report) -> SlotBlock:
    fields = tuple(dict.fromkeys(field.text for field in block.fields))
    rules, complete = [], None
    for number, rule in enumerate(block.rules):
        rules.append(SlotRule((), rule.negates, report.place(rule.span)))
        with report:
            rules[-1] = replace(rules[-1], settings=settings(rule.assignments, fields, report))
        with report:
            _add(rule, number, automaton)
    with report:
        complete = Condition("and", (_condition(block.complete, fields, report),)) if block.complete else None
    states: tuple[SlotState, ...] = ()
    with report:
        states = automaton.states()
    return SlotBlock(block.name.text, fields, complete, _switches(block.options, report), tuple(rules), states)


def _add(rule: source.SlotRule, number: int, automaton: SlotAutomaton) -> None:
    wanted = [value for each in rule.assignments for value in each.values if isinstance(value, Placeholder)]
    span = rule.patterns[0].span.through(rule.patterns[-1].span)
    captured = automaton.add(number, _read(rule.patterns), {each.text for each in wanted}, span)
    for each in wanted:
        if each.text not in captured:
            hint = did_you_mean(each.text, captured, f"name a part of the pattern: (?<{each.text}>...)")
            raise error(each.span, "unknown-placeholder", f"the pattern captures no {{{each.text}}}", hint)


def _read(patterns: Sequence[Pattern]) -> Part:
    parts = [read_pattern(pattern.span) for pattern in patterns]
    return Group(
        tuple(series for part in parts for series in (part.alternatives if isinstance(part, Group) else [(part,)]))
    )


def _field(name: Name, fields: Collection[str], report: Report) -> str:
    if name.text not in fields:
        message = f"there is no slot {name.text!r}"
        raise report.unknown(name.span, name.text, "unknown-slot", message, fields, "add it to the block's 'fields'")
    return name.text


def _condition(expression: Expression, fields: Collection[str], report: Report) -> Condition | str:
    match expression:
        case ex.Operation("and" | "or" | "not" as operator, operands):
            return Condition(operator, tuple(_condition(operand, fields, report) for operand in operands))
        case ex.Name() | ex.Path():
            return _field(Name(expression.span.text, expression.span), fields, report)
    raise error(expression.span, "type-mismatch", "expected a slot here", "join slots with 'and', 'or' and 'not'")


def _switches(options: Iterable[tuple[Name, Name]], report: Report) -> Switches:
    defaults, chosen = asdict(Switches()), dict[str, int]()
    for name, value in options:
        is_switch = isinstance(defaults.get(name.text), bool)
        if name.text not in defaults:
            hint = did_you_mean(name.text, defaults, f"expected {listing(defaults)}")
            report.add(name.span, "bad-option", f"a 'slots' block has no option {name.text!r}", hint)
        elif is_switch and value.text in ("true", "false"):
            chosen[name.text] = value.text == "true"
        elif not is_switch and value.text in map(str, range(name.text == "window", _WIDEST_WINDOW + 1)):
            chosen[name.text] = int(value.text)
        else:
            hint = "expected true or false" if is_switch else f"expected a number up to {_WIDEST_WINDOW:,}"
            report.add(value.span, "bad-option", f"{value.text!r} is not a value of option {name.text!r}", hint)
    return replace(Switches(), **chosen)
