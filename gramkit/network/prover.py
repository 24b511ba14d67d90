"""Proves transition rules, by resolution with tabling, so that any recursion ends.

Every argument is a mask of the values still open. An answer is a box: a narrower mask for each argument, such that
every combination in it holds. So all the classes of a pronoun are tried in one proof.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from gramkit.features.domains import Domain
from gramkit.features.values import bits_of
from gramkit.network.data import Argument, CallGoal, Clause, Link, LinkGoal, Network

Box: TypeAlias = tuple[int, ...]
_Call: TypeAlias = tuple[str, Box]
_SOURCE, _TARGET = 0, 1


class Prover:
    def __init__(self, network: Network, domains: Sequence[Domain]) -> None:
        self._transitions = network.transitions
        self._domains = domains
        self._links: dict[tuple[str, int, int], list[Link]] = {}
        for link in network.links:
            self._links.setdefault((link.relation, _SOURCE, link.source), []).append(link)
            self._links.setdefault((link.relation, _TARGET, link.target), []).append(link)
        self._answers: dict[_Call, frozenset[Box]] = {}
        self._reachable: dict[tuple[str, int, int], int] = {}

    def prove(self, transition: str, arguments: Box) -> frozenset[Box]:
        call = transition, arguments
        if call not in self._answers:
            self._answers.update(self._fixed_point(call))
        return self._answers[call]

    def _fixed_point(self, first: _Call) -> dict[_Call, frozenset[Box]]:
        """Try a call again whenever one that it depends on gains an answer."""
        answers: dict[_Call, frozenset[Box]] = {first: frozenset()}
        callers: dict[_Call, set[_Call]] = {}
        pending = {first: None}

        def known_answers(callee: _Call) -> frozenset[Box]:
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
            clauses = self._transitions[name].clauses
            found = frozenset(box for clause in clauses for box in self._solve(clause, arguments, known_answers))
            if not found <= answers[call]:
                answers[call] |= found
                # Callers wait until the newer calls are done, or each would be tried once for every callee.
                pending = dict.fromkeys(callers.get(call, ())) | pending
        return answers

    def _solve(self, clause: Clause, arguments: Box, answers: Callable[[_Call], frozenset[Box]]) -> set[Box]:
        states = {arguments + tuple(self._domains[domain].everything for domain in clause.own_domains)}
        for goal in clause.goals:
            narrowed: set[Box] = set()
            for state in states:
                wanted = tuple(state[term] if isinstance(term, int) else term.bits for term in goal.arguments)
                boxes: Iterable[Box] = (
                    answers((goal.transition, wanted)) if isinstance(goal, CallGoal) else self._follow(goal, wanted)
                )
                narrowed.update(_narrow(state, goal.arguments, box) for box in boxes)
            states = {state for state in narrowed if all(state)}
        return {state[: len(arguments)] for state in states}

    def _follow(self, goal: LinkGoal, wanted: Box) -> Iterator[Box]:
        """Match the links of one goal, starting from the end that has fewer concepts open."""
        near = _SOURCE if wanted[_SOURCE].bit_count() <= wanted[_TARGET].bit_count() else _TARGET
        for concept in bits_of(wanted[near]):
            number = concept.bit_length() - 1
            offers: list[Box]
            if goal.repeat:
                far = self._reach(goal.relation, near, number) | (concept if goal.repeat == "*" else 0)
                offers = [(concept, far) if near == _SOURCE else (far, concept)]
            else:
                offers = [_offer(link, goal) for link in self._links.get((goal.relation, near, number), ())]
            for offer in offers:
                box = tuple(mask & offered for mask, offered in zip(wanted, offer, strict=True))
                if all(box):
                    yield box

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


def _offer(link: Link, goal: LinkGoal) -> Box:
    """As with any choice, an attribute that the link does not mention is open."""
    given = {name: choice.bits for name, choice in link.attributes}
    return 1 << link.source, 1 << link.target, *(given.get(name, -1) for name in goal.attributes)


def _narrow(state: Box, arguments: Sequence[Argument], box: Box) -> Box:
    masks = list(state)
    for argument, mask in zip(arguments, box, strict=True):
        if isinstance(argument, int):
            masks[argument] &= mask
    return tuple(masks)
