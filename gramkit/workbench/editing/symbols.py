"""Where each name of a grammar is defined and used."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from gramkit.compiler.grammar import values_in
from gramkit.diagnostics import GramkitError
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.model.grammar import LinkGoal, Model
from gramkit.model.rules import Category, Daughter, Entry, Paradigm, Rule, leaves
from gramkit.source import Source, Span

_NAMING_OPTIONS = {"referring": "category", "export-ignores": "feature"}
_IN_A_PATTERN = re.compile(r"(?<!\\[pPN])\{(?:[\w-]+:)?([\w-]+)\}")


class Symbol(NamedTuple):
    kind: str
    name: str
    owner: str = ""
    """The first feature that declares a value, since two may share its name."""


class Occurrence(NamedTuple):
    symbol: Symbol
    span: Span
    defines: bool


class Symbols:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._macros = {macro.name.text for macro in model.macros}
        self._transitions = {each.name.text for each in model.transitions}
        self._categories = {name.text for name in _defined_categories(model)}
        self._found: dict[Span, Occurrence] = {}
        self._values: dict[Span, str] = {}
        with suppress(GramkitError):
            self._values = values_in(model)
        self._declarations()
        self._rules_and_words()
        self._network()
        self._dialogue()
        self._others()
        self.occurrences = list(self._found.values())

    def at(self, source: Source, offset: int) -> Occurrence | None:
        spans = (each for each in self.occurrences if each.span.source is source)
        return next((each for each in spans if each.span.start <= offset <= each.span.end), None)

    def of(self, symbol: Symbol) -> list[Occurrence]:
        found = [each for each in self.occurrences if each.symbol == symbol]
        return sorted(found, key=lambda each: (self._model.sources.index(each.span.source), each.span.start))

    def _add(self, kind: str, name: Name | None, defines: bool = False, owner: str = "") -> None:
        """A span may hold more than the name, as a label with its colon does."""
        if name and name.text and name.span.text.startswith(name.text):
            span = name.span.part(0, len(name.text))
            self._found.setdefault(span, Occurrence(Symbol(kind, name.text, owner), span, defines))

    def _declarations(self) -> None:
        model = self._model
        features = {each.name.text for each in model.features}
        for feature in model.features:
            self._add("feature", feature.name, defines=True)
            for value in (value for dimension in feature.dimensions for value in dimension):
                self._add("value", value, True, self._values.get(value.span, feature.name.text))
            for name in (each for each in feature.type if each.text in features - {feature.name.text}):
                self._add("feature", name)
        for kind, definitions in ("macro", model.macros), ("constant", model.predicates):
            for each in definitions:
                self._add(kind, each.name, defines=True)
                self._meaning(each.body)
        for template in model.templates:
            self._add("template", template.name, defines=True)
        for name in model.relations:
            self._add("relation", name, defines=True)

    def _rules_and_words(self) -> None:
        for name in _defined_categories(self._model):
            self._add("category", name, defines=True)
        for rule in self._model.rules:
            self._rule(rule)
        for entry in _entries(self._model):
            self._features(entry.features)
            self._meaning(entry.meaning)
            for form in entry.forms:
                self._add("template", form.template if isinstance(form, Paradigm) else None)

    def _rule(self, rule: Rule) -> None:
        daughters = [leaf for leaf in leaves(rule.right) if isinstance(leaf, Daughter)]
        labels = {each.label.text for each in daughters if each.label}
        named = {each.category.name.text for each in daughters} - labels
        self._categories_in([rule.mother, *(each.category for each in daughters)])
        for clauses in rule.clauses, *(each.clauses for each in rule.subrules):
            self._features([*clauses.sets, *(each for mention in clauses.mentions for each in mention.features)], named)
            self._describing(clauses.checks, named)
            self._meaning(clauses.meaning, named, labels)
            for daughter in (each.daughter for each in clauses.mentions):
                self._add("category", daughter if daughter and daughter.text in named else None)

    def _network(self) -> None:
        seen: set[str] = set()
        for links in self._model.links:
            for name in links.sources:
                self._add("concept", name, defines=name.text not in seen)
                seen.add(name.text)
            self._add("relation", links.relation)
            self._features(links.attributes)
        for name in (name for links in self._model.links for name in links.targets):
            self._add("concept", name, defines=name.text not in seen)
            seen.add(name.text)
        for transition in self._model.transitions:
            self._add("transition", transition.name, defines=True)
            for goal in (goal for clause in transition.clauses for goal in clause):
                if isinstance(goal, LinkGoal):
                    self._add("relation", goal.relation)
                    self._features(goal.attributes)
                self._describing([goal.source, goal.target] if isinstance(goal, LinkGoal) else [goal])

    def _dialogue(self) -> None:
        dialogue = self._model.dialogue
        for sort in dialogue.sorts:
            self._add("sort", sort.name, defines=True)
        for line in dialogue.translations:
            for constant in line.constants:
                self._add("constant", constant, defines=True)
            for parameter in line.parameters:
                self._add("sort", parameter.sort)
            self._meaning(line.body, bound={each.name.text for each in line.parameters})
        self._describing(rule.condition for rule in dialogue.reference)
        for selection in dialogue.selections:
            self._categories_in(selection.categories)
            self._meaning(selection.meaning)

    def _others(self) -> None:
        model = self._model
        self._categories_in(
            [*model.starts, *(one for each in model.raisings for one in (each.category, *each.targets))]
        )
        for relaxation in model.relaxations:
            self._categories_in(relaxation.categories)
            self._add("category", relaxation.editor)
            self._meaning(relaxation.meaning)
        for test in model.tests:
            self._add("category", test.category if test.category and test.category.text in self._categories else None)
            self._meaning(test.meaning)
        for concept in (concept for rule in model.outputs for concept in rule.concepts):
            self._add("concept", concept)
        for option in (each for each in model.options if each.name.text in _NAMING_OPTIONS):
            for match in re.finditer(r"[\w-]+", option.value.span.text):
                self._add(_NAMING_OPTIONS[option.name.text], Name(match[0], option.value.span.part(*match.span())))
        rules = [rule for block in model.slots for rule in block.rules]
        for span in *(rule.span for rule in rules), *(one.span for each in model.sub_patterns for one in each.patterns):
            for match in (each for each in _IN_A_PATTERN.finditer(span.text) if each[1] in self._categories):
                self._add("category", Name(match[1], span.part(*match.span(1))))

    def _categories_in(self, categories: Iterable[Category]) -> None:
        for category in categories:
            self._add("category", category.name)
            self._features(category.features)
            self._categories_in(slash.argument for slash in category.slashes)

    def _features(self, features: Iterable[Feature], daughters: Iterable[str] = ()) -> None:
        for feature in features:
            self._add("feature", feature.name)
            self._describing([feature.value], daughters)

    def _describing(self, expressions: Iterable[Expression], daughters: Iterable[str] = ()) -> None:
        """Values and checks."""
        not_categories: set[Span] = set()
        for part in ex.walk(*expressions):
            match part:
                case ex.Call(Name() as function) if function.text in self._transitions:
                    self._add("transition", function)
                case ex.Path(base, steps):
                    not_categories.update([] if base.text in daughters else [base.span])
                    for step in steps:
                        self._add("feature", step)
                case ex.Brackets(_, features):
                    for feature in features:
                        self._add("feature", feature.name)
                case Name() if (owner := self._values.get(part.span)) is not None:
                    self._add("value" if owner else "concept", part, owner=owner)
                case Name(text) if text in self._categories and part.span not in not_categories:
                    self._add("category", part)

    def _meaning(self, term: Expression | None, daughters: Iterable[str] = (), bound: Iterable[str] = ()) -> None:
        if isinstance(term, Name) and term.text not in bound:
            kind = "category" if term.text in daughters else "macro" if term.text in self._macros else "constant"
            self._add(kind, term)
        elif isinstance(term, ex.Binder):
            self._meaning(term.domain, daughters, bound)
            self._meaning(term.body, daughters, [*bound, term.variable.text])
        elif term:
            for part in (each.value for each in term.features) if isinstance(term, ex.Brackets) else ex.parts(term):
                self._meaning(part, daughters, bound)


def _entries(model: Model) -> list[Entry]:
    return [*model.entries, *(line for template in model.templates for line in template.entries)]


def _defined_categories(model: Model) -> Iterator[Name]:
    yield from (rule.mother.name for rule in model.rules)
    yield from (entry.category for entry in _entries(model) if entry.category)
    yield from model.word_blocks
