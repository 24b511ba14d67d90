"""Whether the rules, words and links of tables from a file refer only to what is in them.

A checksum shows that a file is as it was written, not that a compiler wrote it. Options, structures, checks, transition
rules and meanings are taken on trust: to verify them would be to compile the grammar again.
"""

from collections.abc import Iterator, Sequence
from math import prod

from gramkit.network.data import CONCEPTS
from gramkit.tables.patterns import fault_in
from gramkit.tables.tables import PLAIN_STEP, ROOT, Ending, Tables

_Pointers = tuple[Sequence[int], int]
"""Numbers, and the size of what they point into."""


def is_sound(tables: Tables, files: int) -> bool:
    pointers = (each for each in _pointers(tables, files) if each[0])
    if any(min(numbers) < 0 or max(numbers) >= size for numbers, size in pointers):
        return False
    return not any(fault_in(each.regex, tables.case_sensitive) for each in tables.patterns)


def most_combinations(tables: Tables) -> int:
    return max((prod(map(len, dimensions)) for dimensions in tables.domains if len(dimensions) > 1), default=0)


def _pointers(tables: Tables, files: int) -> Iterator[_Pointers]:
    yield from _of_nodes(tables)
    yield from _of_productions(tables)
    for placed in (tables.productions, tables.tests, tables.warnings):
        yield [each.place.file for each in placed], files
    yield [CONCEPTS], len(tables.domains)
    yield [end for link in tables.network.links for end in (link.source, link.target)], _concepts(tables)
    for block in tables.slots:
        yield [way[-1] for state in block.states for way in state.edges], len(block.states)
        yield [way[-1] for state in block.states for ways in state.words.values() for way in ways], len(block.states)
        yield [rule for state in block.states for _, rule in state.rules], len(block.rules)


def _of_nodes(tables: Tables) -> Iterator[_Pointers]:
    nodes, categories = tables.nodes, len(tables.categories)
    symbols = categories + len(tables.rule_words)
    edges = [edge for node in nodes for edges in node.edges.values() for edge in edges]
    yield [ROOT, *(edge.target for edge in edges)], len(nodes)
    yield [PLAIN_STEP, *(edge.step for edge in edges)], len(tables.steps)
    yield [symbol for node in nodes for symbol in node.edges], symbols
    yield [symbol for symbol, _ in tables.rule_words.values()], symbols
    yield [mask for node in nodes for mask in (node.mothers_mask, node.ahead_mask)], len(tables.masks)
    for masks, needed in (
        (tables.left_corner_masks, categories),
        (tables.follow_masks, categories),
        (tables.begins_masks, symbols),
    ):
        yield range(needed), len(masks)
        yield masks, len(tables.masks)


def _of_productions(tables: Tables) -> Iterator[_Pointers]:
    productions = tables.productions
    endings: list[Ending] = [ending for node in tables.nodes for ending in node.endings]
    endings += (entry.ending for entries in tables.lexicon.values() for entry in entries)
    endings += (pattern.ending for pattern in tables.patterns)
    yield [each.production for each in endings], len(productions)
    yield [each.step for each in endings], len(tables.steps)
    yield [tables.start] if tables.start else [], len(tables.categories)
    yield [each.mother for each in productions], len(tables.categories)
    yield [each.structure for each in productions], len(tables.structures)
    yield [each.meaning for each in productions if each.meaning is not None], len(tables.meanings)


def _concepts(tables: Tables) -> int:
    return sum(map(len, tables.domains[CONCEPTS]))
