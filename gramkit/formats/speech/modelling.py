"""Makes the model of a speech grammar whose references are resolved."""

from collections.abc import Mapping, Sequence

from gramkit.diagnostics import LimitError
from gramkit.formats.speech.expansions import Choice, Definition, Document, Reference, Tag, leaves
from gramkit.formats.speech.lowering import Lowering
from gramkit.formats.speech.productions import GARBAGE, Productions
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Category
from gramkit.source import Span

_Users = dict[Definition, list[Definition]]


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
        starts = [Definition(name, True, Choice(tuple(uses), (1.0,) * len(uses), span), span)]
    users = _needed([*main.rules.values(), *starts], targets)
    names = _category_names(list(users), documents)
    model.starts += (Category(names[rule]) for rule in starts)
    model.public += (names[rule] for rule in main.public_rules())
    productions = Productions(model, [name.text for name in names.values()], [names[r].text for r in _tagged(users)])
    lowering = Lowering({use: names[rule].text for use, rule in targets.items() if rule in names}, productions, limits)
    for rule, name in names.items():
        try:
            productions.add(name, [] if lowering.is_exhausted else lowering.rules(name.text, rule.expansion, rule.span))
        except LimitError as error:
            model.faults += error.diagnostics
            productions.add(name, [])
    if model.faults:  # what was lost may use any rule, or mend it
        model.unread_names.update(name.text for name in names.values())
    return model


def _needed(roots: list[Definition], targets: Mapping[Reference, Definition]) -> _Users:
    """These rules and all that they lead to, each with those that use it."""
    users: _Users = {rule: [] for rule in roots}
    pending = list(users)
    for rule in pending:
        for leaf in leaves(rule.expansion):
            if isinstance(leaf, Reference) and (target := targets.get(leaf)):
                pending += [target] * (target not in users)
                users.setdefault(target, []).append(rule)
    return users


def _tagged(users: _Users) -> set[Definition]:
    """The rules that have a tag, in themselves or below."""
    found: set[Definition] = set()
    pending = [rule for rule in users if any(isinstance(leaf, Tag) for leaf in leaves(rule.expansion))]
    while pending:
        if (rule := pending.pop()) not in found:
            found.add(rule)
            pending += users[rule]
    return found


def _category_names(rules: list[Definition], documents: Sequence[Document]) -> dict[Definition, Name]:
    qualifiers = {document.source: document.name for document in documents}
    names, taken = {}, {GARBAGE}
    for rule in rules:
        name = f"{qualifiers[rule.span.source]}.{rule.name.text}" if rule.name.text in taken else rule.name.text
        while name in taken:
            name += "_"
        taken.add(name)
        names[rule] = Name(name, rule.name.span)
    return names
