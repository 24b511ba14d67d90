"""Turns phrases into plain rules, with one nonterminal for each list of traces that a phrase has to take down."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import groupby, product
from math import exp
from operator import attrgetter

from gramkit.chart.labels import Fillers, Label
from gramkit.chart.shelf import in_order
from gramkit.formats.export.cfg import Cfg, Nonterminal, Rule, Symbol, unfold
from gramkit.formats.export.names import common_features
from gramkit.formats.export.phrases import Continuation, Phrase
from gramkit.formats.export.variants import Variants
from gramkit.model.helpers import is_helper, owner_of
from gramkit.tables.closure import propagate
from gramkit.tables.code import Place

_LEAST_ROOM = 3


class Unshelving:
    def __init__(self, variants: Variants, phrases: list[Phrase], weighted: bool) -> None:
        self._variants = variants
        self._tables = variants.automaton.tables
        self._sentence = phrases[0]
        self._weighted = weighted
        self._can_take = dict(zip(phrases, self._traces_below(phrases), strict=True))
        self._lexical = sum(variants.bits[label] for label in variants.words)
        self._places = {phrase: phrase.place for phrase in phrases}
        self._features = cache(lambda labels: common_features(variants.among(labels), variants.automaton.domains))
        self._splits = cache(self._find_splits)
        self._nonterminals: dict[object, Nonterminal] = {}
        self._sources: dict[Nonterminal, tuple[Phrase, Fillers] | list[Rule]] = {}
        # A shelf with more items than there are moved daughters holds one of them twice, and so can grow for ever.
        self.room = max(_LEAST_ROOM, sum(node.moved for node in self._tables.nodes))
        self.overflows: dict[Place | None, None] = {}
        """The rules that would have put more than that on the shelf."""

    def rules(self) -> Cfg:
        return unfold(self._nonterminal(self._sentence, ()), self._rules_of, self._variants.automaton.limits.export)

    def _traces_below(self, phrases: list[Phrase]) -> list[int]:
        numbers = {phrase: number for number, phrase in enumerate(phrases)}
        traces = sum(bit for label, bit in self._variants.bits.items() if label.taken)
        open_parts = (
            (part for each in phrase.continuations if not each.is_boundary for part in (each.daughter, each.rest))
            for phrase in phrases
        )
        below = [[numbers[part] for part in parts if isinstance(part, Phrase)] for parts in open_parts]
        return propagate([phrase.labels & traces for phrase in phrases], below)

    def _nonterminal(self, phrase: Phrase, traces: Fillers) -> Nonterminal:
        found = self._nonterminals.get((phrase, traces))
        if found is None:
            names = self._tables.categories
            gaps = tuple(names[trace.symbol] for trace in traces)
            category = names[phrase.symbol]
            part = "rest" if not phrase.labels else "part" if is_helper(category) else ""
            found = Nonterminal(owner_of(category), self._features(phrase.labels), gaps, part)
            self._nonterminals[phrase, traces], self._sources[found] = found, (phrase, traces)
        return found

    def _rules_of(self, mother: Nonterminal) -> Iterator[Rule]:
        source = self._sources[mother]
        if isinstance(source, list):
            yield from source
            return
        phrase, traces = source
        if not traces:
            yield from (Rule((self._words(label),)) for label in self._variants.among(phrase.labels & self._lexical))
            yield from [phrase.ending] if phrase.ending else []
        elif len(traces) == 1 and phrase.labels & self._variants.bits[traces[0]]:
            yield Rule(())
        for continuation in phrase.continuations:
            if not (traces and continuation.is_boundary):
                yield from self._continued(continuation, traces)

    def _continued(self, continuation: Continuation, traces: Fillers) -> Iterator[Rule]:
        daughter, moved, _, rest = continuation
        for_daughter, for_rest = 0 if isinstance(daughter, str) else self._can_take[daughter], self._can_take[rest]
        for taken, taken_mask, left, left_mask in self._splits(traces, moved):
            if taken_mask & ~for_daughter or left_mask & ~for_rest:
                continue
            if len(left) > self.room:
                self.overflows[self._places[rest]] = None
                continue
            first: Symbol = daughter if isinstance(daughter, str) else self._nonterminal(daughter, taken)
            if moved and taken and isinstance(first, Nonterminal):  # it cannot consist of traces alone
                first = self._helper(first, replace(first, part="moved", is_spoken=True), [Rule((first,))])
            yield Rule((first, self._nonterminal(rest, left)), 1.0, self._places[rest])

    def _find_splits(self, traces: Fillers, moved: Label | None) -> list[tuple[Fillers, int, Fillers, int]]:
        """What a daughter takes and what lies on the shelf after it, each with its mask. It takes from the top."""
        piles, splits = [tuple(pile) for _, pile in groupby(traces, attrgetter("symbol"))], []
        for cuts in product(*(range(len(pile) + 1) for pile in piles)):
            taken = tuple(trace for pile, cut in zip(piles, cuts, strict=True) for trace in pile[:cut])
            left = tuple(trace for pile, cut in zip(piles, cuts, strict=True) for trace in pile[cut:])
            left = in_order((moved, *left)) if moved else left
            splits.append((taken, self._mask(taken), left, self._mask(left)))
        return splits

    def _mask(self, traces: Fillers) -> int:
        return sum({self._variants.bits[trace] for trace in traces})

    def _words(self, label: Label) -> Nonterminal:
        if label in self._nonterminals:
            return self._nonterminals[label]
        features = self._features(self._variants.bits[label])
        rules = [
            Rule((word,), exp(production.score) if self._weighted else 1.0, production.place)
            for word, production in self._variants.words[label]
        ]
        return self._helper(
            label, Nonterminal(owner_of(self._tables.categories[label.symbol]), features, part="word"), rules
        )

    def _helper(self, key: object, helper: Nonterminal, rules: list[Rule]) -> Nonterminal:
        helper = self._nonterminals.setdefault(key, helper)
        self._sources[helper] = rules
        return helper
