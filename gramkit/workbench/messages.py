"""Sentences about a parse that the commands, the REPL and the test runner share."""

from gramkit.api.grammar import Grammar
from gramkit.chart.results import Result
from gramkit.diagnostics import listing
from gramkit.workbench.derivations import Derivation, derive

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


def why_no_reading(grammar: Grammar, result: Result, start: str | None) -> list[str]:
    if result or result.unknown:
        return unknown_words(grammar, result)
    return [_where_it_stopped(derive(grammar, " ".join(result.words), start=start))]


def _where_it_stopped(derivation: Derivation) -> str:
    read, expected = derivation.words_read, listing(map(repr, derivation.expected), most=8)
    if read == len(derivation.words):
        return "the sentence is not finished" + (f": it could go on with {expected}" if expected else "")
    stop = f"word {read + 1}, {derivation.words[read]!r}, cannot {'come here' if read else 'begin a sentence'}"
    return stop + (f": expected {expected}" if expected else ": nothing can")
