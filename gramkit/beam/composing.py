"""Builds a derivation's RMRS in step with its actions, and resolves it as it grows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gramkit.beam.derivations import Close, Derivation, Leaf, Open, Words
from gramkit.beam.rules import Want
from gramkit.chart.labels import Analysis
from gramkit.rmrs.catalogue import Catalogue
from gramkit.rmrs.facts import MOTHER, Fact, same_hook
from gramkit.rmrs.structure import Rmrs
from gramkit.rmrs.templates import Template
from gramkit.world.reference import Reference


class _Rule(NamedTuple):
    number: int
    start: int
    want: Want
    below: "_Rule | None"
    template: Template | None = None
    """None until left factoring has settled it."""
    daughters: tuple[tuple[str, int], ...] = ()
    """Until then all of them, and afterwards only the first and those that fill a slot."""


class Composed(NamedTuple):
    reference: Reference | None
    new_facts: Sequence[Fact] = ()
    before: "Composed | None" = None
    stack: _Rule | None = None
    constituents: int = 0
    shelf: tuple[tuple[int, int], ...] = ()
    """The symbol and the number of each moved constituent that has not come down."""
    words: int = 0

    def rmrs(self, words: Sequence[str]) -> Rmrs:
        return Rmrs((fact for step in self._history() for fact in step.new_facts), self._slots(), words)

    def _history(self) -> Iterator["Composed"]:
        step: Composed | None = self
        while step:
            yield step
            step = step.before

    def _slots(self) -> Iterator[tuple[int, str]]:
        rule = self.stack
        while rule:
            filled = dict(rule.daughters)
            yield from (
                (rule.number, name) for name in (rule.template.slots if rule.template else ()) if name not in filled
            )
            rule = rule.below


class Composer:
    def __init__(self, catalogue: Catalogue, categories: Sequence[str], reference: Reference | None) -> None:
        self.catalogue = catalogue
        self.categories = categories
        self._nothing = Composed(reference)

    def composed(self, derivation: Derivation, words: Words) -> Composed:
        """Derivations that share a beginning share the work on it."""
        missing, step = [], derivation
        while step.composed is None and step.before:
            missing.append(step)
            step = step.before
        composed: Composed = step.composed or self._nothing
        for step in reversed(missing):
            composed = step.composed = _Increment(self, composed, words).after(step)
        return composed


class _Increment:
    def __init__(self, composer: Composer, before: Composed, words: Words) -> None:
        self._composer = composer
        self._before = before
        self._words = words
        self._stack, self._count, self._shelf, self._read = (
            before.stack,
            before.constituents,
            before.shelf,
            before.words,
        )
        self._facts: list[Fact] = []

    def after(self, derivation: Derivation) -> Composed:
        action, frame = derivation.action, derivation.stack
        if type(action) is Open:
            self._settle(action.want.productions)
            number = self._daughter(action.want)
            self._stack = _Rule(number, self._read, action.want, self._stack)
        elif type(action) is Leaf:
            self._leaf(action)
        elif type(action) is Close:
            self._close(action.analysis)
        else:
            self._read += 1
        if frame and frame.position:
            self._settle(frame.position.productions)
        reference = self._before.reference
        reference = reference.after(self._facts) if reference and self._facts else reference
        return Composed(reference, self._facts, self._before, self._stack, self._count, self._shelf, self._read)

    def _leaf(self, leaf: Leaf) -> None:
        self._read += leaf.text is not None
        symbol = leaf.want.symbol
        if symbol >= len(self._composer.categories):
            return
        number = self._daughter(leaf.want)
        if leaf.analysis.label.taken:
            filler = next(each for each in self._shelf if each[0] == symbol)
            self._shelf = tuple(each for each in self._shelf if each is not filler)
            self._facts += same_hook(filler[1], MOTHER, number)
        elif leaf.text is not None:
            self._facts += self._template(leaf.analysis, leaf.at).own(number, leaf.at)
        self._shelve(leaf.want, number)

    def _close(self, analysis: Analysis) -> None:
        rule = self._stack
        assert rule is not None
        self._apply(rule.template or self._template(analysis, rule.start))
        self._stack = rule.below
        self._shelve(rule.want, rule.number)

    def _shelve(self, want: Want, number: int) -> None:
        self._shelf = ((want.symbol, number), *self._shelf) if want.moved else self._shelf

    def _template(self, analysis: Analysis, start: int) -> Template:
        assert analysis.production is not None
        text = "" if analysis.production.rule else " ".join(self._words.latest(start)[: self._read - start])
        return self._composer.catalogue.template(analysis.production, analysis.values, text)

    def _daughter(self, want: Want) -> int:
        number, rule, name = self._count, self._stack, want.role or self._composer.categories[want.symbol]
        self._count += 1
        if rule:
            if rule.template:
                self._facts += rule.template.for_daughter(rule.number, name, number, not rule.daughters)
            if not (rule.template and rule.daughters and name not in rule.template.slots):
                self._stack = rule._replace(daughters=(*rule.daughters, (name, number)))
        return number

    def _settle(self, productions: frozenset[int]) -> None:
        if self._stack and not self._stack.template and (template := self._composer.catalogue.settled(productions)):
            self._apply(template)

    def _apply(self, template: Template) -> None:
        rule = self._stack
        if rule and not rule.template:
            self._facts += template.own(rule.number, rule.start)
            for at, (name, number) in enumerate(rule.daughters):
                self._facts += template.for_daughter(rule.number, name, number, at == 0)
            self._stack = rule._replace(template=template)
