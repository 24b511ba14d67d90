"""The words of each concept: those whose entries narrow a feature of their own to it."""

from collections import Counter
from collections.abc import Iterator

from gramkit.chart.automaton import Automaton
from gramkit.features.values import Choice, Variable
from gramkit.network.data import CONCEPTS
from gramkit.tables.tables import ROOT, Ending, Tables


def words_by_concept(automaton: Automaton) -> dict[str, tuple[str, ...]]:
    """The most telling come first: words that fit few concepts, then those of large categories, such as nouns."""
    concepts, productions = automaton.domains[CONCEPTS], automaton.tables.productions
    spellings: dict[Ending, list[str]] = {}
    category_sizes: Counter[int] = Counter()
    for spelling, ending in _entries(automaton.tables):
        spellings.setdefault(ending, []).append(spelling)
        category_sizes[productions[ending.production].mother] += 1
    found = [
        (mask.bit_count(), -category_sizes[productions[ending.production].mother], ending.production, mask, words)
        for ending, words in spellings.items()
        for mask in _concept_masks(automaton, ending)
        if not concepts.is_open(mask)
    ]
    by_concept: dict[str, list[str]] = {}
    for *_, mask, words in sorted(found):
        for name in concepts.members(mask):
            by_concept.setdefault(name, []).extend(words)
    return {name: tuple(dict.fromkeys(words)) for name, words in by_concept.items()}


def _concept_masks(automaton: Automaton, ending: Ending) -> Iterator[int]:
    for analysis in automaton.end(ending):
        shared = dict(analysis.label.shared)
        for value in analysis.label.features.values:
            known = shared.get(value.number) if isinstance(value, Variable) else value
            if isinstance(known, Choice) and known.domain == CONCEPTS:
                yield known.bits


def _entries(tables: Tables) -> Iterator[tuple[str, Ending]]:
    for entries in tables.lexicon.values():
        yield from ((entry.spelling, entry.ending) for entry in entries)
    yield from ((f"/{pattern.regex}/", pattern.ending) for pattern in tables.patterns)
    yield from _phrases(tables)


def _phrases(tables: Tables) -> Iterator[tuple[str, Ending]]:
    """An entry of several words is compiled to a rule that reads nothing but words."""
    spellings = dict(tables.rule_words.values())
    seen = {ROOT}
    pending = [(ROOT, "")]
    while pending:
        number, phrase = pending.pop()
        node = tables.nodes[number]
        yield from ((phrase, ending) for ending in node.endings if phrase)
        for symbol, edges in node.edges.items():
            for edge in edges:
                if symbol in spellings and edge.target not in seen:
                    seen.add(edge.target)
                    pending.append((edge.target, f"{phrase} {spellings[symbol]}".lstrip()))
