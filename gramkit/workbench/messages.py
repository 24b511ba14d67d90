"""Sentences about a parse that the commands, the REPL and the test runner share."""

from gramkit.api.grammar import Grammar
from gramkit.chart.results import Result
from gramkit.diagnostics import listing

_MOST_UNKNOWN_WORDS = 10


def count_readings(count: str) -> str:
    return {"0": "no reading", "1": "1 reading", "infinite": "infinitely many readings"}.get(count, f"{count} readings")


def unknown_word(grammar: Grammar, word: str) -> str:
    similar = grammar.similar_words(word)
    return f"unknown word {word!r}" + (f": did you mean {listing(map(repr, similar))}?" if similar else "")


def unknown_words(grammar: Grammar, result: Result) -> list[str]:
    lines = [unknown_word(grammar, word) for word in result.unknown[:_MOST_UNKNOWN_WORDS]]
    more = len(result.unknown) - len(lines)
    return [*lines, f"and {more} more unknown words"] if more else lines
