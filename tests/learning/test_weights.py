from itertools import islice, pairwise
from math import exp

import pytest

import gramkit
from tests.support import command, grammar

ATTACHMENT = """
    S -> V NP
    S -> V NP PP
    NP -> N
    NP -> NP PP
    PP -> "with" NP
    words V
        see
    words N
        stars, moons
        glasses
"""


def trained(loaded, *files, **settings):
    return gramkit.loads(gramkit.train_weights(loaded, *files, **settings).text)


def test_trees_give_relative_frequencies(write):
    trees = write(
        "trees.txt",
        "# three of four\n"
        + "(S (V see) (NP (N stars)))\n" * 3
        + """
        ( (S (V see) (NP (N glasses))
             (PP with (NP (N glasses)))) )""",
    )
    new = trained(grammar(ATTACHMENT), trees, smoothing=1e-9)
    assert exp(next(iter(new.parse("see glasses"))).score) == pytest.approx(3 / 4 * 2 / 5, rel=1e-4)
    assert exp(next(iter(new.parse("see moons"))).score) == pytest.approx(3 / 4 * 3 / 5 / 2, rel=1e-4)


def test_sentences_settle_an_ambiguity_by_the_clear_cases(write):
    loaded = grammar('S -> A\nS -> B\nA -> "x" | "y"\nB -> "x"')
    assert "B" in str(next(iter(loaded.parse("x"))).tree)
    sentences = write("said.txt", "x\n" + "y\n" * 9)
    assert "A" in str(next(iter(trained(loaded, sentences).parse("x"))).tree)
    scores = gramkit.train_weights(loaded, sentences, smoothing=1e-9).scores
    assert all(later >= earlier - 1e-9 for earlier, later in pairwise(scores))


def test_the_grammars_own_trees_train_it_with_shelf_subrules_and_templates(write):
    starter = gramkit.load("starter")
    readings = [next(iter(starter.parse(each))) for each in islice(gramkit.generate(starter, seed=2, max_length=8), 60)]
    estimate = gramkit.train_weights(starter, write("trees.txt", "\n".join(str(each.tree) for each in readings)))
    assert (estimate.used, estimate.skipped) == (60, ())
    new = gramkit.loads(estimate.text)
    assert all(outcome.passed for outcome in gramkit.run_tests(new))
    assert gramkit.train_weights(new, "trees.txt").scores[0] == pytest.approx(estimate.scores[-1], rel=1e-4)
    assert estimate.scores[-1] > estimate.scores[0]


def test_the_command_reports_what_it_leaves_out(write):
    own = write("g.gk", ATTACHMENT.replace("\n    ", "\n"))
    trees = write("trees.txt", "(S (V see) (NP (N stars)))\n(S (V see) (NP (V see)))\n")
    done = command("train", own, trees, "-o", "new.gk")
    assert "cannot build 'NP' from V" in done.stderr
    assert "trees.txt:2:13" in done.stderr
    assert "1 example used, 1 left out" in done.stderr
    assert command("train", own, trees, "-o", own).exit_code == 2
    assert "never closed" in command("train", own, write("cut.txt", "(S (V see)"), "-o", "new.gk").stderr
