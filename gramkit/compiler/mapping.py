"""Compiles the translations of constants to a database's tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gramkit.compiler.draft import Draft
from gramkit.compiler.report import Report, error
from gramkit.diagnostics import listing
from gramkit.meaning.terms import LAMBDA
from gramkit.model import dialogue as source
from gramkit.model import expressions as ex
from gramkit.model.grammar import Model
from gramkit.model.rules import Column, Entry, Form, Paradigm, Pattern, Stored
from gramkit.source import clean
from gramkit.tables.bodies import listed_words
from gramkit.tables.dialogue import BUILT_IN_SORTS, CALLED, ColumnUse, Translation
from gramkit.tables.spelling import word_key
from gramkit.tables.tables import Tables

_Sorts = Mapping[str, tuple[str, ...]]

_NOTHING = "(?!)"


def compile_sorts(model: Model, report: Report) -> dict[str, tuple[str, ...]]:
    sorts: dict[str, tuple[str, ...]] = dict.fromkeys(BUILT_IN_SORTS, ())
    for name, sort in report.by_name(model.dialogue.sorts, "sort").items():
        if name in BUILT_IN_SORTS:
            report.add(sort.name.span, "defined-twice", f"the sort {name!r} is built in", "leave it out")
        sorts[name] = tuple(dict.fromkeys(part.text for part in sort.parts))
    return sorts


def compile_translations(model: Model, sorts: _Sorts, draft: Draft) -> dict[str, tuple[Translation, ...]]:
    compiled: dict[str, list[Translation]] = {}
    for line in model.dialogue.translations:
        with draft.report:
            _check(line, sorts, draft)
            body = line.body
            for parameter in reversed(line.parameters):
                body = ex.Binder(LAMBDA, parameter.name, None, body, line.span)
            given = tuple(each.sort.text if each.sort else None for each in line.parameters)
            translation = Translation(given, draft.meanings.closed(body, draft.limits, has_rows=True))
            for constant in line.constants:
                compiled.setdefault(constant.text, []).append(translation)
    return {name: tuple(translations) for name, translations in compiled.items()}


def columns_used(model: Model, report: Report) -> Iterator[ColumnUse]:
    def use(table: ex.Name, column: ex.Name, holds_words: bool) -> ColumnUse:
        return ColumnUse(table.text, report.place(table.span), column.text, report.place(column.span), holds_words)

    for part in ex.walk(*(line.body for line in model.dialogue.translations)):
        if isinstance(part, ex.Brackets) and isinstance(table := part.category, ex.Name):
            yield from (use(table, cell.name, False) for cell in part.features)
    for form in (form for entry in model.entries for form in entry.forms if isinstance(form, Column)):
        yield use(form.table, form.column, True)


def stand_ins(model: Model) -> Iterator[Entry]:
    """The entries as they are without a database. A category with no other words takes any unknown one for a name."""
    has_words = {each.category.text for each in model.entries if each.category and _other_forms(each)}
    seen = set()
    for entry in model.entries:
        if (others := _other_forms(entry)) == entry.forms:
            yield entry
        elif others:
            yield replace(entry, forms=others)
        elif entry.category and entry.category.text not in has_words and _description(entry) not in seen:
            seen.add(_description(entry))
            yield replace(entry, forms=entry.forms[:1])


def with_values(model: Model, values: Mapping[tuple[str, str], Sequence[str | int | float]], before: Tables) -> Model:
    """A word that the category already has keeps its own entry, and a value in two columns counts once."""
    listed = {
        (before.categories[body.production.mother], word_key(text, before.case_sensitive))
        for body, text in listed_words(before)
    }
    seen = set()

    def forms(entry: Entry) -> Iterator[Form | Pattern | Paradigm]:
        description = _description(entry)
        for form in entry.forms:
            yield replace(form, regex=_NOTHING) if isinstance(form, Column) else form  # which keeps it defined
            for value in values[form.table.text, form.column.text] if isinstance(form, Column) else ():
                text = " ".join(clean(str(value)).split())
                is_listed = (description[0], word_key(text, before.case_sensitive)) in listed
                if text and not is_listed and (description, value) not in seen:
                    seen.add((description, value))
                    yield Stored(text, form.span, value)

    return replace(model, entries=[replace(entry, forms=tuple(forms(entry))) for entry in model.entries])


def _other_forms(entry: Entry) -> tuple[Form | Pattern | Paradigm, ...]:
    return tuple(form for form in entry.forms if not isinstance(form, Column))


def _description(entry: Entry) -> tuple[str, ...]:
    """Its category, and all else but its forms."""
    features = (f"{each.name.text}={each.value.span.text}" for each in entry.features)
    return entry.category.text if entry.category else "", entry.meaning.span.text if entry.meaning else "", *features


def _check(line: source.Translation, sorts: _Sorts, draft: Draft) -> None:
    for constant in line.constants:
        if constant.text in draft.meanings.macros:
            raise error(constant.span, "bad-mapping", f"{constant.text!r} is a macro, so no meaning has this constant")
        if constant.text == CALLED and not (len(line.parameters) == 2 and line.parameters[0].sort):
            hint = f"write {CALLED}(x: SORT, name: text)"
            raise error(constant.span, "bad-mapping", f"{CALLED!r} relates a thing of one sort to its name", hint)
    parts: dict[str, tuple[str, ...] | None] = {}
    for name, sort in ((each.name, each.sort) for each in line.parameters):
        if name.text in parts:
            raise error(name.span, "defined-twice", f"{name.text!r} is a parameter twice", "rename one")
        if sort and sort.text not in sorts:
            message, otherwise = f"there is no sort {sort.text!r}", f"declare it: sort {sort.text}"
            raise draft.report.unknown(sort.span, sort.text, "unknown-sort", message, sorts, otherwise)
        parts[name.text] = sorts[sort.text] if sort else None
    inside = list(ex.walk(line.body))
    parts |= {each.variable.text: None for each in inside if isinstance(each, ex.Binder)}
    for each in inside:
        _check_parts(each, parts)


def _check_parts(expression: ex.Expression, parts: Mapping[str, tuple[str, ...] | None]) -> None:
    """A variable whose sort is not known here has None."""
    if isinstance(expression, ex.Path):
        known, step = parts.get(expression.base.text), expression.steps[-1]
        if known is not None and (step.text not in known or expression.steps[1:]):
            hint = f"it has {listing(known, 'and')}" if known else "its sort is a single value"
            raise error(step.span, "bad-mapping", f"{expression.base.text!r} has no part {step.text!r}", hint)
    for value in (cell.value for cell in expression.features) if isinstance(expression, ex.Brackets) else ():
        if isinstance(value, ex.Name) and value.text not in parts and value.text.islower() and len(value.text) == 1:
            raise error(value.span, "bad-mapping", f"{value.text!r} is no parameter", "for a text, use quotes")
        if isinstance(value, ex.Name) and (known := parts.get(value.text)):
            hint = f"write {listing(f'{value.text}.{part}' for part in known)}"
            raise error(value.span, "bad-mapping", f"{value.text!r} has parts, and a column holds one value", hint)
