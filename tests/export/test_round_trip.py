"""Exporting and importing again keeps the language, and the order of likelihood."""

from itertools import product
from math import exp

import pytest

import gramkit
from tests import generated
from tests.export.consumers import CONSUMERS, READERS, directions
from tests.support import grammar

HARD = {
    "an optional word that begins the next": 'S -> "x"? "xy" A "y"\nA -> "x" | "x" "y" | "xy" "x"?',
    "right recursion with alternatives": 'S -> A | "xy"\nA -> "x" A | "y" B | "x"\nB -> "y" A | "xy" B | "y"',
    "an empty alternative under a star": 'S -> ("x" | | "y" "xy")* A* "y"?\nA -> "xy" |',
    "left recursion through an empty rule": 'S -> E A "x" | "y"\nA -> S "xy"? | A "y"\nE ->',
    "a cycle": 'S -> A | "x" S\nA -> S | "y"',
    "a moved daughter that holds a trace": 'S -> moved A moved B C\nB -> A "xy"?\nC -> "y" B\nA -> "x"',
    "two items of one category": 'feature f = p | q\nS -> moved A[f = p] moved A B\nB -> A[f = q] "xy" A\n'
    'A[f = p] -> "x"\nA[f = q] -> "y"',
}


def assert_same_language(loaded, sentences, to, load, **options):
    language = {sentence for sentence in sentences if loaded.parse(sentence)}
    try:
        exported = gramkit.export(loaded, to, approximate=True, **options)
    except gramkit.GrammarError as error:
        assert "has no sentence" in str(error)
        assert not language
        return None
    accepted, declared = set(filter(load(exported.text), sentences)), directions(exported)
    assert accepted <= language or "more" in declared
    assert accepted >= language or "less" in declared
    return declared


@pytest.mark.parametrize(("to", "load"), [*READERS.items(), *CONSUMERS.items()])
@pytest.mark.parametrize("case", HARD)
def test_hard_cases(case, to, load):
    sentences = [" ".join(words) for length in range(6) for words in product(("x", "y", "xy"), repeat=length)]
    assert assert_same_language(grammar(HARD[case]), sentences, to, load) == set()


@pytest.mark.parametrize("seeds", [range(start, start + 25) for start in range(0, 150, 25)], ids=str)
def test_generated_grammars(seeds):
    sentences, exact = list(map(" ".join, generated.sentences(4))), 0
    targets = [*READERS.items(), *CONSUMERS.items()]
    for seed in seeds:
        loaded = grammar(generated.as_text(generated.random_rules(seed, shelf=seed % 2)))
        for to, load in (targets[seed % 8], targets[(seed + 3) % 8]):
            exact += not assert_same_language(loaded, sentences, to, load)
    assert exact > len(seeds)


def test_ignoring_a_feature_never_loses_a_sentence():
    loaded = grammar("""
        feature a = p | q
        feature b : a
        S -> X Y
            check not Y.b & q and X.a & p
        Y[b = ?v] -> X[a = ?v]
        X[a = p] -> "x"
        X[a = q] -> "y"
    """)
    exported = gramkit.export(loaded, "abnf", ignore=["a"])
    assert "ignores the features a and b" in exported.differences[0].message
    assert list(filter(READERS["abnf"](exported.text), ["x x", "y y", "x"])) == ["x x", "y y"]


@pytest.mark.parametrize("to", ["pcfg", "jsgf", "abnf", "srgs"])
def test_probabilities_survive_every_transformation(to):
    loaded = gramkit.loads(
        """
        S -> S 'x' [0.3] | A B [0.7]
        A -> 'x' [0.1] | 'y' A [0.5] | [0.4]
        B -> 'y' [0.8] | 'y' 'x' 'y' [0.15] | 'y' 'y' [0.05]
        """,
        format="pcfg",
    )
    again = gramkit.loads(gramkit.export(loaded, to).text, format=to)
    for sentence in map(" ".join, generated.sentences(4)):
        before, after = (sum(exp(each.score) for each in one.parse(sentence)) for one in (loaded, again))
        assert after == pytest.approx(before, rel=1e-3)
