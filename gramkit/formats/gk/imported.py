"""Turns an imported model into one that `.gk` can spell and its compiler accepts."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from gramkit.formats.gk import spelling
from gramkit.formats.gk.features import FeatureTypes
from gramkit.formats.gk.kinds import Inference, Variables
from gramkit.formats.gk.meanings import MeaningRenamer, constants_in
from gramkit.formats.gk.refusals import exporting
from gramkit.formats.gk.spelling import Namer
from gramkit.formats.gk.values import TypedValues
from gramkit.model import expressions as ex
from gramkit.model.expressions import Feature, Name
from gramkit.model.grammar import Macro, Model
from gramkit.model.rules import (
    Alternatives,
    Category,
    Daughter,
    Entry,
    Form,
    Repeat,
    RightSide,
    Rule,
    Sequence,
    Word,
    leaves,
)
from gramkit.source import Span


def as_native(model: Model) -> Model:
    return _Conversion(model).convert()


class _Conversion:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._span = Span(model.sources[0], 0, 0)
        inference = Inference()
        self._rule_variables = [inference.add(_features(rule)) for rule in model.rules]
        self._start_variables = [inference.add(start.features) for start in model.starts]
        inference.finish()
        mentioned = [*model.starts, *(category for rule in model.rules for category in _categories(rule))]
        self._mentioned = dict.fromkeys(category.name.text for category in mentioned)
        self._mentioned.update((entry.category.text, None) for entry in model.entries if entry.category)
        self._categories = Namer(spelling.is_category, [*self._mentioned, *inference.structure_names])
        self._types = FeatureTypes(inference, self._categories, self._span)
        meanings = [*(rule.clauses.meaning for rule in model.rules), *(entry.meaning for entry in model.entries)]
        constants = {constant for meaning in meanings for constant in constants_in(meaning)}
        self._macro_namer = Namer(spelling.is_label, taken={*constants, *map(self._categories, self._mentioned)})
        self._macros: dict[str, str] = {}

    def convert(self) -> Model:
        model = self._model
        starts = list(map(self._start, model.starts, self._start_variables))
        rules = []
        entries = [replace(entry, category=entry.category and self._name(entry.category)) for entry in model.entries]
        for rule in map(self._rule, model.rules, self._rule_variables):
            if entry := _as_entry(rule):
                entries.append(entry)
            else:
                rules.append(rule)
        blocks: dict[str, list[Entry]] = {}
        for entry in entries:
            blocks.setdefault(entry.category.text if entry.category else "", []).append(entry)
        defined = {*blocks, *(rule.mother.name.text for rule in rules)}
        macros = (Macro(Name(name, self._span), ex.Symbol(text, self._span)) for text, name in self._macros.items())
        return replace(
            model,
            imported=False,
            starts=starts,
            features=self._types.declarations(),
            rules=[*rules, *self._idle_rules(defined)],
            entries=[entry for block in blocks.values() for entry in block],
            macros=[*model.macros, *macros],
            tests=[replace(test, category=test.category and self._name(test.category)) for test in model.tests],
        )

    def _name(self, category: Name) -> Name:
        return Name(self._categories(category.text), category.span)

    def _start(self, start: Category, variables: Variables) -> Category:
        with exporting("the start category", start.name.span):
            return Category(self._name(start.name), TypedValues(self._types, variables).features(start.features))

    def _idle_rules(self, defined: set[str]) -> Iterator[Rule]:
        """`.gk` wants every category defined. `X -> X` does that, and never applies."""
        for name in dict.fromkeys([*map(self._categories, self._mentioned), *self._types.nested_categories]):
            if name not in defined:
                category = Category(Name(name, self._span))
                yield Rule(category, Daughter(category), self._span)

    def _rule(self, rule: Rule, variables: Variables) -> Rule:
        values, meaning = TypedValues(self._types, variables), rule.clauses.meaning
        daughters = [leaf for leaf in leaves(rule.right) if isinstance(leaf, Daughter)]
        names = {each.category.name.text: self._categories(each.category.name.text) for each in daughters}
        constants = constants_in(meaning)
        macros = {constant: self._macro_for(constant) for constant in sorted(constants & set(names.values()))}
        labels = [each.label.text for each in daughters if each.label]
        namer = Namer(spelling.is_label, labels, {*constants, *names.values(), *macros.values()})
        names |= {label: namer(label) for label in labels}

        def restate(daughter: Daughter) -> Daughter:
            category, label = daughter.category, daughter.label
            typed = Category(self._name(category.name), values.features(category.features))
            return Daughter(typed, label and Name(names[label.text], label.span), daughter.moved)

        with exporting(f"the rule for {rule.mother.name.text!r}", rule.span):
            mother = Category(self._name(rule.mother.name), values.mother(rule.mother.features, rule.span))
            meaning = meaning and MeaningRenamer(names, macros, values.in_meaning).rename(meaning)
            name = rule.clauses.name and Namer(spelling.is_name)(rule.clauses.name)
            clauses = replace(rule.clauses, name=name, meaning=meaning)
            return replace(rule, mother=mother, right=_with_daughters(rule.right, restate), clauses=clauses)

    def _macro_for(self, constant: str) -> str:
        """In a rule, a daughter's category stands for its meaning. In a macro the same name is a constant."""
        if constant not in self._macros:
            self._macros[constant] = self._macro_namer.new(f"constant-{constant}")
        return self._macros[constant]


def _categories(rule: Rule) -> list[Category]:
    return [rule.mother, *(leaf.category for leaf in leaves(rule.right) if isinstance(leaf, Daughter))]


def _features(rule: Rule) -> Iterator[Feature]:
    return (feature for category in _categories(rule) for feature in category.features)


def _with_daughters(right: RightSide, restate: Callable[[Daughter], Daughter]) -> RightSide:
    match right:
        case Daughter():
            return restate(right)
        case Sequence(parts) | Alternatives(parts):
            return type(right)(tuple(_with_daughters(part, restate) for part in parts))
        case Repeat(part, optional, repeated):
            return Repeat(_with_daughters(part, restate), optional, repeated)
    return right


def _as_entry(rule: Rule) -> Entry | None:
    """A rule of one word, unless it needs what only a rule has: a name, or variables in its meaning."""
    right, clauses = rule.right, rule.clauses
    while isinstance(right, Sequence) and len(right.parts) == 1:
        right = right.parts[0]
    if not isinstance(right, Word) or clauses.name or (clauses.meaning and any(ex.variables_in(clauses.meaning))):
        return None
    forms = (Form(right.text, right.span),)
    return Entry(rule.mother.name, forms, rule.mother.features, clauses.weight, clauses.meaning, rule.span)
