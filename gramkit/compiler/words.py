"""Compiles words: applies templates, and lists each form in the lexicon."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from gramkit.compiler.draft import Draft
from gramkit.compiler.report import check_regex, error
from gramkit.compiler.scope import Scope
from gramkit.compiler.word_features import WordFeatures
from gramkit.diagnostics import did_you_mean, listing, plural
from gramkit.features.values import Structure
from gramkit.meaning.terms import WHOLE_TEXT, Apply, Constant, Datum, Hole, Term
from gramkit.model import expressions as ex
from gramkit.model.grammar import Model
from gramkit.model.rules import Column, Entry, Form, Paradigm, Pattern, Stored
from gramkit.source import Span
from gramkit.tables.patterns import compile_pattern
from gramkit.tables.tables import PLAIN_STEP, ROOT, Ending, WordPattern

_PLACEHOLDER = re.compile(r"\{(\w+(?:-\w+)*)\}")
_NO_SUCH_FORM = "-"
_CALLERS_MEANING = "meaning"


class _Call(NamedTuple):
    """Where in the expansion of templates a line is. An entry of a `words` block has an empty trail."""

    span: Span
    trail: tuple[str, ...] = ()
    stems: Mapping[str, str] = {}
    meaning: Term | None = None


class WordCompiler:
    def __init__(self, model: Model, draft: Draft, has_nominals: bool) -> None:
        self._has_nominals = has_nominals
        self._draft = draft
        self._vocabulary = draft.vocabulary
        self._templates = draft.report.by_name(model.templates, "template")
        self._forms = 0
        self._features = WordFeatures(draft, model.imported)
        self.template_lines = [line for template in model.templates for line in template.entries]

    def compile(self, entry: Entry) -> None:
        if self._has_nominals and entry.meaning is None:
            first = entry.forms[0].arguments[0] if isinstance(entry.forms[0], Paradigm) else entry.forms[0]
            lemma = "-".join(first.text.casefold().split()) if isinstance(first, Form) else None
            entry = replace(
                entry, meaning=ex.Symbol(lemma, first.span) if lemma else ex.Placeholder(WHOLE_TEXT, first.span)
            )
        self._line(entry, _Call(entry.span))

    def _line(self, entry: Entry, call: _Call) -> None:
        assert entry.category is not None
        compiled: tuple[Structure, int] | None = None
        for form in entry.forms:
            self._forms += 1
            if self._forms > self._draft.limits.word_forms:
                raise self._draft.limits.exceeded("word_forms", "the grammar has too many words", call.span.location)
            if isinstance(form, Column) and call.trail:
                raise error(form.span, "bad-mapping", "a template cannot take its words from a database")
            meaning = self._meaning(entry, form, call)
            if isinstance(form, Paradigm):
                self._paradigm(form, entry, call._replace(meaning=meaning))
                continue
            text = _substitute(form, call) if isinstance(form, Form) else form.regex
            if text is not None:
                features, step = compiled = compiled or self._features.compile(entry.features)
                mother, weight = self._vocabulary.category(entry.category), entry.weight or 1.0
                self._draft.weigh(mother, weight)
                self._list(
                    form, text, Ending(self._draft.production(mother, features, weight, meaning, call.span), step)
                )

    def _list(self, form: Form | Pattern, text: str, ending: Ending) -> None:
        draft, words = self._draft, text.split()
        if isinstance(form, Pattern):
            draft.patterns.append(WordPattern(text, form.unknown_only, ending))
        elif not words:
            raise error(
                form.span, "empty-word", "this form is empty", "for a category without words, write an empty rule"
            )
        elif len(words) == 1:
            draft.add_word(words[0], ending)
        else:
            node = ROOT
            for word in words:
                node = draft.descend(node, draft.word_symbol(word), PLAIN_STEP)
            draft.nodes[node].endings.append(ending)

    def _meaning(self, entry: Entry, form: Form | Pattern | Paradigm, call: _Call) -> Term | None:
        captures = [WHOLE_TEXT, *(self._groups(form) if isinstance(form, Pattern) else ())]
        if entry.meaning is None and isinstance(form, Column | Stored):
            entry = replace(entry, meaning=ex.Placeholder(WHOLE_TEXT, form.span))
        if entry.meaning is None:
            return call.meaning
        placeholders: dict[str, Term] = {name: Hole("capture", name) for name in captures}
        if isinstance(form, Stored):
            placeholders[WHOLE_TEXT] = Datum(form.value)
        if call.trail and call.meaning:
            placeholders[_CALLERS_MEANING] = call.meaning
        placeholders |= {name: Constant(stem) for name, stem in call.stems.items()}
        wanted = {part.text for part in ex.walk(entry.meaning) if isinstance(part, ex.Placeholder)}
        if call.trail and _CALLERS_MEANING in wanted - set(placeholders):
            return None
        term = self._draft.meanings.compile(entry.meaning, Scope(self._vocabulary), placeholders)
        # In HLDS a name alone is a proposition, and each use of the word gives it a nominal.
        return Apply(term, Hole("fresh", "w")) if self._has_nominals and isinstance(term, Constant) else term

    def _groups(self, pattern: Pattern) -> list[str]:
        check_regex(pattern.regex, pattern.span, len("/"), self._draft.case_sensitive)
        return list(compile_pattern(pattern.regex, self._draft.case_sensitive).groupindex)

    def _paradigm(self, paradigm: Paradigm, caller: Entry, call: _Call) -> None:
        name = paradigm.template
        if name.text not in self._templates:
            message, otherwise = f"there is no template {name.text!r}", 'put a word with brackets in "quotes"'
            raise self._draft.report.unknown(
                name.span, name.text, "unknown-template", message, self._templates, otherwise
            )
        template = self._templates[name.text]
        parameters = [parameter.text for parameter in template.parameters]
        if name.text in call.trail or len(call.trail) > self._draft.limits.nesting:
            raise error(name.span, "recursive-template", f"template {name.text!r} uses itself")
        if len(parameters) != len(paradigm.arguments):
            message = f"{name.text!r} takes {plural(len(parameters), 'stem')}, not {len(paradigm.arguments)}"
            raise error(paradigm.span, "wrong-arity", message, f"give {listing(parameters, 'and')}")
        texts = (_substitute(argument, call) for argument in paradigm.arguments)
        stems = {
            parameter: _NO_SUCH_FORM if text is None else text
            for parameter, text in zip(parameters, texts, strict=True)
        }
        inner = call._replace(trail=(*call.trail, name.text), stems=stems)
        for line in template.entries:
            features = self._features.combine(caller.features, line.features)
            if features is not None:
                weight = (caller.weight or 1.0) * (line.weight or 1.0)
                merged = Entry(line.category or caller.category, line.forms, features, weight, line.meaning, line.span)
                self._line(merged, inner)


def _substitute(form: Form, call: _Call) -> str | None:
    """The form with the stems put in. None if it needs a stem that the word does not have."""
    if not call.trail:
        return form.text
    for name in _PLACEHOLDER.findall(form.text):
        if name not in call.stems:
            hint = did_you_mean(name, call.stems, f"expected {listing(call.stems)}")
            raise error(form.span, "unknown-placeholder", f"this template has no parameter {name!r}", hint)
        if call.stems[name] == _NO_SUCH_FORM:
            return None
    return _PLACEHOLDER.sub(lambda match: call.stems[match[1]], form.text)
