"""Names that nothing uses, and names that look like a slip for another."""

from collections import Counter
from collections.abc import Iterable, Iterator

from gramkit.diagnostics import Diagnostic, is_one_edit
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Name
from gramkit.model.grammar import LinkGoal
from gramkit.model.rules import Paradigm
from gramkit.workbench.linting.subject import Subject, clauses_of

_SHORTEST_COMPARED = 3
_MOST_COMPARED = 2_000_000


def unused_names(subject: Subject) -> Iterator[Diagnostic]:
    model = subject.model
    described = list(ex.walk(*describing_expressions(subject)))
    values = {part.text for part in described if isinstance(part, Name)}
    features = {
        *(feature.name.text for feature in subject.features),
        *(step.text for part in described if isinstance(part, ex.Path) for step in part.steps),
        *(each.name.text for goal in _goals(subject) if isinstance(goal, LinkGoal) for each in goal.attributes),
        *(name.text for declaration in model.features for name in declaration.type),
    }
    translations = (line.body for line in model.dialogue.translations)
    meanings = ex.walk(*subject.meanings, *translations, *(test.meaning for test in model.tests if test.meaning))
    templates = {form.template.text for entry in subject.entries for form in entry.forms if isinstance(form, Paradigm)}
    in_use = [each for each in model.features if each.name.text in features]
    kinds: list[tuple[str, Iterable[Name], set[str]]] = [
        ("feature", (each.name for each in model.features), features),
        ("value", (value for each in in_use for dimension in each.dimensions for value in dimension), values),
        ("macro", (each.name for each in model.macros), {part.text for part in meanings if isinstance(part, Name)}),
        ("template", (each.name for each in model.templates), templates),
        ("transition", (each.name for each in model.transitions), values),
    ]
    for kind, names, used in kinds if not subject.is_library else ():
        for name in names:
            if name.text not in used and name.text not in model.unread_names:
                message = f"nothing uses the {kind} {name.text!r}"
                yield subject.finding(name, f"unused-{kind}", message, "use it, or remove it")


def misspellings(subject: Subject) -> Iterator[Diagnostic]:
    """Only names that need no declaration can be misspelt without an error."""
    links = subject.model.links
    in_words = [part for part in ex.walk(*describing_expressions(subject)) if isinstance(part, Name)]
    concepts = [name for line in links for name in (*line.sources, *line.targets)]
    declared = {name.text for name in concepts}
    yield from _near_a_commoner(subject, "concept", [*concepts, *(name for name in in_words if name.text in declared)])
    macros = [macro.name for macro in subject.model.macros]
    yield from _near_a_commoner(subject, "constant", [*_constants(subject), *macros * 3], least=3)
    if subject.model.imported:
        yield from _near_a_commoner(subject, "feature", [feature.name for feature in subject.features])
        atoms: dict[str, list[Name]] = {}
        for feature in subject.features:
            if isinstance(feature.value, ex.Literal) and isinstance(feature.value.value, str):
                atoms.setdefault(feature.name.text, []).append(Name(feature.value.value, feature.value.span))
        for values in atoms.values():
            yield from _near_a_commoner(subject, "value", values)


def describing_expressions(subject: Subject) -> Iterator[Expression]:
    """All that speak of features: values, checks and the goals of transitions."""
    yield from (feature.value for feature in subject.features)
    yield from (check for rule in subject.model.rules for clauses in clauses_of(rule) for check in clauses.checks)
    yield from (rule.condition for rule in subject.model.dialogue.reference)
    for goal in _goals(subject):
        yield from (
            (goal.source, goal.target, *(each.value for each in goal.attributes))
            if isinstance(goal, LinkGoal)
            else (goal,)
        )


def _goals(subject: Subject) -> Iterator[LinkGoal | ex.Call]:
    return (goal for transition in subject.model.transitions for clause in transition.clauses for goal in clause)


def _constants(subject: Subject) -> Iterator[Name]:
    for meaning in subject.meanings:
        parts = list(ex.walk(meaning))
        others = {*(part.variable.text for part in parts if isinstance(part, ex.Binder)), *subject.numbers}
        yield from (part for part in parts if isinstance(part, Name) and part.text not in others)


def _near_a_commoner(subject: Subject, kind: str, names: list[Name], least: int = 2) -> Iterator[Diagnostic]:
    uses = Counter(name.text for name in names)
    common = [text for text, times in uses.most_common() if times >= least and len(text) >= _SHORTEST_COMPARED]
    lone = [name for name in names if uses[name.text] == 1 and len(name.text) >= _SHORTEST_COMPARED]
    for name in lone if len(common) * len(lone) < _MOST_COMPARED else ():
        if meant := next((text for text in common if _is_slip(name.text, text)), None):
            message = f"the {kind} {name.text!r} occurs only here"
            yield subject.finding(name, "likely-misspelling", message, f"did you mean {meant!r}?")


def _is_slip(typed: str, meant: str) -> bool:
    """Short names and numbered ones differ by one letter on purpose."""
    if len(typed) == len(meant) <= 4:
        return sorted(typed) == sorted(meant) and typed[0] == meant[0]
    return is_one_edit(typed, meant) and not (typed[-1].isdigit() or meant[-1].isdigit())
