"""What a grammar says about itself: its options and its start category. The main file overrides those that it uses."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

from gramkit.compiler.report import Report, error
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, listing
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Category, Daughter, leaves

T = TypeVar("T")


class _Option(NamedTuple):
    pattern: str
    expected: str
    default: str
    default_if_imported: str | None = None


_PENALTY = _Option(r"1|0\.0{0,99}[1-9]\d*|1e-\d\d?", "a probability, such as 0.001", "0.001")
_OPTIONS = {
    "case-sensitive": _Option("false|true", "false or true", "false", "true"),
    "tokens": _Option("punctuation|spaces", "punctuation or spaces", "punctuation", "spaces"),
    "language": _Option("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*", "a language tag, such as de-DE", "en-US"),
    "export-ignores": _Option(r"[-\w, ]*", "names of features", ""),
    "meanings": _Option("lambda|rmrs|hlds", "lambda, rmrs or hlds", "lambda"),
    "combinators": _Option(
        "((application|composition|forward-crossed|backward-crossed)(, *|$))+",
        "application, composition, forward-crossed or backward-crossed",
        "application, composition",
    ),
    "relax": _Option("true|false", "true or false", "true"),
    "certainty": _Option(r"[01](\.0+)?|0\.\d{1,9}", "a probability, such as 0.9", "0.9"),
    "referring": _Option(r"[-\w, ]*", "names of categories", "NP"),
    **dict.fromkeys(("insertion", "deletion", "repair"), _PENALTY),
}


def read_options(model: Model, overrides: Mapping[str, str], report: Report) -> dict[str, str]:
    given: dict[str, list[tuple[Name, str]]] = {name: [] for name in _OPTIONS}
    for option in model.options:
        if fault := _option_fault(option.name.text, option.value.text):
            report.add((option.value if option.name.text in _OPTIONS else option.name).span, "bad-option", *fault)
        else:
            given[option.name.text].append((option.value, option.value.text))
    for name, value in overrides.items():
        check_option(name, value)
    is_imported = model.imported and not model.slots
    return {
        name: _choose(given[name], f"option {name!r}", model, report)
        or (is_imported and option.default_if_imported)
        or option.default
        for name, option in _OPTIONS.items()
    } | dict(overrides)


def check_option(name: str, value: str) -> None:
    if fault := _option_fault(name, value):
        raise UsageError(Diagnostic("bad-option", fault[0], hint=fault[1]))


def start_category(model: Model, report: Report) -> Category | None:
    """Without a `start`: S, or else the one category that no other is built from. A file of words alone has none."""
    if model.starts:
        return _choose([(start.name, start) for start in model.starts], "the start category", model, report)
    mothers = [
        *(rule.mother.name for rule in model.rules),
        *(entry.category for entry in model.entries if entry.category),
    ]
    defined = {name.text: name for name in reversed(mothers)}
    if "S" in defined:
        return Category(defined["S"])
    if model.slots:  # whose categories are there for its patterns
        return None
    used = {
        leaf.category.name.text
        for rule in model.rules
        for leaf in leaves(rule.right)
        if isinstance(leaf, Daughter) and leaf.category.name.text != rule.mother.name.text
    }
    tops = {rule.mother.name.text for rule in model.rules} - used if model.rules else set(defined)
    if len(tops) == 1:
        return Category(defined[tops.pop()])
    if model.rules and not model.faults:
        hint = f"add a line such as: start {min(tops or defined)}"
        raise error(model.rules[0].mother.name.span, "no-start", "the grammar does not say what a sentence is", hint)
    return None


def _option_fault(name: str, value: str) -> tuple[str, str] | None:
    if name not in _OPTIONS:
        return f"there is no option {name!r}", did_you_mean(name, _OPTIONS, f"expected {listing(_OPTIONS)}")
    if not re.fullmatch(_OPTIONS[name].pattern, value):
        return f"{value!r} is not a value of option {name!r}", f"expected {_OPTIONS[name].expected}"
    return None


def _choose(given: Sequence[tuple[Name, T]], what: str, model: Model, report: Report) -> T | None:
    candidates = [pair for pair in given if pair[0].span.source is model.sources[0]] or given
    for name, _ in candidates[1:]:
        first = candidates[0][0]
        if name.text != first.text:
            report.add(
                name.span, "defined-twice", f"{what} is set twice", f"it is {first.text!r} at {first.span.location}"
            )
    return candidates[0][1] if candidates else None
