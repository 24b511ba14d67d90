"""Finds the grammar's words that a misspelt or misheard one may have been."""

from collections.abc import Iterable, Iterator

from gramkit.diagnostics import edit_distance

_SHORTEST_FOR_TWO_EDITS = 5
_LONGEST = 40


class Neighbours:
    """Two words are few edits apart only if deleting that many letters from each can make them equal."""

    def __init__(self, words: Iterable[str]) -> None:
        self._by_remainder: dict[str, list[str]] = {}
        for word in words:
            for remainder in _remainders(word, 2):
                self._by_remainder.setdefault(remainder, []).append(word)

    def near(self, word: str, most: int) -> Iterator[tuple[str, int]]:
        """Each with its distance. A short word gets one edit, and a single letter none."""
        most = min(most, 2 if len(word) >= _SHORTEST_FOR_TWO_EDITS else len(word) > 1)
        for other in sorted({other for each in _remainders(word, most) for other in self._by_remainder.get(each, ())}):
            if 0 < (distance := edit_distance(word, other)) <= most:
                yield other, distance


def _remainders(word: str, deletions: int) -> set[str]:
    found = {word}
    for _ in range(deletions if len(word) <= _LONGEST else 0):
        found |= {each[:at] + each[at + 1 :] for each in found for at in range(len(each))}
    return found
