"""Meanings as trees."""

from gramkit.formats.json.values import Json
from gramkit.meaning.terms import (
    FIELD,
    LAMBDA,
    LIST,
    RECORD,
    SUBSET,
    Apply,
    Binder,
    Bound,
    Constant,
    Datum,
    Hole,
    Operation,
    Term,
)

_BINDERS = {LAMBDA: "lambda", SUBSET: "subset", "all": "all", "exists": "exists"}
_HOLES = {"macro": "macro", "capture": "capture", "variable": "variable", "fresh": "fresh"}


def describe_meaning(term: Term, bound: tuple[str, ...] = ()) -> Json:
    """`bound` holds the variables in scope, innermost first."""
    match term:
        case Constant(name):
            return {"kind": "constant", "name": name}
        case Datum(value):
            return {"kind": "literal", "value": value}
        case Bound(distance):
            return {"kind": "bound", "name": bound[distance]}
        case Hole("daughter" | "each" as kind, name, path):
            return {"kind": kind, "name": name, "path": path}
        case Hole(kind, name):
            return {"kind": _HOLES[kind], "name": name}
        case Apply(function, argument):
            applied = describe_meaning(function, bound)
            return {"kind": "apply", "function": applied, "argument": describe_meaning(argument, bound)}
        case Binder(kind, name, domain, body):
            restriction = {"restriction": describe_meaning(domain, bound)} if domain else {}
            return {"kind": _BINDERS[kind], "name": name, **restriction, "body": describe_meaning(body, (name, *bound))}
        case Operation():
            return _operation(term, [describe_meaning(operand, bound) for operand in term.operands])


def _operation(term: Operation, parts: list[Json]) -> Json:
    if term.operator == LIST:
        return {"kind": "list", "items": parts}
    if term.operator == FIELD:
        return {"kind": "field", "of": parts[0], "name": term.fields[0]}
    if term.operator == RECORD:
        return {"kind": "record", "fields": dict(zip(term.fields, parts, strict=True))}
    return {"kind": "operation", "operator": term.operator, "operands": parts}
