from math import inf
from random import Random

import pytest

import gramkit
from gramkit import Speech
from tests.generated import WORDS, as_text, random_rules
from tests.speech.support import paths, random_lattice

_MOST_READINGS = 300


def described(reading):
    return str(reading.tree), tuple((tree.rule, str(tree.features)) for tree in reading.tree.subtrees())


def best_scores(pairs):
    best = {}
    for reading, score in pairs:
        best[described(reading)] = max(score, best.get(described(reading), -inf))
    return best


def cases(seed):
    grammar, random = gramkit.loads(as_text(random_rules(seed))), Random(seed)
    for lattice in (random_lattice(random, WORDS) for _ in range(4)):
        yield grammar, lattice, [(grammar.parse(" ".join(words)), score) for words, score in paths(lattice)]


@pytest.mark.parametrize("seeds", [range(50), range(50, 100)])
def test_unpruned_a_lattice_has_the_readings_of_its_paths(seeds):
    compared = 0
    for grammar, lattice, parsed in (case for seed in seeds for case in cases(seed)):
        result = grammar.parse(lattice, engine=Speech(width=None))
        total = sum(each.count for each, _ in parsed)
        assert (bool(result), result.count == inf) == (total > 0, total == inf)
        if 0 < total < _MOST_READINGS:
            expected = best_scores((reading, reading.score + score) for each, score in parsed for reading in each)
            assert best_scores((reading, reading.score) for reading in result) == pytest.approx(expected)
            scores = [round(reading.score, 6) for reading in result]
            assert scores == sorted(scores, reverse=True)
            compared += 1
    assert compared > 30


@pytest.mark.parametrize("width", [1, 2])
def test_a_narrow_beam_finds_a_reading_whenever_there_is_one(width):
    found = 0
    for grammar, lattice, parsed in (case for seed in range(80) for case in cases(seed)):
        best = next(iter(grammar.parse(lattice, engine=Speech(width=width))), None)
        assert (best is not None) == any(each for each, _ in parsed)
        if best:
            assert best.words in dict(paths(lattice))
            assert tuple(link.word for link in best.links if link.word) == best.words
            found += 1
    assert found > 100


@pytest.mark.parametrize("width", [None, 2])
def test_adds_and_revokes_leave_the_state_of_a_fresh_run(width):
    for seed in range(40):
        grammar, random = gramkit.loads(as_text(random_rules(seed))), Random(seed)
        nodes, others = (list(random_lattice(random, WORDS).entering.values())[1:] for _ in range(2))
        fresh, used = (grammar.parser(engine=Speech(width=width)) for _ in range(2))
        for links, other in zip(nodes, others, strict=True):
            used.add(other)
            used.finish()
            used.revoke()
            used.add(links)
            fresh.add(links)
            one, two = used.finish(), fresh.finish()
            assert one.count == two.count
            assert next(iter(one), None) == next(iter(two), None)


def test_a_growing_lattice_ends_with_the_readings_of_the_whole():
    for grammar, lattice, _ in (case for seed in range(40) for case in cases(seed)):
        parser = grammar.parser(engine=Speech(width=None))
        for links in list(lattice.entering.values())[1:]:
            parser.add(links)
        assert parser.finish().count == grammar.parse(lattice, engine=Speech(width=None)).count
