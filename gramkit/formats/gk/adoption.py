"""Turns an imported model into one that the language's own reader could have made."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from gramkit.formats.gk.features import Features
from gramkit.formats.gk.meanings import Renaming
from gramkit.formats.gk.names import Names
from gramkit.formats.gk.refusals import Refusals, UnsayableError
from gramkit.formats.gk.sorts import held_values, infer_sorts
from gramkit.meaning.names import is_term_name
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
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

_KEYWORDS = (
    *("use", "start", "option", "feature", "relation", "macro", "predicate", "template"),
    *("scenery", "output", "raise", "relax"),
    *("words", "network", "transition", "slots", "pattern", "tests", "moved"),
)


class Adopted(NamedTuple):
    model: Model
    renamed: Mapping[str, str]
    """The categories that could not keep their names."""
    void: tuple[str, ...]
    """The categories that the model mentions and does not define."""


def adopt(imported: Model, refusals: Refusals) -> Adopted:
    adopter = _Adopter(imported)
    model = replace(imported, imported=False, rules=[], entries=[])
    model.starts = [adopter.category(start, _variables(start.features)) for start in imported.starts]
    model.features = list(adopter.features.declarations(Span(model.sources[0], 0, 0)))
    model.tests = [replace(test, category=test.category and adopter.name(test.category)) for test in imported.tests]
    entries = [replace(entry, category=entry.category and adopter.name(entry.category)) for entry in imported.entries]
    for original in imported.rules:
        with refusals.within(f"the rule for {original.mother.name.text!r}", original.span):
            if entry := _as_entry(rule := adopter.rule(original)):
                entries.append(entry)
            else:
                model.rules.append(rule)
    model.entries = sorted(entries, key=lambda entry: entry.category.text if entry.category else "")
    model.macros = list(adopter.macros.values())
    defined = {name.text for name in (*(r.mother.name for r in model.rules), *(e.category for e in entries)) if name}
    names = {old: adopter.categories[old] for old in adopter.mentioned}
    void = tuple(sorted({*names.values(), *adopter.features.nested} - defined))
    return Adopted(model, {old: new for old, new in names.items() if old != new}, void)


class _Adopter:
    def __init__(self, model: Model) -> None:
        productions = [model.starts, *map(_categories, model.rules)]
        sorts = infer_sorts(map(_features, productions))
        self.mentioned = [category.name.text for each in productions for category in each]
        self.mentioned += (entry.category.text for entry in model.entries if entry.category)
        nested = (name for sort in sorts.values() if None not in sort.categories for name in sort.categories if name)
        self.categories = Names([*self.mentioned, *nested], _KEYWORDS, fallback="Category")
        self.features = Features(sorts, self.categories)
        self.macros: dict[str, Macro] = {}
        in_meanings = {text for rule in model.rules for text in _names_in(rule.clauses.meaning)}
        self._macro_names = Names((), [*in_meanings, *self.categories.given.values()])

    def name(self, category: Name) -> Name:
        return Name(self.categories[category.text], category.span)

    def category(self, category: Category, variables: Mapping[str, str]) -> Category:
        return Category(self.name(category.name), self.features.restate(category.features, variables))

    def rule(self, rule: Rule) -> Rule:
        renaming, meaning = self._renaming(rule), rule.clauses.meaning
        mother, right = self.category(rule.mother, renaming.variables), self._right(rule.right, renaming)
        if meaning:
            self._check_shown_values(rule, meaning)
            meaning = renaming.restate(meaning, {})
        name = rule.clauses.name and Names(()).fresh(rule.clauses.name)
        return replace(rule, mother=mother, right=right, clauses=replace(rule.clauses, name=name, meaning=meaning))

    def _renaming(self, rule: Rule) -> Renaming:
        daughters = [leaf for leaf in leaves(rule.right) if isinstance(leaf, Daughter)]
        categories = {each.category.name.text: self.categories[each.category.name.text] for each in daughters}
        meaning = rule.clauses.meaning
        macros = {
            part.text: self._macro(part)
            for part in (ex.walk(meaning) if meaning else ())
            if isinstance(part, ex.Symbol) and part.text in categories.values()
        }
        names = Names((), ["moved", *categories.values(), *macros.values(), *_names_in(meaning)])
        labels = {
            label: names.fresh(label if is_term_name(label.lstrip("?")) else "daughter")
            for label in dict.fromkeys(each.label.text for each in daughters if each.label)
        }
        return Renaming(names, categories | labels, _variables(_features(_categories(rule))), macros)

    def _macro(self, constant: ex.Symbol) -> str:
        """A macro is hygienic, so no daughter can claim the constant in it."""
        if constant.text not in self.macros:
            name = Name(self._macro_names.fresh(f"constant-{constant.text}"), constant.span)
            self.macros[constant.text] = Macro(name, Name(constant.text, constant.span))
        return self.macros[constant.text].name.text

    def _right(self, part: RightSide, renaming: Renaming) -> RightSide:
        match part:
            case Daughter(category, label):
                label = label and Name(renaming.daughters[label.text], label.span)
                return replace(part, category=self.category(category, renaming.variables), label=label)
            case Sequence(parts) | Alternatives(parts):
                return type(part)(tuple(self._right(each, renaming) for each in parts))
            case Repeat(inner):
                return replace(part, part=self._right(inner, renaming))
        return part

    def _check_shown_values(self, rule: Rule, meaning: Expression) -> None:
        shown = {variable.text for variable in ex.variables_in(meaning)}
        for feature, value in held_values(_features(_categories(rule))) if shown else ():
            if isinstance(value, ex.Variable) and value.text in shown and not self.features.keeps_spelling(feature):
                what = f"{value.text} in its meaning, with values of {feature!r} that are not names"
                raise UnsayableError(what, "give that feature only values made of letters and digits")


def _as_entry(rule: Rule) -> Entry | None:
    """A rule of nothing but words reads better as a line of a `words` block."""
    parts, clauses = rule.right.parts if isinstance(rule.right, Sequence) else (rule.right,), rule.clauses
    words = [part.text for part in parts if isinstance(part, Word) and part.text.split() == [part.text]]
    needs_a_rule = clauses.name or (clauses.meaning and any(ex.variables_in(clauses.meaning)))
    if not words or len(words) < len(parts) or needs_a_rule:
        return None
    form = Form(" ".join(words), rule.span)
    return Entry(rule.mother.name, (form,), rule.mother.features, clauses.weight, clauses.meaning, rule.span)


def _categories(rule: Rule) -> list[Category]:
    return [rule.mother, *(leaf.category for leaf in leaves(rule.right) if isinstance(leaf, Daughter))]


def _features(categories: list[Category]) -> tuple[Feature, ...]:
    return tuple(feature for category in categories for feature in category.features)


def _variables(features: tuple[Feature, ...]) -> dict[str, str]:
    found = [variable.text for variable in ex.variables_in(*(feature.value for feature in features))]
    names = Names(text.removeprefix("?") for text in found)
    return {text: f"?{names[text.removeprefix('?')]}" for text in found}


def _names_in(meaning: Expression | None) -> Iterator[str]:
    for part in ex.walk(meaning) if meaning else ():
        if isinstance(part, ex.Symbol):
            yield part.text
        elif isinstance(part, ex.Binder):
            yield part.variable.text
