"""Words for the open classes that a grammar gives only as patterns."""

from functools import cache
from random import Random

from gramkit.chart.engine import Engine
from gramkit.tables.regexes import analyse, example
from gramkit.tables.tables import WordPattern

_TRIES = 10
_analyse = cache(analyse)


def word_for(pattern: WordPattern, engine: Engine, random: Random) -> str | None:
    """One that is read back as one token, by this very pattern."""
    regex, production = _analyse(pattern.regex), engine.tables.productions[pattern.ending.production]
    for _ in range(_TRIES if regex else 0):
        assert regex is not None
        word = example(regex, random)
        if engine.tokenize(word) == [word] and any(
            each.production is production for each in engine.lexicon.token(word).analyses
        ):
            return word
    return None
