"""Feature values, checks and meanings as text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import reduce

from gramkit.formats.gk.refusals import UnsayableError
from gramkit.meaning import terms
from gramkit.meaning.notation import quoted, write_term
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature
from gramkit.source import clean

_OR, _AND, _NOT, _COMPARISON, _UNION, _DIFFERENCE, _INTERSECTION, _COMPLEMENT = range(8)
_LEVELS = {"or": _OR, "and": _AND, "|": _UNION, "+": _UNION, "-": _DIFFERENCE, "&": _INTERSECTION}
_KEYWORDS = "all", "exists", "not"
_PREFIXES = {"not": ("not ", _NOT), "~": ("~", _COMPLEMENT)}


def write_string(text: str) -> str:
    if "\n" in text or clean(text) != unicodedata.normalize("NFC", text):
        raise UnsayableError(f"the text {text!r}", "take the line break or the invisible character out")
    return quoted(text)


def write_identifier(name: str) -> str:
    """Of a table or a column."""
    return name if re.fullmatch(r"[^\W\d]\w*", name) and name not in _KEYWORDS else write_string(name)


def write_names(names: Iterable[ex.Name | ex.Variable], separator: str = ", ") -> str:
    return separator.join(name.text for name in names)


def write_brackets(features: Sequence[Feature]) -> str:
    return f"[{write_features(features)}]" if features else ""


def write_features(features: Iterable[Feature]) -> str:
    return ", ".join(f"{feature.name.text} = {_value(feature.value, _UNION)}" for feature in features)


def write_condition(condition: Expression) -> str:
    return _value(condition, _OR)


def write_meaning(meaning: Expression) -> str:
    return write_term(_term(meaning, ()))


def _value(expression: Expression, needed: int) -> str:
    match expression:
        case ex.Literal(value):
            return write_string(str(value))
        case ex.Brackets(category, features) if category:
            return f"{category.text}[{write_features(features)}]"
        case ex.Call(function, arguments):
            return f"{_leaf(function)}({_values(arguments)})"
        case ex.Binder(_, variable, source, body) if source:
            return f"{{{variable.text} in {_value(source, _DIFFERENCE)} | {_value(body, _OR)}}}"
        case ex.Operation(ex.LIST | ex.COLLECTION as pair, items):
            return pair[0] + _values(items) + pair[1]
        case ex.Operation(operator, operands):
            text, level = _operation(operator, operands)
            return f"({text})" if level < needed else text
    return _leaf(expression)


def _values(expressions: Iterable[Expression]) -> str:
    return ", ".join(_value(each, _UNION) for each in expressions)


def _operation(operator: str, operands: Sequence[Expression]) -> tuple[str, int]:
    if operator in _PREFIXES:
        sign, level = _PREFIXES[operator]
        return sign + _value(operands[0], level), level
    level = _LEVELS.get(operator, _COMPARISON)
    first = _value(operands[0], _UNION if level == _COMPARISON else level)
    return f" {operator} ".join([first, *(_value(each, level + 1) for each in operands[1:])]), level


def _leaf(expression: Expression) -> str:
    match expression:
        case ex.Name(text) | ex.Variable(text):
            return text
        case ex.Wildcard():
            return "_"
        case ex.Path(base, steps):
            return ".".join(each.text for each in (base, *steps))
        case ex.Placeholder(text):
            return f"{{{text}}}"
        case ex.Fresh(text):
            return f"@{text}"
    raise AssertionError("only an imported grammar has other forms, and they have been replaced")


def _term(expression: Expression, bound: tuple[str, ...]) -> terms.Term:
    """A term that only serves to be printed: all that is not bound passes for a constant."""
    match expression:
        case ex.Name(text) if text in bound:
            return terms.Bound(bound.index(text))
        case ex.Literal(str(text)):
            return terms.Constant(write_string(text))
        case ex.Literal(number):
            return terms.Datum(number)
        case ex.Call(function, arguments):
            return reduce(terms.Apply, (_term(each, bound) for each in arguments), _term(function, bound))
        case ex.Binder(kind, variable, domain, body):
            inner = _term(body, (variable.text, *bound))
            return terms.Binder(kind, variable.text, _term(domain, bound) if domain else None, inner)
        case ex.Operation(operator, operands):
            return terms.Operation(operator, tuple(_term(each, bound) for each in operands))
        case ex.Brackets(ex.Name(table), cells):
            names = table, *(each.name.text for each in cells)
            values = tuple(_term(each.value, bound) for each in cells)
            return terms.Operation(terms.ROW, values, tuple(map(write_identifier, names)))
        case ex.Brackets(_, features):
            values = tuple(_term(each.value, bound) for each in features)
            return terms.Operation(terms.RECORD, values, tuple(each.name.text for each in features))
    return terms.Constant(_leaf(expression))
