"""HLDS and relaxations, on the examples of Lison and Kruijff (2009)."""

from functools import cache
from pathlib import Path

import pytest

import gramkit
from tests.support import assert_passes, grammar

KITCHEN = Path(__file__).with_name("kitchen.gk")


@cache
def kitchen():
    return gramkit.load(KITCHEN)


def best(sentence):
    return next(iter(kitchen().parse(sentence)))


def test_i_want_you_to_take_the_mug():
    assert str(best("I want you to take the mug").meaning) == (
        "@w1:cognition(want ^ <Mood>ind ^ <Tense>pres ^ <Actor>(s2:person ^ speaker)"
        " ^ <Event>(t3:action ^ take ^ <Actor>(a4:person ^ addressee)"
        " ^ <Patient>(m5:thing ^ mug ^ <Delimitation>definite)) ^ <Patient>a4)"
    )


def test_a_controlled_subject_is_the_same_node():
    want = best("I want you to take the mug").meaning.root
    assert want.dependents("Patient") == want.dependents("Event")[0].dependents("Actor")


@pytest.mark.parametrize(
    ("said", "meant", "operations"),
    [
        ("pick cup the ball", "pick up the ball", ["misrecognition"]),
        ("take the uh mug um", "take the mug", ["filler", "filler"]),
        ("take the mug the ball", "take the ball", ["repetition"]),
        ("take the mug no the ball", "take the ball", ["correction"]),
        ("tkae the gren aplpe", "take the green apple", ["spelling"] * 3),
    ],
)
def test_a_relaxation_is_named_counted_and_paid_for(said, meant, operations):
    assert best(said).meaning == best(meant).meaning
    assert [each.operation for each in best(said).operations] == operations
    assert best(said).score < best(meant).score
    assert best(meant).operations == ()
    assert not gramkit.load(KITCHEN, options={"relax": "false"}).parse(said)


def test_a_missing_word_and_a_fragment_have_the_meanings_that_they_were_given():
    assert [str(each) for each in best("take mug").operations] == ["missing NP/N"]
    assert str(best("the ball").meaning) == "@f1(fragment ^ <Content>(b2:thing ^ ball ^ <Delimitation>definite))"


def test_a_filler_gives_no_second_derivation():
    assert kitchen().parse("uh take the uh red um uh mug uh").count == kitchen().parse("take the red mug").count


def test_plain_rules_can_be_relaxed():
    assert_passes("""
        S -> V NP => V(NP)
        relax correction NP by Editor
        words V
            take => take
        words NP
            this => this
            that => that
        words Editor
            no
        tests
            1: take this no that => take(that)
    """)


def test_output_numbers_only_the_nodes_that_are_referred_to():
    loaded = grammar("""
        option meanings = hlds
        S -> a:N b:N c:N => pile(@p) + [Part = [a, b, c]]
        N -> "it" => it(@i) + [Antecedent = last-of(thing)]
        words N
            cube => cube
            prism => prism
        network
            cube, prism is-a thing
            pile, it
        output
            pile => "({Part})"
            thing => "{name}[#{id}]"
            it => "->{Antecedent.id}"
    """)
    assert [reading.output for reading in loaded.parse("cube prism it")] == ["(cube prism#1 ->1)"]


def test_lint_lets_a_function_word_go_unused(write):
    path = write(
        "function-words.gk",
        "option meanings = hlds\n"
        "S -> Article Colour Noun => Noun\n"
        "Article -> Definite\n"
        "S -> Please Noun => Noun\n"
        "relax filler Please\n"
        "words Definite\n    the => definite\n"
        "words Colour\n    red => red\n"
        "words Noun\n    mug\n"
        "words Please\n    please\n",
    )
    messages = [each.message for each in gramkit.lint(path)]
    assert sorted(messages) == [f"the meaning leaves out that of {name!r}" for name in ("Article", "Colour")]
