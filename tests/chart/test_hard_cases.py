"""Grammars that break naive parsers: huge counts, deep trees, cycles and overlapping repeats."""

from itertools import islice
from math import comb, inf

import pytest

from tests.support import command, grammar, meanings, trees


def test_the_count_of_sixty_words_is_exact():
    result = grammar("S -> S S | 'x'").parse("x " * 60)
    assert result.count == comb(118, 59) // 60
    assert len({str(reading.tree) for reading in islice(result, 20)}) == 20


@pytest.mark.parametrize("rule", ['S -> rest:S "x" => f(rest)', 'S -> "x" rest:S => f(rest)'])
def test_a_tree_1500_levels_deep_is_counted_and_printed(rule, write):
    text = f'{rule}\nS -> "x" => c'
    result = grammar(text).parse("x " * 1500)
    (reading,) = result
    assert result.count == 1
    assert str(reading.tree).count("(S") == 1500
    assert str(reading.meaning) == "f(" * 1499 + "c" + ")" * 1499
    assert reading.tree == next(iter(result)).tree
    assert command("parse", write("deep.gk", text), "x " * 1500).stdout.count("(S") == 1500


@pytest.mark.parametrize("text", ['S -> S E | "x"\nE ->', 'S -> A\nA -> S | "x"', 'S -> "x" E\nE -> E E |'])
def test_a_cycle_has_infinitely_many_readings_which_still_come_best_first(text):
    result = grammar(text).parse("x")
    readings = list(islice(result, 30))
    assert result.count == inf
    assert len({str(reading.tree) for reading in readings}) == 30
    assert [round(each.score, 9) for each in readings] == sorted((round(r.score, 9) for r in readings), reverse=True)


def test_a_cycle_that_no_reading_uses_leaves_the_count_finite():
    assert grammar('S -> "x" "y" | A "z"\nA -> A | "x"').parse("x y").count == 1


@pytest.mark.parametrize(
    "right", ['("a"? "b"?)+', '("a" | "b" | "a" "b")*', '"a"* "a"? ("b"* "a"*)*', '(("a" | "b")*)*']
)
@pytest.mark.parametrize("sentence", ["", "a", "a b", "b a b b a"])
def test_options_and_repeats_count_each_tree_once(right, sentence):
    assert trees(grammar(f"S -> {right}"), sentence) == [f"(S {sentence})" if sentence else "(S)"]


def test_different_labels_on_the_same_tree_are_two_readings():
    assert grammar('S -> a:X? b:X?\nX -> "x"').parse("x").count == 2
    assert grammar('S -> X? X?\nX -> "x"').parse("x").count == 1


def test_words_that_all_bind_x_compose_without_capture():
    loaded = grammar(r"""
        S -> subject:NP V object:NP => subject(\x. object(V(x)))
        words NP
            everyone => \P. all x: P(x)
            someone => \P. exists x: P(x)
        words V
            loves => \y x. LOVE(y, x)
    """)
    assert meanings(loaded, "everyone loves someone") == ["all x: exists y: LOVE(x, y)"]
