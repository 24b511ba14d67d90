"""`net`: a grammar's semantic network, or the part of it around one concept."""

from collections.abc import Sequence

from gramkit.api.grammar import Grammar
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, listing
from gramkit.network.data import CONCEPTS
from gramkit.source import clean
from gramkit.workbench.net_proofs import prove
from gramkit.workbench.net_values import Concept, Link, Net, Proof, named
from gramkit.workbench.net_words import words_by_concept

__all__ = ["Concept", "Link", "Net", "Proof", "net"]

_ANCESTRY = ("is-a", "role-of")


def net(grammar: Grammar, concept: str | None = None, *, depth: int = 1, proof: str | None = None) -> Net:
    """The whole network, or what lies within `depth` links of `concept`, with all of that concept's ancestors.

    `proof` is a call of a transition, such as `fills(author, write, _)`. The links that make it hold are highlighted.
    One that does not hold is an answer and no error: see `Net.proof.holds`.
    """
    automaton = grammar._engine.automaton
    names = list(automaton.domains[CONCEPTS].places)
    if not names:
        hint = "write a 'network' block, with lines such as: letter is-a document"
        raise UsageError(Diagnostic("no-network", f"{grammar.name} has no network", hint=hint))
    if depth < 0:
        raise UsageError(Diagnostic("bad-depth", f"the depth must be 0 or more, not {depth}"))
    focus = None if concept is None else clean(concept)
    if focus is not None and focus not in names:
        hint = did_you_mean(focus, names, f"use {listing(names)}")
        raise UsageError(Diagnostic("unknown-concept", f"{grammar.name} has no concept {focus!r}", hint=hint))
    answer = None if proof is None else prove(automaton.prover, automaton.domains, proof)
    links = list(dict.fromkeys(named(link, automaton.domains) for link in automaton.tables.network.links))
    if focus is not None:
        kept = _around(focus, links, depth) | _above(focus, links) | set(answer.links if answer else ())
        links = [link for link in links if link in kept]
        linked = {focus, *(end for link in links for end in (link.source, link.target))}
        names = [name for name in names if name in linked]
    words = words_by_concept(automaton)
    return Net(grammar.name, tuple(Concept(name, words.get(name, ())) for name in names), tuple(links), focus, answer)


def _around(concept: str, links: Sequence[Link], depth: int) -> set[Link]:
    """The links on the way out. Those between two concepts at the rim would only clutter the picture."""
    steps = [(link.source, link, link.target) for link in links] + [(link.target, link, link.source) for link in links]
    return _follow(concept, steps, depth)


def _above(concept: str, links: Sequence[Link]) -> set[Link]:
    steps = [(link.source, link, link.target) for link in links if link.relation in _ANCESTRY]
    return _follow(concept, steps, len(steps))


def _follow(start: str, steps: Sequence[tuple[str, Link, str]], depth: int) -> set[Link]:
    leaving: dict[str, list[tuple[Link, str]]] = {}
    for near, link, far in steps:
        leaving.setdefault(near, []).append((link, far))
    followed: set[Link] = set()
    seen, frontier = {start}, {start}
    while frontier and depth:
        taken = [step for concept in frontier for step in leaving.get(concept, ())]
        followed.update(link for link, _ in taken)
        frontier = {far for _, far in taken} - seen
        seen |= frontier
        depth -= 1
    return followed
