"""Discourse referents as set terms, by the formation functions of section 7 of the SPICOS paper."""

from itertools import pairwise
from typing import NamedTuple

from gramkit.dialogue.marks import marker_of, unmarked
from gramkit.meaning.terms import LIST, SUBSET, Apply, Binder, Hole, Operation, Term, shape, subterms
from gramkit.meaning.variables import closed, has_free_variables, parts_of, uncalled, with_parts


class Place(NamedTuple):
    """Where a phrase stands in a meaning."""

    argument: Term
    """What it puts there, without marks."""
    above: tuple[Term, ...]
    """The terms around the phrase's binder, outermost first. Empty if it has none."""
    binder: Binder | None

    @property
    def is_negated(self) -> bool:
        return any(isinstance(each, Operation) and each.operator in ("not", "implies") for each in self.above)

    @property
    def is_distributed(self) -> bool:
        """Even a singular may then stand for several things."""
        return any(isinstance(each, Binder) and each.kind in ("all", SUBSET) for each in self.above)

    @property
    def is_outermost(self) -> bool:
        """With only indefinites around it."""
        steps = pairwise([*self.above, self.binder])
        return all(
            isinstance(outer, Binder) and outer.kind == "exists" and outer.body is inner for outer, inner in steps
        )


def place_of(name: str, marked: Term) -> Place | None:
    parts = (each for each in subterms(marked) if isinstance(each, Apply))
    found = list(
        dict.fromkeys(unmarked(each.argument) for each in parts if (marker := marker_of(each)) and marker.name == name)
    )
    if not found:
        return None
    is_coordinated = (
        found[1:] and not any(map(has_free_variables, found)) and shape(closed(found[0])) != shape(closed(found[1]))
    )
    argument = Operation(LIST, tuple(found)) if is_coordinated else found[0]
    path = _path_to(argument.name, unmarked(marked)) if isinstance(argument, Hole) else []
    binder = path[-1] if path else None
    return Place(argument, tuple(path[:-1]), binder if isinstance(binder, Binder) else None)


def referent(place: Place) -> Term | None:
    """None where nothing can be picked up later, as after "no"."""
    binder = place.binder
    found: Term | None = place.argument
    if binder and binder.kind == "all":
        found = binder.domain
    elif binder:
        condition = None if place.is_negated else _formation([*place.above, binder])
        found = condition and Binder(SUBSET, binder.name, binder.domain, condition)
    return found if found and not has_free_variables(found) else None


def _formation(path: list[Term]) -> Term | None:
    """The condition that the first term puts on the variable that the last one binds."""
    term, *inner = path
    if not inner:
        assert isinstance(term, Binder)
        return term.body
    if uncalled(term)[0] == "top":
        return None
    if not _is_on_a_formula(path):
        return _through_sets(path)
    if (condition := _formation(inner)) is None:
        return None
    match term:
        case Binder(kind, name, domain, body) if body is inner[0]:
            some = Binder("exists", name, domain, condition)
            return Operation("and", (term, some)) if kind == "all" else some
        case Operation("and"):
            return with_parts(term, lambda part: condition if part is inner[0] else part)
        case Operation(operator) if operator != "or":  # a count is compared
            return Operation("and", (term, condition))
    return condition


def _is_on_a_formula(path: list[Term]) -> bool:
    """Whether the way goes on through a formula or a count, and not into the description of a thing."""
    term, following = path[:2]
    if isinstance(term, Binder):
        return term.body is following
    return uncalled(term)[0] == "count" or (
        isinstance(term, Operation) and (term.operator in ("and", "or") or uncalled(following)[0] == "count")
    )


def _through_sets(path: list[Term]) -> Term | None:
    """Inside a description, only the innermost set around the binder counts."""
    starts = [at for at, each in enumerate(path[:-1]) if at and isinstance(each, Binder) and each.kind == SUBSET]
    return _formation(path[starts[0] :]) if starts else None


def _path_to(variable: str, term: Term) -> list[Term]:
    if isinstance(term, Binder) and term.name == variable:
        return [term]
    return next(([term, *path] for part in parts_of(term) if (path := _path_to(variable, part))), [])
