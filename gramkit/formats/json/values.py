"""Feature values and checks, with names in place of masks and registers."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any, TypeAlias

from gramkit.features.domains import Domain
from gramkit.features.values import (
    CATEGORY,
    EMPTY_LIST,
    FIRST,
    REST,
    Choice,
    Collection,
    Structure,
    Value,
    Variable,
    is_list,
)
from gramkit.tables.code import Action, Check, Code, Compute, Constant, Filter, Query, Read, Solve, Unify

Json: TypeAlias = dict[str, Any]

_OPERATORS = {
    "and": "and",
    "or": "or",
    "not": "not",
    "|": "union",
    "&": "intersection",
    "-": "difference",
    "choice": "as_choice",
    "collection": "as_collection",
    "==": "equal",
    "<=": "subset",
    "in": "overlap",
    "same": "identical",
    "has": "contains",
    "join": "join",
}


class Domains:
    def __init__(self, names: Sequence[str], domains: Sequence[Domain]) -> None:
        self.names = names
        self._domains = domains

    def describe(self) -> Json:
        return {name: {"dimensions": each.dimensions} for name, each in zip(self.names, self._domains, strict=True)}

    def value(self, value: Choice | Collection) -> Json:
        name, domain = self.names[value.domain], self._domains[value.domain]
        if isinstance(value, Choice) and domain.is_open(value.bits):
            return {"kind": "any", "domain": name}
        kind = "choice" if isinstance(value, Choice) else "collection"
        return {"kind": kind, "domain": name, "values": domain.members(value.bits)}


class Values:
    """Those of one production. `known` has the variables whose own names the tables keep."""

    def __init__(self, domains: Domains, known: Iterable[tuple[str, int]] = (), actions: Iterable[Action] = ()) -> None:
        self._domains = domains
        self._names = {register: name for name, register in known}
        self._unused = (name for number in count(1) if (name := f"?{number}") not in self._names.values())
        # What a pattern cannot say is compiled as a register and an action. Here it goes back where it stood.
        self._computed: dict[int, dict[Code, None]] = {}
        for register, code in (pair for action in actions if isinstance(action, Unify) for pair in action.pairs):
            self._computed.setdefault(register, {})[code] = None

    def variable(self, register: int) -> str:
        if register not in self._names:
            self._names[register] = next(self._unused)
        return self._names[register]

    def features(self, structure: Structure) -> Json:
        return {name: self._value(value) for name, value in structure.items() if name != CATEGORY}

    def check(self, check: Check | Solve) -> Json:
        if isinstance(check, Check):
            return self._code(check.condition)
        call = self._code(check.query)
        for at, register in check.outputs:
            call["arguments"][at] = {"kind": "output", "name": self.variable(register)}
        return call

    def _value(self, value: Value | None) -> Json:
        match value:
            case None:
                return {"kind": "any"}
            case Choice() | Collection():
                return self._domains.value(value)
            case Variable(register) if register in self._computed:
                parts = list(map(self._code, self._computed[register]))
                return _operation("unify", parts) if parts[1:] else parts[0]
            case Variable(register):
                return {"kind": "variable", "name": self.variable(register)}
            case _ if is_list(value):
                return self._list(value)
            case Structure():
                category = self._value(value.get(CATEGORY))
                return {"kind": "structure", "category": category, "features": self.features(value)}
        return {"kind": "atom", "value": value}

    def _list(self, value: Value | None) -> Json:
        items = []
        while isinstance(value, Structure):
            items.append(self._value(value.get(FIRST)))
            value = value.get(REST)
        return {"kind": "list", "items": items} | ({} if value == EMPTY_LIST else {"rest": self._value(value)})

    def _code(self, code: Code) -> Json:
        match code:
            case Constant(value):
                return self._value(value)
            case Read(register, path, default):
                otherwise = self._value(default)
                return {"kind": "read", "name": self.variable(register), "path": path, "default": otherwise}
            case Compute("list", items):
                return {"kind": "list", "items": list(map(self._code, items))}
            case Compute(operator, operands):
                return _operation(_OPERATORS[operator], list(map(self._code, operands)))
            case Query(transition, arguments):
                return {"kind": "call", "transition": transition, "arguments": list(map(self._code, arguments))}
            case Filter(register, source, condition):
                name, members = self.variable(register), self._code(source)
                return {"kind": "filter", "name": name, "source": members, "condition": self._code(condition)}


def _operation(operator: str, operands: list[Json]) -> Json:
    return {"kind": "operation", "operator": operator, "operands": operands}
