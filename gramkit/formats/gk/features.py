"""Declares the features of an imported grammar, and restates their values so that exactly the same ones unify.

A sort of atoms becomes a choice. A sort with structures becomes `category`: false is `none`, and any other atom in it a
category of its own.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from gramkit.features.values import CATEGORY, NO_CATEGORY, SLASH, Atom
from gramkit.formats.gk.names import Names
from gramkit.formats.gk.refusals import UnsayableError
from gramkit.formats.gk.sorts import Sort, without_tuple
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.model.grammar import FeatureDeclaration
from gramkit.source import Span

_TYPE = "category"
_WISHES = {SLASH: "slash", CATEGORY: "cat"}


class Features:
    def __init__(self, sorts: Mapping[str, Sort], categories: Names) -> None:
        self._sorts = sorts
        self._categories = categories
        names = Names((each for each in sorts if each not in _WISHES), reserved=[_TYPE], fallback="feature")
        self._names = names.given | {each: names.fresh(wish) for each, wish in _WISHES.items() if each in sorts}
        self._atoms = {sort: self._name_atoms(sort) for sort in dict.fromkeys(sorts.values())}
        self._holders = {
            sort: categories.fresh(self._names[sort.features[0]].capitalize())
            for sort in self._atoms
            if None in sort.categories
        }
        self.nested: dict[str, None] = {}
        """The categories in the values restated so far."""

    def declarations(self, span: Span) -> Iterator[FeatureDeclaration]:
        for sort, atoms in self._atoms.items():
            first, *others = (Name(self._names[feature], span) for feature in sort.features)
            if sort.categories:
                yield FeatureDeclaration(first, type=(Name(_TYPE, span),))
            else:
                yield FeatureDeclaration(
                    first, (tuple(Name(text, span) for text in sorted(atoms.values()) or ["any"]),)
                )
            yield from (FeatureDeclaration(other, type=(first,)) for other in others)

    def restate(self, features: Iterable[Feature], variables: Mapping[str, str]) -> tuple[Feature, ...]:
        return tuple(
            Feature(Name(self._names[name.text], name.span), self._value(value, self._sorts[name.text], variables))
            for name, value in ((each.name, each.value) for each in features)
        )

    def keeps_spelling(self, feature: str) -> bool:
        """Whether each value of this feature is still written the same, as it must be where a meaning shows it."""
        sort = self._sorts[feature]
        return not sort.categories and all(
            str(atom) == name and not isinstance(atom, bool) for atom, name in self._atoms[sort].items()
        )

    def _name_atoms(self, sort: Sort) -> dict[Atom, str]:
        if sort.categories:
            return {atom: NO_CATEGORY if atom is False else self._categories.fresh(_wish(atom)) for atom in sort.atoms}
        names = Names((atom for atom in sort.atoms if isinstance(atom, str)), fallback="value")
        return {atom: names[atom] if isinstance(atom, str) else names.fresh(_wish(atom)) for atom in sort.atoms}

    def _value(self, written: Expression, sort: Sort, variables: Mapping[str, str]) -> Expression:
        match value := without_tuple(written):
            case ex.Literal(str(atom) | int(atom), span):
                name = Name(self._atoms[sort][atom], span)
                return self._structure(name, ()) if sort.categories and atom is not False else name
            case ex.Variable(text, span):
                return ex.Variable(variables[text], span)
            case ex.Operation("&", operands):
                return replace(value, operands=tuple(self._value(each, sort, variables) for each in operands))
            case ex.Brackets(Name(text), features, span) if sort not in self._holders:
                return self._structure(Name(self._categories[text], span), self.restate(features, variables))
            case ex.Brackets(category, features, span):
                if category:
                    held = ex.Literal(category.text, span) if isinstance(category, Name) else category
                    features = Feature(Name(CATEGORY, span), held), *features
                return self._structure(Name(self._holders[sort], span), self.restate(features, variables))
        raise UnsayableError("a feature that joins tuples of untyped values", "write the tuple out, or move it to SEM")

    def _structure(self, category: Name, features: tuple[Feature, ...]) -> Expression:
        self.nested[category.text] = None
        return ex.Brackets(category, features, category.span)


def _wish(atom: Atom) -> str:
    return atom if isinstance(atom, str) else str(atom).lower().replace("-", "minus-")
