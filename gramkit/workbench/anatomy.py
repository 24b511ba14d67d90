"""Looks from a tree back into the grammar: which rule built it, and where a feature's value came from."""

from collections.abc import Iterator
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple
from weakref import WeakKeyDictionary

from gramkit.api.grammar import Grammar
from gramkit.chart.automaton import Automaton
from gramkit.chart.labels import Label
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean
from gramkit.features.unification import Bindings
from gramkit.features.values import Variable
from gramkit.readings import Tree
from gramkit.tables import registers
from gramkit.tables.bodies import Body, bodies
from gramkit.tables.code import Place, Unify
from gramkit.tables.spelling import word_key
from gramkit.tables.tables import ROOT, Production, Step, Tables


class Use(NamedTuple):
    """A rule reads this feature of this daughter."""

    daughter: Tree
    feature: str


def production_of(tree: Tree) -> Production | None:
    """None for a trace, and for a constituent that is not finished."""
    production: Production | None = tree._analysis.production
    return production


def label_of(tree: Tree) -> Label:
    label: Label = tree._analysis.label
    return label


def is_word(tree: Tree) -> bool:
    return bool(tree.children) and all(isinstance(child, str) for child in tree.children)


class Anatomy:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.bodies = bodies(tables)

    @cached_property
    def of_category(self) -> list[list[Body]]:
        grouped: list[list[Body]] = [[] for _ in self.tables.categories]
        for body in self.bodies:
            grouped[body.production.mother].append(body)
        return grouped

    @cached_property
    def phrases(self) -> list[int]:
        """The categories that are not made of listed words alone."""
        return [
            at for at, found in enumerate(self.of_category) if not found or any(each.production.rule for each in found)
        ]

    def body(self, production: Production) -> Body:
        return next(body for body in self.of_category[production.mother] if body.production is production)

    def steps(self, tree: Tree) -> list[tuple[Tree | None, int]]:
        """The steps that built a tree, each with its daughter. The last is the rule's end, and has none."""
        production = production_of(tree)
        assert production is not None
        body, tables = self.body(production), self.tables
        symbols = [
            label_of(child).symbol
            if isinstance(child, Tree)
            else tables.rule_words[word_key(child, tables.case_sensitive)][0]
            for child in (tree.children if body.word is None else ())
        ]
        path = body.path(symbols)
        daughters = [
            (child, arc.step) for child, arc in zip(tree.children, path, strict=False) if isinstance(child, Tree)
        ]
        return [*daughters, (None, body.endings[path[-1].target if path else ROOT])]

    def bindings(self, tree: Tree, automaton: Automaton) -> list[Bindings]:
        """What a tree's rule knew after its last daughter. There are several where the network gave a choice."""
        analyses: list[Bindings] = [{}]
        for daughter, number in self.steps(tree)[:-1]:
            assert daughter is not None
            step, label = self.tables.steps[number], label_of(daughter)
            matched = (automaton.match(step, label, tuple(each.items())) for each in analyses)
            analyses = [
                after for each in matched if each is not None for after in automaton.interpreter.run(step.actions, each)
            ]
        return analyses

    def uses(self, tree: Tree, wanted: int) -> list[Use]:
        """The daughters' features that went into these registers of a tree's rule."""
        steps = [(daughter, self.tables.steps[step]) for daughter, step in self.steps(tree)]
        pairs = [
            pair for _, step in steps for action in step.actions if isinstance(action, Unify) for pair in action.pairs
        ]
        for _ in pairs:
            for register, code in pairs:
                wanted |= registers.in_code(code) if wanted >> register & 1 else 0
        for daughter, step in steps:
            wanted |= _tied(daughter, step, wanted) if daughter else 0
        found = (Use(daughter, name) for daughter, step in steps if daughter for name in _features_in(step, wanted))
        return list({(id(use.daughter), use.feature): use for use in found}.values())

    def sources(self, use: Use) -> list[Tree]:
        """The trees whose words or rules had a hand in a value, from the top down."""
        found, pending = [], [use]
        for tree, feature in pending:
            tree = tree.filler or tree
            if (production := production_of(tree)) is None:
                continue
            value = self.tables.structures[production.structure].get(feature)
            below = self.uses(tree, registers.in_value(value)) if value is not None else []
            below = [use for use in below if not _is_passed_through(use)] or below
            if len(below) != 1 or tree.features.get(feature) != below[0].daughter.features.get(below[0].feature):
                found.append(tree)
            pending += below
        return list({id(tree): tree for tree in found}.values())


def _tied(daughter: Tree, step: Step, wanted: int) -> int:
    """The registers that a daughter makes equal to these, as a CCG functor does with its result and its argument."""
    values = label_of(daughter).by_name
    shared = [values[name] for name in _features_in(step, wanted) if isinstance(values.get(name), Variable)]
    return reduce(
        or_, (registers.in_value(each) for name, each in step.pattern.items() if values.get(name) in shared), 0
    )


def _is_passed_through(use: Use) -> bool:
    label = label_of(use.daughter)
    value = label.by_name.get(use.feature)
    return isinstance(value, Variable) and value.number not in dict(label.shared)


def _features_in(step: Step, wanted: int) -> Iterator[str]:
    yield from (name for register, name in step.reads if wanted >> register & 1)
    # `?a & sg` in a daughter's brackets has a register of its own, which is then unified with the variable.
    narrowing = [pair for action in step.actions if isinstance(action, Unify) for pair in action.pairs]
    wanted |= sum({1 << register for register, code in narrowing if registers.in_code(code) & wanted})
    yield from (name for name, value in step.pattern.items() if registers.in_value(value) & wanted)


_ANATOMIES: WeakKeyDictionary[Grammar, Anatomy] = WeakKeyDictionary()


def anatomy_of(grammar: Grammar) -> Anatomy:
    if grammar not in _ANATOMIES:
        _ANATOMIES[grammar] = Anatomy(grammar._compiled.tables)
    return _ANATOMIES[grammar]


def find_rule(grammar: Grammar, name: str) -> list[Body]:
    """By the name of a rule or a subrule, by both as RULE/SUBRULE, by FILE:LINE or LINE, or else by its category."""
    rules = [body for body in anatomy_of(grammar).bodies if body.production.rule]
    file, _, line = name.rpartition(":")
    if line.isascii() and line.isdigit() and len(line) < 10:

        def stands_there(place: Place | None) -> bool:
            at = place and grammar._compiled.location(place)
            return bool(place and at and at.line == int(line) and (at.file.endswith(file) if file else not place.file))

        found = [body for body in rules if stands_there(body.production.place) or stands_there(body.production.rule)]
    else:
        found = [body for body in rules if name in (body.production.name, *body.production.name.split("/"))]
        found = found or [body for body in rules if grammar._compiled.tables.categories[body.production.mother] == name]
    if not found:
        names = {part for body in rules for part in body.production.name.split("/")} | set(grammar.categories)
        hint = did_you_mean(name, names, "give a rule's name, its category, or its first line as FILE:LINE")
        raise UsageError(Diagnostic("unknown-rule", f"{grammar.name} has no rule {name!r}", hint=hint))
    return found
