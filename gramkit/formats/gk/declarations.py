"""Features, macros, the network, slot rules and tests as lines of text."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby
from math import inf

from gramkit.formats.gk import spelling
from gramkit.formats.gk.expressions import lambdas, write_brackets, write_expression
from gramkit.formats.gk.refusals import UnsayableError, exporting
from gramkit.formats.gk.rules import INDENT, WIDTH, indented, write_meaning
from gramkit.model.expressions import Call, Name, Variable
from gramkit.model.grammar import FeatureDeclaration, LinkGoal, Links, Macro, Test, Transition
from gramkit.model.rules import Pattern
from gramkit.model.slots import Assignment, Slots, SubPattern

_LIKE_AN_EXPECTATION = re.compile(r"$|\*|\w+\s*:")
_ENDS_A_SENTENCE = re.compile(r"=>|⇒|(^|\s)#|\n")


def feature_lines(feature: FeatureDeclaration) -> list[str]:
    if not feature.dimensions:
        return [f"feature {feature.name.text} : {_joined(feature.type, ' of ')}"]
    choices = [_joined(dimension, " | ") for dimension in feature.dimensions]
    values = choices[0] if len(choices) == 1 else " * ".join(f"({choice})" for choice in choices)
    line = f"feature {feature.name.text} = {values}"
    return textwrap.wrap(line, WIDTH, subsequent_indent=INDENT, break_long_words=False, break_on_hyphens=False)


def macro_line(macro: Macro) -> str:
    parameters, body = lambdas(macro.body)
    head = macro.name.text + (f"({', '.join(parameters)})" if parameters else "")
    with exporting(f"the macro {macro.name.text!r}", macro.name.span):
        return f"macro {head} = {write_expression(body)}"


def links_line(links: Links) -> str:
    if links.relation is None:
        return _joined(links.sources)
    ends = f"{_joined(links.sources)} {links.relation.text} {_joined(links.targets)}"
    return ends + write_brackets(links.attributes, " ")


def transition_lines(transition: Transition) -> list[str]:
    clauses = (f"if {', '.join(map(_goal, goals))}" for goals in transition.clauses)
    return [f"transition {transition.name.text}({_joined(transition.parameters)})", *indented(clauses)]


def sub_pattern_line(pattern: SubPattern) -> str:
    return f"pattern {pattern.name.text} = {_patterns(pattern.patterns)}"


def slots_lines(block: Slots) -> list[str]:
    for field in block.fields:
        with exporting(f"the block {block.name.text!r}", field.span):
            spelling.slot(field.text)
    lines = [f"fields {_joined(block.fields)}"] if block.fields else []
    lines += [f"complete {write_expression(block.complete)}"] if block.complete else []
    lines += (f"option {name.text} = {value.text}" for name, value in block.options)
    for rule in block.rules:
        with exporting("the slot rule", rule.span):
            lines.append("negation " * rule.negates + _patterns(rule.patterns) + _assignments(rule.assignments))
    return [f"slots {block.name.text}", *indented(lines)]


def blocks_of_tests(tests: Iterable[Test]) -> Iterator[list[str]]:
    for category, block in groupby(tests, lambda test: test.category.text if test.category else ""):
        yield [f"tests {category}".rstrip(), *indented(map(_test, block))]


def _joined(names: Iterable[Name | Variable], separator: str = ", ") -> str:
    return separator.join(name.text for name in names)


def _goal(goal: LinkGoal | Call) -> str:
    if isinstance(goal, Call):
        return write_expression(goal)
    link = f"{write_expression(goal.source)} {goal.relation.text}{goal.repeat} {write_expression(goal.target)}"
    return link + write_brackets(goal.attributes, " ")


def _patterns(patterns: Iterable[Pattern]) -> str:
    return " | ".join(spelling.pattern(pattern.regex) for pattern in patterns)


def _assignments(assignments: Iterable[Assignment]) -> str:
    settings = []
    for each in assignments:
        values = (
            spelling.slot_value(value.text) if isinstance(value, Name) else write_expression(value)
            for value in each.values
        )
        settings.append(f"{each.field.text} = {' | '.join(values)}")
    return f" => {', '.join(settings)}" if settings else ""


def _test(test: Test) -> str:
    if test.count is None:
        expectation = "true: " if _LIKE_AN_EXPECTATION.match(test.text) else ""
    else:
        expectation = "* " if test.count == 0 else "infinite: " if test.count == inf else f"{test.count}: "
    with exporting("the test", test.span):
        if _ENDS_A_SENTENCE.search(test.text):
            raise UnsayableError("its sentence holds '=>', a line break, or a word that starts with '#'")
        return (expectation + test.text).rstrip() + write_meaning(test.meaning) + _assignments(test.frame or ())
