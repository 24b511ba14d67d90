"""Ranks the ways to explain why a sentence has no reading.

Each way is a reading with one thing wrong. Its score is that of the reading plus the log of how often that kind of
thing is wrong, so all kinds compare on one scale.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TypeAlias, TypeVar

from gramkit.chart.columns import FIRST_COLUMN
from gramkit.diagnostics import LimitError, listing
from gramkit.workbench.explaining import repairs
from gramkit.workbench.explaining.case import Case, Cause, Kind, a, quote
from gramkit.workbench.explaining.faults import FaultTeller
from gramkit.workbench.explaining.fragments import Fragments
from gramkit.workbench.explaining.gaps import Gap, gaps
from gramkit.workbench.explaining.misses import Miss, near_misses
from gramkit.workbench.explaining.repairs import Edit
from gramkit.workbench.messages import unknown_word

T = TypeVar("T")
_Scored: TypeAlias = tuple[float, Cause]

_PRIORS: dict[Kind, float] = {
    "clash": -4.0,
    "check": -3.0,
    "network": -2.0,
    "shelf": -9.0,
    "boundary": -1.0,
    "word-order": -8.0,
    "extra-word": -17.0,
    "missing-words": -13.0,
    "missing-rule": -9.0,
    "wrong-word": -7.0,
}
_EACH_WORD = -2.0
_UNFINISHED = 5.0
_OTHER_CATEGORY = -7.0
_SECOND_CLASH = -3.0
_REPAIRABLE = 3.0
_WIDEST_GAP = 20
_FEW_STEPS = 100
_MOST_REPAIRED = 3
_MOST_UNKNOWN_WORDS = 10


def causes_of_failure(case: Case, fragments: Fragments) -> list[Cause]:
    unknown = [at for at, token in enumerate(case.tokens) if not token.analyses]
    if unknown:
        return [_unknown(case, fragments, at, len(unknown) == 1) for at in unknown[:_MOST_UNKNOWN_WORDS]]
    faults = _within_limits(lambda: _faults(near_misses(case, "constraints"), case))
    is_thorough = not faults or len(case.tables.steps) < _FEW_STEPS
    if is_thorough:
        faults += _within_limits(lambda: _faults(near_misses(case, "shelf"), case))
    faults.sort(key=_best_first)
    suspects = sorted({at for _, cause in faults[:_MOST_REPAIRED] for at in cause.words})
    working = _working(case, [edit for at in suspects for edit in repairs.other_forms(case, at)])
    holes = []
    if not working:  # a wrong form of a word is likelier than anything that the costlier searches could find
        if is_thorough:
            holes = _within_limits(lambda: _gaps(case, fragments, several=False))
        if not (faults or holes):
            holes = _within_limits(lambda: _gaps(case, fragments, several=True))
        holes = [hole for hole in holes if not (hole[1].kind == "wrong-word" and hole[2].start in suspects)]
        holes = sorted(holes, key=lambda hole: -hole[0])[:_MOST_REPAIRED]
        others = (edit for _, cause in faults[:1] for at in cause.words for edit in repairs.other_words(case, at))
        fillings = (edit for _, _, gap in holes[:2] for edit in _fillings(case, gap))
        working = _working(case, [*others, *fillings, *repairs.rearrangements(case)])
    scored = [
        *(_repaired(case, fault, working) for fault in faults),
        *(_filled(case, *hole, working) for hole in holes),
        *_rearranged(case, working),
    ]
    causes = list({cause.message: cause for _, cause in sorted(scored, key=_best_first)}.values())
    return causes or [Cause("missing-rule", "no rule makes a sentence of these fragments, and no one change would")]


def _working(case: Case, edits: list[Edit]) -> dict[Edit, float]:
    return dict(_within_limits(lambda: repairs.working(case, edits).items())) if edits else {}


def _within_limits(search: Callable[[], Iterable[T]]) -> list[T]:
    """In a large grammar a search may have to give up. The others still have something to say."""
    with suppress(LimitError):
        return list(search())
    return []


def _best_first(scored: _Scored) -> float:
    return -round(scored[0], 6)


def _unknown(case: Case, fragments: Fragments, at: int, is_alone: bool) -> Cause:
    cause = Cause("unknown-word", unknown_word(case.grammar, case.words[at]), (at,))
    if not is_alone:
        return cause
    edits = [Edit("replace", at, word) for word in case.grammar.similar_words(case.words[at])]
    if repaired := _working(case, edits):
        return _with_best(case, cause, edits, repaired)
    fitting = _within_limits(lambda: gaps(case, fragments, [(at, at + 1)]))
    names = [
        _name(case, gap.symbol) for gap in sorted(fitting, key=lambda gap: -gap.score) if _has_words(case, gap.symbol)
    ]
    return Cause(cause.kind, cause.message + f"\n  it could be {listing(map(a, names), most=4)}" * bool(names), (at,))


def _faults(misses: Iterable[Miss], case: Case) -> Iterator[_Scored]:
    for miss in misses:
        cause = FaultTeller(case, miss).cause()
        yield miss.score + _PRIORS[cause.kind] + _SECOND_CLASH * (len(miss.fault.features) > 1), cause


def _gaps(case: Case, fragments: Fragments, several: bool) -> Iterator[tuple[float, Cause, Gap]]:
    last = len(case.words)
    trouble = last if several else _trouble(case)
    spans = [
        (start, end) for end in range(last + 1) for start in range(max(0, end - _WIDEST_GAP), min(end, trouble) + 1)
    ]
    spans.sort(key=lambda span: span[1] - span[0] + 2 * max(0, min(trouble, last - 1) - span[1]))
    for gap in gaps(case, fragments, spans, several):
        _, symbol, start, end, rule = gap
        _, pieces = fragments.cover(start, end)
        name, needed = _name(case, symbol), f"{case.rule(rule)} needs one" if rule else ""
        kind: Kind = "missing-words" if start == end else "missing-rule"
        if start == end:
            where = f"after {case.phrase(start - 1, start)}" if start else "at the start"
            message = f"{a(name)} is missing {where}"
        elif fragments.has(symbol, start, end):
            kind, message = "wrong-word", f"{case.phrase(start, end)} is {a(name)}, but not one that fits here"
        elif symbol not in case.anatomy.phrases:
            kind, message = "wrong-word", f"{case.phrase(start, end)} stands where {a(name)} is needed"
        else:
            message = f"no rule makes {a(name)} of {case.phrase(start, end)}"
            message += f"\n  it is {' '.join(fragments.names(pieces))}"
        words = tuple(range(start, end)) or tuple(range(max(0, start - 1), min(start + 1, len(case.words))))
        location = case.location(rule.rule or rule.place) if rule else None
        cause = Cause(kind, message + f"\n  {needed}" * bool(needed), words, location)
        adjustment = _EACH_WORD * (end - start) if kind == "missing-rule" else 0.0
        if start == end == last:
            adjustment = _UNFINISHED
        if kind == "wrong-word" and not fragments.has(symbol, start, end):
            adjustment = _OTHER_CATEGORY
        yield gap.score + _PRIORS[kind] + adjustment, cause, gap


def _trouble(case: Case) -> int:
    """The first word that nothing can be built on."""
    column = FIRST_COLUMN
    for at, token in enumerate(case.tokens):
        column = case.chart.read(column, token)
        if not column.items and not case.chart.roots(column):
            return at
    return len(case.tokens)


def _name(case: Case, symbol: int) -> str:
    return case.engine.decorator.symbols[symbol]


def _has_words(case: Case, symbol: int) -> bool:
    return symbol < len(case.tables.categories) and any(body.word for body in case.anatomy.of_category[symbol])


def _fillings(case: Case, gap: Gap) -> list[Edit]:
    words = repairs.words_of(case, gap.symbol) if gap.end - gap.start <= 1 else []
    return [Edit("insert" if gap.start == gap.end else "replace", gap.start, word) for word in words]


def _repaired(case: Case, fault: _Scored, working: dict[Edit, float]) -> _Scored:
    score, cause = fault
    edits = [edit for edit in working if edit.kind in ("form", "replace") and edit.at in cause.words]
    forms = [edit for edit in edits if edit.kind == "form"]
    # If another form of a word would do, the network is seldom what is wrong.
    bonus = 0.0 if not forms else _REPAIRABLE / 2 if cause.kind == "network" else _REPAIRABLE
    return score + bonus, _with_best(case, cause, forms or edits, working)


def _filled(case: Case, score: float, cause: Cause, gap: Gap, working: dict[Edit, float]) -> _Scored:
    cause = _with_best(case, cause, _fillings(case, gap), working)
    return score + _REPAIRABLE * bool(cause.repair) / 2, cause


def _with_best(case: Case, cause: Cause, edits: Iterable[Edit], working: dict[Edit, float]) -> Cause:
    best = max(
        (edit for edit in edits if edit in working), key=lambda edit: (round(working[edit], 6), edit.at), default=None
    )
    return cause.with_repair(best.applied(case.words), best.advice(list(case.words))) if best else cause


def _rearranged(case: Case, working: dict[Edit, float]) -> Iterator[_Scored]:
    for kind in ("move", "remove"):
        edits = [edit for edit in working if edit.kind == kind]
        if not edits:
            continue
        edit = max(edits, key=lambda each: round(working[each], 6) - abs(each.to - each.at) * (kind == "move"))
        word, score = case.phrase(edit.at, edit.at + 1), working[edit]
        if kind == "move":
            place = f"before {quote(case.words[edit.to : edit.to + 1])}" if edit.to < len(case.words) else "at the end"
            cause = Cause("word-order", f"{word} is out of order: it belongs {place}", (edit.at,))
        else:
            cause = Cause("extra-word", f"there is no room for {word}", (edit.at,))
            score += max(analysis.score for analysis in case.tokens[edit.at].analyses)
        yield score + _PRIORS[cause.kind], _with_best(case, cause, [edit], working)
