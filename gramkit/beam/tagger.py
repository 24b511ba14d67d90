"""Gives an unknown word a category: from a list, or else that of most words with its ending."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from gramkit.beam.rules import Rules
from gramkit.chart.engine import Engine
from gramkit.chart.forest import Token
from gramkit.chart.labels import Analysis
from gramkit.tables.tables import NOWHERE, Production

_SHORTEST_ENDING, _LONGEST_ENDING = 3, 7
_LEAST_WORDS = 2
_LEAST_STEM = 2


class Tagger:
    def __init__(self, engine: Engine, rules: Rules) -> None:
        self._engine = engine
        self._rules = rules

    def tag(self, token: Token, tags: Mapping[str, int]) -> Token:
        key, tables = self._engine.lexicon.key(token.text), self._engine.tables
        symbol = (
            tags[key]
            if key in tags
            else next((self._by_ending[each] for each in _endings(key) if each in self._by_ending), None)
        )
        if symbol is None:
            return token
        return Token(token.text, (self.stand_in(symbol, "tagged"),), tables.masks[tables.begins_masks[symbol]])

    def stand_in(self, symbol: int, name: str) -> Analysis:
        """A word of which only the category is known. It is as likely as the category's rarest."""
        label, score = self._engine.automaton.label(symbol), self._rules.rarest_word.get(symbol, 0.0)
        is_category = symbol < len(self._engine.tables.categories)
        return Analysis(label, Production(symbol, 0, score, None, name, NOWHERE) if is_category else None, score)

    @cached_property
    def _by_ending(self) -> dict[str, int]:
        tables = self._engine.tables
        counts = Counter(
            (ending, mother)
            for key, entries in tables.lexicon.items()
            for mother in sorted({tables.productions[entry.ending.production].mother for entry in entries})
            for ending in _endings(key)
        )
        return {ending: mother for (ending, mother), count in reversed(counts.most_common()) if count >= _LEAST_WORDS}


def _endings(word: str) -> list[str]:
    """The longest first."""
    return [word[-length:] for length in range(min(_LONGEST_ENDING, len(word) - _LEAST_STEM), _SHORTEST_ENDING - 1, -1)]
