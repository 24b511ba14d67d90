"""The compiler's passes, in order."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from gramkit.compiler.brackets import Brackets
from gramkit.compiler.ccg import expand
from gramkit.compiler.ccg.relaxations import corrections
from gramkit.compiler.dialogue import compile_dialogue
from gramkit.compiler.draft import Draft
from gramkit.compiler.expressions import ExpressionCompiler
from gramkit.compiler.filters import Filters
from gramkit.compiler.mapping import stand_ins
from gramkit.compiler.meanings import MeaningCompiler
from gramkit.compiler.network import NetworkCompiler
from gramkit.compiler.outputs import compile_outputs, compile_scenery
from gramkit.compiler.pool import Pool
from gramkit.compiler.predicates import compile_predicates
from gramkit.compiler.report import Report, error
from gramkit.compiler.rules import compile_rule
from gramkit.compiler.scope import Scope
from gramkit.compiler.settings import read_options, start_category
from gramkit.compiler.slots import compile_slots, settings
from gramkit.compiler.vocabulary import Vocabulary
from gramkit.compiler.words import WordCompiler
from gramkit.diagnostics import Diagnostic, GrammarError
from gramkit.features.values import NO_FEATURES, Mask, Structure, members, structure
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.model import dialogue
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Daughter, leaves
from gramkit.network.data import Network
from gramkit.source import Span
from gramkit.tables.slots import SlotBlock
from gramkit.tables.tables import Node, Tables, Test


class Compilation(NamedTuple):
    """With errors, the tables are fit only for lint, and say nothing sure about the `doubtful` categories."""

    tables: Tables
    errors: tuple[Diagnostic, ...]
    doubtful: frozenset[str]
    model: Model
    """With plain rules in place of combinators and relaxations."""


def compile_grammar(model: Model, options: Mapping[str, str], limits: Limits) -> Tables:
    tables, errors, _, _ = compile_despite_errors(model, options, limits)
    if errors:
        raise GrammarError(*errors)
    return tables


def values_in(model: Model) -> dict[Span, str]:
    """A value gets its type from where it stands, so only the compiler can tell whose it is."""
    seen: dict[Span, str] = {}
    compile_despite_errors(model, {}, DEFAULT_LIMITS, seen)
    return seen


def compile_despite_errors(
    model: Model, options: Mapping[str, str], limits: Limits, values_seen: dict[Span, str] | None = None
) -> Compilation:
    report = Report(model)
    options = read_options(model, options, report)
    model = expand(model, options, report, limits)
    vocabulary = Vocabulary(model, report, limits, values_seen)
    network_compiler = NetworkCompiler(model, vocabulary)
    network = network_compiler.compile()
    meanings = MeaningCompiler(model.macros, report, limits if options["meanings"] == "rmrs" else None)
    draft = Draft(vocabulary, meanings, network_compiler.signatures, options["case-sensitive"] == "true", limits)
    start: tuple[int | None, Structure] = None, NO_FEATURES
    with report:
        start = _compile_start(model, draft)
    # Undefined categories get their numbers before the words do.
    for leaf in (leaf for rule in model.rules for leaf in leaves(rule.right) if isinstance(leaf, Daughter)):
        vocabulary.admit(leaf.category.name)
    doubtful = model.unread_names | (set() if model.imported else vocabulary.undefined)
    for rule in model.rules:
        before = report.interruptions
        compile_rule(rule, draft)
        if report.interruptions > before:
            doubtful.add(rule.mother.name.text)
    words = WordCompiler(model, draft, options["meanings"] == "hlds")
    for entry in stand_ins(model):
        before = report.interruptions
        with report:
            words.compile(entry)
        if report.interruptions > before:
            doubtful.update(each.category.text for each in (entry, *words.template_lines) if each.category)
    blocks = compile_slots(model, draft)
    tests = _compile_tests(model, vocabulary.categories.items, blocks, meanings, report)
    return Compilation(
        _assemble(model, draft, start, options, network, blocks, tests), report.errors, frozenset(doubtful), model
    )


def expanded(model: Model, options: Mapping[str, str], limits: Limits) -> Model:
    report = Report(model)
    return expand(model, read_options(model, options, report), report, limits)


def compile_suite(suite: Model, tables: Tables) -> tuple[Test, ...]:
    """Tests from a file of their own, for a grammar that is already compiled."""
    report = Report(suite)
    meanings = MeaningCompiler((), report)
    meanings.macros.update(tables.macros)
    tests = _compile_tests(suite, tables.categories, tables.slots, meanings, report)
    if report.errors:
        raise GrammarError(*report.errors)
    return tests


def _compile_start(model: Model, draft: Draft) -> tuple[int | None, Structure]:
    start = start_category(model, draft.report)
    if start is None:
        return None, NO_FEATURES
    brackets = Brackets(ExpressionCompiler(Scope(draft.vocabulary), {}), position=1)
    return draft.vocabulary.category(start.name), structure(brackets.features(start.features))


def _compile_tests(
    model: Model, categories: Sequence[str], blocks: Sequence[SlotBlock], meanings: MeaningCompiler, report: Report
) -> tuple[Test, ...]:
    tests, turns = [], Counter[Name]()
    for test in model.tests:
        with report:
            category, frame, turn = test.category, None, 0
            if category and category.text == dialogue.TESTS and test.frame is None:
                if test.count is not None:
                    raise error(test.span, "bad-dialogue", "a turn has no count", "expect a reply, an answer or null")
                turns[category] += 1
                turn, category = turns[category], None
            elif category and test.frame is not None:
                fields = [field for block in blocks if category.text in ("", block.name) for field in block.fields]
                frame = settings(test.frame, fields, report)
            elif category and category.text not in categories:
                message, known = (
                    f"there is no category or slots block {category.text!r}",
                    [*categories, *(block.name for block in blocks)],
                )
                raise report.unknown(category.span, category.text, "unknown-category", message, known)
            count = None if test.count is None else "infinite" if test.count == inf else str(test.count)
            meaning = meanings.compile(test.meaning) if test.meaning else None
            name = category.text if category else None
            tests.append(Test(test.text, count, meaning, name, report.place(test.span), frame, turn))
    return tuple(tests)


def _assemble(
    model: Model,
    draft: Draft,
    start: tuple[int | None, Structure],
    options: Mapping[str, str],
    network: Network,
    blocks: tuple[SlotBlock, ...],
    tests: tuple[Test, ...],
) -> Tables:
    predicates = compile_predicates(model.predicates, draft.meanings, draft.report, draft.limits)
    conversation = compile_dialogue(model, draft)
    filters = Filters(draft, start[0])
    _warn_of_endless_shelving(model, draft, filters)
    masks: Pool[int] = Pool()

    def pooled(values: Iterable[int]) -> tuple[int, ...]:
        return tuple(map(masks.add, values))

    nodes = tuple(
        Node(
            {symbol: tuple(dict.fromkeys(edges)) for symbol, edges in node.edges.items()},
            tuple(node.endings),
            tuple(members(live)),
            masks.add(mothers),
            masks.add(ahead),
            node.group,
            node.role,
            node.moved,
            node.boundary,
        )
        for node, live, mothers, ahead in zip(draft.nodes, filters.live, filters.mothers, filters.ahead, strict=True)
    )
    return Tables(
        categories=tuple(draft.vocabulary.categories.items),
        start=start[0],
        start_features=start[1],
        case_sensitive=draft.case_sensitive,
        tokens="spaces" if options["tokens"] == "spaces" else "punctuation",
        options={name: value for name, value in options.items() if name not in ("case-sensitive", "tokens")},
        rule_words=draft.rule_words,
        lexicon={key: tuple(entries) for key, entries in draft.lexicon.items()},
        patterns=tuple(draft.patterns),
        corrections=corrections(model, draft) if options["relax"] == "true" else (),
        nodes=nodes,
        productions=draft.scored_productions(),
        left_corner_masks=pooled(filters.left_corners),
        begins_masks=pooled(filters.begins),
        follow_masks=pooled(filters.follow),
        nullable=Mask(filters.mask(filters.nullable)),
        uses_shelf=bool(filters.moves),
        silent_moves=sum(symbol in filters.silent for symbol, _ in filters.moves),
        masks=tuple(map(Mask, masks.items)),
        steps=tuple(draft.steps.items),
        structures=tuple(draft.structures.items),
        meanings=tuple(draft.terms.items),
        demands=tuple(draft.demands.items),
        domains=tuple(domain.dimensions for domain in draft.vocabulary.domains),
        macros=draft.meanings.macros,
        predicates=predicates,
        scenery=compile_scenery(model.scenery, draft.meanings, draft.report, draft.limits),
        outputs=compile_outputs(model.outputs, draft.report),
        network=network,
        slots=blocks,
        dialogue=conversation,
        tests=tests,
        warnings=draft.report.warnings,
    )


def _warn_of_endless_shelving(model: Model, draft: Draft, filters: Filters) -> None:
    names = {draft.vocabulary.categories.items[mother] for mother in filters.shelves_without_end()}
    for rule in model.rules:
        if rule.mother.name.text in names and any(
            isinstance(leaf, Daughter) and leaf.moved for leaf in leaves(rule.right)
        ):
            message = "this rule can shelve an empty daughter again and again at one word"
            draft.report.warn(
                rule.span, "endless-shelf", message, "readings that need it more than once there may be missed"
            )
