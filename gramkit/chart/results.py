"""The outcome of a parse, and the words that may continue one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import count as ranks
from typing import Self

from gramkit.chart.engine import Engine
from gramkit.chart.forest import Either, Node, Token, any_of, count
from gramkit.chart.ranking import Ranking
from gramkit.chart.trees import TreeBuilder
from gramkit.display import Displayed
from gramkit.readings import Reading


class Result(Displayed):
    """The readings of a sentence. Iterating builds them one at a time, best first. It is true if there are any."""

    is_cut_short = False
    """Whether a limit on constituents stopped the parser."""

    def __init__(self, engine: Engine, tokens: Sequence[Token], roots: Sequence[Node], work: int = 0) -> None:
        self.work = work
        """How many constituents were built."""
        self.words = tuple(token.text for token in tokens)
        self.unknown = list(dict.fromkeys(token.text for token in tokens if not token.analyses))
        self._engine = engine
        self._forest = any_of(roots)

    @cached_property
    def count(self) -> int | float:
        """The exact number of readings, or `math.inf`."""
        return count(self._forest) if self else 0

    def __bool__(self) -> bool:
        return bool(self._forest.ways)

    def __iter__(self) -> Iterator[Reading]:
        if not self:
            return
        ranking = Ranking(self._forest)
        for rank in ranks():
            if not ranking.exists(self._forest, rank):
                return
            root, _ = ranking.parts(self._forest, rank)
            builder = TreeBuilder(self._engine.decorator, ranking)
            tree = builder.complete(*root)
            yield Reading(tree, ranking.score(self._forest, rank), None, builder.operations())

    def _narrowed(self, forest: Either) -> "Result":
        """The same sentence with some of its readings."""
        narrowed = copy(self)
        narrowed._forest = forest
        vars(narrowed).pop("count", None)
        return narrowed

    def __repr__(self) -> str:
        return f"<Result of {' '.join(self.words)!r}: {write_count(self.count)}>"


def write_count(count: int | float) -> str:
    """The digits of a count, or "infinite"."""
    if isinstance(count, float):
        return "infinite"
    if count.bit_length() < 10_000:
        return str(count)
    from decimal import Decimal  # str() refuses an integer of more than 4,300 digits

    return str(Decimal(count))


class Expected(frozenset[str]):
    """Words as the grammar spells them. `in` also accepts another case, and a word that a pattern would match."""

    patterns: tuple[str, ...]
    """The regular expressions whose words can come next."""
    _accepts: Callable[[str], bool]

    def __new__(cls, words: Iterable[str], patterns: Iterable[str], accepts: Callable[[str], bool]) -> Self:
        expected = super().__new__(cls, words)
        expected.patterns, expected._accepts = tuple(patterns), accepts
        return expected

    def __contains__(self, word: object) -> bool:
        return super().__contains__(word) or (isinstance(word, str) and self._accepts(word))

    def __reduce__(self) -> tuple[object, ...]:
        return frozenset, (tuple(self),)
