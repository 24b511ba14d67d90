"""Draws sentences from the top down, and lets the parser's own automaton judge each rule.

Checks cannot be foreseen, so a rule draws its daughters and then swaps one at a time until they pass. A phrase that is
swapped out waits in a pool for another rule, which makes most later tries free. A moved daughter is drawn where it
comes down, since that is where it has to fit.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import exp
from random import Random
from typing import NamedTuple, TypeAlias

from gramkit.chart.engine import Engine
from gramkit.chart.labels import Label
from gramkit.tables.bodies import Arc, Body
from gramkit.tables.tables import ROOT, Ending, WordPattern
from gramkit.workbench.generating.plans import Option, Plans
from gramkit.workbench.generating.words import word_for

_SWAPS = 24
_FRESH_SWAPS = 1
_PATIENCE = 6
"""How much harder it tries with the rule that it was asked to use."""
_POOL = 24
_SPARE_HEIGHT = 14
_SPARE_HEIGHT_IN_REPAIR = 4
_WORK_FOR_ONE_TRY = 3_000
_CHANCE_TO_DO_IT_HERE = 0.8

_Duty: TypeAlias = Arc | Option
"""Something that a phrase has to contain: the trace of a moved daughter, or the use of a rule."""


class _Order(NamedTuple):
    symbol: int
    demands: int
    duties: tuple[_Duty, ...]
    height: float
    reach: int = 0
    """How many levels further down a rule that is a duty may be."""


class _Phrase(NamedTuple):
    label: Label
    words: tuple[str, ...]
    fillers: tuple[tuple[Arc, "_Phrase"], ...] = ()


class Sampler:
    def __init__(self, engine: Engine, plans: Plans, random: Random, longest: int) -> None:
        self._engine = engine
        self._automaton = engine.automaton
        self._tables = engine.tables
        self._plans = plans
        self._random = random
        self._longest = longest
        self._spellings = dict(self._tables.rule_words.values())
        self._menus: dict[object, tuple[list[Option], list[float]]] = {}
        self._pools: dict[object, list[_Phrase]] = {}
        self._work = 0
        self._words_before = 0

    def try_once(self, start: int, through: Option | None) -> tuple[str, ...] | None:
        self._work, self._words_before = _WORK_FOR_ONE_TRY, 0
        order = _Order(start, 0, (), self._plans.heights[start] + _SPARE_HEIGHT)
        if through:
            reach = self._plans.distances(through.bodies[0].production.mother).get(start, 0) + self._random.randrange(4)
            order = _Order(start, 0, (through,), order.height + reach, reach)
        phrase = self._fresh(order)
        return phrase.words if phrase and self._engine.is_sentence(phrase.label, start) else None

    def _fresh(self, order: _Order) -> _Phrase | None:
        self._work = -1 if self._words_before > self._longest else self._work - 1
        symbol, duties = order.symbol, order.duties
        if symbol in self._spellings:
            return _Phrase(self._automaton.label(symbol), (self._spellings[symbol],))
        options, weights = self._menu(order)
        here = not options or self._random.random() < _CHANCE_TO_DO_IT_HERE
        if self._work < 0 or order.height < 1:
            return None
        for duty in duties if here else ():
            if isinstance(duty, Option) and duty.bodies[0].production.mother == symbol:
                return self._apply(
                    duty, order._replace(duties=tuple(each for each in duties if each is not duty)), _PATIENCE
                )
            if isinstance(duty, Arc) and duty.symbol == symbol and len(duties) == 1:
                return self._trace(duty, order)
        if not options:
            return None
        (option,) = self._random.choices(options, cum_weights=weights)
        return self._apply(option, order, _PATIENCE // 2 if _asks_for_a_rule(order) else 1)

    def _menu(self, order: _Order) -> tuple[list[Option], list[float]]:
        key = (
            order.symbol,
            order.demands,
            tuple(map(id, order.duties)),
            min(order.height, _SPARE_HEIGHT * 2),
            order.reach,
        )
        if key not in self._menus:
            options = [
                option
                for option in self._plans.options(order.symbol)
                if option.weight and option.height <= order.height and not option.contradicts & order.demands
                if all(self._hosts(option.bodies[0], option.bodies[0].arcs, duty, order.reach) for duty in order.duties)
            ]
            self._menus[key] = options, list(accumulate(option.weight for option in options))
        return self._menus[key]

    def _hosts(self, body: Body, path: Sequence[Arc], duty: _Duty, reach: int) -> list[int]:
        """The daughters that can take a duty over."""
        if isinstance(duty, Option):
            distances = self._plans.distances(duty.bodies[0].production.mother)
            return [at for at, arc in enumerate(path) if distances.get(arc.symbol, reach) < reach]
        below = [] if self._plans.is_boundary(body) else self._plans.below_without_boundary
        free = ((at, arc) for at, arc in enumerate(path) if arc.symbol < len(below) and not self._is_moved(arc))
        return [at for at, arc in free if below[arc.symbol] >> duty.symbol & 1]

    def _is_moved(self, arc: Arc) -> bool:
        return self._tables.nodes[arc.target].moved

    def _trace(self, move: Arc, order: _Order) -> _Phrase | None:
        step = self._tables.steps[move.step]
        height = max(order.height, self._plans.heights[move.symbol] + 2)
        filler = self._fresh(_Order(move.symbol, step.demands | order.demands, (), height))
        label = filler and self._automaton.trace_of(step, filler.label)
        return _Phrase(label, (), ((move, filler),)) if filler and label else None

    def _apply(self, option: Option, order: _Order, patience: int = 1) -> _Phrase | None:
        body = option.bodies[0]
        if body.word is not None:
            word = word_for(body.word, self._engine, self._random) if isinstance(body.word, WordPattern) else body.word
            analyses = self._automaton.end(Ending(body.number, body.endings[ROOT]))
            return (
                _Phrase(self._random.choice(analyses).label, (word,))
                if word and analyses and not order.duties
                else None
            )
        path = self._walk(body, order.height)
        orders = None if path is None else self._orders(body, path, order)
        if path is None or orders is None:
            return None
        daughters: dict[int, _Phrase] = {}
        before = self._words_before
        for at, each in orders.items():
            if at and body.production.origin == "application":
                asked = self._plans.asked_by(daughters[0].label, path)
                each = orders[at] = each._replace(demands=each.demands | asked)
            if (daughter := self._fresh(each) or self._swap(each, None, ())) is None:
                break
            daughters[at] = daughter
            self._words_before += len(daughter.words)
        self._words_before = before
        return self._repair(option, path, orders, daughters, patience) if len(daughters) == len(orders) else None

    def _walk(self, body: Body, height: float) -> list[Arc] | None:
        node, path = ROOT, list[Arc]()
        while len(path) <= self._longest + len(body.arcs):
            onward = [arc for arc in body.arcs if arc.source == node and self._plans.heights[arc.symbol] < height]
            arc = self._random.choice([*onward, *[None] * (node in body.endings or not onward)])
            if arc is None:
                return path if node in body.endings else None
            node = arc.target
            path.append(arc)
        return None

    def _orders(self, body: Body, path: list[Arc], order: _Order) -> dict[int, _Order] | None:
        """One for each daughter that is not moved, or that has a duty of its own."""
        duties: list[list[_Duty]] = [[] for _ in path]
        moves = [(at + 1, arc) for at, arc in enumerate(path) if self._is_moved(arc)]
        for first, duty in [*((0, duty) for duty in order.duties), *moves]:
            host = body._replace(endings={}) if first else body  # a boundary does not stop its own movement
            hosts = [at for at in self._hosts(host, path, duty, order.reach) if at >= first]
            if not hosts:
                return None
            duties[self._random.choice(hosts)].append(duty)
        return {
            at: _Order(
                arc.symbol,
                self._plans.demands(body, arc, order.demands),
                tuple(duties[at]),
                order.height - 1,
                max(0, order.reach - 1),
            )
            for at, arc in enumerate(path)
            if not self._is_moved(arc) or duties[at]
        }

    def _repair(
        self, option: Option, path: list[Arc], orders: dict[int, _Order], daughters: dict[int, _Phrase], patience: int
    ) -> _Phrase | None:
        fresh_left, idle, tried = _FRESH_SWAPS * patience**2, 0, list(daughters.values())
        for _ in range(_SWAPS * patience):
            outcome = self._judge(option, path, daughters)
            if not isinstance(outcome, int):
                return outcome
            swappable = [at for at in orders if orders[at].symbol not in self._spellings]
            if not swappable or self._work < 0 or idle > 2 * len(swappable) * patience:
                break
            # A phrase that has the rule asked for is too hard to come by to be swapped lightly.
            suspects = [at for at in swappable if at <= outcome] or swappable
            (at,) = self._random.choices(suspects, [1 if _asks_for_a_rule(orders[at]) else 10 for at in suspects])
            other = self._swap(orders[at], daughters[at], tried)
            if other is None and (fresh_left or self._plans.heights[orders[at].symbol] == 1):
                fresh_left -= self._plans.heights[orders[at].symbol] > 1
                other = self._fresh(self._modest(orders[at]))
                if other:
                    self._keep(orders[at], daughters[at])
            idle = idle + 1 if other is None or any(other.label is each.label for each in tried) else 0
            if other:
                daughters[at] = other
                tried.append(other)
        for at, daughter in daughters.items():
            self._keep(orders[at], daughter)
        return None

    def _modest(self, order: _Order) -> _Order:
        """A deep replacement needs repairs of its own, and their cost would multiply with each level."""
        enough = self._plans.heights[order.symbol] + _SPARE_HEIGHT_IN_REPAIR
        return order if _asks_for_a_rule(order) or order.height <= enough else order._replace(height=enough)

    def _judge(self, option: Option, path: list[Arc], daughters: dict[int, _Phrase]) -> _Phrase | int:
        """The mother, or the last daughter that can be to blame."""
        fillers = [pair for daughter in daughters.values() for pair in daughter.fillers]
        states, words = [self._automaton.root], list[str]()
        for at, arc in enumerate(path):
            daughter = daughters.get(at)
            if self._is_moved(arc):
                own = next(pair for pair in fillers if pair[0] == arc)
                fillers.remove(own)
                daughter = daughter or own[1]
            assert daughter is not None
            words += daughter.words
            onward = (after for state in states for after in self._automaton.advance(state, daughter.label))
            states = [state for state in onward if state.threads[0][0] in option.nodes]
            if not states:
                return at
        ends = (each for state in states for each in self._automaton.analyses(state))
        analyses = [each for each in ends if any(each.production is body.production for body in option.bodies)]
        if not analyses or len(words) > self._longest:
            return len(path)
        (analysis,) = self._random.choices(analyses, [exp(max(each.score, -500)) for each in analyses])
        return _Phrase(analysis.label, tuple(words), tuple(fillers))

    def _swap(self, order: _Order, old: _Phrase | None, tried: Sequence[_Phrase]) -> _Phrase | None:
        pool, seen = self._pool(order), {each.label for each in tried}
        fitting = [
            at for at, each in enumerate(pool) if not each.label.contradicts & order.demands and each.label not in seen
        ]
        if not fitting:
            return None
        new = pool.pop(self._random.choice(fitting))
        if old:
            self._keep(order, old)
        return new

    def _keep(self, order: _Order, phrase: _Phrase) -> None:
        if self._plans.heights[order.symbol] > 1:  # a word costs nothing to draw again
            pool = self._pool(order)
            pool[:] = [*(each for each in pool if each.label is not phrase.label), phrase][-_POOL:]

    def _pool(self, order: _Order) -> list[_Phrase]:
        return self._pools.setdefault((order.symbol, *map(id, order.duties)), [])


def _asks_for_a_rule(order: _Order) -> bool:
    return any(isinstance(duty, Option) for duty in order.duties)
