"""A lattice as the chart reads it: numbered points, with one token on each arc."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from gramkit.chart.columns import ANYTHING
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.lattice import Link
from gramkit.speech.features import Heard
from gramkit.speech.scoring import Scorer


class Arc(NamedTuple):
    source: int
    token: Heard


class Points(list[Sequence[Arc]]):
    """The arcs into each point. A word of several tokens has points of its own."""

    def __init__(self, scorer: Scorer) -> None:
        super().__init__([()])
        self._scorer = scorer
        self.numbers: dict[Hashable, int] = {}
        self._leads: dict[int, tuple[Link, ...]] = {0: ()}
        """For the points that silence alone leads to, the best such way. A word from there can be the first."""

    def add(self, links: Iterable[Link]) -> None:
        """The first link that is ever added leaves the start."""
        links = list(links)
        known = self.numbers or {link.source: 0 for link in links[:1]}
        targets = {link.target for link in links}
        if len(targets) != 1 or not targets.isdisjoint(known) or any(link.source not in known for link in links):
            raise UsageError(Diagnostic("bad-lattice", "expected all the links into one new node, from earlier nodes"))
        by_word: dict[str | None, list[Link]] = {}
        for link in links:
            by_word.setdefault(link.word, []).append(link)
        arcs = [arc for word, alike in by_word.items() for arc in self._arcs(word, alike, known)]
        early = [(*lead, link) for link in links if (lead := self._leads.get(known[link.source])) is not None]
        firsts = [(way, self._scorer.heard(way[-1].word, way)) for way in early]
        self.append(arcs + [self._last_arc(0, tokens) for way, tokens in firsts if way[1:] and tokens[0].text])
        self.numbers = known
        self.numbers[targets.pop()] = len(self) - 1
        if silences := [(tokens[0].score, way) for way, tokens in firsts if not tokens[0].text]:
            self._leads[len(self) - 1] = max(silences, key=lambda each: each[0])[1]

    def remove_last(self) -> None:
        self._leads.pop(self.numbers.popitem()[1], None)
        del self[next(reversed(self.numbers.values())) + 1 :]
        if len(self) == 1:
            self.numbers.clear()

    def best_text(self) -> str:
        """By the recogniser's scores alone."""
        best: list[tuple[float, Arc | None]] = [(0.0, None)]
        for arcs in self[1:]:
            options = ((best[arc.source][0] + sum(link.score for link in arc.token.links), arc) for arc in arcs)
            best.append(max(options, key=lambda option: option[0]))
        words, arc = [], best[-1][1]
        while arc:
            words.append(arc.token.text)
            arc = best[arc.source][1]
        return " ".join(filter(None, reversed(words)))

    def _arcs(self, word: str | None, links: Sequence[Link], numbers: Mapping[Hashable, int]) -> Iterator[Arc]:
        """Links with one word first meet in silence, so that the word is read once, and all built on it is shared."""
        heard, later = self._scorer.heard, [link for link in links if numbers[link.source]]
        if later[1:] and (tokens := heard(word, ()))[0].text:
            self.append([Arc(numbers[link.source], heard(None, (link,))[0]) for link in later])
            yield self._last_arc(len(self) - 1, tokens)
            links = [link for link in links if not numbers[link.source]]
        yield from (self._last_arc(numbers[link.source], heard(word, (link,))) for link in links)

    def _last_arc(self, source: int, tokens: Sequence[Heard]) -> Arc:
        for token in tokens[:-1]:
            self.append([Arc(source, token)])
            source = len(self) - 1
        return Arc(source, tokens[-1])


class Outlook:
    """What lies beyond each point. While the lattice grows, that may be anything."""

    def begins(self, point: int) -> int:
        return ANYTHING

    def ahead(self, point: int) -> int:
        return ANYTHING

    def rest(self, point: int, beyond: int) -> float | None:
        """The best score from a point to the end, by an arc that leads past another. None if there is no such arc."""
        return 0.0 if point == beyond else None


class KnownOutlook(Outlook):
    def __init__(self, points: Points, scorer: Scorer, at_end: int) -> None:
        self._begins = [0] * len(points)
        self._at_end = [0] * (len(points) - 1) + [at_end]
        self._rests: list[list[tuple[int, float]]] = [[] for _ in points]
        """For each point its arcs' targets, falling, each with the best score by that arc or a longer one."""
        self._rests[-1].append((len(points), 0.0))
        likeliest: dict[str, float] = {"": 0.0}
        for target in reversed(range(len(points))):
            for source, token in points[target] if self._rests[target] else ():
                if token.text not in likeliest:
                    likeliest[token.text] = max((scorer[each] for each in token.analyses), default=-inf)
                rest, rests = self._rests[target][-1][1] + token.score + likeliest[token.text], self._rests[source]
                if rest > (rests[-1][1] if rests else -inf):
                    rests.append((target, rest))
                self._begins[source] |= token.begins if token.text else self._begins[target]
                self._at_end[source] |= 0 if token.text else self._at_end[target]

    def begins(self, point: int) -> int:
        return self._begins[point]

    def ahead(self, point: int) -> int:
        return self._begins[point] | self._at_end[point]

    def rest(self, point: int, beyond: int) -> float | None:
        return next((rest for target, rest in reversed(self._rests[point]) if target > beyond), None)
