"""Slips in the use of variables and features."""

from collections import Counter
from collections.abc import Iterator

from gramkit.diagnostics import Diagnostic, did_you_mean
from gramkit.features.values import BUILT_BY, EMPTY_LIST, SLASH, Collection
from gramkit.model import expressions as ex
from gramkit.model.expressions import Name
from gramkit.model.rules import Daughter, Rule, leaves
from gramkit.workbench.linting.subject import Subject, categories_of, clauses_of


def lone_variables(subject: Subject) -> Iterator[Diagnostic]:
    groups = [
        *map(_expressions, subject.model.rules),
        *([each.value for each in entry.features] for entry in subject.entries),
    ]
    for expressions in filter(None, groups):
        variables = [each for each in ex.variables_in(*expressions) if each.text.startswith("?")]
        binders = (part.variable for part in ex.walk(*expressions) if isinstance(part, ex.Binder))
        uses = Counter(variable.text for variable in (*variables, *binders))
        for variable in variables:
            if uses[variable.text] == 1:
                others = (name for name in uses if name != variable.text and len(name) > 3)
                hint = did_you_mean(variable.text, others, "it constrains nothing; use it again, or leave it out")
                yield subject.finding(variable.span, "lone-variable", f"{variable.text} is used only once", hint)


def features_never_set(subject: Subject) -> Iterator[Diagnostic]:
    tables = subject.tables
    given: dict[str, set[str]] = {}
    for mother, structure in {(each.mother, each.structure) for each in tables.productions}:
        said = (name for name, value in tables.structures[structure].items() if not _is_default(value))
        given.setdefault(tables.categories[mother], set()).update(said)
    mentioned = [(rule.mother.name, each) for rule in subject.model.rules for each in _set_by(rule)]
    mentioned += (
        (each.category, feature.name) for each in subject.entries if each.category for feature in each.features
    )
    for owner, feature in mentioned:
        given.setdefault(owner.text, set()).add(feature.text)
    known = {feature.name.text for feature in subject.model.features}
    for rule in subject.model.rules:
        for category, feature in _read_by(rule):
            is_sure = category in given and subject.numbers[category] not in subject.doubtful
            if (
                is_sure
                and feature.text not in (*given[category], SLASH, BUILT_BY)
                and (subject.model.imported or feature.text in known)
            ):
                message = f"no rule or word gives {category!r} the feature {feature.text!r}"
                hint = did_you_mean(
                    feature.text, given[category], f"pass it up in the rules for {category!r}, or leave it out here"
                )
                yield subject.finding(feature, "feature-never-set", message, hint)


def atoms_and_structures(subject: Subject) -> Iterator[Diagnostic]:
    """A declared feature has a type, so this can happen only in an imported grammar."""
    atoms: dict[str, list[Name]] = {}
    structures: dict[str, list[Name]] = {}
    for feature in subject.features if subject.model.imported else ():
        if isinstance(feature.value, ex.Literal | ex.Brackets) and feature.name.text != SLASH:
            kind = atoms if isinstance(feature.value, ex.Literal) else structures
            kind.setdefault(feature.name.text, []).append(feature.name)
    for name in sorted(atoms.keys() & structures.keys()):
        rare, common = sorted((atoms[name], structures[name]), key=len)
        here, there = ("an atom", "a structure") if rare is atoms[name] else ("a structure", "an atom")
        hint = f"it is {there} at {common[0].span.location}, and the two never unify"
        yield subject.finding(rare[0], "atom-and-structure", f"the feature {name!r} is {here} here", hint)


def _is_default(value: object) -> bool:
    return value == EMPTY_LIST or (isinstance(value, Collection) and not value.bits)


def _expressions(rule: Rule) -> list[ex.Expression]:
    found = [feature.value for category in categories_of(rule) for feature in category.features]
    for clauses in clauses_of(rule):
        found += (*clauses.checks, *(feature.value for feature in clauses.sets), *filter(None, [clauses.meaning]))
    return found


def _set_by(rule: Rule) -> list[Name]:
    return [
        each.name for each in (*rule.mother.features, *(each for clauses in clauses_of(rule) for each in clauses.sets))
    ]


def _read_by(rule: Rule) -> Iterator[tuple[str, Name]]:
    daughters = [leaf for leaf in leaves(rule.right) if isinstance(leaf, Daughter)]
    yield from ((each.category.name.text, feature.name) for each in daughters for feature in each.category.features)
    read = [
        each for clauses in clauses_of(rule) for each in (*clauses.checks, *(feature.value for feature in clauses.sets))
    ]
    if read:
        categories = {
            name.text: each.category.name.text
            for each in daughters
            for name in (each.category.name, each.label)
            if name
        }
        for part in ex.walk(*read):
            if isinstance(part, ex.Path) and part.base.text in categories:
                yield categories[part.base.text], part.steps[0]
