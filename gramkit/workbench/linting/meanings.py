"""Meanings that are missing, dropped, or lost to a typing slip."""

from collections.abc import Iterator

from gramkit.diagnostics import Diagnostic, is_one_edit
from gramkit.meaning.terms import Hole, subterms
from gramkit.model import expressions as ex
from gramkit.model.expressions import Name
from gramkit.model.rules import Daughter, leaves
from gramkit.tables.bodies import Arc, Body
from gramkit.workbench.linting.subject import Subject, clauses_of, kind_of


def missing_meanings(subject: Subject) -> Iterator[Diagnostic]:
    if not _has_lambda_meanings(subject):
        return
    meaningful = _meaningful(subject)
    at_root = [body for body in subject.bodies if body.production.mother == subject.tables.start]
    needed = {
        body.number: "other sentences have one" for body in at_root if meaningful & {each.number for each in at_root}
    }
    pending = [body for body in subject.bodies if body.number in needed or body.production.meaning is not None]
    for body in pending:
        line = subject.span(body.production.place).location
        for arc in _used_daughters(subject, body):
            for supplier in _suppliers(subject, body, arc):
                if supplier.number not in needed:
                    needed[supplier.number] = f"the rule at {line.file}:{line.line} needs it"
                    pending.append(supplier)
    for number, reason in needed.items():
        body = subject.bodies[number]
        if body.production.meaning is None and subject.flow.fires(body) and not _used_daughters(subject, body):
            message = f"this {kind_of(body)} has no meaning, but {reason}"
            yield subject.finding(body.production.place, "missing-meaning", message, "give it one with '=>'")


def dropped_daughters(subject: Subject) -> Iterator[Diagnostic]:
    """A moved daughter gives its meaning where it comes down."""
    if not _has_lambda_meanings(subject):
        return
    meaningful = _meaningful(subject)
    # HLDS gives a word without `=>` its own name as a meaning, which a function word has no use for.
    spelt_out = {entry.category.text for entry in subject.model.entries if entry.category and entry.meaning}
    unsaid = {entry.category.text for entry in subject.model.entries if entry.category} - spelt_out
    exempt = unsaid if subject.tables.options["meanings"] == "hlds" else set()
    for body in subject.bodies:
        is_authors = not body.production.origin
        if is_authors and body.production.meaning is not None and body.is_chain and subject.flow.fires(body):
            for arc in sorted(set(subject.daughters(body)) - set(_used_daughters(subject, body))):
                suppliers = _suppliers(subject, body, arc)
                if (
                    not subject.tables.nodes[arc.target].moved
                    and subject.categories[arc.symbol] not in exempt
                    and suppliers
                    and all(each.number in meaningful for each in suppliers)
                ):
                    message = f"the meaning leaves out that of {subject.categories[arc.symbol]!r}"
                    hint = f"use {subject.name_of(arc)!r} in it"
                    yield subject.finding(body.production.place, "dropped-daughter", message, hint)


def mistyped_daughters(subject: Subject) -> Iterator[Diagnostic]:
    for rule in subject.model.rules if not subject.model.imported else ():
        daughters = [leaf for leaf in leaves(rule.right) if isinstance(leaf, Daughter)]
        names = {name.text for each in daughters for name in (each.label, each.category.name) if name}
        for meaning in filter(None, (clauses.meaning for clauses in clauses_of(rule))):
            parts = list(ex.walk(meaning))
            bound = {part.variable.text for part in parts if isinstance(part, ex.Binder)}
            mentioned = {part.text for part in parts if isinstance(part, Name)}
            unused = [(each.label or each.category.name).text for each in daughters]
            unused = [name for name in unused if name not in mentioned]
            for part in parts:
                if isinstance(part, Name) and part.text not in (*names, *bound, *subject.tables.macros):
                    yield from _mistyped(subject, part, unused)


def _has_lambda_meanings(subject: Subject) -> bool:
    """In an RMRS everything has a default, and no daughter's predications get lost."""
    return not subject.has_errors and bool(subject.tables.meanings) and subject.tables.options["meanings"] != "rmrs"


def _mistyped(subject: Subject, constant: Name, unused: list[str]) -> Iterator[Diagnostic]:
    text = constant.text
    close = [
        name for name in unused if name.lower() == text.lower() or (len(name + text) > 2 and is_one_edit(name, text))
    ]
    if close or (unused and text in subject.numbers):
        message = f"{text!r} is a constant here, not a daughter"
        yield subject.finding(constant, "mistyped-daughter", message, f"did you mean {(close or unused)[0]!r}?")


def _used_daughters(subject: Subject, body: Body) -> list[Arc]:
    daughters = subject.daughters(body)
    if body.production.meaning is None:  # which passes up that of a lone daughter
        return [arc for arc in daughters if not _can_have_sisters(subject, body, arc)]
    term = subject.tables.meanings[body.production.meaning]
    holes = {part.name for part in subterms(term) if isinstance(part, Hole) and part.kind == "daughter"}
    roles = {subject.name_of(arc) for arc in daughters}
    return [
        arc for arc in daughters if subject.name_of(arc) in holes or subject.categories[arc.symbol] in holes - roles
    ]


def _can_have_sisters(subject: Subject, body: Body, arc: Arc) -> bool:
    return any(
        arc in body.arcs_after(other.target) or other in body.arcs_after(arc.target)
        for other in subject.daughters(body)
    )


def _suppliers(subject: Subject, body: Body, arc: Arc) -> list[Body]:
    numbers = subject.flow.suppliers(body, arc) if subject.flow.fires(body) else ()
    return [each for number in numbers for each in subject.flow.alike[number]]


def _meaningful(subject: Subject) -> set[int]:
    """The productions that have a meaning of their own, or can pass one up."""
    found = {body.number for body in subject.bodies if body.production.meaning is not None}
    passing = {
        body.number: {each.number for arc in _used_daughters(subject, body) for each in _suppliers(subject, body, arc)}
        for body in subject.bodies
        if body.number not in found
    }
    while fresh := {number for number, suppliers in passing.items() if number not in found and suppliers & found}:
        found |= fresh
    return found
