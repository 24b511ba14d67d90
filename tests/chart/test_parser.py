"""Parsing word by word, and the hooks that the chart offers."""

from math import log

import pytest

import gramkit
from gramkit.chart.columns import FIRST_COLUMN, build_column
from gramkit.chart.parser import Chart
from gramkit.chart.results import Result
from tests.support import CONFORMANCE, grammar

_DOGS = """
    feature n = sg | pl
    S -> NP[n = ?n] V[n = ?n]
    NP[n = ?n] -> Det[n = ?n] N[n = ?n]
    words Det
        a [n = sg]
        the
        /\\d+/ [n = pl]
    words N
        Dog [n = sg]
        dogs [n = pl]
    words V
        barks [n = sg]
        bark [n = pl]
"""


def after(loaded, words):
    parser = loaded.parser()
    for word in words.split():
        parser.add(word)
    return parser


@pytest.mark.parametrize(
    ("words", "expected"),
    [("", {"a", "the"}), ("a", {"Dog"}), ("the", {"Dog", "dogs"}), ("the dogs", {"bark"}), ("a dogs", set())],
)
def test_expected_applies_the_features_known_so_far(words, expected):
    assert after(grammar(_DOGS), words).expected() == expected


def test_expected_knows_patterns_and_other_cases():
    expected = grammar(_DOGS).parser().expected()
    assert expected.patterns == (r"\d+",)
    assert "12" in expected and "THE" in expected and "dog" not in expected


def test_expected_applies_a_check_before_its_rule_is_complete():
    loaded = grammar("""
        feature f = p | q
        S -> a:X b:X "end"
            check a.f != b.f
        words X
            p [f = p]
            q [f = q]
    """)
    assert after(loaded, "p").expected() == {"q"}


def test_a_parser_goes_on_after_finish_and_after_an_unknown_word():
    parser = after(grammar(_DOGS), "the dog")
    assert not parser.finish()
    parser.add("meows")
    assert parser.finish().unknown == ["meows"]
    parser.revoke()
    parser.add("barks!")
    assert (parser.words, parser.finish().count) == (("the", "dog", "barks"), 1)


def test_a_category_that_no_sentence_uses_can_be_parsed():
    assert grammar('S -> "s"\nUnused -> Part "b"\nPart -> "a"').parse("a b", start="Unused").count == 1


def test_revoking_nothing_is_an_error():
    with pytest.raises(gramkit.UsageError, match="no word to revoke"):
        grammar(_DOGS).parser().revoke()


def test_an_unfinished_analysis_says_what_is_wanted():
    tree = after(grammar(_DOGS), "the").analysis()
    assert str(tree) == "(S (NP (Det the)))"
    assert tree.children[0].wants == ("N",)


def test_scores_are_normalised_over_rules_and_words_and_within_a_rule():
    loaded = grammar("""
        S -> X
            weight 3
            subrule often
                weight 4
            subrule seldom
        words S
            other
        X -> "x"
    """)
    assert [(each.tree.rule, each.score) for each in loaded.parse("x")] == [
        ("often", pytest.approx(log(3 / 4 * 4 / 5))),
        ("seldom", pytest.approx(log(3 / 4 * 1 / 5))),
    ]


def test_a_column_takes_several_scored_arcs():
    loaded = grammar(_DOGS)
    chart, engine, column = loaded._chart(None), loaded._engine, FIRST_COLUMN
    for choices in [{"a": -1.0, "the": -2.0}, {"dog": -3.0, "dogs": -1.0}, {"bark": 0.0, "barks": 0.0}]:
        origin = chart.open(column)
        column = build_column(engine.automaton, [(origin, engine.lexicon.token(*each)) for each in choices.items()])
    heard = [" ".join(reading.tree.words) for reading in Result(engine, [], chart.roots(column))]
    assert heard == ["the dogs bark", "a dog barks", "the dog barks"]


def test_without_the_top_down_filter_fragments_are_built():
    loaded = gramkit.load(CONFORMANCE / "agreement.gk")
    chart, column = Chart(loaded._engine, loaded.categories.index("S"), top_down=False), FIRST_COLUMN
    for word in ("sieht", "sieht", "der", "Hund"):
        column = chart.read(column, loaded._engine.lexicon.token(word))
    assert ("NP", 2) in {(loaded.categories[each.label.symbol], each.origin.position) for each in column.constituents}
