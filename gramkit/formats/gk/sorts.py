"""Finds out what the undeclared features of an imported grammar can hold.

Two features have one sort if a variable ever joins them. A feature has the same sort at every depth, as in `.gk`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from gramkit.features.values import CATEGORY, EMPTY_LIST, Atom
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name


@dataclass(slots=True, eq=False)
class Sort:
    features: list[str]
    atoms: dict[Atom, None] = field(default_factory=dict)
    categories: dict[str | None, None] = field(default_factory=dict)
    """The names of the structures among its values. None stands for one whose name is open."""


def infer_sorts(productions: Iterable[Iterable[Feature]]) -> dict[str, Sort]:
    """Each feature's sort, given the features of all the categories in each production."""
    sorts: dict[str, Sort] = {}
    for features in productions:
        first_use: dict[str, str] = {}
        for feature, value in held_values(features):
            sort = sorts.get(feature) or sorts.setdefault(feature, Sort([feature]))
            match value:
                case ex.Literal(str(atom) | int(atom)):
                    sort.atoms[atom] = None
                case ex.Brackets(category):
                    sort.categories[category.text if isinstance(category, Name) else None] = None
                case ex.Variable(text):
                    _merge(sorts[first_use.setdefault(text, feature)], sort, sorts)
    # A structure in `.gk` always has a name, so a name that may be open has to become a feature.
    for sort in dict.fromkeys(sorts.values()):
        if None in sort.categories and (names := dict.fromkeys(filter(None, sort.categories))):
            sorts.setdefault(CATEGORY, Sort([CATEGORY])).atoms.update(names.items())
    return sorts


def without_tuple(value: Expression) -> Expression:
    """A tuple as a structure. A list would not do: its items have one type, and it cannot stand where an atom can."""
    if not (isinstance(value, ex.Operation) and value.operator == ex.LIST):
        return value
    if not value.operands:
        return ex.Literal(EMPTY_LIST, value.span)
    items = (Feature(Name(f"(item{at})", value.span), item) for at, item in enumerate(value.operands, 1))
    return ex.Brackets(Name(f"(Tuple{len(value.operands)})", value.span), tuple(items), value.span)


def held_values(features: Iterable[Feature]) -> Iterator[tuple[str, Expression]]:
    """Each value at any depth, with the feature that holds it."""
    pending = [(feature.name.text, feature.value) for feature in features]
    for feature, written in pending:  # which grows
        yield feature, (value := without_tuple(written))
        match value:
            case ex.Operation("&", operands):
                pending += ((feature, operand) for operand in operands)
            case ex.Brackets(category, inner):
                pending += ((each.name.text, each.value) for each in inner)
                if isinstance(category, ex.Variable):
                    pending.append((CATEGORY, category))


def _merge(kept: Sort, other: Sort, sorts: dict[str, Sort]) -> None:
    if kept is not other:
        kept.features += other.features
        kept.atoms |= other.atoms
        kept.categories |= other.categories
        sorts.update(dict.fromkeys(other.features, kept))
