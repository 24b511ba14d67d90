"""Slot rules in the notation of Atterer and Schlangen, "RUBISC: a robust unification-based incremental semantic
chunker" (2009)."""

import re

from gramkit.diagnostics import GrammarError
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Pattern
from gramkit.model.slots import Assignment, SlotRule, Slots
from gramkit.source import Source, Span

_FIELD = re.compile(r"\s*@((?:\s*:\s*[\w-]+)+)\s*")
_RULE = re.compile(r"\s*(?P<values>.*?)\s*(?:->|→|−>|–>)\s*(?P<pattern>.*?)\s*")
_VALUE = re.compile(r"\s*(?P<field>[\w-]+(?:\s*:\s*[\w-]+)*)\s*:\s*(?P<value>[^:]*[^:\s])\s*")


def read_rubisc(source: Source) -> Model:
    model = Model([source], imported=True)
    fields, rules = [], []
    for line in source.lines():
        try:
            if field := _FIELD.fullmatch(line.text):
                fields.append(_field(line.part(*field.span(1))))
            elif line.text.strip() and not line.text.lstrip().startswith("#"):
                rules.append(_rule(line))
        except GrammarError as error:
            model.faults += error.diagnostics
    model.slots.append(Slots(Name("frame", Span(source, 0, 0)), tuple(fields), None, (), tuple(rules)))
    return model


def _field(span: Span) -> Name:
    return Name(".".join(re.findall(r"[\w-]+", span.text)), span)


def _rule(line: Span) -> SlotRule:
    rule = _RULE.fullmatch(line.text)
    if rule is None:
        raise GrammarError(
            line.fault("syntax", "this is neither a slot nor a rule", "write @:slot, or slot:value -> pattern")
        )
    assignments = []
    for piece in re.finditer("[^,]+", rule["values"]):
        span = line.part(*rule.span("values")).part(*piece.span())
        if (value := _VALUE.fullmatch(span.text)) is None:
            raise GrammarError(span.fault("syntax", "this gives no slot a value", "write slot:value"))
        named = Name(value["value"].replace("−", "-"), span.part(*value.span("value")))
        assignments.append(Assignment(_field(span.part(*value.span("field"))), (named,)))
    return SlotRule((Pattern(rule["pattern"], False, line.part(*rule.span("pattern"))),), tuple(assignments), line)
