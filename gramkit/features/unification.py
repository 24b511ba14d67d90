"""Unification. Values never change; what is learnt about a variable goes into the bindings."""

from typing import TypeAlias

from gramkit.features.values import Choice, Mask, Structure, Value, Variable, structure

Bindings: TypeAlias = dict[int, Value]


def unify(a: Value, b: Value, bindings: Bindings) -> Value | None:
    """The value that is both, or None. After a failure the bindings are of no further use."""
    if type(a) is Variable:
        return _bind(a, b, bindings)
    if type(b) is Variable:
        return _bind(b, a, bindings)
    if type(a) is Structure and type(b) is Structure:
        return _merge(a, b, bindings)
    if type(a) is Choice and type(b) is Choice and a.domain == b.domain:
        common = a.bits & b.bits
        return Choice(a.domain, Mask(common)) if common else None
    return a if a == b else None


def follow(variable: Variable, bindings: Bindings) -> tuple[Variable, Value | None]:
    """The variable that stands for all those unified with this one, and its value."""
    value = bindings.get(variable.number)
    while type(value) is Variable:
        variable = value
        value = bindings.get(variable.number)
    return variable, value


def resolve(value: Value | None, bindings: Bindings) -> Value | None:
    return follow(value, bindings)[1] if type(value) is Variable else value


def _bind(variable: Variable, other: Value, bindings: Bindings) -> Value | None:
    variable, known = follow(variable, bindings)
    new: Value | None = other
    if type(other) is Variable:
        other, new = follow(other, bindings)
        if other == variable:
            return variable
        if _occurs(other, known, bindings):
            return None
    if _occurs(variable, new, bindings):
        return None
    if type(other) is Variable:
        bindings[other.number] = variable
    if new is not None:
        merged = new if known is None else unify(known, new, bindings)
        if merged is None:
            return None
        bindings[variable.number] = merged
    return variable


def _merge(a: Structure, b: Structure, bindings: Bindings) -> Value | None:
    if a == b:
        return a
    features = dict(a.items())
    for name, value in b.items():
        own = features.get(name)
        merged = value if own is None else unify(own, value, bindings)
        if merged is None:
            return None
        features[name] = merged
    return structure(features)


def _occurs(variable: Variable, value: Value | None, bindings: Bindings) -> bool:
    """A structure may not contain itself."""
    if type(value) is not Structure or value.ground:
        return False
    pending, seen = list(value.values), set()
    while pending:
        part: Value | None = pending.pop()
        if type(part) is Variable:
            inner, part = follow(part, bindings)
            if inner == variable:
                return True
            if inner in seen:
                continue
            seen.add(inner)
        if type(part) is Structure and not part.ground:
            pending += part.values
    return False
