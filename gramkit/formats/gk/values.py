"""Restates the brackets of one imported rule in the types that its features were given."""

from collections.abc import Iterable, Iterator

from gramkit.features.values import CATEGORY, NO_CATEGORY
from gramkit.formats.gk import spelling
from gramkit.formats.gk.features import FeatureTypes
from gramkit.formats.gk.kinds import Kind, Variables, is_tuple
from gramkit.formats.gk.refusals import UnsayableError
from gramkit.formats.gk.spelling import Namer
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.source import Span


class TypedValues:
    def __init__(self, types: FeatureTypes, variables: Variables) -> None:
        self._types = types
        self._variables = variables
        self._namer = Namer(spelling.is_name, (name.removeprefix("?") for name in variables))

    def features(self, features: Iterable[Feature]) -> tuple[Feature, ...]:
        return tuple(self._feature(feature.name.text, feature.value) for feature in features)

    def mother(self, features: Iterable[Feature], span: Span) -> tuple[Feature, ...]:
        """A list that goes unmentioned would be empty, where the imported feature is open."""
        typed = self.features(features)
        missing = (name for name in self._types.lists if all(name != feature.name.text for feature in typed))
        return *typed, *(Feature(Name(name, span), ex.Wildcard(span)) for name in missing)

    def in_meaning(self, variable: ex.Variable) -> ex.Variable:
        """A meaning shows a value as it is spelled, so the spelling must not have changed."""
        kind = self._variables[variable.text].root
        spelled = self._types.values(kind).items()
        if kind.has_structures or kind.item or any(str(atom) != name for atom, name in spelled):
            raise UnsayableError(f"its meaning uses {variable.text}, which can hold a value that is not a plain name")
        return self._variable(variable)

    def _feature(self, name: str, value: Expression) -> Feature:
        return Feature(Name(self._types.names[name], value.span), self._value(value, self._types.kinds[name]))

    def _variable(self, variable: ex.Variable) -> ex.Variable:
        return ex.Variable("?" + self._namer(variable.text.removeprefix("?")), variable.span)

    def _value(self, value: Expression, kind: Kind) -> Expression:
        match value:
            case ex.Variable():
                return self._variable(value)
            case ex.Literal(atom) if not kind.is_choice and atom == 0:  # False, as where there is no slash
                return Name(NO_CATEGORY, value.span)
            case ex.Literal(atom):
                name = Name(self._types.values(kind)[atom], value.span)
                return name if kind.is_choice else self._wrapped("Atom", kind, "atom", name)
            case ex.Brackets():
                return self._structure(value, kind)
            case ex.Operation() if is_tuple(value):
                items = self._tuple(value, kind)
                return items if kind.is_list else self._wrapped("Tuple", kind, "items", items)
            case ex.Operation(operator, operands):
                return ex.Operation(operator, tuple(self._value(operand, kind) for operand in operands), value.span)
        return value

    def _wrapped(self, wrapper: str, kind: Kind, role: str, value: Expression) -> Expression:
        feature = Feature(self._types.wrapped_feature(kind, role), value)
        return ex.Brackets(Name(self._types.wrapper(wrapper), value.span), (feature,), value.span)

    def _structure(self, structure: ex.Brackets, kind: Kind) -> Expression:
        """A nested category must have a name. Where one may lack it, all have the same, and their own is a feature."""
        category, features, span = structure.category, self.features(structure.features), structure.span
        if category is None and kind.item:
            raise UnsayableError("one of its features holds both tuples and structures without a category")
        if category and not kind.has_open_names:
            name = Name(self._types.category(category.text), span)
        else:
            name = Name(self._types.wrapper("Struct"), span)
            if category:
                self._types.uses_category_feature = True
                own = ex.Literal(category.text, span) if isinstance(category, Name) else category
                features = self._feature(CATEGORY, own), *features
        return ex.Brackets(name, features, span) if features else name

    def _tuple(self, value: ex.Operation, kind: Kind) -> Expression:
        assert kind.item is not None
        if value.operator == ex.LIST:
            return ex.Operation(
                ex.LIST, tuple(self._value(each, kind.item.root) for each in value.operands), value.span
            )
        parts = tuple(self._joined(value, kind))
        return ex.Operation("+", parts[1:] if len(parts) > 2 else parts, value.span)

    def _joined(self, value: Expression, kind: Kind) -> Iterator[Expression]:
        """The parts of a join, of which the first is the empty list."""
        match value:
            case ex.Operation("+", parts):
                yield from (each for part in parts for each in self._joined(part, kind))
            case ex.Operation(ex.LIST):
                yield self._tuple(value, kind)
            case ex.Variable(name) if self._variables[name].root.is_list:
                yield self._variable(value)
            case ex.Variable(name) if self._variables[name].root.item:
                raise UnsayableError(f"it joins {name}, which can hold both a tuple and something else")
            case _:
                yield self._tuple(ex.Operation(ex.LIST, (value,), value.span), kind)
