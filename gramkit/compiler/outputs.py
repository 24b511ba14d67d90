"""Compiles what HLDS grammars add: the text for each concept, and the objects that every scene has."""

import re
from collections.abc import Sequence
from typing import Any

from gramkit.compiler.meanings import MeaningCompiler
from gramkit.compiler.report import Report, error
from gramkit.limits import Limits
from gramkit.meaning.terms import LIST, RECORD, Constant, Datum, Operation, Term
from gramkit.model.ccg import OutputRule
from gramkit.model.expressions import Expression
from gramkit.source import Span
from gramkit.tables.outputs import Gap, Optional, Piece

_PIECE = re.compile(r"\\(.)|\{([\w-]+)(\.id)?\}|([\[\]{}])|[^\\\[\]{}]+")


def compile_outputs(rules: Sequence[OutputRule], report: Report) -> dict[str, tuple[Piece, ...]]:
    compiled: dict[str, tuple[Piece, ...]] = {}
    for rule in rules:
        with report:
            pieces = read_pieces(str(rule.text.value), rule.text.span)
            for concept in rule.concepts:
                if compiled.setdefault(concept.text, pieces) is not pieces:
                    raise error(concept.span, "defined-twice", f"{concept.text!r} already has its output", "keep one")
    return compiled


def read_pieces(text: str, span: Span) -> tuple[Piece, ...]:
    stack: list[list[Piece]] = [[]]
    for match in _PIECE.finditer(text):
        escaped, name, by_number, bracket = match.groups()
        if bracket == "[":
            stack.append([])
        elif bracket == "]" and len(stack) > 1:
            stack[-2].append(Optional(tuple(stack.pop())))
        elif bracket:
            raise error(
                span, "bad-output", f"this {bracket!r} is out of place", f"for the sign itself, write \\{bracket}"
            )
        else:
            stack[-1].append(Gap(name, bool(by_number)) if name else escaped or match[0])
    if len(stack) > 1:
        raise error(span, "bad-output", "a '[' is never closed", "for the sign itself, write \\[")
    return tuple(stack[0])


def compile_scenery(
    records: Sequence[Expression], meanings: MeaningCompiler, report: Report, limits: Limits
) -> tuple[dict[str, Any], ...]:
    objects = []
    for record in records:
        with report:
            value = _value(meanings.closed(record, limits), record.span)
            for each in value if isinstance(value, list) else [value]:
                if not (isinstance(each, dict) and "id" in each):
                    raise error(
                        record.span, "bad-scenery", "this is no object with an id", "scenery [id = floor, z = 0]"
                    )
                objects.append(each)
    return tuple(objects)


def _value(term: Term, span: Span) -> Any:
    match term:
        case Constant(value) | Datum(value):
            return value
        case Operation(operator, operands, fields) if operator in (LIST, RECORD):
            values = [_value(operand, span) for operand in operands]
            return values if operator == LIST else dict(zip(fields, values, strict=True))
    raise error(span, "bad-scenery", "an attribute is a name, a number, text or a list of those")
