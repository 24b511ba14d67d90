"""Compiles the reference grammar, the dialogue's network and the answer patterns."""

from collections.abc import Collection, Iterator

from gramkit.compiler.brackets import Brackets
from gramkit.compiler.draft import Draft
from gramkit.compiler.expressions import ExpressionCompiler
from gramkit.compiler.mapping import columns_used, compile_sorts, compile_translations
from gramkit.compiler.outputs import read_pieces
from gramkit.compiler.positions import Positions
from gramkit.compiler.report import Report, error
from gramkit.compiler.scope import Scope
from gramkit.diagnostics import listing
from gramkit.features.values import structure
from gramkit.model import dialogue as source
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Category, Daughter, Sequence
from gramkit.source import Span
from gramkit.tables import dialogue as compiled
from gramkit.tables.dialogue import ACTIONS, ANAPHORS, ANY_STATE, CIRCUMSTANCES, FIRST_STATE, GAPS, SITUATIONS
from gramkit.tables.outputs import gaps_in


def compile_dialogue(model: Model, draft: Draft) -> compiled.Dialogue:
    given, report = model.dialogue, draft.report
    sorts = compile_sorts(model, report)
    return compiled.Dialogue(
        sorts,
        compile_translations(model, sorts, draft),
        tuple(columns_used(model, report)),
        tuple(_reference(given, draft)),
        _moves(given, report),
        tuple(_wordings(given, report)),
        *(tuple(_selections(given, kind, draft)) for kind in ("part", "phrase", "omit")),
    )


def _reference(given: source.Dialogue, draft: Draft) -> Iterator[compiled.ReferenceRule]:
    """A rule is a check on two daughters."""
    for rule in given.reference:
        with draft.report:
            for kind in rule.anaphors:
                _require(kind.span, kind.text, "kind of anaphor", ANAPHORS, draft.report)
            pair = (Daughter(Category(Name(name, rule.span))) for name in ("anaphor", "antecedent"))
            scope = Scope(draft.vocabulary, Positions(Sequence(tuple(pair))))
            condition = ExpressionCompiler(scope, draft.signatures).condition(rule.condition)
            reads = []
            for (position, feature), register in scope.reads.items():
                type_ = draft.vocabulary.feature(Name(feature, rule.span))
                if not type_.is_set or (default := draft.vocabulary.default(type_)) is None:
                    raise error(rule.span, "type-mismatch", f"{feature!r} is no choice or set, so no mention has it")
                reads.append(compiled.FeatureRead(register, position == 1, feature, default))
            anaphors, place = tuple(kind.text for kind in rule.anaphors), draft.report.place(rule.span)
            yield compiled.ReferenceRule(anaphors, condition, tuple(reads), rule.is_preference, place)


def _moves(given: source.Dialogue, report: Report) -> dict[str, dict[str, compiled.Move]]:
    """Of two arcs for one state and event the first counts, so that a grammar can override the library."""
    moves: dict[str, dict[str, compiled.Move]] = {}
    reached = {FIRST_STATE, ANY_STATE, *(move.target.text for move in given.moves)}
    for move in given.moves:
        with report:
            _require(move.source.span, move.source.text, "arc into the state", reached, report)
            facts = {fact.text for fact in move.facts}
            is_worded = any({fact.text for fact in each.facts} <= facts for each in given.wordings)
            if "answer" not in facts and not is_worded:
                hint = f'add to an answers block: {min(facts - set(ACTIONS), default="FACT")} => "..."'
                raise error(move.span, "bad-dialogue", "no answer pattern says what to reply here", hint)
            arc = compiled.Move(move.target.text, tuple(fact.text for fact in move.facts))
            for event in move.events:
                moves.setdefault(move.source.text, {}).setdefault(event.text, arc)
    return moves


def _wordings(given: source.Dialogue, report: Report) -> Iterator[compiled.Wording]:
    names = [each.name.text for each in given.selections if each.name and each.kind != "omit"]
    for wording in given.wordings:
        with report:
            for fact in wording.facts:
                _require(fact.span, fact.text, "fact", _facts(given), report)
            pieces = read_pieces(str(wording.text.value), wording.text.span)
            for gap in gaps_in(pieces):
                _require(wording.text.span, gap.name, "part or value", [*names, *GAPS], report)
            yield compiled.Wording(tuple(fact.text for fact in wording.facts), pieces)


def _selections(given: source.Dialogue, kind: str, draft: Draft) -> Iterator[compiled.Selection]:
    for selection in (each for each in given.selections if each.kind == kind):
        with draft.report:
            name = selection.name
            if name and kind == "omit":
                _require(name.span, name.text, "fact", _facts(given), draft.report)
            elif name and name.text in (*GAPS, *SITUATIONS, *CIRCUMSTANCES):
                raise error(name.span, "defined-twice", f"{name.text!r} is built in", "choose another name")
            categories = []
            for category in selection.categories:
                draft.vocabulary.category(category.name)
                brackets = Brackets(ExpressionCompiler(Scope(draft.vocabulary), {}), position=1)
                categories.append((category.name.text, structure(brackets.features(category.features))))
            meaning = draft.meanings.closed(selection.meaning, draft.limits) if selection.meaning else None
            yield compiled.Selection(name.text if name else "", tuple(categories), meaning)


def _facts(given: source.Dialogue) -> list[str]:
    parts = (each.name.text for each in given.selections if each.name and each.kind == "part")
    return [*SITUATIONS, *CIRCUMSTANCES, *parts, *(fact.text for move in given.moves for fact in move.facts)]


def _require(span: Span, name: str, what: str, known: Collection[str], report: Report) -> None:
    if name not in known:
        expected = f"expected {listing(sorted(set(known)))}"
        raise report.unknown(span, name, "bad-dialogue", f"there is no {what} {name!r}", known, expected)
