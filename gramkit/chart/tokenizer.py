"""Cuts text into the words of a grammar."""

import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from gramkit.chart.lexicon import Lexicon

_JOINERS = "-'’"
# A word of the grammar, such as a web address, may hold this many runs of letters and marks of punctuation.
_MOST_PARTS = 24


def split_words(text: str, lexicon: Lexicon) -> Iterator[str]:
    """A piece between spaces is one token if the grammar knows it. Otherwise its punctuation is split off."""
    for piece in text.split():
        if piece.isalnum() or lexicon.knows(piece):
            yield piece
        else:
            yield from _split_piece(piece, lexicon)


def _split_piece(piece: str, lexicon: Lexicon) -> Iterator[str]:
    inner = [at for at, pair in enumerate(pairwise(piece), 1) if any(map(_is_punctuation, pair))]
    cuts = [0, *inner, len(piece)]
    part, last = 0, len(cuts) - 1
    while part < last:
        longest_first = range(min(last, part + _MOST_PARTS), part, -1)
        end = next((end for end in longest_first if lexicon.knows(piece[cuts[part] : cuts[end]])), None)
        if end is None:
            end = part + 1
            if _is_punctuation(piece[cuts[part]]):
                part = end
                continue
            # An unknown "E-Mail" or "don't" is reported whole.
            while end + 1 < last and piece[cuts[end]] in _JOINERS and not _is_punctuation(piece[cuts[end + 1]]):
                end += 2
        yield piece[cuts[part] : cuts[end]]
        part = end


def _is_punctuation(char: str) -> bool:
    return unicodedata.category(char).startswith("P")
