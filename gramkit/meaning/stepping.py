"""Reduction one step at a time, to be watched. `reduction.py` is the fast way to the same result."""

from collections.abc import Callable, Iterator

from gramkit.meaning.terms import LAMBDA, Apply, Binder, Bound, Operation, Term


def steps(term: Term) -> Iterator[Term]:
    """The term, and what each application of a lambda makes of it, leftmost first."""
    current: Term | None = term
    while current is not None:
        yield current
        current = _step(current)


def rebuilt(term: Term, change: Callable[[Term, int], Term | None], depth: int = 0) -> Term:
    """`change` sees each part with the number of binders above it, and gives a new part or None."""
    if (changed := change(term, depth)) is not None:
        return changed
    match term:
        case Apply(function, argument):
            return Apply(rebuilt(function, change, depth), rebuilt(argument, change, depth))
        case Binder(kind, name, domain, body):
            return Binder(kind, name, domain and rebuilt(domain, change, depth), rebuilt(body, change, depth + 1))
        case Operation(operator, operands, fields):
            return Operation(operator, tuple(rebuilt(operand, change, depth) for operand in operands), fields)
    return term


def _step(term: Term) -> Term | None:
    done = False

    def reduce_first(part: Term, _: int) -> Term | None:
        nonlocal done
        if done:
            return part
        if isinstance(part, Apply) and isinstance(part.function, Binder) and part.function.kind == LAMBDA:
            done = True
            return _substituted(part.function.body, part.argument)
        return None

    after = rebuilt(term, reduce_first)
    return after if done else None


def _substituted(body: Term, argument: Term) -> Term:
    def put(part: Term, depth: int) -> Term | None:
        if not isinstance(part, Bound) or part.distance < depth:
            return None
        return _shifted(argument, depth) if part.distance == depth else Bound(part.distance - 1)

    return rebuilt(body, put)


def _shifted(term: Term, by: int) -> Term:
    return rebuilt(
        term,
        lambda part, depth: Bound(part.distance + by) if isinstance(part, Bound) and part.distance >= depth else None,
    )
