"""Tells which links a network test tried, and where they ran out."""

from collections.abc import Sequence

from gramkit.diagnostics import listing, plural
from gramkit.features.display import bracketed
from gramkit.features.domains import Domain
from gramkit.features.unification import Bindings
from gramkit.network.data import CONCEPTS, CallGoal, Link
from gramkit.network.proofs import Attempt, attempts
from gramkit.network.prover import Box, Prover
from gramkit.tables.code import Query
from gramkit.tables.evaluation import Evaluator
from gramkit.workbench.explaining.case import Case

_MOST_ATTEMPTS = 3
_MOST_ANCESTORS = 6


def explain_query(case: Case, query: Query, bindings: Bindings) -> list[str]:
    prover = case.engine.automaton.prover
    teller = _Teller(prover, case.engine.automaton.domains)
    arguments = Evaluator(prover.prove).arguments(query)(bindings)
    tried = attempts(prover, query.transition, arguments)
    # A clause that matched some link for these very concepts says more than one that never got started.
    tried.sort(key=lambda attempt: (not attempt.links, not isinstance(attempt.goal, CallGoal)))
    lines = list(dict.fromkeys(map(teller.attempt, tried)))
    more = [f"and {plural(len(lines) - _MOST_ATTEMPTS, 'more way')}"] * (len(lines) > _MOST_ATTEMPTS)
    domains = prover.transitions[query.transition].domains
    concepts = (mask for mask, domain in zip(arguments, domains, strict=True) if domain == CONCEPTS)
    kinds = [line for mask in concepts if mask.bit_count() == 1 and (line := teller.ancestry(mask.bit_length() - 1))]
    return [
        f"{teller.call(query.transition, arguments)} does not hold",
        *lines[:_MOST_ATTEMPTS],
        *more,
        *(["; ".join(kinds)] if kinds else []),
    ]


class _Teller:
    def __init__(self, prover: Prover, domains: Sequence[Domain]) -> None:
        self._prover = prover
        self._domains = domains
        self._concepts = domains[CONCEPTS].dimensions[0]

    def call(self, transition: str, arguments: Box) -> str:
        domains = self._prover.transitions[transition].domains
        return f"{transition}({', '.join(map(self._value, domains, arguments))})"

    def attempt(self, attempt: Attempt) -> str:
        goal, arguments = attempt.goal, attempt.arguments
        if isinstance(goal, CallGoal):
            failure = f"{self.call(goal.transition, arguments)} fails"
        else:
            source, target, *values = map(self._value, attempt.domains, arguments)
            attributes = {name: value for name, value in zip(goal.attributes, values, strict=True) if value != "_"}
            failure = f"there is no {source} {goal.relation}{goal.repeat} {target} {bracketed(attributes)}".rstrip()
        return f"tried {', '.join(map(self._link, attempt.links))}, but {failure}" if attempt.links else failure

    def ancestry(self, concept: int) -> str:
        chain, seen = [self._concepts[concept]], {concept}
        while len(chain) < _MOST_ANCESTORS:
            links = [link for relation in ("is-a", "role-of") for link in self._prover.links_from(relation, concept)]
            if not links or links[0].target in seen:
                break
            chain.append(f"{links[0].relation} {listing((self._concepts[each.target] for each in links), 'and')}")
            if len(links) > 1:
                break
            seen.add(concept := links[0].target)
        return " ".join(chain) if len(chain) > 1 else f"{chain[0]} is-a nothing else"

    def _link(self, link: Link) -> str:
        attributes = {name: self._domains[choice.domain].describe(choice.bits) for name, choice in link.attributes}
        source, target = self._concepts[link.source], self._concepts[link.target]
        return f"{source} {link.relation} {target} {bracketed(attributes)}".rstrip()

    def _value(self, domain: int, mask: int) -> str:
        if self._domains[domain].is_open(mask):
            return "_"
        names = self._domains[domain].describe(mask).split(" | ")
        return " | ".join(names if len(names) <= 4 else [*names[:3], "…"])
