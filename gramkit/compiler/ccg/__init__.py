"""Turns categories with slashes, and relaxations, into plain rules. Nothing after this pass knows of either."""

from collections.abc import Mapping
from dataclasses import replace

from gramkit.compiler.ccg.closure import combinator_rules
from gramkit.compiler.ccg.features import Features
from gramkit.compiler.ccg.relaxations import relaxation_rules
from gramkit.compiler.ccg.shapes import categories_in
from gramkit.compiler.report import Report
from gramkit.compiler.settings import start_category
from gramkit.limits import Limits
from gramkit.model.ccg import Relaxation
from gramkit.model.grammar import Model
from gramkit.model.rules import Clauses, Entry


def expand(model: Model, options: Mapping[str, str], report: Report, limits: Limits) -> Model:
    """The author's rules come first, in their order."""
    if model.is_expanded or not (
        model.relaxations or model.raisings or any(each.slashes for each in categories_in(model))
    ):
        return model
    features, start = Features(model), start_category(model, Report(model))
    relaxed = relaxation_rules(model, start, features, report) if options["relax"] == "true" else []
    combined = combinator_rules(model, options["combinators"], features, report, limits)
    made = [*relaxed, *combined]
    if not _has_meanings(model):
        made = [replace(rule, clauses=replace(rule.clauses, meaning=None)) for rule in made]
    return replace(
        model,
        starts=model.starts or ([start] if start else []),
        rules=[*map(features.flattened, model.rules), *made],
        features=[*model.features, *features.declarations()],
        raisings=[],
        is_expanded=True,
    )


def _has_meanings(model: Model) -> bool:
    clauses = (each for rule in model.rules for each in (rule.clauses, *(sub.clauses for sub in rule.subrules)))
    lines = (line for template in model.templates for line in template.entries)
    holders: list[Clauses | Entry | Relaxation] = [*clauses, *model.entries, *lines, *model.relaxations]
    return any(each.meaning for each in holders)
