"""All that the parses of one grammar share."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

from gramkit.chart.automaton import Automaton
from gramkit.chart.decorator import Decorator
from gramkit.chart.empties import Stock
from gramkit.chart.labels import Label
from gramkit.chart.lexicon import Lexicon
from gramkit.chart.outlook import Outlook
from gramkit.chart.tokenizer import split_words
from gramkit.features.unification import unify
from gramkit.limits import Limits
from gramkit.source import clean
from gramkit.tables.tables import Tables

_MOST_ANSWERS_KEPT = 1_000_000


class Engine:
    """Threads can share one: its caches only ever gain entries, and two threads that race compute the same entry."""

    def __init__(self, tables: Tables, limits: Limits, automaton: Automaton | None = None) -> None:
        self.tables = tables
        self.limits = limits
        self.automaton = automaton or Automaton(tables, limits)
        self.bare_stock = Stock.bare(self.automaton)
        self.lexicon = Lexicon(self.automaton)
        self.outlook = Outlook(self.automaton)
        self.twins: dict[object, Engine] = {}
        """Engines with another automaton, for a second pass."""
        self.views: dict[object, Any] = {}
        """What other runtimes have worked out from the automaton."""

    @cached_property
    def decorator(self) -> Decorator:
        return Decorator(self.automaton)

    @cached_property
    def referring(self) -> frozenset[int]:
        """The categories that advisors are asked about."""
        names = self.tables.options["referring"].replace(",", " ").split()
        return frozenset(
            at for at, name in enumerate(self.tables.categories) if name in names or at == self.tables.start
        )

    @cached_property
    def heights(self) -> list[int]:
        """For each symbol, a number that is at least that of any that it can begin with."""
        corners = [self.tables.masks[each].bit_count() for each in self.tables.left_corner_masks]
        return corners + [0] * len(self.tables.rule_words)

    @property
    def is_full(self) -> bool:
        """Its owner should start a new engine. Parses that are under way keep this one."""
        return self.automaton.size > _MOST_ANSWERS_KEPT

    def tokenize(self, text: str, words_before: int = 0) -> list[str]:
        text = clean(text)
        words: Iterator[str] = iter(text.split()) if self.tables.tokens == "spaces" else split_words(text, self.lexicon)
        room = self.limits.words - words_before
        tokens = list(islice(words, room + 1))
        if len(tokens) > room:
            raise self.limits.exceeded("words", "the sentence is too long")
        return tokens

    def is_sentence(self, label: Label, start: int) -> bool:
        """Whether a constituent with this label, over all the words, is a reading."""
        return (
            label.symbol == start
            and not label.taken
            and (
                start != self.tables.start
                or unify(self.tables.start_features, label.features, dict(label.shared)) is not None
            )
        )
