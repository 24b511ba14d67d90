"""What an edge of the automaton makes of some words: a regular expression, a number, or a category of the grammar."""

import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from gramkit.chart.columns import FIRST_COLUMN, Column
from gramkit.chart.engine import Engine
from gramkit.chart.parser import Chart
from gramkit.chart.results import Result
from gramkit.diagnostics import Location
from gramkit.meaning.notation import write_term
from gramkit.meaning.reduction import normalise
from gramkit.meaning.terms import Datum
from gramkit.slots.numbers import read_number
from gramkit.tables.code import Place
from gramkit.tables.patterns import compile_pattern
from gramkit.tables.slots import Reader

Value: TypeAlias = str | int | float

_MOST_REMEMBERED = 20_000


class Word(NamedTuple):
    forms: tuple[str, ...]
    """As it was typed, and then with less and less of the punctuation around it."""
    keys: tuple[str, ...]


class Reading(NamedTuple):
    matches: bool
    can_grow: bool
    value: Value | None = None
    groups: tuple[tuple[str, str], ...] = ()


_NOTHING = Reading(False, False)


class Readers:
    def __init__(self, engine: Engine, locate: Callable[[Place], Location]) -> None:
        self._engine = engine
        self._locate = locate
        self.word = lru_cache(_MOST_REMEMBERED)(self._word)
        self.read = lru_cache(_MOST_REMEMBERED)(self._read)
        self._column = lru_cache(_MOST_REMEMBERED // 10)(self._parse)

    def _word(self, typed: str) -> Word:
        start, end = 0, len(typed)
        while (
            start < end
            and _is_punctuation(typed[start])
            and not (typed[start] == "-" and typed[start + 1 :][:1].isdigit())
        ):
            start += 1
        while start < end and _is_punctuation(typed[end - 1]):
            end -= 1
        forms = (typed, typed[start : end + 1], typed[start:end])
        distinct = tuple(dict.fromkeys(filter(None, forms)))
        return Word(distinct, tuple(map(self._engine.lexicon.key, distinct)))

    def _read(self, reader: Reader, words: tuple[str, ...]) -> Reading:
        if reader.kind == "category":
            return self._category(reader.argument, words)
        *before, last = map(self.word, words)
        if reader.kind == "number":
            value, can_grow = read_number(tuple(word.forms[-1] for word in (*before, last)))
            # A comma ends a number: "twenty, one" are two.
            return Reading(value is not None, can_grow and len(last.forms) == 1, value)
        texts = [" ".join([*words[:-1], form]) for form in last.forms]
        texts += [" ".join(word.forms[-1] for word in (*before, last))] * bool(before)
        return self._regex(reader, texts)

    def _regex(self, reader: Reader, texts: list[str]) -> Reading:
        pattern, limits = compile_pattern(reader.argument, self._engine.tables.case_sensitive), self._engine.limits
        try:
            match = next(filter(None, (pattern.fullmatch(text, timeout=limits.pattern_time) for text in texts)), None)
            can_grow = reader.kind == "words" and any(
                pattern.fullmatch(text + " ", partial=True, timeout=limits.pattern_time) for text in texts
            )
        except TimeoutError:
            what = f"the pattern of this rule takes too long on {texts[0][:40]!r}"
            raise limits.exceeded("pattern_time", what, self._locate(reader.place) if reader.place else None) from None
        groups = tuple((name, text) for name, text in match.groupdict().items() if text) if match else ()
        return Reading(match is not None, can_grow, None, groups)

    def _category(self, category: str, words: tuple[str, ...]) -> Reading:
        chart = Chart(self._engine, self._engine.tables.categories.index(category))
        column = self._column(chart.start, words)
        if column is None:
            return _NOTHING
        best = next(iter(Result(self._engine, (), chart.roots(column))), None)
        value = None
        if best and best.tree._term:
            term = normalise(best.tree._term, self._engine.limits)
            value = term.value if isinstance(term, Datum) else write_term(term)
        return Reading(best is not None, bool(column.items), value)

    def _parse(self, start: int, words: tuple[str, ...]) -> Column | None:
        column = self._column(start, words[:-1]) if words[1:] else FIRST_COLUMN
        tokens = list(map(self._engine.lexicon.token, self._engine.tokenize(words[-1])))
        if column is None or not tokens or not all(token.analyses for token in tokens):
            return None
        for token in tokens:
            column = Chart(self._engine, start).read(column, token)
        return column


def _is_punctuation(char: str) -> bool:
    return unicodedata.category(char).startswith("P")
