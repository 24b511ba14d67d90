"""Which links make a transition hold, and how far it got if it does not. The prover itself keeps neither."""

from collections import deque
from collections.abc import Iterator
from itertools import product
from operator import and_
from typing import NamedTuple

from gramkit.features.values import bits_of
from gramkit.network.data import CallGoal, Goal, Link, LinkGoal
from gramkit.network.prover import Box, Call, Prover, arguments_of, offer

_Instance = list[tuple[Goal, Box]]
"""The goals of a clause, with one value for each variable."""


class Attempt(NamedTuple):
    """The links that a clause matched, and the goal that it could not."""

    links: tuple[Link, ...]
    goal: Goal
    arguments: Box
    domains: tuple[int, ...]


def proof(prover: Prover, transition: str, arguments: Box) -> tuple[Link, ...] | None:
    """The links of one shallow proof. The search is breadth first, so that no call is used to prove itself."""
    answers = prover.prove(transition, arguments)
    if not answers:
        return None
    root = transition, _first_values(min(answers))
    instances: dict[Call, list[_Instance]] = {}
    proved: dict[Call, tuple[Link, ...]] = {}
    frontier = [root]
    while root not in proved:
        instances |= {call: list(_instances(prover, call)) for call in frontier}
        callees = (callee for call in frontier for instance in instances[call] for callee in _calls(instance))
        frontier = list(dict.fromkeys(callee for callee in callees if callee not in instances))
        for call in reversed([call for call in instances if call not in proved]):
            ready = [each for each in instances[call] if all(callee in proved for callee in _calls(each))]
            if ready:
                proved[call] = min((_links(prover, instance, proved) for instance in ready), key=len)
    return proved[root]


def attempts(prover: Prover, transition: str, arguments: Box, callers: tuple[str, ...] = ()) -> list[Attempt]:
    """The dead ends of a call that fails, those that matched some links first."""
    found: list[Attempt] = []
    for clause in prover.transitions[transition].clauses:
        progress = prover.progress(clause, arguments)
        matched = sum(map(bool, progress)) - 1
        goal, variables = clause.goals[matched], prover.transitions[transition].domains + clause.own_domains
        domains = tuple(variables[term] if isinstance(term, int) else term.domain for term in goal.arguments)
        for state in sorted(progress[matched]):
            wanted = arguments_of(goal, state)
            if not matched and isinstance(goal, CallGoal) and goal.transition not in (*callers, transition):
                found += attempts(prover, goal.transition, wanted, (*callers, transition))
                continue
            links: list[Link] = []
            for done in clause.goals[:matched]:
                links += _support(prover, done, arguments_of(done, _first_values(state)))
            found.append(Attempt(tuple(dict.fromkeys(links)), goal, wanted, domains))
    return sorted(dict.fromkeys(found), key=lambda attempt: not attempt.links)


def _instances(prover: Prover, call: Call) -> Iterator[_Instance]:
    for clause in prover.transitions[call[0]].clauses:
        for state in sorted(prover.progress(clause, call[1])[-1]):
            for values in product(*map(bits_of, state)):
                yield [(goal, arguments_of(goal, values)) for goal in clause.goals]


def _calls(instance: _Instance) -> list[Call]:
    return [(goal.transition, box) for goal, box in instance if isinstance(goal, CallGoal)]


def _links(prover: Prover, instance: _Instance, proved: dict[Call, tuple[Link, ...]]) -> tuple[Link, ...]:
    parts = (
        proved[goal.transition, box] if isinstance(goal, CallGoal) else _path(prover, goal, box)
        for goal, box in instance
    )
    return tuple(dict.fromkeys(link for part in parts for link in part))


def _support(prover: Prover, goal: Goal, box: Box) -> tuple[Link, ...]:
    return proof(prover, goal.transition, box) or () if isinstance(goal, CallGoal) else _path(prover, goal, box)


def _path(prover: Prover, goal: LinkGoal, box: Box) -> tuple[Link, ...]:
    """The fewest links that match a goal which holds."""
    source, target = box[0].bit_length() - 1, box[1].bit_length() - 1
    if not goal.repeat:
        return (
            next(each for each in prover.links_from(goal.relation, source) if all(map(and_, box, offer(each, goal)))),
        )
    paths: dict[int, tuple[Link, ...]] = {source: ()} if goal.repeat == "*" else {}
    queue: deque[tuple[int, tuple[Link, ...]]] = deque([(source, ())])
    while target not in paths:
        concept, path = queue.popleft()
        for link in prover.links_from(goal.relation, concept):
            if link.target not in paths:
                paths[link.target] = (*path, link)
                queue.append((link.target, paths[link.target]))
    return paths[target]


def _first_values(box: Box) -> Box:
    return tuple(mask & -mask for mask in box)
