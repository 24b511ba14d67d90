"""Runs a grammar's own tests, or suites in files of their own."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

from gramkit.api.grammar import Grammar
from gramkit.chart.results import Result, write_count
from gramkit.diagnostics import LimitError, Location, listing
from gramkit.dialogue.binding import Address
from gramkit.meaning.names import is_term_name
from gramkit.meaning.reduction import fill
from gramkit.meaning.terms import Constant, Datum, Term, subterms
from gramkit.readings import Meaning
from gramkit.source import read_source
from gramkit.tables.code import Place
from gramkit.tables.tables import Test
from gramkit.workbench.chunking import wrong_frames
from gramkit.workbench.explaining import why
from gramkit.workbench.messages import count_readings, unknown_word
from gramkit.workbench.turns import Examiner

_Suite = tuple[tuple[Test, ...], Callable[[Place], Location]]

_MOST_READINGS_SEARCHED = 5_000
_MOST_MEANINGS_SHOWN = 3


@dataclass(frozen=True)
class Outcome:
    text: str
    location: Location
    passed: bool
    message: str
    """Why it failed. On a test that passed, a reason to distrust it."""
    _explain: Callable[[], str] = field(default=str, repr=False, compare=False)

    @cached_property
    def explanation(self) -> str:
        """For a wrong number of readings: the likeliest cause, the unwanted tree, or what the readings differ in."""
        return self._explain()


def run_tests(grammar: Grammar, *suites: str | os.PathLike[str], database: Address | None = None) -> Iterator[Outcome]:
    """The outcomes of the suites or, without any, of the grammar's own tests. All files are read first."""
    return _outcomes(grammar, _read(grammar, suites), Examiner(grammar, database))


def _outcomes(grammar: Grammar, suites: Sequence[_Suite], examiner: Examiner) -> Iterator[Outcome]:
    with closing(examiner):
        yield from (_run(grammar, test, locate(test.place), examiner) for tests, locate in suites for test in tests)


def results(grammar: Grammar, *suites: str | os.PathLike[str]) -> Iterator[tuple[Test, Result]]:
    return (
        (test, grammar.parse(test.text, start=test.category))
        for test in tests_of(grammar, *suites)
        if test.frame is None
    )


def tests_of(grammar: Grammar, *suites: str | os.PathLike[str]) -> list[Test]:
    return [test for tests, _ in _read(grammar, suites) for test in tests]


def _read(grammar: Grammar, suites: Sequence[str | os.PathLike[str]]) -> list[_Suite]:
    compiled = grammar._compiled
    return [_read_suite(grammar, Path(suite)) for suite in suites] or [(compiled.tables.tests, compiled.location)]


def _read_suite(grammar: Grammar, path: Path) -> _Suite:
    from gramkit.compiler.grammar import compile_suite
    from gramkit.language.reader import read_suite

    tables, limits = grammar._compiled.tables, grammar._compiled.limits
    source = read_source(path, limits)
    with limits.guarding_the_stack():
        tests = compile_suite(read_suite(source, limits, grammar.frames, not grammar._wants_slots(None)), tables)
    return tests, lambda place: source.location(place.start, place.end)


def _run(grammar: Grammar, test: Test, location: Location, examiner: Examiner) -> Outcome:
    try:
        if test.turn:
            fault = examiner.fault(test)
            return Outcome(test.text, location, not fault, fault)
        if test.frame is not None:
            fault = wrong_frames(grammar, test)
            return Outcome(test.text, location, not fault, fault, partial(_explain, grammar, test) if fault else str)
        result = grammar.parse(test.text, start=test.category)
        fault = _wrong_count(test, result) or _wrong_meaning(test, result, grammar)
    except LimitError as error:
        return Outcome(test.text, location, False, f"{error.diagnostics[0].message}; {error.diagnostics[0].hint}")
    if fault:
        message = "; ".join([fault, *(unknown_word(grammar, word) for word in result.unknown)])
        needs_explaining = _wrong_count(test, result) and not result.unknown
        return Outcome(
            test.text, location, False, message, partial(_explain, grammar, test) if needs_explaining else str
        )
    doubt = f"{listing(map(repr, result.unknown), 'and')} not in the lexicon" if result.unknown else ""
    return Outcome(test.text, location, True, doubt and f"passes only for want of a word: {doubt}")


def _explain(grammar: Grammar, test: Test) -> str:
    is_frame = test.frame is not None
    explanation = why(grammar, test.text, **{"frame" if is_frame else "start": test.category or None})
    if explanation.result is not None and not explanation.result:
        return f"nearest: {explanation.causes[0].message}"
    if explanation.result and (test.count == "0" or not explanation.causes):
        return f"it parses as {next(iter(explanation.result)).tree}"
    return "\n".join(cause.message for cause in explanation.causes)


def _wrong_count(test: Test, result: Result) -> str:
    if test.count is None:
        return "" if result else "expected a reading, found none"
    if write_count(result.count) == test.count:
        return ""
    return f"expected {count_readings(test.count)}, found {count_readings(write_count(result.count))}"


def _wrong_meaning(test: Test, result: Result, grammar: Grammar) -> str:
    macros = grammar._engine.decorator.macros
    term = test.meaning and fill(test.meaning, lambda hole: macros[hole.name])
    if term is None or not result:
        return ""
    wanted = Meaning(term, grammar._compiled.limits)
    found: dict[Meaning | None, None] = {}
    for reading in islice(result, _MOST_READINGS_SEARCHED):
        if reading.meaning == wanted or _is_written_as(reading.meaning, term):
            return ""
        found[reading.meaning] = None
    searched = f" among the best {_MOST_READINGS_SEARCHED:,}" if result.count > _MOST_READINGS_SEARCHED else ""
    shown = (
        f"\n  found     {(meaning and meaning.output) or meaning or 'no meaning'}"
        for meaning in islice(found, _MOST_MEANINGS_SHOWN)
    )
    return f"no reading{searched} has this meaning\n  expected  {wanted}{''.join(shown)}"


def is_tested_as_text(meaning: Meaning) -> bool:
    """No term can say an HLDS, or a value such as `sg | pl`. A bare `_` would look like a wildcard."""
    names = (part.name for part in subterms(meaning._term) if isinstance(part, Constant))
    return meaning.root is not None or any(name == "_" or not is_term_name(name) for name in names)


def _is_written_as(meaning: Meaning | None, term: Term) -> bool:
    if not (meaning and isinstance(term, Datum)):
        return False
    return is_tested_as_text(meaning) and term.value in (str(meaning), meaning.output)
