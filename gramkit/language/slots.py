"""Builds the lines of a `slots` block."""

from typing import Any

from lark import Token, Transformer, v_args

from gramkit.language.tokens import Head, current_line, name_of, span_of, unquoted
from gramkit.model import expressions as ex
from gramkit.model import rules, slots
from gramkit.model.expressions import Expression, Name


@v_args(inline=True)
class SlotBuilder(Transformer[Token, Any]):
    def slots_head(self, name: Token) -> Head:
        return Head("slots", (name_of(name),))

    def sub_pattern(self, name: Token, patterns: tuple[rules.Pattern, ...]) -> Head:
        return Head("pattern", (slots.SubPattern(name_of(name), patterns),))

    def fields_line(self, *names: Token) -> Head:
        return Head("fields", tuple(map(name_of, names)))

    def complete_line(self, condition: Expression) -> Head:
        return Head("complete", (condition,))

    def negation_line(self, patterns: tuple[rules.Pattern, ...]) -> Head:
        return Head("rule", (slots.SlotRule(patterns, (), current_line.get(), negates=True),))

    def slot_rule(self, patterns: tuple[rules.Pattern, ...], assignments: Any) -> Head:
        return Head("rule", (slots.SlotRule(patterns, assignments or (), current_line.get()),))

    def slot_patterns(self, *tokens: Token) -> tuple[rules.Pattern, ...]:
        return tuple(rules.Pattern(token[1:-1], False, span_of(token).part(1, len(token) - 1)) for token in tokens)

    def assignments(self, *assignments: slots.Assignment) -> tuple[slots.Assignment, ...]:
        return assignments

    def assignment(self, field: Token, *values: Name | ex.Placeholder) -> slots.Assignment:
        return slots.Assignment(name_of(field), values)

    def quoted_constant(self, token: Token) -> Name:
        return Name(unquoted(token), span_of(token))
