"""Proves transition rules, by resolution with tabling, so that any recursion ends.

Every argument is a mask of the values still open. An answer is a box: a narrower mask for each argument, such that
every combination in it holds. So all the classes of a pronoun are tried in one proof.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import and_
from typing import TypeAlias

from gramkit.features.domains import Domain
from gramkit.features.values import bits_of
from gramkit.network.data import Argument, CallGoal, Clause, Goal, Link, LinkGoal, Network

Box: TypeAlias = tuple[int, ...]
Call: TypeAlias = tuple[str, Box]
_SOURCE, _TARGET = 0, 1


class Prover:
    def __init__(self, network: Network, domains: Sequence[Domain]) -> None:
        self.transitions = network.transitions
        self._domains = domains
        self._links: dict[tuple[str, int, int], list[Link]] = {}
        self._linked: dict[tuple[str, int], int] = {}
        for link in network.links:
            for end, concept in ((_SOURCE, link.source), (_TARGET, link.target)):
                self._links.setdefault((link.relation, end, concept), []).append(link)
                self._linked[link.relation, end] = self._linked.get((link.relation, end), 0) | 1 << concept
        self._offered: dict[tuple[str, tuple[str, ...], int, int], list[Box]] = {}
        self._answers: dict[Call, frozenset[Box]] = {}
        self._reachable: dict[tuple[str, int, int], int] = {}

    def prove(self, transition: str, arguments: Box) -> frozenset[Box]:
        call = transition, arguments
        if call not in self._answers:
            self._answers.update(self._fixed_point(call))
        return self._answers[call]

    def progress(self, clause: Clause, arguments: Box) -> list[set[Box]]:
        """The values that a clause's variables can have before its first goal, and after each."""
        return self._progress(clause, arguments, lambda call: self.prove(*call))

    def links_from(self, relation: str, concept: int) -> Sequence[Link]:
        return self._links.get((relation, _SOURCE, concept), ())

    def _fixed_point(self, first: Call) -> dict[Call, frozenset[Box]]:
        """Try a call again whenever one that it depends on gains an answer."""
        answers: dict[Call, frozenset[Box]] = {first: frozenset()}
        callers: dict[Call, set[Call]] = {}
        pending = {first: None}

        def known_answers(callee: Call) -> frozenset[Box]:
            if callee in self._answers:
                return self._answers[callee]
            callers.setdefault(callee, set()).add(call)
            if callee not in answers:
                answers[callee] = frozenset()
                pending[callee] = None
            return answers[callee]

        while pending:
            call, _ = pending.popitem()
            name, arguments = call
            clauses = self.transitions[name].clauses
            found = frozenset(box for clause in clauses for box in self._solve(clause, arguments, known_answers))
            if not found <= answers[call]:
                answers[call] |= found
                # Callers wait until the newer calls are done, or each would be tried once for every callee.
                pending = dict.fromkeys(callers.get(call, ())) | pending
        return answers

    def _solve(self, clause: Clause, arguments: Box, answers: Callable[[Call], frozenset[Box]]) -> set[Box]:
        return {state[: len(arguments)] for state in self._progress(clause, arguments, answers)[-1]}

    def _progress(self, clause: Clause, arguments: Box, answers: Callable[[Call], frozenset[Box]]) -> list[set[Box]]:
        progress = [{arguments + tuple(self._domains[domain].everything for domain in clause.own_domains)}]
        for goal in clause.goals:
            narrowed: set[Box] = set()
            for state in progress[-1]:
                wanted = arguments_of(goal, state)
                boxes: Iterable[Box] = (
                    answers((goal.transition, wanted)) if isinstance(goal, CallGoal) else self._follow(goal, wanted)
                )
                narrowed.update(_narrow(state, goal.arguments, box) for box in boxes)
            progress.append({state for state in narrowed if all(state)})
        return progress

    def _follow(self, goal: LinkGoal, wanted: Box) -> Iterator[Box]:
        """Match the links of one goal, starting from the end that has fewer concepts open."""
        near = _SOURCE if wanted[_SOURCE].bit_count() <= wanted[_TARGET].bit_count() else _TARGET
        starts = -1 if goal.repeat == "*" else self._linked.get((goal.relation, near), 0)
        for concept in bits_of(wanted[near] & starts):
            number = concept.bit_length() - 1
            offers: list[Box]
            if goal.repeat:
                far = self._reach(goal.relation, near, number) | (concept if goal.repeat == "*" else 0)
                offers = [(concept, far) if near == _SOURCE else (far, concept)]
            else:
                offers = self._offers(goal, near, number)
            for offered in offers:
                box = tuple(map(and_, wanted, offered))
                if all(box):
                    yield box

    def _offers(self, goal: LinkGoal, near: int, concept: int) -> list[Box]:
        key = goal.relation, goal.attributes, near, concept
        if key not in self._offered:
            self._offered[key] = [offer(link, goal) for link in self._links[goal.relation, near, concept]]
        return self._offered[key]

    def _reach(self, relation: str, near: int, start: int) -> int:
        """The concepts that are one or more steps away."""
        key = relation, near, start
        if key not in self._reachable:
            reached, pending = 0, [start]
            while pending:
                for link in self._links.get((relation, near, pending.pop()), ()):
                    far = link.target if near == _SOURCE else link.source
                    if not reached >> far & 1:
                        reached |= 1 << far
                        pending.append(far)
            self._reachable[key] = reached
        return self._reachable[key]


def arguments_of(goal: Goal, state: Box) -> Box:
    return tuple([state[term] if isinstance(term, int) else term.bits for term in goal.arguments])


def offer(link: Link, goal: LinkGoal) -> Box:
    """As with any choice, an attribute that the link does not mention is open."""
    given = {name: choice.bits for name, choice in link.attributes}
    return 1 << link.source, 1 << link.target, *(given.get(name, -1) for name in goal.attributes)


def _narrow(state: Box, arguments: Sequence[Argument], box: Box) -> Box:
    masks = list(state)
    for argument, mask in zip(arguments, box, strict=True):
        if isinstance(argument, int):
            masks[argument] &= mask
    return tuple(masks)
