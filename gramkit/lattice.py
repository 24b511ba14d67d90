"""A recogniser's hypotheses, as a graph of words."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from heapq import heappop, heappush
from math import exp, inf, isfinite, log1p
from typing import NamedTuple

from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.display import Displayed


class Link(NamedTuple):
    source: Hashable
    target: Hashable
    word: str | None
    """None for silence or noise."""
    score: float = 0.0
    """The recogniser's belief, as a natural logarithm on the scale of a language model's."""


class LatticeError(UsageError):
    """A reader turns this into an error with a line."""

    def __init__(self, message: str, link: Link | None = None) -> None:
        super().__init__(Diagnostic("bad-lattice", message))
        self.link = link


class Lattice(Displayed):
    """Links without a cycle, from one node that none enters to one that none leaves."""

    def __init__(self, links: Iterable[Link], *, times: Mapping[Hashable, float] | None = None, name: str = "") -> None:
        self.name = name
        self.links = tuple(links)
        self.times = dict(times or {})
        """In seconds, for the nodes that have one."""
        self.hypotheses: tuple[tuple[str, float], ...] = ()
        """If it was made from a list of them, that list, best first."""
        if broken := next((each for each in self.links if not isfinite(each.score)), None):
            raise LatticeError("this link has a score that is no finite number", broken)
        self.entering = _in_order(self.links, self.times)
        """The links into each node. A node comes after all that lead to it."""

    @staticmethod
    def of_hypotheses(hypotheses: Iterable[str | tuple[str, float]], name: str = "") -> "Lattice":
        """From an n-best list, with a log score for each or for none. Equal beginnings share their links."""
        scored = [(each, 0.0) if isinstance(each, str) else (each[0], each[1]) for each in hypotheses]
        best: dict[tuple[str, ...], float] = {}
        for text, score in sorted(scored, key=lambda each: -each[1]):
            best.setdefault(tuple(text.split()), score)
        links, nodes, promised = [], dict[tuple[int, str], int](), {0: 0.0}
        for words, score in best.items():
            at = 0
            for word in words:
                if (at, word) not in nodes:  # the score comes as early as it is known, for the sake of pruning
                    nodes[at, word] = len(promised)
                    links.append(Link(at, len(promised), word, score - promised[at]))
                    promised[len(promised)] = score
                at = nodes[at, word]
            links.append(Link(at, -1, None, score - promised[at]))
        lattice = Lattice(links, name=name)
        lattice.hypotheses = tuple((" ".join(words), score) for words, score in best.items())
        return lattice

    @property
    def start(self) -> Hashable:
        return next(iter(self.entering))

    @property
    def end(self) -> Hashable:
        return next(reversed(self.entering))

    @property
    def duration(self) -> float:
        return max(self.times.values(), default=0.0) - min(self.times.values(), default=0.0)

    @property
    def text(self) -> str:
        """The words of the best path."""
        return " ".join(link.word for link in self.best_path() or () if link.word)

    def best_path(self, words: Sequence[str] | None = None) -> list[Link] | None:
        """By the recogniser's scores. With `words`, the best that spells them, if any does."""
        wanted = None if words is None else [word.casefold() for word in words]
        best: dict[Hashable, dict[int, tuple[float, Link | None, int]]] = {self.start: {0: (0.0, None, 0)}}
        for link in (link for links in self.entering.values() for link in links):
            reached = best.setdefault(link.target, {})
            for before, (score, _, _) in best[link.source].items():
                after = before + (wanted is not None and link.word is not None)
                fits = wanted is None or link.word is None or wanted[before:after] == [link.word.casefold()]
                if fits and (after not in reached or score + link.score > reached[after][0]):
                    reached[after] = score + link.score, link, before
        path, node, read = [], self.end, len(wanted or ())
        if read not in best[node]:
            return None
        while last := best[node][read][1]:
            path.append(last)
            node, read = last.source, best[node][read][2]
        return path[::-1]

    def probability(self, words: Sequence[str]) -> float:
        """The share of the recogniser's belief that goes to the paths with these words."""
        wanted = [word.casefold() for word in words]
        totals: dict[Hashable, dict[int | None, float]] = {self.start: {0: 0.0}}
        for link in (link for links in self.entering.values() for link in links):
            reached = totals.setdefault(link.target, {})
            for read, score in totals[link.source].items():
                if link.word is not None and read is not None:  # None is for the paths that have gone astray
                    read = read + 1 if wanted[read : read + 1] == [link.word.casefold()] else None
                reached[read] = _log_sum(score + link.score, reached.get(read, -inf))
        at_end = totals[self.end]
        return exp(at_end.get(len(wanted), -inf) - reduce(_log_sum, at_end.values()))

    def __repr__(self) -> str:
        return f"<Lattice {self.name}: {len(self.entering)} nodes, {len(self.links)} links>".replace(" :", ":")


def _in_order(links: Sequence[Link], times: Mapping[Hashable, float]) -> dict[Hashable, list[Link]]:
    """By time, or else by distance from the start, so that nodes which compete stand close together."""
    entering: dict[Hashable, list[Link]] = {node: [] for link in links for node in link[:2]} or {0: []}
    leaving: dict[Hashable, list[Link]] = {node: [] for node in entering}
    for link in links:
        entering[link.target].append(link)
        leaving[link.source].append(link)
    _refuse_loose_ends(entering, leaving, "nothing leads to")
    _refuse_loose_ends(leaving, entering, "nothing follows")
    waiting = {node: len(each) for node, each in entering.items()}
    ready = [(0.0, 0, node) for node, count in waiting.items() if not count]
    ordered, arrivals = {}, 0
    while ready:
        node = heappop(ready)[2]
        ordered[node] = entering[node]
        for link in leaving[node]:
            waiting[link.target] -= 1
            if not waiting[link.target]:
                heappush(ready, (times.get(link.target, 0.0), arrivals := arrivals + 1, link.target))
    if len(ordered) < len(entering):
        *_, link = _back_to_a_cycle({node: each for node, each in entering.items() if node not in ordered})
        raise LatticeError(f"the link from {link.source} to {link.target} is part of a cycle", link)
    return ordered


def _refuse_loose_ends(behind: Mapping[Hashable, list[Link]], ahead: Mapping[Hashable, list[Link]], what: str) -> None:
    """The proper end is the one that most nodes are connected with."""
    ends = [node for node, links in behind.items() if not links]
    if len(ends) > 1:
        loose = min(ends[:2], key=lambda node: _reach(node, ahead))
        raise LatticeError(f"{what} node {loose}", ahead[loose][0])


def _reach(node: Hashable, onward: Mapping[Hashable, list[Link]]) -> int:
    seen, pending = {node}, [node]
    while pending:
        new = {end for link in onward[pending.pop()] for end in link[:2]} - seen
        seen |= new
        pending += new
    return len(seen)


def _back_to_a_cycle(stuck: Mapping[Hashable, list[Link]]) -> Iterator[Link]:
    node, seen = next(iter(stuck)), set()
    while node not in seen:
        seen.add(node)
        link = next(each for each in stuck[node] if each.source in stuck)
        yield link
        node = link.source


def _log_sum(a: float, b: float) -> float:
    return max(a, b) + log1p(exp(-abs(a - b)))
