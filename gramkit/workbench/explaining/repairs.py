"""Changes of one word that make a sentence parse. All are tried at once, as a graph of words."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, Literal, NamedTuple

from gramkit.chart.forest import Node, Token, any_of
from gramkit.chart.graphs import Contexts, parse_graph
from gramkit.diagnostics import edit_distance
from gramkit.tables.tables import Production
from gramkit.workbench.explaining.case import Case, quote

_MOST_FORMS = 7
_MOST_OTHER_WORDS = 4
_LONGEST_FOR_ALL_MOVES = 12


class Edit(NamedTuple):
    kind: Literal["form", "replace", "insert", "remove", "move"]
    """`form` replaces a word by another form of it."""
    at: int
    word: str = ""
    to: int = 0
    """The word that a moved one comes to stand before."""

    def applied(self, words: Iterable[str]) -> str:
        slots = [[word] for word in (*words, "")]
        if self.kind == "move":
            slots[self.to].insert(0, slots[self.at].pop())
        else:
            slots[self.at] = [self.word, *slots[self.at] * (self.kind == "insert")]
        return " ".join(word for slot in slots for word in slot if word)

    def advice(self, words: list[str]) -> str:
        if self.kind in ("form", "replace"):
            return f"{quote([self.word])} in place of {quote([words[self.at]])} would parse"
        return f"{quote(self.applied(words).split())} would parse"


def other_forms(case: Case, at: int) -> Iterator[Edit]:
    """The words of the same paradigm, or with the same meaning."""
    found = (
        word for own, other, word in _sisters(case, at) if other.place == own.place or other.meaning == own.meaning
    )
    return (Edit("form", at, word) for word in _closest(case, case.words[at], found, _MOST_FORMS))


def other_words(case: Case, at: int) -> Iterator[Edit]:
    """A few words of the same category that differ from this one and from each other."""
    found = {other.structure: word for own, other, word in _sisters(case, at) if other.meaning != own.meaning}
    return (Edit("replace", at, word) for word in _closest(case, case.words[at], found.values(), _MOST_OTHER_WORDS))


def _sisters(case: Case, at: int) -> Iterator[tuple[Production, Production, str]]:
    for own in filter(None, (analysis.production for analysis in case.tokens[at].analyses)):
        for body in case.anatomy.of_category[own.mother]:
            if isinstance(body.word, str):
                yield own, body.production, body.word


def _closest(case: Case, typed: str, words: Iterable[str], most: int) -> list[str]:
    keys = {case.engine.lexicon.key(word): word for word in words}
    typed = case.engine.lexicon.key(typed)
    alike = sorted(keys.keys() - {typed}, key=lambda key: (len(set(key) ^ set(typed)), key))[: 3 * most]
    return [keys[key] for key in sorted(alike, key=lambda key: edit_distance(key, typed))[:most]]


def words_of(case: Case, symbol: int) -> list[str]:
    """A few that differ in their features."""
    if symbol >= len(case.tables.categories):
        return [word for number, word in case.tables.rule_words.values() if number == symbol]
    listed = (body for body in case.anatomy.of_category[symbol] if isinstance(body.word, str))
    distinct = {body.production.structure: str(body.word) for body in reversed(list(listed))}
    return list(islice(dict.fromkeys(reversed(distinct.values())), _MOST_FORMS))


def rearrangements(case: Case) -> Iterator[Edit]:
    last = len(case.words)
    reach = last if last <= _LONGEST_FOR_ALL_MOVES else 1
    for at in range(last):
        yield from [Edit("remove", at)] * (last > 1)
        # To move a word one to the left is to move its neighbour one to the right.
        yield from (Edit("move", at, to=to) for to in range(max(0, at - reach), at - 1))
        yield from (Edit("move", at, to=to) for to in range(at + 2, min(last, at + reach + 1) + 1))


def working(case: Case, edits: Collection[Edit]) -> dict[Edit, float]:
    """The edits that give a reading, each with its best score."""
    graph = _Graph(case)
    for edit in edits:
        graph.add(edit)
    final = parse_graph(case.chart, graph.in_order()).get((len(case.words), "after"))
    root = any_of(case.chart.roots(final) if final else [])

    def identity(node: Node, left: Any, right: Any) -> Edit | None:
        return graph.edits.get(left) if isinstance(left, Token) else None

    return {edit: score for edit, (score, _) in Contexts(root).best_ways(identity).items()} if root.ways else {}


class _Graph:
    """A point is a number of words passed and a track: before the edit, after it, or while one word is displaced."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._arcs: dict[tuple[int, str], dict[tuple[Hashable, Token], None]] = {(0, ""): {}}
        self.edits: dict[Token, Edit] = {}
        for track in ("", "after"):
            self._copy(track, 0, len(case.words))

    def add(self, edit: Edit) -> None:
        tokens, at, to = self._case.tokens, edit.at, edit.to
        if edit.kind == "remove":
            kept = at + 1 if at + 1 < len(tokens) else at - 1
            self._edit(edit, (min(at, kept), ""), tokens[kept], (max(at, kept) + 1, "after"))
        elif edit.kind == "move" and to > at:
            track = f"#{at} held"
            self._arc((at, ""), tokens[at + 1], (at + 2, track))
            self._copy(track, at + 2, to)
            self._edit(edit, (to, track), tokens[at], (to, "after"))
        elif edit.kind == "move":
            track = f"#{at} early"
            self._edit(edit, (to, ""), tokens[at], (to, track))
            self._copy(track, to, at - 1)
            self._arc((at - 1, track), tokens[at - 1], (at + 1, "after"))
        else:
            token = self._case.engine.lexicon.token(edit.word)
            self._edit(edit, (at, ""), token, (at + (edit.kind != "insert"), "after"))

    def in_order(self) -> dict[Hashable, list[tuple[Hashable, Token]]]:
        return {point: list(self._arcs[point]) for point in sorted(self._arcs)}

    def _copy(self, track: str, start: int, end: int) -> None:
        for at in range(start, end):
            self._arc((at, track), self._case.tokens[at], (at + 1, track))

    def _edit(self, edit: Edit, source: tuple[int, str], token: Token, target: tuple[int, str]) -> None:
        self.edits[own := replace(token)] = edit
        self._arc(source, own, target)

    def _arc(self, source: tuple[int, str], token: Token, target: tuple[int, str]) -> None:
        self._arcs.setdefault(target, {})[source, token] = None
