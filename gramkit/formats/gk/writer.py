"""Writes any grammar as one `.gk` file, with the same language, counts, scores and meanings."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from math import inf

from gramkit.compiler.report import Report
from gramkit.compiler.settings import read_options, start_category
from gramkit.formats.gk.adoption import Adopted, adopt
from gramkit.formats.gk.dialogue import write_dialogue
from gramkit.formats.gk.expressions import write_brackets, write_condition, write_meaning, write_names
from gramkit.formats.gk.refusals import Refusals
from gramkit.formats.gk.rules import write_category, write_entries, write_frame, write_patterns, write_rule, write_slots
from gramkit.formats.gk.wrapping import INDENT, WIDTH, wrap
from gramkit.meaning.terms import LAMBDA
from gramkit.model import dialogue
from gramkit.model.ccg import Relaxation
from gramkit.model.expressions import Binder, Call, Name
from gramkit.model.grammar import FeatureDeclaration, LinkGoal, Links, Macro, Model, Test

_Paragraphs = Iterator[Iterable[str]]

_LOOKS_LIKE_AN_EXPECTATION = re.compile(r"$|\*|\w+\s*:")


def write_gk(model: Model, options: Mapping[str, str]) -> str:
    """The model must compile. `options` are those that it was loaded with, which override its own."""
    refusals = Refusals()
    defaults = read_options(Model(model.sources), {}, Report(model))
    chosen = read_options(model, options, Report(model))
    model, renamed, void = adopt(model, refusals) if model.imported else Adopted(model, {}, ())
    report = Report(model)
    start = start_category(model, report)
    paragraphs = [
        [f"# {new} is {old!r} in the original." for old, new in renamed.items()],
        [wrap(f"start {write_category(start)}")] if start else [],
        [f"option {name} = {value}" for name, value in chosen.items() if value != defaults[name]],
        map(_feature, report.by_name(model.features, "feature").values()),
        *_rules(model, refusals),
        _void_rules(void),
        *_words(model, report, refusals, joins=chosen["meanings"] != "hlds"),
        [
            wrap(f"macro {name} = {write_meaning(macro.body)}")
            for name, macro in report.by_name(model.macros, "macro").items()
        ],
        map(_predicate, model.predicates),
        [wrap(f"scenery {write_meaning(each)}") for each in model.scenery],
        [
            f"raise {write_category(each.category)} to {', '.join(map(write_category, each.targets))}"
            for each in model.raisings
        ],
        map(_relaxation, model.relaxations),
        ["output"] * bool(model.outputs)
        + [f"{INDENT}{write_names(each.concepts)} => {write_meaning(each.text)}" for each in model.outputs],
        *_network(model, report),
        *(write_slots(block, refusals) for block in model.slots),
        [wrap(f"pattern {each.name.text} = {write_patterns(each.patterns)}") for each in model.sub_patterns],
        *write_dialogue(model.dialogue),
        *_tests(model),
    ]
    text = "\n\n".join(filter(None, map("\n".join, paragraphs)))
    refusals.raise_any()
    return text + "\n"


def _feature(feature: FeatureDeclaration) -> str:
    if feature.type:
        return f"feature {feature.name.text} : {write_names(feature.type, ' of ')}"
    dimensions = [write_names(values, " | ") for values in feature.dimensions]
    choice = " * ".join(f"({each})" for each in dimensions) if dimensions[1:] else dimensions[0]
    return wrap(f"feature {feature.name.text} = {choice}")


def _predicate(predicate: Macro) -> str:
    parameters, body = [], predicate.body
    while isinstance(body, Binder) and body.kind == LAMBDA:
        parameters.append(body.variable)
        body = body.body
    return wrap(f"predicate {predicate.name.text}({write_names(parameters)}) => {write_meaning(body)}")


def _relaxation(relaxation: Relaxation) -> str:
    parts = (
        f"relax {relaxation.kind.text}",
        ", ".join(map(write_category, relaxation.categories)),
        relaxation.editor and f"by {relaxation.editor.text}",
        f"weight {relaxation.weight}" if relaxation.weight else "",
        relaxation.meaning and f"=> {write_meaning(relaxation.meaning)}",
    )
    return " ".join(part for part in parts if part and isinstance(part, str))


def _rules(model: Model, refusals: Refusals) -> _Paragraphs:
    for mother, rules in groupby(model.rules, key=lambda rule: rule.mother.name.text):
        lines: list[str] = []
        for rule in rules:
            with refusals.within(f"the rule for {mother!r}", rule.span):
                lines += write_rule(rule)
        yield lines


def _void_rules(categories: tuple[str, ...]) -> Iterator[str]:
    if categories:
        yield "# These rules build nothing. They define the categories that are only mentioned, or only hold features."
        yield from (wrap(f"{name} -> {name}") for name in categories)


def _words(model: Model, report: Report, refusals: Refusals, joins: bool) -> _Paragraphs:
    """In HLDS the first form of a line is its meaning, so there the lines stay apart."""
    for name, template in report.by_name(model.templates, "template").items():
        yield [
            f"template {name}({write_names(template.parameters)})",
            *write_entries(template.entries, None, refusals, joins),
        ]
    for category, entries in groupby(model.entries, key=lambda entry: entry.category.text if entry.category else None):
        yield [f"words {category}", *write_entries(entries, category, refusals, joins)]


def _network(model: Model, report: Report) -> _Paragraphs:
    if model.relations:
        yield [wrap(f"relation {write_names(model.relations)}")]
    if model.links:
        yield ["network", *map(_links, model.links)]
    for name, transition in report.by_name(model.transitions, "transition").items():
        clauses = (wrap(f"if {', '.join(map(_goal, goals))}", 1) for goals in transition.clauses)
        yield [f"transition {name}({write_names(transition.parameters)})", *clauses]


def _links(links: Links) -> str:
    rest = (
        f"{links.relation.text} {write_names(links.targets)} {write_brackets(links.attributes)}"
        if links.relation
        else ""
    )
    return wrap(f"{write_names(links.sources)} {rest}".rstrip(), 1)


def _goal(goal: LinkGoal | Call) -> str:
    if isinstance(goal, Call):
        return write_condition(goal)
    source, target = write_condition(goal.source), write_condition(goal.target)
    return f"{source} {goal.relation.text}{goal.repeat} {target} {write_brackets(goal.attributes)}".rstrip()


def _tests(model: Model) -> _Paragraphs:
    def block(test: Test) -> tuple[str, Name | None]:
        """Two dialogues stay apart."""
        category = test.category.text if test.category else ""
        return category, test.category if category == dialogue.TESTS else None

    for (category, _), tests in groupby(model.tests, key=block):
        yield [f"tests {category}".rstrip(), *map(_test, tests)]


def _test(test: Test) -> str:
    if test.count is None:
        mark = "true:" if _LOOKS_LIKE_AN_EXPECTATION.match(test.text) else ""
    else:
        mark = {0: "*", inf: "infinite:"}.get(test.count, f"{test.count}:")
    line = INDENT + f"{mark} {test.text}".strip()
    result = f"=> {write_meaning(test.meaning)}" if test.meaning else write_frame(test.frame or ())
    if not result:
        return line
    # A sentence is free text, so its commas and brackets are no places to break at.
    return f"{line} {result}" if len(line) + len(result) < WIDTH else f"{line}\n{wrap(result, 2)}"
