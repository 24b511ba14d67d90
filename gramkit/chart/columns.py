"""The chart, one position at a time.

A `Column` is what ends at a position. It never changes once built, so revoking a word drops a column, and forks share
them. An `Origin` is a column opened for the words that follow it. A new column is built from arcs, each an origin and
a word: one arc for a sentence, several for a node of a lattice.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from gramkit.chart.automaton import Automaton
from gramkit.chart.empties import Stock
from gramkit.chart.forest import Constituent, Item, Node, Token
from gramkit.chart.labels import Analysis, Label, State

ANYTHING = -1
"""The mask of all symbols."""


class Agenda(Protocol):
    """Chooses what is built on, and in what order. It may change a constituent's ways first, or add one of its own."""

    def next(self, new: list[Constituent[Any]]) -> Constituent[Any] | None:
        """Takes over the new constituents. None ends the column."""

    def allows(self, node: Node) -> bool:
        """Whether an item may go on without words."""

    @property
    def kept(self) -> list[Constituent[Any]] | None:
        """The column's constituents, if those are not all that were found."""


_ItemKey: TypeAlias = tuple[State, "Origin"]
_Move: TypeAlias = tuple[int, _ItemKey, Item["Origin"] | Item[None]]


@dataclass(frozen=True, slots=True)
class Column:
    position: int
    items: Sequence[Item["Origin"]]
    """The rules that still want a daughter."""
    constituents: Sequence[Constituent["Origin"]]
    size: int
    """The ways built up to here."""


FIRST_COLUMN = Column(0, (), (), 0)


class Origin:
    """What can start at a position, given the symbols that the next word `begins`."""

    __slots__ = ("_automaton", "moves", "position", "predicted", "size", "stock", "waiting")

    def __init__(self, automaton: Automaton, bare: Stock, column: Column, begins: int, predicted: int = 0) -> None:
        self._automaton = automaton
        self.position = column.position
        self.size = column.size
        self.moves: dict[Label, list[_Move]] = {}
        self.waiting: dict[int, list[Item[Origin]]] = {}
        waiting = self.waiting
        for item in column.items:
            state = item.state
            if bits := state.wanted & begins:
                symbols = state.awaited.get(bits)
                for symbol in automaton.awaited(state, bits) if symbols is None else symbols:
                    if symbol in waiting:
                        waiting[symbol].append(item)
                    else:
                        waiting[symbol] = [item]
        tables = automaton.tables
        for symbol in waiting:
            if symbol < len(tables.categories):
                predicted |= tables.masks[tables.left_corner_masks[symbol]]
        self.predicted = predicted
        self.stock = self._live_stock(bare) if tables.uses_shelf else bare

    @property
    def can_go_on(self) -> bool:
        return bool(self.predicted or self.waiting)

    def find_moves(self, label: Label) -> list[_Move]:
        """The items that a daughter from here leads to: what can follow each, its key, and the item before."""
        predicted, advance = self.predicted, self._automaton.advance
        moves: list[_Move] = []
        for start, state in self.stock.empties.starts(label):
            if state.mothers & predicted:
                moves.append((state.ahead, (state, self), start))
        for item in self.waiting.get(label.symbol, ()):
            successors = item.state.successors.get(label)
            for state in advance(item.state, label) if successors is None else successors:
                if state.mothers & item.origin.predicted:
                    moves.append((state.ahead, (state, item.origin), item))
        self.moves[label] = moves
        return moves

    def close(self) -> None:
        """Once no word can follow, this frees at once whatever is in no reading, and spares the cycle collector."""
        self.moves.clear()
        self.waiting.clear()

    def _live_stock(self, bare: Stock) -> Stock:
        stock = bare.union({item.origin.stock.after(item.state) for items in self.waiting.values() for item in items})
        for _ in range(self._automaton.tables.silent_moves):
            shelving = [state for state in stock.empties.items if state.shelf and state.mothers & self.predicted]
            stock = stock.union([stock, *map(stock.after, shelving)])
        return stock


def build_column(
    automaton: Automaton,
    arcs: Sequence[tuple[Origin, Token]],
    ahead: int = ANYTHING,
    steering: Agenda | None = None,
) -> Column:
    """If the next word is known, `ahead` holds the symbols that it begins, and what cannot precede it is not built."""
    return _ColumnBuilder(automaton, ahead).build(arcs, steering)


class _ColumnBuilder:
    __slots__ = ("agenda", "ahead", "automaton", "constituents", "items", "open_items", "skipping")

    def __init__(self, automaton: Automaton, ahead: int) -> None:
        self.automaton = automaton
        self.ahead = ahead
        self.items: dict[_ItemKey, Item[Origin]] = {}
        self.open_items: list[Item[Origin]] = []
        self.constituents: dict[tuple[Label, Origin], Constituent[Origin]] = {}
        # Last in, first out, so that a feature which grows without end meets its limit at once.
        self.agenda: list[Constituent[Origin]] = []
        self.skipping: list[Item[Origin]] = []

    def build(self, arcs: Sequence[tuple[Origin, Token]], steering: Agenda | None) -> Column:
        for origin, token in arcs:
            for analysis in token.analyses:
                label = analysis.label
                if (analysis.production is None or label.bit & origin.predicted) and label.ahead & self.ahead:
                    self._pack(token, analysis, origin)
        size = max(origin.size for origin, _ in arcs)
        limits, items, agenda, ahead = self.automaton.limits, self.items, self.agenda, self.ahead
        while True:
            if size > limits.chart:
                raise limits.exceeded("chart", "the sentence has too many analyses to keep")
            if self.skipping:
                waiting = self.skipping.pop()
                size += self._skip_empties(waiting) if not steering or steering.allows(waiting) else 0
                continue
            daughter = steering.next(agenda) if steering else agenda.pop() if agenda else None
            if daughter is None:
                break
            moves = daughter.origin.moves.get(daughter.label)
            if moves is None:
                moves = daughter.origin.find_moves(daughter.label)
            size += len(moves)
            for follows, key, previous in moves:
                if follows & ahead:
                    item = items.get(key)
                    if item is None:
                        self._reach(key, (previous, daughter))
                    else:
                        item.ways.append((previous, daughter))
        position = max(origin.position for origin, _ in arcs) + 1
        kept = steering.kept if steering else None
        return Column(position, self.open_items, list(self.constituents.values()) if kept is None else kept, size)

    def _reach(
        self, key: _ItemKey, way: tuple[Item[Origin] | Item[None], Constituent[Origin] | Constituent[None]]
    ) -> None:
        state, origin = key
        if state.taken and origin.stock.after(state) is None:
            return
        item = self.items[key] = Item(state, origin, [way])
        if state.wants:
            self.open_items.append(item)
            if state.wants_empty:
                self.skipping.append(item)
        for analysis in self.automaton.analyses(state) if state.analyses is None else state.analyses:
            label = analysis.label
            if label.ahead & self.ahead and label.bit & origin.predicted:
                self._pack(item, analysis, origin)

    def _skip_empties(self, item: Item[Origin]) -> int:
        stock = item.origin.stock.after(item.state)
        skips = stock.empties.skips(item.state) if stock else []
        for empty, state in skips:
            if state.mothers & item.origin.predicted and state.ahead & self.ahead:
                key = state, item.origin
                if key in self.items:
                    self.items[key].ways.append((item, empty))
                else:
                    self._reach(key, (item, empty))
        return len(skips)

    def _pack(self, source: Item[Origin] | Token, analysis: Analysis, origin: Origin) -> None:
        key = analysis.label, origin
        constituent = self.constituents.get(key)
        if constituent is None:
            self.constituents[key] = constituent = Constituent(analysis.label, origin, [(source, analysis)])
            self.agenda.append(constituent)
        else:
            constituent.ways.append((source, analysis))
