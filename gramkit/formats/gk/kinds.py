"""Infers what the undeclared features of an imported grammar hold.

Whatever can meet in unification must have one type, so features that share a variable are merged, as in union-find.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from gramkit.features.values import CATEGORY
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature


@dataclass(eq=False, slots=True)
class Kind:
    """All the values that can stand in some places."""

    atoms: dict[str | float, None] = field(default_factory=dict)
    has_structures: bool = False
    has_open_names: bool = False
    """Some structure has no category, or a variable for one."""
    item: "Kind | None" = None
    """What its tuples hold, if it has any."""
    merged_into: "Kind | None" = None

    @property
    def root(self) -> "Kind":
        kind = self
        while kind.merged_into:
            kind.merged_into = kind.merged_into.merged_into or kind.merged_into
            kind = kind.merged_into
        return kind

    @property
    def is_choice(self) -> bool:
        return bool(self.atoms) and not self.has_structures and self.item is None

    @property
    def is_list(self) -> bool:
        """A type cannot be defined in terms of itself, so tuples that hold their own kind are no plain list."""
        seen, inner = set(), self.item
        while inner and inner.root not in seen:
            seen.add(inner.root)
            inner = inner.root.item
        return self.item is not None and not self.atoms and not self.has_structures and self not in seen


Variables = dict[str, Kind]


class Inference:
    def __init__(self) -> None:
        self.features: dict[str, Kind] = {}
        self.structure_names: dict[str, None] = {}
        self._spliced: list[tuple[Kind, Kind]] = []
        """Each variable that is joined into a tuple, with that tuple."""

    def add(self, features: Iterable[Feature]) -> Variables:
        """Take in all the brackets of one rule."""
        variables: Variables = {}
        self._features(features, variables)
        return variables

    def finish(self) -> None:
        """A joined variable is a tuple if it can be one anywhere, and otherwise an item."""
        pending = self._spliced
        while tuples := [pair for pair in pending if pair[0].root.item]:
            pending = [pair for pair in pending if not pair[0].root.item]
            for part, whole in tuples:
                _merge(_item(part), _item(whole))
        for part, whole in pending:
            _merge(part, _item(whole))

    def _feature(self, name: str) -> Kind:
        return self.features.get(name) or self.features.setdefault(name, Kind())

    def _features(self, features: Iterable[Feature], variables: Variables) -> None:
        for feature in features:
            self._value(feature.value, self._feature(feature.name.text), variables)

    def _value(self, value: Expression, kind: Kind, variables: Variables) -> None:
        match value:
            case ex.Literal(atom):
                kind.root.atoms.setdefault(atom)
            case ex.Variable(name):
                _merge(kind, variables.setdefault(name, kind))
            case ex.Brackets(category, features):
                kind.root.has_structures = True
                kind.root.has_open_names |= not isinstance(category, ex.Name)
                if isinstance(category, ex.Name):
                    self.structure_names.setdefault(category.text)
                    self._feature(CATEGORY).root.atoms.setdefault(category.text)
                elif category:
                    self._value(category, self._feature(CATEGORY), variables)
                self._features(features, variables)
            case ex.Operation(ex.LIST, items):
                item = _item(kind)
                for each in items:
                    self._value(each, item, variables)
            case ex.Operation("+", parts):
                for part in parts:
                    if isinstance(part, ex.Variable):
                        self._spliced.append((variables.setdefault(part.text, Kind()), kind))
                    else:
                        self._value(part, kind if is_tuple(part) else _item(kind), variables)
            case ex.Operation(_, operands):
                for operand in operands:
                    self._value(operand, kind, variables)


def is_tuple(value: Expression) -> bool:
    return isinstance(value, ex.Operation) and value.operator in (ex.LIST, "+")


def _item(kind: Kind) -> Kind:
    root = kind.root
    root.item = root.item or Kind()
    return root.item


def _merge(kept: Kind, other: Kind) -> None:
    kept, other = kept.root, other.root
    if kept is other:
        return
    other.merged_into = kept
    kept.atoms |= other.atoms
    kept.has_structures |= other.has_structures
    kept.has_open_names |= other.has_open_names
    if kept.item and other.item:
        _merge(kept.item, other.item)
    else:
        kept.item = kept.item or other.item
