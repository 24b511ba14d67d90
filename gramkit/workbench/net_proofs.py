"""Answers a call of a transition that is given as text, such as `fills(author, write, _)`."""

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_, or_

from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, listing, plural
from gramkit.features.domains import Domain
from gramkit.network.data import CONCEPTS, CallGoal
from gramkit.network.proofs import Attempt, attempts, proof
from gramkit.network.prover import Box, Prover
from gramkit.source import clean
from gramkit.workbench.net_values import Proof, named

_CALL = re.compile(r"([^\s()]+)\s*\(([^()]*)\)")
_MOST_DEAD_ENDS = 3


def prove(prover: Prover, domains: Sequence[Domain], text: str) -> Proof:
    transition, arguments = _read_call(prover, domains, text)
    call = _write_call(prover, domains, transition, arguments)
    answers = prover.prove(transition, arguments)
    if not answers:
        # A clause that fails at its first goal matched nothing, and so tells little.
        tried = attempts(prover, transition, arguments)
        telling = [attempt for attempt in tried if attempt.links] or tried
        dead_ends = dict.fromkeys(_dead_end(prover, domains, attempt) for attempt in telling)
        return Proof(False, f"{call} does not hold", dead_ends=tuple(dead_ends)[:_MOST_DEAD_ENDS])
    values = tuple(mask & -mask for mask in min(answers))
    links = tuple(named(link, domains) for link in proof(prover, transition, values) or ())
    instance = "" if values == arguments else f" as {_write_call(prover, domains, transition, values)}"
    support = f"by {plural(len(links), 'link')}" if links else "without any link"
    return Proof(True, f"{call} holds{instance}, {support}", links)


def _read_call(prover: Prover, domains: Sequence[Domain], text: str) -> tuple[str, Box]:
    known = f"use {listing(prover.transitions)}" if prover.transitions else "the grammar has no transitions"
    match = _CALL.fullmatch(clean(text).strip())
    if not match:
        hint = "write NAME(VALUE, ...), with _ for any value"
        raise UsageError(Diagnostic("bad-call", f"{text!r} is not a call of a transition", hint=hint))
    name, given = match[1], match[2].split(",") if match[2].strip() else []
    if name not in prover.transitions:
        hint = did_you_mean(name, prover.transitions, known)
        raise UsageError(Diagnostic("unknown-transition", f"there is no transition {name!r}", hint=hint))
    numbers = prover.transitions[name].domains
    if len(given) != len(numbers):
        message = f"{name!r} takes {plural(len(numbers), 'argument')}, not {len(given)}"
        raise UsageError(Diagnostic("bad-call", message, hint="write _ for any value"))
    return name, tuple(
        _read_value(value, domains[number], number == CONCEPTS, f"argument {at} of {name!r}")
        for at, (value, number) in enumerate(zip(given, numbers, strict=True), 1)
    )


def _read_value(text: str, domain: Domain, is_concept: bool, place: str) -> int:
    def mask(name: str) -> int:
        if name == "_":
            return domain.everything
        if name in domain.places:
            return domain.mask(name)
        if not name:
            raise UsageError(Diagnostic("bad-call", f"a value is missing in {place}", hint="write _ for any value"))
        code, kind = ("unknown-concept", "a concept") if is_concept else ("unknown-value", "a possible value")
        hint = did_you_mean(name, domain.places, f"use {listing(domain.places)}")
        raise UsageError(Diagnostic(code, f"{name!r} is not {kind}, in {place}", hint=hint))

    return reduce(or_, (reduce(and_, (mask(name.strip()) for name in part.split("&"))) for part in text.split("|")))


def _write_call(prover: Prover, domains: Sequence[Domain], transition: str, arguments: Box) -> str:
    numbers = prover.transitions[transition].domains
    return f"{transition}({', '.join(_write_values([domains[number] for number in numbers], arguments))})"


def _write_values(domains: Sequence[Domain], masks: Box) -> Iterator[str]:
    for domain, mask in zip(domains, masks, strict=True):
        yield "_" if domain.is_open(mask) else domain.describe(mask)


def _dead_end(prover: Prover, domains: Sequence[Domain], attempt: Attempt) -> str:
    goal = attempt.goal
    if isinstance(goal, CallGoal):
        missing = f"{_write_call(prover, domains, goal.transition, attempt.arguments)} does not hold"
    else:
        source, target = _write_values([domains[CONCEPTS]] * 2, attempt.arguments[:2])
        fitting = f" with a fitting {listing(goal.attributes, 'and')}" if goal.attributes else ""
        missing = f"there is no {source} {goal.relation}{goal.repeat} {target}{fitting}"
    matched = ", ".join(str(named(link, domains)) for link in attempt.links)
    return f"{matched}, but {missing}" if matched else missing
