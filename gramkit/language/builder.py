"""Builds the model's pieces while Lark parses a line. There is a method for each rule of `dsl/gramkit.lark`."""

from dataclasses import replace
from itertools import accumulate
from typing import Any

from lark import Token, v_args

from gramkit.diagnostics import GrammarError
from gramkit.language.dialogue import DialogueBuilder
from gramkit.language.tokens import Head, current_line, name_of, span_of, unquoted
from gramkit.meaning.terms import LAMBDA, SUBSET
from gramkit.model import ccg, grammar, rules, slots
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.model.rules import RightSide
from gramkit.source import Span

_LONGEST_NUMBER = 18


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


def _words(token: Token) -> list[str]:
    if words := unquoted(token).split():
        return words
    raise GrammarError(span_of(token).fault("empty-word", "these quotes hold no word", "leave them out"))


def read_weight(text: str, span: Span) -> float:
    try:
        weight = float(text)
    except ValueError:
        weight = 0.0
    if not 0 < weight < 1e300:
        raise GrammarError(span.fault("bad-weight", f"{text!r} is not a weight", "a weight is a number above 0"))
    return weight


@v_args(inline=True)
class Builder(DialogueBuilder):
    # Heads

    def use(self, path: Token) -> Head:
        return Head("use", (Name(unquoted(path), span_of(path)),))

    def start(self, category: rules.Category) -> Head:
        return Head("start", (category,))

    def option(self, name: Token, *values: Token) -> Head:
        value = Name(", ".join(values), _covering(span_of(values[0]), span_of(values[-1])))
        return Head("option", (grammar.Option(name_of(name), value),))

    def choice_feature(self, name: Token, *dimensions: tuple[Name, ...]) -> Head:
        return Head("feature", (grammar.FeatureDeclaration(name_of(name), dimensions),))

    def typed_feature(self, name: Token, *type_: Token | None) -> Head:
        return Head("feature", (grammar.FeatureDeclaration(name_of(name), (), tuple(name_of(t) for t in type_ if t)),))

    def relations(self, names: tuple[Name, ...]) -> Head:
        return Head("relation", names)

    def macro(self, name: Token, parameters: tuple[Name, ...] | None, body: Expression) -> Head:
        for parameter in reversed(parameters or ()):
            body = ex.Binder(LAMBDA, parameter, None, body, parameter.span.through(body.span))
        return Head("macro", (grammar.Macro(name_of(name), body),))

    def predicate(self, name: Token, parameters: tuple[Name, ...], body: Expression) -> Head:
        return Head("predicate", self.macro(name, parameters, body).parts)

    def template(self, name: Token, parameters: tuple[Name, ...]) -> Head:
        return Head("template", (name_of(name), parameters))

    def words(self, category: Token, file: Token | None, defaults: tuple[Feature, ...] | None) -> Head:
        return Head("words", (name_of(category), file and Name(unquoted(file), span_of(file)), defaults or ()))

    def network(self) -> Head:
        return Head("network", ())

    def transition(self, name: Token, *parameters: Token) -> Head:
        return Head("transition", (name_of(name), tuple(map(self.variable, parameters))))

    def tests(self, category: Token | None) -> Head:
        return Head("tests", (category and name_of(category),))

    def rule(self, mother: rules.Category, right: RightSide, meaning: Expression | None) -> Head:
        return Head("rule", (mother, right, meaning))

    def scenery(self, record: Expression) -> Head:
        return Head("scenery", (record,))

    def output(self) -> Head:
        return Head("output", ())

    def output_line(self, concepts: tuple[Name, ...], text: Token) -> ccg.OutputRule:
        return ccg.OutputRule(concepts, ex.Literal(unquoted(text), span_of(text)))

    def raising(self, category: rules.Category, targets: tuple[rules.Category, ...]) -> Head:
        return Head("raise", (ccg.Raising(category, targets, current_line.get()),))

    def relaxation(
        self, kind: Token, categories: Any, editor: Token | None, weight: Token | None, meaning: Any
    ) -> Head:
        given = read_weight(weight, span_of(weight)) if weight else None
        parts = name_of(kind), categories or (), name_of(editor) if editor else None, given, meaning, current_line.get()
        return Head("relax", (ccg.Relaxation(*parts),))

    def names(self, *tokens: Token) -> tuple[Name, ...]:
        return tuple(map(name_of, tokens))

    parameters = dimension = names

    # Rules

    def name_clause(self, name: Token) -> Head:
        return Head("name", (str(name),))

    def weight_clause(self, weight: Token) -> Head:
        return Head("weight", (read_weight(weight, span_of(weight)),))

    def boundary_clause(self) -> Head:
        return Head("boundary", (True,))

    def check_clause(self, _: Token, condition: Expression) -> Head:
        return Head("check", (condition,))

    def set_clause(self, *features: Feature) -> Head:
        return Head("set", features)

    def mention_clause(self, daughter: Token | None, features: tuple[Feature, ...] | None) -> Head:
        return Head("mention", (rules.Mention(name_of(daughter) if daughter else None, features or ()),))

    def subrule_clause(self, name: Token | None) -> Head:
        return Head("subrule", (str(name or ""),))

    def meaning_clause(self, meaning: Expression) -> Head:
        return Head("=>", (meaning,))

    def category(self, name: Token, features: tuple[Feature, ...] | None) -> rules.Category:
        return rules.Category(name_of(name), features or ())

    def slashed(self, result: rules.Category, *slashes: rules.Slash) -> rules.Category:
        return replace(result, slashes=result.slashes + slashes) if slashes else result

    def slash(self, direction: Token, mode: Token | None, argument: rules.Category) -> rules.Slash:
        last = argument.slashes[-1].span if argument.slashes else argument.name.span
        return rules.Slash(str(direction), argument, span_of(direction).through(last), str(mode or ""))

    def slashed_list(self, *categories: rules.Category) -> tuple[rules.Category, ...]:
        return categories

    def brackets(self, *features: Feature) -> tuple[Feature, ...]:
        return features

    def feature(self, name: Token, value: Expression) -> Feature:
        return Feature(name_of(name), value)

    def alternatives(self, *parts: RightSide) -> RightSide:
        return rules.Alternatives(parts) if len(parts) > 1 else parts[0]

    def sequence(self, *parts: RightSide) -> RightSide:
        return rules.Sequence(parts)

    def repeat(self, part: RightSide, mark: Token) -> RightSide:
        return rules.Repeat(part, optional=mark in "?*", repeated=mark in "*+")

    def daughter(self, moved: Token | None, category: rules.Category) -> RightSide:
        return rules.Daughter(category, None, bool(moved))

    def labelled_daughter(self, moved: Token | None, label: Token, category: rules.Category) -> RightSide:
        return rules.Daughter(category, name_of(label), bool(moved))

    def labelled_moved_daughter(self, label: Token, moved: Token, category: rules.Category) -> RightSide:
        return rules.Daughter(category, name_of(label), moved=True)

    def quoted_words(self, token: Token) -> RightSide:
        return rules.Sequence(tuple(rules.Word(word, span_of(token)) for word in _words(token)))

    # Words

    def entry(self, prefix: Token | None, *parts: Any) -> rules.Entry:
        *forms, features, weight, meaning = parts
        category = Name(prefix[:-1], span_of(prefix)) if prefix else None
        weight = weight and read_weight(weight, span_of(weight))
        return rules.Entry(category, tuple(forms), features or (), weight, meaning, current_line.get())

    def plain_form(self, token: Token) -> rules.Form:
        return rules.Form(str(token), span_of(token))

    def quoted_form(self, token: Token) -> rules.Form:
        return rules.Form(" ".join(unquoted(token).split()), span_of(token))

    def pattern_form(self, unknown: Token | None, regex: Token) -> rules.Pattern:
        return rules.Pattern(regex[1:-1], bool(unknown), span_of(regex))

    def paradigm(self, template: Token, *stems: rules.Form) -> rules.Paradigm:
        return rules.Paradigm(name_of(template), stems, span_of(template).through(stems[-1].span))

    # The network and tests

    def links(
        self, sources: tuple[Name, ...], relation: Token | None, targets: Any, attributes: Any = None
    ) -> grammar.Links:
        return grammar.Links(sources, name_of(relation) if relation else None, targets or (), attributes or ())

    def horn_clause(self, *goals: grammar.LinkGoal | ex.Call) -> tuple[grammar.LinkGoal | ex.Call, ...]:
        return goals

    def link_goal(self, source: Expression, relation: Token, repeat: Any, *rest: Any) -> grammar.LinkGoal:
        target, attributes = rest
        return grammar.LinkGoal(source, name_of(relation), repeat.value if repeat else "", target, attributes or ())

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
        return Head("slots", (name_of(name),))

    def sub_pattern(self, name: Token, patterns: tuple[rules.Pattern, ...]) -> Head:
        return Head("pattern", (slots.SubPattern(name_of(name), patterns),))

    def fields_line(self, *names: Token) -> Head:
        return Head("fields", self.names(*names))

    def complete_line(self, condition: Expression) -> Head:
        return Head("complete", (condition,))

    def negation_line(self, patterns: tuple[rules.Pattern, ...]) -> Head:
        return Head("rule", (slots.SlotRule(patterns, (), current_line.get(), negates=True),))

    def slot_rule(self, patterns: tuple[rules.Pattern, ...], assignments: Any) -> Head:
        return Head("rule", (slots.SlotRule(patterns, assignments or (), current_line.get()),))

    def slot_patterns(self, *tokens: Token) -> tuple[rules.Pattern, ...]:
        return tuple(rules.Pattern(token[1:-1], False, span_of(token).part(1, len(token) - 1)) for token in tokens)

    assignments = brackets

    def assignment(self, field: Token, *values: Name | ex.Placeholder) -> slots.Assignment:
        return slots.Assignment(name_of(field), values)

    def quoted_constant(self, token: Token) -> Name:
        return Name(unquoted(token), span_of(token))

    def frame_test(self, expectation: Token | None, sentence: Token | None, assignments: Any) -> grammar.Test:
        return replace(self.test(expectation, sentence, None), frame=assignments or ())

    # Expressions

    def value_cell(self, expression: Expression) -> Expression:
        return expression

    term_cell = value_cell

    def name(self, token: Token) -> Expression:
        return ex.Wildcard(span_of(token)) if token == "_" else name_of(token)

    def constant(self, token: Token) -> Expression:
        return name_of(token)

    def variable(self, token: Token) -> ex.Variable:
        return ex.Variable(str(token), span_of(token))

    def string(self, token: Token) -> Expression:
        return ex.Literal(unquoted(token), span_of(token))

    def number(self, token: Token) -> Expression:
        is_whole = token.lstrip("-").isdigit()
        if (is_whole and len(token) > _LONGEST_NUMBER) or abs(float(token)) == float("inf"):
            raise GrammarError(span_of(token).fault("bad-number", "this number is too large", "write it as a string"))
        return ex.Literal(int(token) if is_whole else float(token), span_of(token))

    def fresh(self, token: Token) -> Expression:
        return ex.Fresh(token[1:], span_of(token))

    def placeholder(self, left: Token, name: Token, right: Token) -> Expression:
        return ex.Placeholder(str(name), span_of(left).through(span_of(right)))

    def path(self, base: Token, *fields: Token) -> Expression:
        steps = tuple(Name(field[1:], span_of(field).part(1, len(field))) for field in fields)
        start = self.variable(base) if base.type == "VARIABLE" else name_of(base)
        return ex.Path(start, steps, start.span.through(steps[-1].span))

    def nested_category(self, name: Token, features: tuple[Feature, ...]) -> Expression:
        return ex.Brackets(name_of(name), features, span_of(name))

    def call(self, name: Token, *arguments: Expression) -> Expression:
        return self.application(name_of(name), *arguments)

    def application(self, function: Expression, *arguments: Expression) -> Expression:
        return ex.Call(function, arguments, _covering(function.span, arguments[-1].span))

    def prefix(self, operator: Token, operand: Expression) -> Expression:
        return ex.Operation(str(operator), (operand,), _covering(span_of(operator), operand.span))

    def infix(self, left: Expression, operator: Token, right: Expression) -> Expression:
        return ex.Operation(str(operator), (left, right), _covering(left.span, right.span))

    def chain(self, left: Expression, operator: Token, right: Expression) -> Expression:
        """`a | b | c` is one operation, so that a long choice is not deeply nested."""
        earlier = left.operands if isinstance(left, ex.Operation) and left.operator == operator else (left,)
        return ex.Operation(str(operator), (*earlier, right), _covering(left.span, right.span))

    def collection(self, *parts: Any) -> Expression:
        return ex.Operation(ex.COLLECTION, parts[1:-1], span_of(parts[0]).through(span_of(parts[-1])))

    def list(self, *parts: Any) -> Expression:
        return ex.Operation(ex.LIST, parts[1:-1], span_of(parts[0]).through(span_of(parts[-1])))

    def record(self, *parts: Any) -> Expression:
        return ex.Brackets(None, parts[1:-1], span_of(parts[0]).through(span_of(parts[-1])))

    def subset(self, *parts: Any) -> Expression:
        left, name, _, domain, _, body, right = parts
        variable = self.variable(name) if name.type == "VARIABLE" else name_of(name)
        return ex.Binder(SUBSET, variable, domain, body, span_of(left).through(span_of(right)))

    filter = subset

    def abstraction(self, mark: Token, *parts: Any) -> Expression:
        body: Expression = parts[-1]
        for name in reversed(parts[:-1]):
            body = ex.Binder(LAMBDA, name_of(name), None, body, span_of(mark).through(body.span))
        return body

    def quantifier(self, kind: Token, name: Token, body: Expression) -> Expression:
        return ex.Binder(str(kind), name_of(name), None, body, span_of(kind).through(body.span))

    def restricted_quantifier(self, kind: Token, name: Token, _: Token, *parts: Expression) -> Expression:
        domain, body = parts
        return ex.Binder(str(kind), name_of(name), domain, body, span_of(kind).through(body.span))
