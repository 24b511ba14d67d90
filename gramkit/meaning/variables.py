"""Terms whose bound variables have names, so that a part can be moved under other binders or out of them."""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import count

from gramkit.meaning.terms import Apply, Binder, Bound, Constant, Hole, Operation, Term, spine

_NUMBERS = count()
_SEPARATOR = "'"


def variable(name: str) -> Hole:
    return Hole("variable", name)


def new_name(like: str = "x") -> str:
    """No two are the same, so nothing is ever captured."""
    return f"{like}{_SEPARATOR}{next(_NUMBERS)}"


def opened(term: Term, names: tuple[str, ...] = ()) -> Term:
    match term:
        case Bound(distance):
            return variable(names[distance])
        case Binder(kind, name, domain, body):
            name = new_name(name)
            return Binder(kind, name, domain and opened(domain, names), opened(body, (name, *names)))
    return with_parts(term, lambda part: opened(part, names))


def closed(term: Term, names: tuple[str, ...] = ()) -> Term:
    """The reverse of `opened`. A free variable becomes a constant."""
    match term:
        case Hole("variable", name):
            return Bound(names.index(name)) if name in names else Constant(name.partition(_SEPARATOR)[0])
        case Binder(kind, name, domain, body):
            shown = name.partition(_SEPARATOR)[0]
            return Binder(kind, shown, domain and closed(domain, names), closed(body, (name, *names)))
    return with_parts(term, lambda part: closed(part, names))


def has_free_variables(term: Term, bound: frozenset[str] = frozenset()) -> bool:
    match term:
        case Hole("variable", name):
            return name not in bound
        case Binder(_, name, domain, body):
            return bool(domain and has_free_variables(domain, bound)) or has_free_variables(body, bound | {name})
    return any(has_free_variables(part, bound) for part in parts_of(term))


def parts_of(term: Term) -> Iterator[Term]:
    match term:
        case Apply(function, argument):
            yield from (function, argument)
        case Binder(_, _, domain, body):
            yield from (body,) if domain is None else (domain, body)
        case Operation(_, operands):
            yield from operands


def with_parts(term: Term, change: Callable[[Term], Term]) -> Term:
    match term:
        case Apply(function, argument):
            return Apply(change(function), change(argument))
        case Binder(kind, name, domain, body):
            return Binder(kind, name, domain and change(domain), change(body))
        case Operation(operator, operands, fields):
            return Operation(operator, tuple(map(change, operands)), fields)
    return term


def call(function: str | Term, *arguments: Term) -> Term:
    return reduce(Apply, arguments, Constant(function) if isinstance(function, str) else function)


def uncalled(term: Term) -> tuple[str, list[Term]]:
    """The constant that is applied, and its arguments. Any other function has no name."""
    head, arguments = spine(term)
    return head.name if isinstance(head, Constant) else "", arguments
