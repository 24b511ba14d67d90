"""Faults of a mapping and of the rest of a dialogue."""

from collections.abc import Iterator
from contextlib import closing

from gramkit.database.builtins import NAMES
from gramkit.diagnostics import Diagnostic, did_you_mean
from gramkit.dialogue.binding import Address, faults_against, open_database
from gramkit.limits import Limits
from gramkit.model import expressions as ex
from gramkit.workbench.linting.subject import Subject


def misfits(subject: Subject, address: Address, limits: Limits) -> list[Diagnostic]:
    with closing(open_database(address, limits)) as database:
        return faults_against(database, subject.tables, lambda place: subject.span(place).location)


def unknown_constants(subject: Subject) -> Iterator[Diagnostic]:
    """A word's constant may go without a translation, but one that the mapping itself uses is a slip."""
    known = {*subject.tables.dialogue.translations, *subject.tables.macros, *NAMES}
    for line in subject.model.dialogue.translations if not subject.has_errors else ():
        parts = list(ex.walk(line.body))
        bound = {each.name.text for each in line.parameters}
        bound |= {each.variable.text for each in parts if isinstance(each, ex.Binder)}
        tables = {id(each.category) for each in parts if isinstance(each, ex.Brackets)}
        for name in (each for each in parts if isinstance(each, ex.Name) and id(each) not in tables):
            if name.text not in known | bound:
                hint = did_you_mean(name.text, known | bound, "translate it, or for a text use quotes")
                yield subject.finding(name, "untranslated-constant", f"nothing translates {name.text!r}", hint)


def unused_parameters(subject: Subject) -> Iterator[Diagnostic]:
    """A translation without a row may be meant to hold for anything."""
    for line in subject.model.dialogue.translations:
        parts = list(ex.walk(line.body))
        used = {each.text for each in parts if isinstance(each, ex.Name)}
        for name in (each.name for each in line.parameters if each.name.text not in used):
            if any(isinstance(each, ex.Brackets) for each in parts):
                message = f"this holds whatever {name.text!r} is"
                yield subject.finding(name, "unused-parameter", message, "give it a column")


def idle_reference(subject: Subject) -> Iterator[Diagnostic]:
    if not subject.is_library and not any("" in each.mentions for each in subject.tables.productions):
        for rule in subject.model.dialogue.reference[:1]:
            hint = "add the clause 'mention' to the rules for noun phrases"
            yield subject.finding(rule.span, "no-mention", "no rule collects candidates for these rules", hint)
