"""Makes the model of a speech grammar whose references are resolved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from gramkit.diagnostics import LimitError
from gramkit.formats.speech import expansions as speech
from gramkit.formats.speech.expansions import Definition, Document, Expansion, Reference
from gramkit.formats.speech.simplifying import Simplifier
from gramkit.formats.speech.splitting import split
from gramkit.formats.speech.tags import tag_list, unused
from gramkit.limits import Limits
from gramkit.model import rules
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Category, Clauses, Daughter, Entry, Pattern, RightSide, Rule, Word
from gramkit.source import Span

_GARBAGE = "GARBAGE"


def build_model(
    documents: Sequence[Document], targets: Mapping[Reference, Definition], starts: Sequence[Definition], limits: Limits
) -> Model:
    """The first document is the main file. Of the others, only the rules that it needs are taken."""
    main = documents[0]
    model = Model([document.source for document in documents], imported=True)
    model.faults += (fault for document in documents for fault in document.faults)
    if not starts and not model.faults:
        what = "public rule" if main.rules else "rule"
        message, hint = f"the grammar has no {what}", "a sentence is what a public rule matches"
        model.faults.append(Span(main.source, 0, 1).fault("no-start", message, hint))
    if len(starts) > 1:
        # The model has one start category, so the grammar's own name stands above its public rules.
        span, targets = starts[0].name.span, dict(targets)
        uses = {Reference(rule.name.text, rule.name.span): rule for rule in starts}
        targets.update(uses)
        name = Name(f"{main.name}.*" if main.name in main.rules else main.name, span)
        starts = [Definition(name, True, speech.Choice(tuple(uses), (1.0,) * len(uses), span), span)]
    writer = _RuleWriter(documents, targets, starts, limits)
    for definition in writer.categories:
        try:
            model.rules += writer.rules(definition)
        except LimitError as error:
            model.faults += error.diagnostics
            model.rules.append(writer.never(definition))
            if writer.simplifier.is_exhausted:
                break
    if span_of_garbage := writer.garbage:
        anything = Pattern(r"\S+", False, span_of_garbage)
        model.entries.append(Entry(Name(_GARBAGE, span_of_garbage), (anything,), (), None, None, span_of_garbage))
    model.starts += (writer.category(rule, rule.name.span) for rule in starts)
    if model.faults:  # what was lost may use any rule, or mend it
        model.unread_names.update(rule.mother.name.text for rule in model.rules)
    return model


class _RuleWriter:
    def __init__(
        self,
        documents: Sequence[Document],
        targets: Mapping[Reference, Definition],
        starts: Sequence[Definition],
        limits: Limits,
    ) -> None:
        self._targets = targets
        self.simplifier = Simplifier(limits)
        self.garbage: Span | None = None
        """The first use of GARBAGE."""
        qualifiers = {document.source: document.name for document in documents}
        needed = list(dict.fromkeys([*documents[0].rules.values(), *starts]))
        users: dict[Definition, list[Definition]] = {definition: [] for definition in needed}
        with_tags = []
        for definition in needed:
            for leaf in speech.leaves(definition.expansion):
                if isinstance(leaf, speech.Tag):
                    with_tags.append(definition)
                elif isinstance(leaf, Reference) and leaf in targets:
                    if targets[leaf] not in users:
                        needed.append(targets[leaf])
                    users.setdefault(targets[leaf], []).append(definition)
        self._tagged = _with_users(with_tags, users)
        self._taken = {_GARBAGE}
        self.categories: dict[Definition, str] = {}
        for definition in needed:
            name = definition.name.text
            if name in self._taken:
                name = unused(f"{qualifiers[definition.span.source]}.{name}", self._taken)
            self._taken.add(name)
            self.categories[definition] = name

    def category(self, definition: Definition, span: Span) -> Category:
        return Category(Name(self.categories[definition], span))

    def rules(self, definition: Definition) -> Iterator[Rule]:
        mother, is_tagged = self.category(definition, definition.name.span), definition in self._tagged
        expansion = self.simplifier.simplify(definition.expansion)
        if expansion is None:
            yield self.never(definition)
            return
        for (parts, weight), span in split(expansion, definition.span, self._has_tags, self._targets):
            meaning, labels = tag_list(parts, span, self._tagged_category, self._taken) if is_tagged else (None, {})
            right = (self._right(part, labels.get(at)) for at, part in enumerate(parts) if _is_spoken(part))
            yield Rule(mother, rules.Sequence(tuple(right)), span, Clauses(weight=weight, meaning=meaning))

    def never(self, definition: Definition) -> Rule:
        """A rule that needs itself defines its category, and matches nothing."""
        mother = self.category(definition, definition.name.span)
        return Rule(mother, rules.Sequence((Daughter(mother),)), definition.span)

    def _right(self, expansion: Expansion, label: Name | None = None) -> RightSide:
        match expansion:
            case Word():
                return expansion
            case Reference(_, span) if expansion in self._targets:
                return Daughter(self.category(self._targets[expansion], span), label)
            case Reference(_, span):  # a fault already, and as a word it causes no others
                return Word(span.text, span)
            case speech.Garbage(span):
                self.garbage = self.garbage or span
                return Daughter(Category(Name(_GARBAGE, span)))
            case speech.Series(parts):
                return rules.Sequence(tuple(map(self._right, filter(_is_spoken, parts))))
            case speech.Choice(parts):
                return rules.Alternatives(tuple(map(self._right, parts)))
            case speech.Repetition(part, least, most):
                return rules.Repeat(self._right(part), optional=not least, repeated=most is None)
        return rules.Sequence(())

    def _tagged_category(self, part: Expansion) -> str | None:
        target = self._targets.get(part) if isinstance(part, Reference) else None
        return self.categories[target] if target and target in self._tagged else None

    def _has_tags(self, expansion: Expansion) -> bool:
        found = speech.leaves(expansion) if self._tagged else ()
        return any(isinstance(leaf, speech.Tag) or self._tagged_category(leaf) for leaf in found)


def _is_spoken(part: Expansion) -> bool:
    return not isinstance(part, speech.Tag)


def _with_users(used: Iterable[Definition], users: Mapping[Definition, list[Definition]]) -> set[Definition]:
    found: set[Definition] = set()
    pending = list(used)
    while pending:
        if (definition := pending.pop()) not in found:
            found.add(definition)
            pending += users[definition]
    return found
