"""Rules that can never fire, what they build that nothing accepts, and checks that always hold."""

from collections.abc import Iterator

from gramkit.diagnostics import Diagnostic
from gramkit.features.display import FeatureWriter, bracketed
from gramkit.features.values import Variable
from gramkit.tables.bodies import Body
from gramkit.tables.code import Check, Place, Solve
from gramkit.workbench.linting.structure import productive_categories
from gramkit.workbench.linting.subject import Subject, kind_of


def dead_rules(subject: Subject) -> Iterator[Diagnostic]:
    productive = productive_categories(subject)
    by_rule: dict[Place, list[Body]] = {}
    for body in subject.bodies:
        if body.production.rule:
            by_rule.setdefault(body.production.rule, []).append(body)
    for rule, bodies in by_rule.items():
        dead = [body for body in bodies if not subject.flow.fires(body)]
        # Where a daughter is unproductive or undefined, that is the finding.
        reasons = [
            (body, _obstacle(subject, body)) for body in dead if all(arc.symbol in productive for arc in body.arcs)
        ]
        if len(dead) == len(bodies) and len({reason for _, reason in reasons}) == 1:
            yield subject.finding(rule, "dead-rule", f"this rule can never fire: {reasons[0][1]}", _REMEDY)
            continue
        for body, reason in reasons:
            message = f"this {kind_of(body)} can never fire: {reason}"
            yield subject.finding(body.production.place, "dead-rule", message, _REMEDY)


def unaccepted_results(subject: Subject) -> Iterator[Diagnostic]:
    """Only where some rule that fires wants the category at all, since otherwise the cause lies further up."""
    if subject.has_errors or len(subject.tables.steps) == 1:
        return
    flow = subject.flow
    accepted: dict[int, set[int]] = {}
    for body in filter(flow.fires, subject.bodies):
        for arc in subject.daughters(body):
            accepted.setdefault(arc.symbol, set()).update(flow.suppliers(body, arc))
    by_place: dict[Place, list[Body]] = {}
    for body in filter(flow.fires, subject.bodies):
        if body.production.mother in accepted.keys() - subject.roots:
            by_place.setdefault(body.production.place, []).append(body)
    for place, bodies in by_place.items():
        if not any(flow.first_alike[body.number] in accepted[body.production.mother] for body in bodies):
            what, name = kind_of(bodies[0]), subject.categories[bodies[0].production.mother]
            message = f"no rule accepts the features of the {name!r} that this {what} gives"
            yield subject.finding(place, "never-accepted", message, f"compare them with the rules that need a {name!r}")


def needless_checks(subject: Subject) -> Iterator[Diagnostic]:
    for place, can_fail in subject.flow.can_fail.items():
        if not can_fail and not subject.has_errors:
            hint = "no word or rule gives a value that it would reject; correct it, or remove it"
            yield subject.finding(place, "check-always-holds", "this check always holds", hint)


_REMEDY = "correct the rule, or add the words that it needs"


def _obstacle(subject: Subject, body: Body) -> str:
    action, symbol, feature = subject.flow.obstacles[subject.flow.first_alike[body.number]]
    if isinstance(action, Check | Solve):
        return (
            f"{' '.join(subject.span(action.place).text.split())} never holds"
            if action.place
            else "a value is impossible"
        )
    if symbol is None:
        return "no value fits all that it says about one feature"
    name = subject.categories[symbol]
    for arc in body.arcs:
        pattern = subject.tables.steps[arc.step].pattern
        if arc.symbol == symbol and not subject.flow.has_offer(arc):
            wanted = {
                key: value
                for key, value in pattern.items()
                if key == feature or not (feature or type(value) is Variable)
            }
            shown = {key: FeatureWriter(subject.domains, {}).value(value) for key, value in wanted.items()}
            return f"nothing builds {name}{bracketed(shown)}"
    return f"{name} can never agree with the other daughters in {feature!r}"
