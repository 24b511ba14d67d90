"""Feature values, code and meanings, with names in place of masks."""

from collections.abc import Iterable, Sequence

from gramkit.features import values
from gramkit.features.domains import Domain
from gramkit.features.values import CATEGORY, EMPTY_LIST, FIRST, REST, Structure, Value, is_list
from gramkit.formats.json import shape
from gramkit.meaning.notation import write_term
from gramkit.meaning.reduction import fill
from gramkit.meaning.terms import Constant, Hole, Term
from gramkit.tables import code

_HOLES = {"daughter": "${}", "macro": "{}", "capture": "{{{}}}", "variable": "{}", "fresh": "@{}"}
# The format has its own names, so that the interpreter's may change.
_OPERATORS = {
    "|": "union",
    "&": "intersection",
    "-": "difference",
    "choice": "as-choice",
    "collection": "as-set",
    "==": "equal",
    "same": "equal",
    "<=": "subset",
    "in": "overlap",
    "has": "member",
    "list": "list",
    "join": "join",
    "and": "and",
    "or": "or",
    "not": "not",
}


def meaning_text(term: Term) -> str:
    def spelled(hole: Hole) -> Term:
        return Constant(".".join([_HOLES[hole.kind].format(hole.name), *hole.path]))

    filled = fill(term, spelled)
    assert filled is not None
    return write_term(filled)


class ValueWriter:
    def __init__(self, domains: Sequence[tuple[tuple[str, ...], ...]]) -> None:
        self._domains = list(map(Domain, domains))

    def features(self, features: Structure) -> dict[str, shape.Value]:
        return {name: self.value(value) for name, value in features.items() if name != CATEGORY}

    def value(self, value: Value) -> shape.Value:
        match value:
            case values.Choice(domain, bits):
                return shape.Choice(domain, self._domains[domain].members(bits))
            case values.Collection(domain, bits):
                return shape.Collection(domain, self._domains[domain].members(bits))
            case values.Variable(number):
                return shape.Variable(number)
            case _ if is_list(value):
                return self._list(value)
            case Structure():
                return shape.Category(self._optional(value.get(CATEGORY)), self.features(value))
        return value

    def actions(self, actions: Iterable[code.Action]) -> list[shape.Action]:
        return list(map(self._action, actions))

    def _optional(self, value: Value | None) -> shape.Value | None:
        return None if value is None else self.value(value)

    def _list(self, rest: Value | None) -> shape.List:
        items = []
        while isinstance(rest, Structure):
            items.append(self._optional(rest.get(FIRST)))
            rest = rest.get(REST)
        return shape.List(items) if rest == EMPTY_LIST else shape.List(items, True, self._optional(rest))

    def _action(self, action: code.Action) -> shape.Action:
        match action:
            case code.Check(condition):
                return shape.Check(self._expression(condition))
            case code.Solve(query, outputs):
                return shape.Solve(self._call(query), [shape.Output(*output) for output in outputs])
            case code.Unify(pairs):
                return shape.Unify([shape.Binding(register, self._expression(value)) for register, value in pairs])

    def _call(self, query: code.Query) -> shape.Call:
        return shape.Call(query.transition, list(map(self._expression, query.arguments)))

    def _expression(self, expression: code.Code) -> shape.Expression:
        match expression:
            case code.Constant(value):
                return self.value(value)
            case code.Read(register, path, default):
                return shape.Read(register, list(path), self._optional(default))
            case code.Compute(operator, operands):
                return shape.Operation(_OPERATORS[operator], list(map(self._expression, operands)))
            case code.Query():
                return self._call(expression)
            case code.Filter(register, source, condition):
                return shape.Filter(register, self._expression(source), self._expression(condition))
