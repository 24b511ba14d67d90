"""Builds the model's pieces while Lark parses a line. With its bases, it has a method for each rule in `dsl/`."""

from dataclasses import replace
from typing import Any

from lark import Token, v_args

from gramkit.diagnostics import GrammarError
from gramkit.language.dialogue import DialogueBuilder
from gramkit.language.expressions import ExpressionBuilder
from gramkit.language.slots import SlotBuilder
from gramkit.language.tokens import Head, covering, current_line, name_of, span_of, unquoted
from gramkit.meaning.terms import LAMBDA
from gramkit.model import ccg, grammar, rules
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.model.rules import RightSide
from gramkit.source import Span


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
class Builder(ExpressionBuilder, SlotBuilder, DialogueBuilder):
    # Heads

    def use(self, path: Token) -> Head:
        return Head("use", (Name(unquoted(path), span_of(path)),))

    def start(self, category: rules.Category) -> Head:
        return Head("start", (category,))

    def option(self, name: Token, *values: Token) -> Head:
        value = Name(", ".join(values), covering(span_of(values[0]), span_of(values[-1])))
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

    def frame_test(self, expectation: Token | None, sentence: Token | None, assignments: Any) -> grammar.Test:
        return replace(self.test(expectation, sentence, None), frame=assignments or ())
