"""Builds the model's pieces while Lark parses a line. There is a method for each rule of `dsl/gramkit.lark`."""

import re
from contextvars import ContextVar
from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple

from lark import Token, Transformer, v_args

from gramkit.diagnostics import GrammarError
from gramkit.meaning.terms import LAMBDA, SUBSET
from gramkit.model import ccg, grammar, rules, slots
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.model.rules import RightSide
from gramkit.source import Span

current_line: ContextVar[Span] = ContextVar("current_line")

_LONGEST_NUMBER = 18


class Head(NamedTuple):
    """The first line of a declaration whose other lines are still to be read, or a clause of a rule."""

    kind: str
    parts: tuple[Any, ...]


def _span(token: Token) -> Span:
    return current_line.get().part(token.start_pos or 0, token.end_pos or 0)


def _name(token: Token) -> Name:
    return Name(str(token), _span(token))


def _covering(first: Span, last: Span) -> Span:
    """From one part to another, with the parentheses at either end, which Lark does not pass on."""
    text, line = first.source.text, current_line.get()
    start, end = first.start, last.end
    depths = list(
        accumulate((1 if char == "(" else -1 for char in text[first.end : last.start] if char in "()"), initial=0)
    )
    for _ in range(-min(depths)):
        start = max(text.rfind("(", line.start, start), line.start)
    for _ in range(depths[-1] - min(depths)):
        end = text.find(")", end, line.end) + 1 or end
    return Span(first.source, start, end)


def _unquoted(token: Token) -> str:
    return re.sub(r'\\(["\\])', r"\1", token[1:-1]) if token[0] == '"' else token[1:-1]


def _words(token: Token) -> list[str]:
    if words := _unquoted(token).split():
        return words
    raise GrammarError(_span(token).fault("empty-word", "these quotes hold no word", "leave them out"))


def read_weight(text: str, span: Span) -> float:
    try:
        weight = float(text)
    except ValueError:
        weight = 0.0
    if not 0 < weight < 1e300:
        raise GrammarError(span.fault("bad-weight", f"{text!r} is not a weight", "a weight is a number above 0"))
    return weight


@v_args(inline=True)
class Builder(Transformer[Token, Any]):
    # Heads

    def use(self, path: Token) -> Head:
        return Head("use", (Name(_unquoted(path), _span(path)),))

    def start(self, category: rules.Category) -> Head:
        return Head("start", (category,))

    def option(self, name: Token, *values: Token) -> Head:
        value = Name(", ".join(values), _covering(_span(values[0]), _span(values[-1])))
        return Head("option", (grammar.Option(_name(name), value),))

    def choice_feature(self, name: Token, *dimensions: tuple[Name, ...]) -> Head:
        return Head("feature", (grammar.FeatureDeclaration(_name(name), dimensions),))

    def typed_feature(self, name: Token, *type_: Token | None) -> Head:
        return Head("feature", (grammar.FeatureDeclaration(_name(name), (), tuple(_name(t) for t in type_ if t)),))

    def relations(self, names: tuple[Name, ...]) -> Head:
        return Head("relation", names)

    def macro(self, name: Token, parameters: tuple[Name, ...] | None, body: Expression) -> Head:
        for parameter in reversed(parameters or ()):
            body = ex.Binder(LAMBDA, parameter, None, body, parameter.span.through(body.span))
        return Head("macro", (grammar.Macro(_name(name), body),))

    def predicate(self, name: Token, parameters: tuple[Name, ...], body: Expression) -> Head:
        return Head("predicate", self.macro(name, parameters, body).parts)

    def template(self, name: Token, parameters: tuple[Name, ...]) -> Head:
        return Head("template", (_name(name), parameters))

    def words(self, category: Token, file: Token | None, defaults: tuple[Feature, ...] | None) -> Head:
        return Head("words", (_name(category), file and Name(_unquoted(file), _span(file)), defaults or ()))

    def network(self) -> Head:
        return Head("network", ())

    def transition(self, name: Token, *parameters: Token) -> Head:
        return Head("transition", (_name(name), tuple(map(self.variable, parameters))))

    def tests(self, category: Token | None) -> Head:
        return Head("tests", (category and _name(category),))

    def rule(self, mother: rules.Category, right: RightSide, meaning: Expression | None) -> Head:
        return Head("rule", (mother, right, meaning))

    def scenery(self, record: Expression) -> Head:
        return Head("scenery", (record,))

    def output(self) -> Head:
        return Head("output", ())

    def output_line(self, concepts: tuple[Name, ...], text: Token) -> ccg.OutputRule:
        return ccg.OutputRule(concepts, ex.Literal(_unquoted(text), _span(text)))

    def raising(self, category: rules.Category, targets: tuple[rules.Category, ...]) -> Head:
        return Head("raise", (ccg.Raising(category, targets, current_line.get()),))

    def relaxation(
        self, kind: Token, categories: Any, editor: Token | None, weight: Token | None, meaning: Any
    ) -> Head:
        given = read_weight(weight, _span(weight)) if weight else None
        parts = _name(kind), categories or (), _name(editor) if editor else None, given, meaning, current_line.get()
        return Head("relax", (ccg.Relaxation(*parts),))

    def names(self, *tokens: Token) -> tuple[Name, ...]:
        return tuple(map(_name, tokens))

    parameters = dimension = names

    # Rules

    def name_clause(self, name: Token) -> Head:
        return Head("name", (str(name),))

    def weight_clause(self, weight: Token) -> Head:
        return Head("weight", (read_weight(weight, _span(weight)),))

    def boundary_clause(self) -> Head:
        return Head("boundary", (True,))

    def check_clause(self, condition: Expression) -> Head:
        return Head("check", (condition,))

    def set_clause(self, *features: Feature) -> Head:
        return Head("set", features)

    def subrule_clause(self, name: Token | None) -> Head:
        return Head("subrule", (str(name or ""),))

    def meaning_clause(self, meaning: Expression) -> Head:
        return Head("=>", (meaning,))

    def category(self, name: Token, features: tuple[Feature, ...] | None) -> rules.Category:
        return rules.Category(_name(name), features or ())

    def slashed(self, result: rules.Category, *slashes: rules.Slash) -> rules.Category:
        return replace(result, slashes=result.slashes + slashes) if slashes else result

    def slash(self, direction: Token, mode: Token | None, argument: rules.Category) -> rules.Slash:
        last = argument.slashes[-1].span if argument.slashes else argument.name.span
        return rules.Slash(str(direction), argument, _span(direction).through(last), str(mode or ""))

    def slashed_list(self, *categories: rules.Category) -> tuple[rules.Category, ...]:
        return categories

    def brackets(self, *features: Feature) -> tuple[Feature, ...]:
        return features

    def feature(self, name: Token, value: Expression) -> Feature:
        return Feature(_name(name), value)

    def alternatives(self, *parts: RightSide) -> RightSide:
        return rules.Alternatives(parts) if len(parts) > 1 else parts[0]

    def sequence(self, *parts: RightSide) -> RightSide:
        return rules.Sequence(parts)

    def repeat(self, part: RightSide, mark: Token) -> RightSide:
        return rules.Repeat(part, optional=mark in "?*", repeated=mark in "*+")

    def daughter(self, moved: Token | None, category: rules.Category) -> RightSide:
        return rules.Daughter(category, None, bool(moved))

    def labelled_daughter(self, moved: Token | None, label: Token, category: rules.Category) -> RightSide:
        return rules.Daughter(category, _name(label), bool(moved))

    def labelled_moved_daughter(self, label: Token, moved: Token, category: rules.Category) -> RightSide:
        return rules.Daughter(category, _name(label), moved=True)

    def quoted_words(self, token: Token) -> RightSide:
        return rules.Sequence(tuple(rules.Word(word, _span(token)) for word in _words(token)))

    # Words

    def entry(self, prefix: Token | None, *parts: Any) -> rules.Entry:
        *forms, features, weight, meaning = parts
        category = Name(prefix[:-1], _span(prefix)) if prefix else None
        weight = weight and read_weight(weight, _span(weight))
        return rules.Entry(category, tuple(forms), features or (), weight, meaning, current_line.get())

    def plain_form(self, token: Token) -> rules.Form:
        return rules.Form(str(token), _span(token))

    def quoted_form(self, token: Token) -> rules.Form:
        return rules.Form(" ".join(_unquoted(token).split()), _span(token))

    def pattern_form(self, unknown: Token | None, regex: Token) -> rules.Pattern:
        return rules.Pattern(regex[1:-1], bool(unknown), _span(regex))

    def paradigm(self, template: Token, *stems: rules.Form) -> rules.Paradigm:
        return rules.Paradigm(_name(template), stems, _span(template).through(stems[-1].span))

    # The network and tests

    def links(
        self, sources: tuple[Name, ...], relation: Token | None, targets: Any, attributes: Any = None
    ) -> grammar.Links:
        return grammar.Links(sources, _name(relation) if relation else None, targets or (), attributes or ())

    def horn_clause(self, *goals: grammar.LinkGoal | ex.Call) -> tuple[grammar.LinkGoal | ex.Call, ...]:
        return goals

    def link_goal(self, source: Expression, relation: Token, repeat: Any, *rest: Any) -> grammar.LinkGoal:
        target, attributes = rest
        return grammar.LinkGoal(source, _name(relation), repeat.value if repeat else "", target, attributes or ())

    def test(self, expectation: Token | None, sentence: Token | None, meaning: Expression | None) -> grammar.Test:
        mark = (expectation or "true").rstrip(": \t").lower()
        count = (
            {"true": None, "*": 0, "false": 0, "infinite": float("inf")}.get(mark)
            if not mark.isdigit()
            else int(mark[:4000])
        )
        return grammar.Test((sentence or "").strip(), count, meaning, None, current_line.get())

    # Slots

    def slots_head(self, name: Token) -> Head:
        return Head("slots", (_name(name),))

    def sub_pattern(self, name: Token, patterns: tuple[rules.Pattern, ...]) -> Head:
        return Head("pattern", (slots.SubPattern(_name(name), patterns),))

    def fields_line(self, *names: Token) -> Head:
        return Head("fields", self.names(*names))

    def complete_line(self, condition: Expression) -> Head:
        return Head("complete", (condition,))

    def negation_line(self, patterns: tuple[rules.Pattern, ...]) -> Head:
        return Head("rule", (slots.SlotRule(patterns, (), current_line.get(), negates=True),))

    def slot_rule(self, patterns: tuple[rules.Pattern, ...], assignments: Any) -> Head:
        return Head("rule", (slots.SlotRule(patterns, assignments or (), current_line.get()),))

    def slot_patterns(self, *tokens: Token) -> tuple[rules.Pattern, ...]:
        return tuple(rules.Pattern(token[1:-1], False, _span(token).part(1, len(token) - 1)) for token in tokens)

    assignments = brackets

    def assignment(self, field: Token, *values: Name | ex.Placeholder) -> slots.Assignment:
        return slots.Assignment(_name(field), values)

    def quoted_constant(self, token: Token) -> Name:
        return Name(_unquoted(token), _span(token))

    def frame_test(self, expectation: Token | None, sentence: Token | None, assignments: Any) -> grammar.Test:
        return replace(self.test(expectation, sentence, None), frame=assignments or ())

    # Expressions

    def value_cell(self, expression: Expression) -> Expression:
        return expression

    term_cell = value_cell

    def name(self, token: Token) -> Expression:
        return ex.Wildcard(_span(token)) if token == "_" else _name(token)

    def constant(self, token: Token) -> Expression:
        return _name(token)

    def variable(self, token: Token) -> ex.Variable:
        return ex.Variable(str(token), _span(token))

    def string(self, token: Token) -> Expression:
        return ex.Literal(_unquoted(token), _span(token))

    def number(self, token: Token) -> Expression:
        is_whole = token.lstrip("-").isdigit()
        if (is_whole and len(token) > _LONGEST_NUMBER) or abs(float(token)) == float("inf"):
            raise GrammarError(_span(token).fault("bad-number", "this number is too large", "write it as a string"))
        return ex.Literal(int(token) if is_whole else float(token), _span(token))

    def fresh(self, token: Token) -> Expression:
        return ex.Fresh(token[1:], _span(token))

    def placeholder(self, left: Token, name: Token, right: Token) -> Expression:
        return ex.Placeholder(str(name), _span(left).through(_span(right)))

    def path(self, base: Token, *fields: Token) -> Expression:
        steps = tuple(Name(field[1:], _span(field).part(1, len(field))) for field in fields)
        start = self.variable(base) if base.type == "VARIABLE" else _name(base)
        return ex.Path(start, steps, start.span.through(steps[-1].span))

    def nested_category(self, name: Token, features: tuple[Feature, ...]) -> Expression:
        return ex.Brackets(_name(name), features, _span(name))

    def call(self, name: Token, *arguments: Expression) -> Expression:
        return self.application(_name(name), *arguments)

    def application(self, function: Expression, *arguments: Expression) -> Expression:
        return ex.Call(function, arguments, _covering(function.span, arguments[-1].span))

    def prefix(self, operator: Token, operand: Expression) -> Expression:
        return ex.Operation(str(operator), (operand,), _covering(_span(operator), operand.span))

    def infix(self, left: Expression, operator: Token, right: Expression) -> Expression:
        return ex.Operation(str(operator), (left, right), _covering(left.span, right.span))

    def chain(self, left: Expression, operator: Token, right: Expression) -> Expression:
        """`a | b | c` is one operation, so that a long choice is not deeply nested."""
        earlier = left.operands if isinstance(left, ex.Operation) and left.operator == operator else (left,)
        return ex.Operation(str(operator), (*earlier, right), _covering(left.span, right.span))

    def collection(self, *parts: Any) -> Expression:
        return ex.Operation(ex.COLLECTION, parts[1:-1], _span(parts[0]).through(_span(parts[-1])))

    def list(self, *parts: Any) -> Expression:
        return ex.Operation(ex.LIST, parts[1:-1], _span(parts[0]).through(_span(parts[-1])))

    def record(self, *parts: Any) -> Expression:
        return ex.Brackets(None, parts[1:-1], _span(parts[0]).through(_span(parts[-1])))

    def subset(self, *parts: Any) -> Expression:
        left, name, _, domain, _, body, right = parts
        variable = self.variable(name) if name.type == "VARIABLE" else _name(name)
        return ex.Binder(SUBSET, variable, domain, body, _span(left).through(_span(right)))

    filter = subset

    def abstraction(self, mark: Token, *parts: Any) -> Expression:
        body: Expression = parts[-1]
        for name in reversed(parts[:-1]):
            body = ex.Binder(LAMBDA, _name(name), None, body, _span(mark).through(body.span))
        return body

    def quantifier(self, kind: Token, name: Token, body: Expression) -> Expression:
        return ex.Binder(str(kind), _name(name), None, body, _span(kind).through(body.span))

    def restricted_quantifier(self, kind: Token, name: Token, _: Token, *parts: Expression) -> Expression:
        domain, body = parts
        return ex.Binder(str(kind), _name(name), domain, body, _span(kind).through(body.span))
