"""Parsing word by word, and a whole sentence at once."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from gramkit.chart.columns import ANYTHING, FIRST_COLUMN, Column, Origin, build_column
from gramkit.chart.engine import Engine
from gramkit.chart.forest import Node, Token, any_of
from gramkit.chart.labels import Analysis, Label
from gramkit.chart.pruning import Pruner
from gramkit.chart.ranking import Ranking
from gramkit.chart.results import Expected, Result
from gramkit.chart.spines import SpineSearch
from gramkit.chart.trees import TreeBuilder
from gramkit.collector import collector_paused
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.readings import Tree
from gramkit.tables.tables import END


class Chart:
    """The steps of a parse from one start category. It holds no position, so parsers and their forks can share it."""

    def __init__(self, engine: Engine, start: int, top_down: bool = True) -> None:
        self.engine = engine
        self.start = start
        self._top_down = top_down
        # The tables know what can end a sentence only for the grammar's own start category.
        self.at_end = END if start == engine.tables.start else ANYTHING

    def open(self, column: Column, begins: int = ANYTHING) -> Origin:
        tables, predicted = self.engine.tables, 0
        if not self._top_down:
            predicted = ANYTHING
        elif column.position == 0:
            predicted = tables.masks[tables.left_corner_masks[self.start]]
        return Origin(self.engine.automaton, self.engine.bare_stock, column, begins, predicted)

    def read(self, column: Column, token: Token) -> Column:
        return build_column(self.engine.automaton, [(self.open(column, token.begins), token)])

    def roots(self, column: Column) -> list[Node]:
        """The constituents that are readings of everything up to this column."""
        if column.position == 0:
            empties = self.engine.bare_stock.empties.constituents.values()
            return [each for each in empties if self.engine.is_sentence(each.label, self.start)]
        whole = (each for each in column.constituents if each.origin.position == 0)
        return [each for each in whole if self.engine.is_sentence(each.label, self.start)]

    def parse(self, text: str) -> Result:
        """Faster than word by word, because it can look one word ahead."""
        tokens = [self.engine.lexicon.token(word) for word in self.engine.tokenize(text)]
        if not all(token.analyses for token in tokens):
            return Result(self.engine, tokens, ())
        with collector_paused():
            columns = self.columns(tokens)
            return Result(self.engine, tokens, self.roots(columns[-1]), sum(len(each.constituents) for each in columns))

    def read_all(self, tokens: Sequence[Token], beam: Pruner | None = None) -> list[Node]:
        return self.roots(self.columns(tokens, beam)[-1])

    def columns(self, tokens: Sequence[Token], beam: Pruner | None = None) -> list[Column]:
        aheads = [token.begins for token in tokens[1:]] + [self.at_end]
        columns, origins = [FIRST_COLUMN], []
        for token, ahead in zip(tokens, aheads, strict=False):
            origins.append(self.open(columns[-1], token.begins))
            columns.append(build_column(self.engine.automaton, [(origins[-1], token)], ahead, beam))
        for origin in origins:
            origin.close()
        return columns


class _Added(NamedTuple):
    tokens: Sequence[Token]
    column: Column
    work: int = 0


class Parser:
    """After any sequence of adds and revokes, it is in the state of a fresh run on the words that remain."""

    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        self._engine = chart.engine
        self._added = [_Added((), FIRST_COLUMN)]

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(token.text for token in self._tokens())

    def add(self, word: str) -> None:
        """Read a word. It is cut into tokens like any text, so it may carry punctuation. An error changes nothing."""
        column, work = self._column, self._added[-1].work
        tokens = [self._engine.lexicon.token(text) for text in self._engine.tokenize(word, column.position)]
        with collector_paused():
            for token in tokens:
                column = self._chart.read(column, token)
                work += len(column.constituents)
        self._added.append(_Added(tokens, column, work))

    def revoke(self) -> None:
        """Undo the last `add`."""
        if len(self._added) == 1:
            raise UsageError(Diagnostic("nothing-to-revoke", "there is no word to revoke"))
        self._added.pop()

    def finish(self) -> Result:
        """The readings of the words so far. The parser can go on afterwards."""
        return Result(self._engine, self._tokens(), self._chart.roots(self._column), self._added[-1].work)

    def expected(self) -> Expected:
        """The words that can come next. None that leads to a reading is missing; a later check may reject one."""
        engine, chart = self._engine, self._chart
        origin, search = chart.open(self._column), SpineSearch(engine, chart.start)
        first_words = {symbol for state in origin.stock.empties.items for symbol, _ in state.wants}
        is_plain = len(engine.tables.steps) == 1 and not engine.tables.uses_shelf

        @cache
        def fits(label: Label) -> bool:
            if label.symbol < len(engine.tables.categories):
                if is_plain or not label.bit & origin.predicted:
                    return bool(label.bit & origin.predicted)
            elif label.symbol not in origin.waiting and label.symbol not in first_words:
                return False
            column = build_column(engine.automaton, [(origin, Token("", (Analysis(label, None, 0.0),), 0))])
            return bool(chart.roots(column)) or search.find(column.items) is not None

        def any_fits(analyses: Sequence[Analysis]) -> bool:
            return any(fits(analysis.label) for analysis in analyses)

        words = (word for label, words in engine.lexicon.words_by_label.items() if fits(label) for word in words)
        patterns = (each.regex for each in engine.tables.patterns if any_fits(engine.automaton.end(each.ending)))
        return Expected(words, patterns, lambda word: any_fits(engine.lexicon.token(word).analyses))

    def analysis(self) -> Tree | None:
        """One tree over the words so far, perhaps unfinished. None before the first word, or if nothing can follow."""
        if reading := next(iter(self.finish()), None):
            return reading.tree
        spine = SpineSearch(self._engine, self._chart.start).find(self._column.items)
        if spine is None:
            return None
        ranking = Ranking(any_of([rule.item for rule in spine]))
        return TreeBuilder(self._engine.decorator, ranking).unfinished(spine)

    def _parse(self, text: str) -> Result:
        return self._chart.parse(text)

    @property
    def _column(self) -> Column:
        return self._added[-1].column

    def _tokens(self) -> list[Token]:
        return [token for added in self._added for token in added.tokens]
