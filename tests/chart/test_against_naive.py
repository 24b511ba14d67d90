"""The chart against the naive parser, and against itself, on generated grammars."""

import re
from itertools import islice
from math import inf
from random import Random

import pytest

import gramkit
from tests import naive
from tests.generated import WORDS, as_text, random_rules, sentences


def generated(seeds, shelf=True):
    for seed in seeds:
        rules = random_rules(seed, shelf)
        grammar = gramkit.loads(as_text(rules))
        if not grammar.warnings:  # the compiler warns where the shelf can grow without end
            yield rules, grammar


def outcome(result):
    return result.count, [(str(reading.tree), reading.score) for reading in islice(result, 4)]


@pytest.mark.parametrize(("shelf", "seeds"), [(False, range(60)), (True, range(100, 300))])
def test_counts_agree(shelf, seeds):
    kinds = set()
    for rules, grammar in generated(seeds, shelf):
        for words in sentences(3):
            count = grammar.parse(" ".join(words)).count
            assert count == naive.count(rules, words), (as_text(rules), words)
            kinds.add(count if count == inf else min(count, 2))
    assert kinds == {0, 1, 2, inf}


def test_trees_and_scores_agree_and_come_best_first():
    moved = 0
    for rules, grammar in generated(range(300, 600)):
        if not all(rule.right and (len(rule.right) > 1 or rule.right[0] in WORDS) for rule in rules):
            continue  # the naive parser could not list the trees of a cycle
        for words in sentences(4):
            result = grammar.parse(" ".join(words))
            if 0 < result.count < 50:
                found = [(str(reading.tree), round(reading.score, 6) + 0.0) for reading in result]
                assert [score for _, score in found] == sorted((score for _, score in found), reverse=True)
                bare = sorted((re.sub(r"#\d+", "", tree), score) for tree, score in found)
                assert bare == naive.readings(rules, words, depth=11), (as_text(rules), words)
                moved += any("#" in tree for tree, _ in found)
    assert moved > 20


def test_adds_and_revokes_equal_a_fresh_run():
    for rules, grammar in generated(range(600, 660)):
        random, parser, words = Random(len(as_text(rules))), grammar.parser(), []
        for _ in range(14):
            if words and (len(words) == 4 or random.random() < 0.4):
                words.pop()
                parser.revoke()
            else:
                words.append(random.choice([*WORDS, *WORDS, *WORDS, "unheard"]))
                parser.add(words[-1])
            fresh = gramkit.loads(as_text(rules)).parser() if random.random() < 0.1 else grammar.parser()
            for word in words:
                fresh.add(word)
            assert parser.words == tuple(words)
            assert outcome(parser.finish()) == outcome(fresh.finish())
            assert parser.finish().count == grammar.parse(" ".join(words)).count
            assert parser.expected() == fresh.expected()


def test_expected_omits_no_word_that_leads_to_a_reading():
    ruled_out = 0
    for rules, grammar in generated(range(720, 840)):
        good = [words for words in sentences(5) if grammar.parse(" ".join(words))]
        for prefix in sentences(3):
            parser = grammar.parser()
            parser.add(" ".join(prefix))
            needed = {words[len(prefix)] for words in good if words[: len(prefix)] == prefix and words != prefix}
            assert needed <= parser.expected(), (as_text(rules), prefix)
            assert parser.analysis() or not prefix or not needed
            ruled_out += len(parser.expected()) < len(WORDS)
    assert ruled_out > 60
