"""What can be said about a sentence while it is being typed."""

import re
from bisect import bisect_left
from functools import cached_property
from typing import Literal, NamedTuple

from gramkit.api.grammar import Grammar
from gramkit.readings import Tree
from gramkit.slots.frames import Frame
from gramkit.workbench.derivations import Derivation, Step

Status = Literal["known", "unknown", "ruled-out", "unfinished"]


class Glance(NamedTuple):
    pieces: list[tuple[int, int, Status]]
    """Each stretch between spaces."""
    step: Step | None
    """After the last word that can be part of a sentence."""
    phrases: list[Tree]
    """The largest complete constituents up to there."""
    is_sentence: bool
    frame: Frame | None = None


class _Piece(NamedTuple):
    text: str
    status: Status
    analysis: Tree | None


class Typist:
    """Parses again only from the first word that changed."""

    def __init__(self, grammar: Grammar, start: str | None = None) -> None:
        self._parser = grammar.parser(start=start)
        self._engine = self._parser._engine
        self._pieces: list[_Piece] = []

    def glance(self, line: str) -> Glance:
        matches = list(re.finditer(r"\S+", line))
        texts = [match[0] for match in matches]
        is_growing = bool(texts) and not line[-1].isspace() and self._begins_a_longer_word(texts[-1])
        waits = is_growing and not self._engine.lexicon.knows(texts[-1])
        self._follow(texts[: len(texts) - waits])
        statuses: list[Status] = [piece.status for piece in self._pieces]
        if is_growing and (waits or statuses[-1] != "known"):
            statuses[len(texts) - 1 :] = ["unfinished"]
        pieces = [(*match.span(), status) for match, status in zip(matches, statuses, strict=True)]
        tree = next((piece.analysis for piece in reversed(self._pieces) if piece.analysis), None)
        if tree is None:
            return Glance(pieces, None, [], False)
        steps = list(Derivation(self._parser.words, tree).steps())
        return Glance(
            pieces, steps[-1] if steps else None, _complete_parts(tree), not tree.wants and set(statuses) == {"known"}
        )

    def _follow(self, texts: list[str]) -> None:
        while [piece.text for piece in self._pieces] != texts[: len(self._pieces)]:
            self._pieces.pop()
            self._parser.revoke()
        for text in texts[len(self._pieces) :]:
            before = len(self._parser.words)
            self._parser.add(text)
            words = self._parser.words[before:]
            analysis = self._parser.analysis() if all(piece.status == "known" for piece in self._pieces) else None
            if not all(self._engine.lexicon.token(word).analyses for word in words):
                self._pieces.append(_Piece(text, "unknown", None))
            else:
                self._pieces.append(_Piece(text, "known" if analysis or not words else "ruled-out", analysis))

    def _begins_a_longer_word(self, text: str) -> bool:
        key = self._engine.lexicon.key(text)
        at = bisect_left(self._keys, key + "\0")
        return at < len(self._keys) and self._keys[at].startswith(key)

    @cached_property
    def _keys(self) -> list[str]:
        return sorted([*self._engine.tables.lexicon, *self._engine.tables.rule_words])


class SlotTypist:
    """The same for slot rules. A word that no rule has taken is no fault, so it counts as unfinished."""

    def __init__(self, grammar: Grammar, frame: str | None = None) -> None:
        self._chunker = grammar.chunker(frame=frame)
        self._texts: list[str] = []

    def glance(self, line: str) -> Glance:
        matches = list(re.finditer(r"\S+", line))
        texts = [match[0] for match in matches]
        while self._texts != texts[: len(self._texts)]:
            self._texts.pop()
            self._chunker.revoke()
        for text in texts[len(self._texts) :]:
            self._chunker.add(text)
            self._texts.append(text)
        statuses: dict[int, Status] = {
            at: "ruled-out" if chunk.blocked_by else "known"
            for chunk in self._chunker.chunks(at_end=True)
            for at in range(chunk.match_start, chunk.end)
        }
        pieces = [(*match.span(), statuses.get(at, "unfinished")) for at, match in enumerate(matches)]
        return Glance(pieces, None, [], False, next(reversed(self._chunker.finish()), None))


def _complete_parts(tree: Tree) -> list[Tree]:
    parts: list[Tree] = []
    pending = [tree]
    for each in pending:
        inner = [child for child in each.children if isinstance(child, Tree)] if each.wants else [each]
        parts += (child for child in inner if not child.wants and not child.is_trace)
        pending += (child for child in inner if child.wants)
    return parts
