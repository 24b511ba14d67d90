"""Cuts a simplified expansion into the rules of the model.

Only a whole rule has a weight and a meaning. So an inner choice is multiplied out if it has weights, or tags.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from gramkit.formats.speech.expansions import Choice, Definition, Expansion, Reference, Repetition, Series, leaves
from gramkit.formats.speech.simplifying import spine
from gramkit.model.rules import Word
from gramkit.source import Span

_MOST_VARIANTS = 256


class Variant(NamedTuple):
    parts: tuple[Expansion, ...]
    weight: float


def split(
    expansion: Expansion, span: Span, has_tags: Callable[[Expansion], bool], targets: Mapping[Reference, Definition]
) -> Iterator[tuple[Variant, Span]]:
    """The rules, each with the alternative that it comes from. `span` is that of the whole definition."""
    is_choice = isinstance(expansion, Choice)
    for branch, weight in _branches(expansion) if isinstance(expansion, Choice) else [(expansion, 1.0)]:
        for variant in _Splitter(branch, has_tags, targets).variants(branch, weight):
            yield variant, branch.span if is_choice else span


class _Splitter:
    def __init__(
        self, whole: Expansion, has_tags: Callable[[Expansion], bool], targets: Mapping[Reference, Definition]
    ) -> None:
        self._whole = whole
        self._has_tags = has_tags
        self._targets = targets

    def variants(self, expansion: Expansion, weight: float) -> list[Variant]:
        found: list[tuple[list[Expansion], float]] = [([], weight)]
        for part in spine(expansion):
            ways = self._ways(part)
            # One choice alone makes no more rules than it has branches, however many those are.
            if len(ways) > 1 and (len(found) == 1 or len(found) * len(ways) <= _MOST_VARIANTS):
                found = [([*parts, *way.parts], share * way.weight) for parts, share in found for way in ways]
            else:
                for parts, _ in found:
                    parts.append(part)
        return [Variant(tuple(parts), share) for parts, share in found]

    def _ways(self, part: Expansion) -> list[Variant]:
        """What to put in the place of a part, if it has to be multiplied out."""
        if isinstance(part, Repetition) and part.most == 1:
            part = Choice((part.part, Series((), part.span)), (1.0, 1.0), part.span)
        if not isinstance(part, Choice):
            return []
        if not (_has_weights(part) or (self._has_tags(part) and self._are_distinct(part))):
            return []
        largest = max(part.weights) or 1.0  # the sum of the weights themselves may overflow
        total = sum(weight / largest for weight in part.weights) or 1.0
        return [way for branch, weight in _branches(part) for way in self.variants(branch, weight / largest / total)]

    def _are_distinct(self, choice: Choice) -> bool:
        """Whether no tree fits two branches, so that the count of readings stays as it is.

        That is sure if all branches but one need a word or a rule that stands nowhere else.
        """
        unmarked = 0
        for branch in choice.parts:
            own = Counter(map(self._symbol, leaves(branch)))
            needed = filter(None, map(self._symbol, spine(branch)))
            unmarked += not any(own[symbol] == self._occurrences[symbol] for symbol in needed)
        return unmarked < 2

    @cached_property
    def _occurrences(self) -> Counter[object]:
        return Counter(map(self._symbol, leaves(self._whole)))

    def _symbol(self, part: Expansion) -> object:
        """The same for two words or rules that may look the same in a tree, and None for all else."""
        if isinstance(part, Word):
            return part.text.casefold()
        return self._targets.get(part) if isinstance(part, Reference) else None


def _branches(choice: Choice) -> Iterator[tuple[Expansion, float]]:
    return zip(choice.parts, choice.weights, strict=True)


def _has_weights(expansion: Expansion) -> bool:
    match expansion:
        case Choice(parts, weights):
            return len(set(weights)) > 1 or any(map(_has_weights, parts))
        case Series(parts):
            return any(map(_has_weights, parts))
        case Repetition(part, _, 1):
            return _has_weights(part)
    return False
