"""Rules, words and slot rules as text."""

from collections.abc import Iterable, Iterator
from itertools import groupby

import regex

from gramkit.formats.gk.expressions import (
    write_brackets,
    write_condition,
    write_features,
    write_identifier,
    write_meaning,
    write_string,
)
from gramkit.formats.gk.refusals import Refusals, UnsayableError
from gramkit.formats.gk.wrapping import INDENT, WIDTH, wrap
from gramkit.model.expressions import Expression, Name, Placeholder
from gramkit.model.rules import (
    Alternatives,
    Category,
    Clauses,
    Column,
    Daughter,
    Entry,
    Form,
    Paradigm,
    Pattern,
    Repeat,
    RightSide,
    Rule,
    Sequence,
    Word,
)
from gramkit.model.slots import Assignment, Slots

_PLAIN_FORM = regex.compile(r"(?!(?:weight|unknown)$)[\w{][\w{}'.-]*")
_SLOT = regex.compile(r"\w+(?:[-.]\w+)*")
_SLOT_VALUE = regex.compile(r"-?\w+(?:[-.:]\w+)*")
_REPEATS = {(True, False): "?", (True, True): "*", (False, True): "+", (False, False): ""}


def write_category(category: Category) -> str:
    text = category.name.text + write_brackets(category.features)
    for slash in category.slashes:
        argument = write_category(slash.argument)
        text += slash.direction + slash.mode + (f"({argument})" if slash.argument.slashes else argument)
    return text


def write_rule(rule: Rule) -> Iterator[str]:
    alternatives = rule.right.parts if isinstance(rule.right, Alternatives) else (rule.right,)
    right = " | ".join(map(_alternative, alternatives)) if alternatives[1:] or _items(alternatives[0]) else ""
    yield wrap(_spaced(write_category(rule.mother), "->", right, _means(rule.clauses.meaning)))
    if rule.clauses.name:
        yield wrap(f"name {rule.clauses.name}", 1)
    if rule.boundary:
        yield wrap("boundary", 1)
    yield from _clauses(rule.clauses, 1)
    for subrule in rule.subrules:
        yield wrap(_spaced("subrule", subrule.clauses.name), 1)
        yield from _clauses(subrule.clauses, 2)
        if subrule.clauses.meaning:
            yield wrap(_means(subrule.clauses.meaning), 2)


def write_entries(entries: Iterable[Entry], category: str | None, refusals: Refusals, joins: bool) -> Iterator[str]:
    """The lines of this category's block, or of a template. It `joins` neighbours that differ only in form."""
    written = []
    for entry in entries:
        with refusals.within(f"the rule for {category!r}" if category else "this template", entry.span):
            prefix = f"{entry.category.text}:" if entry.category and not category else ""
            weight = _weight(1 if entry.weight is None else entry.weight)
            rest = _spaced(write_brackets(entry.features), weight, _means(entry.meaning))
            written += [((prefix, rest, joins or id(entry)), _form(form)) for form in entry.forms]
    for (prefix, rest, _), forms in groupby(written, key=lambda pair: pair[0]):
        yield wrap(_spaced(prefix, ", ".join(form for _, form in forms), rest), 1)


def write_slots(block: Slots, refusals: Refusals) -> Iterator[str]:
    yield f"slots {block.name.text}"
    for field in block.fields:
        with refusals.within(f"the block {block.name.text!r}", field.span):
            if not _SLOT.fullmatch(field.text):
                raise UnsayableError(f"a slot named {field.text!r}", "put each hyphen between two letters or digits")
    if block.fields:
        yield wrap(f"fields {', '.join(field.text for field in block.fields)}", 1)
    if block.complete:
        yield wrap(f"complete {write_condition(block.complete)}", 1)
    yield from (wrap(f"option {name.text} = {value.text}", 1) for name, value in block.options)
    for rule in block.rules:
        yield wrap(_spaced("negation" * rule.negates, write_patterns(rule.patterns), write_frame(rule.assignments)), 1)


def write_patterns(patterns: Iterable[Pattern]) -> str:
    def escaped(text: str) -> str:
        return regex.sub(r"(\\.)|/", lambda match: match[1] or r"\/", text)

    return " | ".join(f"/{escaped(pattern.regex)}/" for pattern in patterns)


def write_frame(assignments: Iterable[Assignment]) -> str:
    text = ", ".join(f"{each.field.text} = {' | '.join(map(_slot_value, each.values))}" for each in assignments)
    return text and f"=> {text}"


def _slot_value(value: Name | Placeholder) -> str:
    if isinstance(value, Placeholder):
        return f"{{{value.text}}}"
    return value.text if _SLOT_VALUE.fullmatch(value.text) else write_string(value.text)


def _clauses(clauses: Clauses, level: int) -> Iterator[str]:
    if weight := _weight(clauses.weight):
        yield wrap(weight, level)
    yield from (wrap(f"check {write_condition(check)}", level) for check in clauses.checks)
    yield from (wrap(f"set {write_features([feature])}", level) for feature in clauses.sets)
    for each in clauses.mentions:
        yield wrap(
            _spaced("mention", each.daughter.text if each.daughter else "", write_brackets(each.features)), level
        )


def _alternative(part: RightSide) -> str:
    """A long sequence gets brackets, because a line cannot break between two daughters without them."""
    items = _items(part)
    text = " ".join(items)
    return f"({text})" if not items or (items[1:] and len(text) > WIDTH - 2 * len(INDENT)) else text


def _items(part: RightSide) -> list[str]:
    match part:
        case Word(text):
            if text.split() != [text]:
                raise UnsayableError(f"the single word {text!r}", "no input has such a word; take the spaces out")
            return [write_string(text)]
        case Daughter(category, label, moved):
            return ["moved " * moved + (f"{label.text}:" if label else "") + write_category(category)]
        case Sequence(parts):
            return [item for each in parts for item in _items(each)]
        case Alternatives(parts):
            return [f"({' | '.join(' '.join(_items(each)) or '()' for each in parts)})"]
        case Repeat(inner, optional, repeated):
            items = _items(inner)
            is_element = len(items) == 1 and items[0][-1] not in "?*+"
            return [(items[0] if is_element else f"({' '.join(items)})") + _REPEATS[optional, repeated]]


def _form(form: Form | Pattern | Paradigm) -> str:
    match form:
        case Form(text):
            return text if _PLAIN_FORM.fullmatch(text) else write_string(text)
        case Column(table=table, column=column):
            return f"from {write_identifier(table.text)}.{write_identifier(column.text)}"
        case Pattern(_, unknown_only):
            return "unknown " * unknown_only + write_patterns([form])
        case Paradigm(template, stems):
            return f"{template.text}({', '.join(map(_form, stems))})"


def _weight(weight: float) -> str:
    if not 0 < weight < 1e300:
        raise UnsayableError(f"the weight {weight:g}", "give it a weight above 0 and below 1e300, or leave it out")
    return "" if weight == 1 else f"weight {str(weight).removesuffix('.0')}"


def _means(meaning: Expression | None) -> str:
    return f"=> {write_meaning(meaning)}" if meaning else ""


def _spaced(*parts: str) -> str:
    return " ".join(filter(None, parts))
