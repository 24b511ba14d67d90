"""Every check of lint, with the codes of its findings."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from gramkit.compiler.grammar import compile_despite_errors
from gramkit.compiler.report import in_file_order
from gramkit.diagnostics import Diagnostic
from gramkit.dialogue.binding import Address
from gramkit.library import is_bundled
from gramkit.limits import Limits
from gramkit.model.grammar import Model
from gramkit.workbench.linting import features, firing, mapping, meanings, names, network, overlaps, slots, structure
from gramkit.workbench.linting.silence import Silence
from gramkit.workbench.linting.subject import Subject


def _compiler_warnings(subject: Subject) -> Iterator[Diagnostic]:
    return (subject.finding(each.place, each.code, each.message, each.hint) for each in subject.tables.warnings)


_CHECKS: dict[Callable[[Subject], Iterator[Diagnostic]], str] = {
    _compiler_warnings: "unknown-category impossible-value endless-shelf",
    names.unused_names: "unused-feature unused-value unused-macro unused-template unused-transition",
    names.misspellings: "likely-misspelling",
    structure.unreachable_categories: "unreachable-category",
    structure.unproductive_categories: "unproductive-category",
    structure.cycles: "cycle",
    structure.duplicates: "duplicate-rule duplicate-word",
    structure.stranded_items: "nowhere-to-land cut-off-by-boundary",
    firing.dead_rules: "dead-rule",
    firing.unaccepted_results: "never-accepted",
    firing.needless_checks: "check-always-holds",
    overlaps.overlapping_subrules: "overlapping-subrules",
    features.lone_variables: "lone-variable",
    features.features_never_set: "feature-never-set",
    features.atoms_and_structures: "atom-and-structure",
    meanings.missing_meanings: "missing-meaning",
    meanings.dropped_daughters: "dropped-daughter",
    meanings.mistyped_daughters: "mistyped-daughter",
    network.taxonomy_cycles: "is-a-cycle",
    network.idle_concepts: "isolated-concept unused-concept",
    network.unfillable_relations: "unfillable-relation",
    network.words_without_a_concept: "word-without-concept",
    mapping.unknown_constants: "untranslated-constant",
    mapping.unused_parameters: "unused-parameter",
    mapping.idle_reference: "no-mention",
    slots.shadowed_rules: "shadowed-rule",
    slots.unmet_conditions: "unused-slot never-complete",
}
CODES = (*(code for codes in _CHECKS.values() for code in codes.split()), "unknown-lint-code")


def examine(
    model: Model, options: Mapping[str, str], limits: Limits, database: Address | None = None
) -> list[Diagnostic]:
    compilation = compile_despite_errors(model, options, limits)
    if model.is_incomplete:
        return list(compilation.errors)
    made = {rule.span.location for rule in compilation.model.rules if rule.clauses.origin}
    subject, silence = Subject(compilation.model, compilation), Silence(model.sources, CODES)
    # What a grammar takes from the library is not its author's to mend.
    borrowed = {source.path for source in model.sources if source is model.standard or is_bundled(Path(source.path))}
    if model.sources[0].path in borrowed:
        borrowed = {path for path in borrowed if Path(path).parent.name == "dsl"}
    warnings = [
        finding
        for finding in (*silence.faults, *(finding for check in _CHECKS for finding in check(subject)))
        if not silence.covers(finding)
        and finding.location not in made
        and not _is_about_made_names(finding)
        and not (finding.location and finding.location.file in borrowed)
    ]
    misfits = [] if database is None else mapping.misfits(subject, database, limits)
    return list(in_file_order([*compilation.errors, *misfits, *warnings], model))


def _is_about_made_names(finding: Diagnostic) -> bool:
    return "'(" in finding.message and finding.code.startswith("unused-")
