"""Slot rules that another always beats, and frames that can never be complete."""

from collections.abc import Iterator, Sequence
from itertools import count

from gramkit.compiler.pool import Pool
from gramkit.diagnostics import Diagnostic
from gramkit.slots.frames import as_text
from gramkit.tables.slots import ANYWHERE, AT_THE_START, Condition, Setting, SlotBlock, SlotRule, holds
from gramkit.workbench.linting.subject import Subject

_MOST_STATE_SETS = 50_000
_MOST_TRIES = 20_000

_Frame = dict[str, frozenset[str] | None]
"""The alternatives of each slot, or None for whatever is captured."""


def shadowed_rules(subject: Subject) -> Iterator[Diagnostic]:
    """A later rule steps in where an earlier one is blocked, so two that differ in several slots are meant."""
    for block in subject.tables.slots:
        rivals: dict[int, set[int]] = {}
        for matching in _matching_together(block):
            for number in matching:
                beats = {
                    other for other in matching if other < number and _beats(block.rules[other], block.rules[number])
                }
                rivals[number] = rivals.get(number, beats) | beats if beats and rivals.get(number) != set() else set()
        for number, earlier in sorted(rivals.items()):
            if earlier:
                line = subject.span(block.rules[min(earlier)].place).location.line
                message = f"whatever this rule matches, an earlier one takes, such as that on line {line}"
                yield subject.finding(
                    block.rules[number].place, "shadowed-rule", message, "merge the two, or remove one"
                )


def unmet_conditions(subject: Subject) -> Iterator[Diagnostic]:
    sources = {block.name.text: block for block in subject.model.slots}
    for block in subject.tables.slots if not subject.has_errors else ():
        written, given = sources[block.name], {setting.field for rule in block.rules for setting in rule.settings}
        for field in written.fields:
            if field.text not in given:
                yield subject.finding(
                    field, "unused-slot", f"no rule fills the slot {field.text!r}", "add one, or remove it"
                )
        if block.complete and written.complete and not _can_be_met(block.complete, block.rules):
            hint = "no rule fills one of these slots, or the rules that do block each other"
            yield subject.finding(written.complete.span, "never-complete", "no frame can meet this condition", hint)


def _matching_together(block: SlotBlock) -> Iterator[set[int]]:
    """The sets of rules that match the same words. Edges other than words count as the same only if they are equal."""
    found = Pool([frozenset({ANYWHERE}), frozenset({AT_THE_START})] if block.states else [])
    for states in found.items:  # which grows
        if len(found.items) > _MOST_STATE_SETS:
            return
        onward: dict[object, set[int]] = {}
        for state in map(block.states.__getitem__, states):
            for word, ways in state.words.items():
                onward.setdefault(word, set()).update(target for _, target in ways)
            for _, reader, target in state.edges:
                onward.setdefault((reader.kind, reader.argument), set()).add(target)
        for targets in onward.values():
            found.add(frozenset(targets))
    yield from ({rule for state in states for _, rule in block.states[state].rules} for states in found.items)


def _beats(earlier: SlotRule, later: SlotRule) -> bool:
    own = {setting.field: setting for setting in later.settings}
    if not all(setting.field in own for setting in earlier.settings):
        return False
    return len(earlier.settings) <= 1 or all(own[setting.field] == setting for setting in earlier.settings)


def _can_be_met(condition: Condition, rules: Sequence[SlotRule]) -> bool:
    """Past its patience, it gives the condition the benefit of the doubt."""
    kinds, tries = list({rule.settings for rule in rules}), count()
    pending: list[_Frame] = [{}]
    seen: set[object] = set()
    while pending:
        frame = pending.pop()
        if frame and holds(
            condition, frozenset(slot for slot, values in frame.items() if values is None or len(values) == 1)
        ):
            return True
        for settings in kinds:
            if next(tries) > _MOST_TRIES:
                return True
            if (after := _unified(frame, settings)) is not None and (key := frozenset(after.items())) not in seen:
                seen.add(key)
                pending.append(after)
    return False


def _unified(frame: _Frame, settings: Sequence[Setting]) -> _Frame | None:
    result = dict(frame)
    for setting in settings:
        old, new = frame.get(setting.field), None if setting.captures else frozenset(map(as_text, setting.constants))
        result[setting.field] = None if new is None else new if old is None else old & new
        if result[setting.field] == frozenset():
            return None
    return result
