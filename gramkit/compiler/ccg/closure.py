"""Closes the categories under the combinators, in the normal form of Eisner (1996).

What was composed forwards is never the functor of a forward rule, and likewise backwards. What was raised is the
functor only of a composition. Composition is of degree one and nothing is raised twice, so no category outgrows the
lexicon's.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gramkit.compiler.ccg.features import PLAIN, TAGS, Features
from gramkit.compiler.ccg.shapes import Shape, Slot, atoms_of, categories_in
from gramkit.compiler.report import Report
from gramkit.limits import Limits
from gramkit.meaning.terms import LAMBDA
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Alternatives, Category, Clauses, Daughter, Rule, leaves
from gramkit.model.rules import Sequence as Daughters
from gramkit.source import Span

_SIGNS = {"/": ">", "\\": "<"}
_COMPOSED = {"/": "forward", "\\": "backward"}
_INNER = TAGS[:-1]


class _Use(NamedTuple):
    """One combinator on some categories. A raising has no functor."""

    name: str
    mother: Shape
    tag: str
    functor: Shape | None
    other: Shape
    span: Span

    @property
    def functor_tags(self) -> list[str]:
        assert self.functor is not None
        barred = [_COMPOSED[self.functor.slots[-1].direction], *["raised"] * (self.tag == PLAIN)]
        return [tag for tag in _INNER if tag not in barred]


def combinator_rules(
    model: Model,
    combinators: str,
    features: Features,
    report: Report,
    limits: Limits,
) -> list[Rule]:
    origins = {Shape.of(rule.mother): rule.mother for rule in reversed(model.rules)}
    shapes = {
        shape: category.slashes[-1].span if category.slashes else category.name.span
        for shape, category in reversed(origins.items())
    }
    words = (*model.entries, *(line for template in model.templates for line in template.entries))
    shapes |= {Shape(entry.category.text): entry.span for entry in words if entry.category}
    unknown = list(_unknown_atoms(model, {shape.result for shape in shapes}, report))
    shapes |= {Shape(name.text): name.span for name in unknown}
    raisings = list(_raisings(model))
    uses = raisings + _closure(
        {each.mother: each.span for each in raisings} | shapes, combinators.replace(",", " ").split(), limits
    )
    daughters = (leaf.category for rule in model.rules for leaf in leaves(rule.right) if isinstance(leaf, Daughter))
    wanted = {*map(Shape.of, daughters), *(Shape(shape.result) for shape in shapes)}
    wanted |= {Shape.of(category) for each in model.relaxations for category in each.categories}
    stand_ins = [Rule(Category(name), Daughters(()), name.span) for name in unknown]  # so that no other error follows
    useful = _useful(uses, wanted, set(shapes))
    weights = _weights(model, useful)
    return stand_ins + [_rule(use, features, weights[use.functor] * (use.tag == PLAIN)) for use in useful]


def _weights(model: Model, uses: Sequence[_Use]) -> defaultdict[Shape | None, float]:
    """Of all the families that have a category, or that come to it by application.

    An application weighs as much as its functor, so a family competes with all that has the same result in the end.
    """
    weights = defaultdict[Shape | None, float](float)
    for rule in model.rules:
        alternatives = len(rule.right.parts) if isinstance(rule.right, Alternatives) else 1
        weights[Shape.of(rule.mother)] += rule.clauses.weight * alternatives
    applications = (use for use in uses if use.tag == PLAIN)
    for use in sorted(applications, key=lambda use: -len(use.mother.slots)):
        weights[use.mother] += weights[use.functor]
    return weights


def _unknown_atoms(model: Model, results: set[str], report: Report) -> Iterator[Name]:
    raised = (category for each in model.raisings for category in (each.category, *each.targets))
    arguments = (atom for category in categories_in(model) for atom in atoms_of(category)[1:])
    for name in (atom.name for atom in (*arguments, *(atom for each in raised for atom in atoms_of(each)))):
        if name.text not in results and not model.imported:
            yield name
            with report:
                raise report.unknown(
                    name.span, name.text, "unknown-category", f"nothing results in {name.text!r}", results
                )


def _raisings(model: Model) -> Iterator[_Use]:
    for raising in model.raisings:
        for target in map(Shape.of, raising.targets):
            for outer, inner in ("/\\", "\\/"):
                mother = target.taking(Slot(outer, target.taking(Slot(inner, Shape.of(raising.category)))))
                yield _Use(f"{_SIGNS[outer]}T", mother, "raised", None, Shape.of(raising.category), raising.span)


def _closure(shapes: dict[Shape, Span], combinators: Sequence[str], limits: Limits) -> list[_Use]:
    uses: list[_Use] = []
    wanting: dict[Shape, list[Shape]] = {}
    giving: dict[Shape, list[Shape]] = {}
    agenda, done = list(shapes), set[Shape]()
    for shape in agenda:
        done.add(shape)
        pairs = [(functor, shape) for functor in wanting.get(shape, ())]
        if shape.slots:
            wanted = shape.slots[-1].argument
            wanting.setdefault(wanted, []).append(shape)
            giving.setdefault(shape.applied, []).append(shape)
            pairs += ((functor, shape) for functor in wanting.get(shape.applied, ()) if functor != shape)
            pairs += ((shape, other) for other in (*giving.get(wanted, ()), *[wanted] * (wanted in done)))
        for use in filter(None, (_combined(*pair, combinators, shapes[pair[0]]) for pair in pairs)):
            uses.append(use)
            if use.mother not in shapes:
                shapes[use.mother] = use.span
                agenda.append(use.mother)
        if len(uses) > limits.combinations:
            raise limits.exceeded("combinations", "the categories combine in too many ways", shapes[shape].location)
    return uses


def _combined(functor: Shape, other: Shape, combinators: Sequence[str], span: Span) -> _Use | None:
    slot = functor.slots[-1]
    sign = _SIGNS[slot.direction]
    if slot.argument == other:
        return _Use(sign, functor.applied, PLAIN, functor, other, span)
    passed = other.slots[-1]
    is_crossed, modes = passed.direction != slot.direction, slot.mode + passed.mode
    kind = f"{_COMPOSED[slot.direction]}-crossed" if is_crossed else "composition"
    if kind not in combinators or "." in modes or (is_crossed and "," in modes):
        return None
    return _Use(
        f"{sign}B{'x' * is_crossed}", functor.applied.taking(passed), _COMPOSED[slot.direction], functor, other, span
    )


def _useful(uses: Sequence[_Use], wanted: set[Shape], given: set[Shape]) -> list[_Use]:
    """Those that can be built, and whose result the normal form lets something take. Most compositions are not."""
    built = {(shape, PLAIN) for shape in given}
    while True:
        shapes = {shape for shape, _ in built}
        possible = [
            use
            for use in uses
            if use.other in shapes and (not use.functor or any((use.functor, tag) in built for tag in use.functor_tags))
        ]
        if built >= (results := {(use.mother, use.tag) for use in possible}):
            break
        built |= results
    taken = {(shape, tag) for shape in wanted for tag in TAGS}
    while True:
        kept = [use for use in possible if (use.mother, use.tag) in taken]
        needs = {(use.other, tag) for use in kept for tag in TAGS}
        needs |= {(use.functor, tag) for use in kept if use.functor for tag in use.functor_tags}
        if taken >= needs:
            return kept
        taken |= needs


def _rule(use: _Use, features: Features, weight: float) -> Rule:
    """Without a weight it costs nothing."""
    span = use.span

    def keys(name: str, shape: Shape) -> list[str]:
        return [f"{name}{at}" for at in range(len(shape.atoms))]

    def daughter(label: str, shape: Shape, atoms: list[str], tags: Sequence[str]) -> Daughter:
        return Daughter(features.shared(shape, atoms, span, tags), Name(label, span))

    def applied(function: str, argument: Expression) -> Expression:
        return ex.Call(Name(function, span), (argument,), span)

    meaning: Expression
    if use.functor is None:
        target, raised = keys("result", use.mother.applied), keys("argument", use.other)
        mother, daughters = [*target, *target, *raised], [daughter("argument", use.other, raised, _INNER[:-1])]
        meaning = ex.Binder(LAMBDA, Name("f", span), None, applied("f", Name("argument", span)), span)
    else:
        slot = use.functor.slots[-1]
        result, argument = keys("result", use.functor.applied), keys("argument", slot.argument)
        passed = [] if use.tag == PLAIN else keys("passed", use.other.slots[-1].argument)
        mother = result + passed
        daughters = [
            daughter("functor", use.functor, result + argument, use.functor_tags),
            daughter("argument", use.other, argument + passed, _INNER),
        ][:: 1 if slot.direction == "/" else -1]
        inner = applied("argument", Name("x", span)) if passed else Name("argument", span)
        meaning = applied("functor", inner)
        meaning = ex.Binder(LAMBDA, Name("x", span), None, meaning, span) if passed else meaning
    clauses = Clauses(use.name, weight or 1.0, meaning=meaning, origin="application" if weight else "combinator")
    return Rule(features.shared(use.mother, mother, span, [use.tag]), Daughters(tuple(daughters)), span, clauses)
