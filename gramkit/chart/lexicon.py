"""Looks words up: listed forms, words that stand in rules, and patterns."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from msgspec.structs import replace

from gramkit.chart.automaton import Automaton
from gramkit.chart.corrections import Neighbours
from gramkit.chart.forest import Token
from gramkit.chart.labels import Analysis, Label
from gramkit.tables.patterns import compile_pattern
from gramkit.tables.spelling import word_key
from gramkit.tables.tables import WordPattern

if TYPE_CHECKING:
    import regex

_MOST_CORRECTED = 10_000


class Lexicon:
    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._tables = tables = automaton.tables
        self._listed: dict[str, tuple[tuple[Analysis, ...], int]] = {}
        self._corrected = lru_cache(_MOST_CORRECTED)(self._find_corrected)
        self._patterns = [
            (pattern, compile_pattern(pattern.regex, tables.case_sensitive)) for pattern in tables.patterns
        ]

    def key(self, word: str) -> str:
        return word_key(word, self._tables.case_sensitive)

    def knows(self, word: str) -> bool:
        """Whether this is a word of the grammar. A pattern for unknown words does not make it one."""
        key = self.key(word)
        return (
            key in self._tables.lexicon
            or key in self._tables.rule_words
            or any(self._matches(word, unknown_only=False))
        )

    def token(self, word: str, score: float = 0.0) -> Token:
        analyses, begins = self._entries(self.key(word))
        if self._tables.corrections and (corrected := self._corrected(self.key(word), self.knows(word))):
            token = self._as_typed(word, analyses, begins, score)
            return Token(word, token.analyses + corrected, token.begins | self._begins(corrected), score)
        return self._as_typed(word, analyses, begins, score)

    def _as_typed(self, word: str, analyses: tuple[Analysis, ...], begins: int, score: float) -> Token:
        if self._patterns:
            matched = self._by_pattern(word, unknown_only=False)
            matched = matched if analyses or matched else self._by_pattern(word, unknown_only=True)
            analyses, begins = analyses + matched, begins | self._begins(matched)
        return Token(word, analyses, begins, score)

    def spellings(self) -> Iterator[str]:
        yield from (spelling for _, spelling in self._tables.rule_words.values())
        for entries in self._tables.lexicon.values():
            yield from {entry.spelling for entry in entries}

    @cached_property
    def words_by_label(self) -> dict[Label, list[str]]:
        words: dict[Label, list[str]] = {}
        for symbol, spelling in self._tables.rule_words.values():
            words[self._automaton.label(symbol)] = [spelling]
        for entries in self._tables.lexicon.values():
            for entry in entries:
                for analysis in self._automaton.end(entry.ending):
                    words.setdefault(analysis.label, []).append(entry.spelling)
        return words

    def _entries(self, key: str) -> tuple[tuple[Analysis, ...], int]:
        if key in self._listed:
            return self._listed[key]
        entries = self._tables.lexicon.get(key, ())
        analyses = tuple(analysis for entry in entries for analysis in self._automaton.end(entry.ending))
        if key in self._tables.rule_words:
            analyses += (Analysis(self._automaton.label(self._tables.rule_words[key][0]), None, 0.0),)
        return self._listed.setdefault(key, (analyses, self._begins(analyses))) if analyses else ((), 0)

    def _find_corrected(self, key: str, is_known: bool) -> tuple[Analysis, ...]:
        """A word of the grammar may be one edit from the word that was meant, and any other two."""
        return tuple(
            replace(analysis, score=analysis.score + correction.score * distance, correction=(correction.name, other))
            for correction in self._tables.corrections
            if correction.of_known_words == is_known
            for other, distance in self._neighbours.near(key, 1 if is_known else 2)
            for analysis in self._entries(other)[0]
            if not correction.categories or analysis.label.symbol in correction.categories
        )

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(dict.fromkeys([*self._tables.lexicon, *self._tables.rule_words]))

    def _begins(self, analyses: tuple[Analysis, ...]) -> int:
        begins = 0
        for analysis in analyses:
            begins |= self._tables.masks[self._tables.begins_masks[analysis.label.symbol]]
        return begins

    def _by_pattern(self, word: str, unknown_only: bool) -> tuple[Analysis, ...]:
        return tuple(
            replace(analysis, values=tuple(match.groupdict().items()))
            for pattern, match in self._matches(word, unknown_only)
            for analysis in self._automaton.end(pattern.ending)
        )

    def _matches(self, word: str, unknown_only: bool) -> Iterator[tuple[WordPattern, "regex.Match[str]"]]:
        limits = self._automaton.limits
        for pattern, compiled in self._patterns:
            if pattern.unknown_only == unknown_only:
                try:
                    match = compiled.fullmatch(word, timeout=limits.pattern_time)
                except TimeoutError:
                    what = f"the pattern /{pattern.regex}/ takes too long on {word[:40]!r}"
                    raise limits.exceeded("pattern_time", what) from None
                if match:
                    yield pattern, match
