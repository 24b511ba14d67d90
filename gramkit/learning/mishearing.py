"""Makes the lattice that a recogniser might have made of a sentence."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import cache
from math import exp, log
from random import Random

from gramkit.lattice import Lattice, Link

_RIVALS = 3
_LONGEST_STRAY_WORD = 3
_MOST_COMPARED = 2_000
_LEAD, _NOISE = 4.0, 1.6
"""How far the right word scores above one that is nothing like it, and how much each score varies."""


class Recogniser:
    """It knows the words that it has been given, and takes them for one another as far as they are spelt alike."""

    def __init__(self, words: Iterable[str], random: Random) -> None:
        known = sorted(set(words))
        self._random = random
        self._words = random.sample(known, min(len(known), _MOST_COMPARED))
        self._short = [word for word in self._words if len(word) <= _LONGEST_STRAY_WORD] or self._words
        self._likeness = cache(self._find_likeness)

    def hear(self, words: Sequence[str]) -> Lattice:
        links: list[Link] = []
        for at, word in enumerate(words):
            rivals = self._rivals(word)
            scores = [self._random.gauss(-_LEAD * distance, _NOISE) for distance in rivals.values()]
            total = log(sum(map(exp, scores)))
            for heard, score in zip(rivals, scores, strict=True):
                middle = at + 0.5 if heard[1:] else at + 1
                links.append(Link(at, middle, heard[0] if heard else None, score - total))
                links += (Link(middle, at + 1, second) for second in heard[1:])
        return Lattice(links, times={half / 2: half / 2 for half in range(2 * len(words) + 1)})

    def _rivals(self, word: str) -> dict[tuple[str, ...], float]:
        """The word, others in its place, none, and a stray one beside it; each with its distance from 0 to 1."""
        likeness, stray = self._likeness(word), self._random.choice(self._short)
        others = self._random.choices(self._words, [each**4 + 1e-4 for each in likeness.values()], k=_RIVALS)
        swapped = {(other,): 1.3 - likeness[other] for other in others}
        lost, gained = {(): 0.4 + len(word) / 6}, {self._random.choice([(word, stray), (stray, word)]): 0.9}
        return swapped | lost | gained | {(word,): 0.0}

    def _find_likeness(self, word: str) -> dict[str, float]:
        return {other: SequenceMatcher(None, word, other).ratio() * (other != word) for other in self._words}
