"""Everything that takes no words: empty constituents, traces, and rules that have read only those.

None of it depends on the position, only on what may be on the shelf there. So it is built once for each such stock.
"""

from collections.abc import Iterable
from functools import cache, cached_property

from gramkit.chart.automaton import Automaton
from gramkit.chart.forest import NOTHING, Constituent, Item
from gramkit.chart.labels import Analysis, Fillers, Label, State
from gramkit.chart.shelf import in_order, lies_within, take


class Stock:
    """The shelves that are possible at a position."""

    def __init__(self, automaton: Automaton, shelves: frozenset[Fillers], known: dict[frozenset[Fillers], "Stock"]):
        self._automaton = automaton
        self._shelves = shelves
        self._known = known
        self._after: dict[State, Stock | None] = {}

    @staticmethod
    def bare(automaton: Automaton) -> "Stock":
        """The stock with nothing on the shelf, from which all others follow."""
        return Stock(automaton, frozenset(), {})._intern([()])

    @cached_property
    def empties(self) -> "Empties":
        return Empties(self._automaton, self._shelves)

    def after(self, state: State) -> "Stock | None":
        """The stock for the next daughter of a rule that began with this one. None if the rule took too much."""
        if state not in self._after:
            outcomes = (take(shelf, state.taken) for shelf in self._shelves)
            rests = [() if state.node.boundary else each[0] for each in outcomes if each and not each[1]]
            self._after[state] = self._intern(in_order(state.shelf + rest) for rest in rests) if rests else None
        return self._after[state]

    def union(self, stocks: Iterable["Stock | None"]) -> "Stock":
        """The shelves of all the others, or this stock if there are none."""
        shelves = [shelf for stock in stocks if stock for shelf in stock._shelves]
        return self._intern(shelves) if shelves else self

    def _intern(self, shelves: Iterable[Fillers]) -> "Stock":
        key = frozenset(shelves)
        return self._known.get(key) or self._known.setdefault(key, Stock(self._automaton, key, self._known))


class Empties:
    def __init__(self, automaton: Automaton, shelves: frozenset[Fillers]) -> None:
        self._automaton = automaton
        self._shelves = shelves
        self._silent: set[Label] = set()
        """Fillers that are themselves empty, and so can be shelved right here."""
        self._starts: dict[Label, list[tuple[Item[None], State]]] = {}
        self._skips: dict[State, list[tuple[Constituent[None], State]]] = {}
        while True:
            self._close()
            silent = {filler for item in self.items.values() for filler in item.state.shelf}
            if silent <= self._silent:
                break
            self._silent |= silent

    def starts(self, label: Label) -> list[tuple[Item[None], State]]:
        """The rules whose first words can be this daughter's."""
        starts = self._starts.get(label)
        if starts is None:
            advance = self._automaton.advance
            items = self._waiting.get(label.symbol, ())
            starts = [(item, state) for item in items for state in advance(item.state, label)]
            self._starts[label] = starts
        return starts

    def skips(self, state: State) -> list[tuple[Constituent[None], State]]:
        """The empty daughters that a rule can take next."""
        skips = self._skips.get(state)
        if skips is None:
            empties = (empty for symbol, _ in state.wants for empty in self._ready.get(symbol, ()))
            skips = [(empty, after) for empty in empties for after in self._over(state, empty)]
            self._skips[state] = skips
        return skips

    def _over(self, state: State, empty: Constituent[None]) -> list[State]:
        # A moved daughter is read where it stands, so it cannot consist of traces alone.
        successors = self._automaton.advance(state, empty.label)
        return [after for after in successors if not (after.node.moved and empty.label.taken)]

    def _close(self) -> None:
        automaton = self._automaton
        self.items = {automaton.root: Item(automaton.root, None, [])}
        self.constituents: dict[Label, Constituent[None]] = {}
        self._agenda: list[Item[None] | Constituent[None]] = [self.items[automaton.root]]
        self._size = 0
        self._can_supply = cache(self._is_supplied)  # anew in each round, since the answers depend on `_silent`
        fillers = self._silent.union(*self._shelves)
        for filler in sorted(fillers, key=lambda label: repr((label.symbol, label.features, label.shared))):
            trace = automaton.label(filler.symbol, filler.features, filler.shared, (filler,))
            self._found(trace).ways.append((NOTHING, Analysis(trace, None, 0.0)))
        waiting: dict[int, list[Item[None]]] = {}
        ready: dict[int, list[Constituent[None]]] = {}
        self._waiting, self._ready = waiting, ready
        while self._agenda:
            node = self._agenda.pop()
            if isinstance(node, Constituent):
                ready.setdefault(node.label.symbol, []).append(node)
                for item in waiting.get(node.label.symbol, ()):
                    self._combine(item, node)
                continue
            for analysis in automaton.analyses(node.state):
                self._found(analysis.label).ways.append((node, analysis))
            for symbol, _ in node.state.wants:
                waiting.setdefault(symbol, []).append(node)
                for empty in ready.get(symbol, ()):
                    self._combine(node, empty)

    def _found(self, label: Label) -> Constituent[None]:
        if label not in self.constituents:
            self.constituents[label] = Constituent(label, None, [])
            self._agenda.append(self.constituents[label])
        return self.constituents[label]

    def _combine(self, item: Item[None], empty: Constituent[None]) -> None:
        self._size += 1
        if self._size > self._automaton.limits.chart:
            raise self._automaton.limits.exceeded("chart", "there are too many ways to build something from no words")
        for state in self._over(item.state, empty):
            if state not in self.items:
                if not self._can_supply(state.taken):
                    continue
                self.items[state] = Item(state, None, [])
                self._agenda.append(self.items[state])
            self.items[state].ways.append((item, empty))

    def _is_supplied(self, taken: Fillers) -> bool:
        """This only has to keep the closure finite: whoever uses an empty checks it against the real shelf."""
        spoken = self._spoken(taken)
        return not taken or any(
            lies_within(spoken, self._spoken(shelf))
            and len(taken) - len(spoken) <= len(shelf) + self._automaton.tables.silent_moves
            for shelf in self._shelves
        )

    def _spoken(self, fillers: Fillers) -> Fillers:
        return tuple(filler for filler in fillers if filler not in self._silent)
