"""Reduction, equality and notation."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import grammar, meanings


def meaning(term, prelude=""):
    (reading,) = grammar(f'{prelude}\nS -> "a" => {term}').parse("a")
    return reading.meaning


@pytest.mark.parametrize(
    ("term", "reduced"),
    [
        (r"(\x y. f(x, y))(a)(b)", "f(a, b)"),
        (r"(\y x. f(x, y))(x)", r"\y. f(y, x)"),
        (r"(\x. c)((\x. x(x))(\x. x(x)))", "c"),
        (r"(\P. all x in X: P(x))(\y. exists x: R(y, x))", "all x in X: exists y: R(x, y)"),
        (r"\x. p(x) and q(x) or not r", r"\x. p(x) and q(x) or not r"),
        ("(all x: p(x)) and q", "(all x: p(x)) and q"),
        ("a implies (b implies c)", "a implies b implies c"),
        ("(a or b) and c", "(a or b) and c"),
        ('[1] + 2.5 + ["a\\"b"]', '[1, 2.5, "a\\"b"]'),
        ("{x in X | x >= 3}", "{x in X | x >= 3}"),
    ],
)
def test_reduction(term, reduced):
    assert str(meaning(term)) == reduced


def test_meanings_are_equal_up_to_the_names_of_bound_variables():
    assert meaning(r"\x. all y: f(x, y)") == meaning(r"\y. all x: f(y, x)")
    assert meaning(r"\x y. f(x, y)") != meaning(r"\x y. f(y, x)")
    assert len({meaning(r"\x. x"), meaning(r"\z. z")}) == 1


def test_macros_are_hygienic():
    assert str(meaning(r"\c. m(c)", "macro m(a) = all c: f(a, c, d)")) == r"\c. all c1: f(c, c1, d)"
    assert meanings(grammar('macro m = X\nS -> X => f(m, X)\nX -> "x" => c'), "x") == ["f(X, c)"]


def test_a_lone_daughter_passes_its_meaning_up_and_two_give_none():
    loaded = grammar('S -> "the" X | X X\nX -> "x" => c')
    assert (meanings(loaded, "the x"), meanings(loaded, "x x")) == (["c"], [None])


@pytest.mark.parametrize(
    ("noun", "value"),
    [
        ('N[number = sg] -> "x"', "sg"),
        ('N[number = sg | du] -> "x"', "sg | du"),
        ('N -> "x"', "_"),
        ('N[number = sg | du | pl] -> "x"', "_"),
        ('N[number = Stem.number | pl] -> Stem\nStem[number = sg | du] -> "x"', "_"),
    ],
)
def test_a_variable_in_a_meaning_stands_for_what_is_left_of_it(noun, value):
    loaded = grammar(f"feature number = sg | du | pl\nS -> N[number = ?n] => f(?n)\n{noun}")
    assert meanings(loaded, "x") == [f"f({value})"]


def test_records_and_fresh_constants():
    loaded = grammar('S -> a:X b:X => f(a.who, b.who)\nX -> "x" => [who = @e, what = c]')
    assert meanings(loaded, "x x") == ["f(e1, e2)"]


_NAMES = st.sampled_from("xyf")
_TERMS = st.recursive(
    _NAMES,
    lambda inner: st.one_of(
        st.builds("f({}, {})".format, inner, inner),
        st.builds("({} {} {})".format, inner, st.sampled_from(["and", "or", "implies", "==", "in"]), inner),
        st.builds("(not {})".format, inner),
        st.builds("({} {}. {})".format, st.sampled_from(["\\", "all"]), st.sampled_from("xy"), inner),
        st.builds("(exists {} in {}: {})".format, st.sampled_from("xy"), inner, inner),
        st.builds("{{{} in {} | {}}}".format, st.sampled_from("xy"), inner, inner),
    ),
    max_leaves=8,
)


@given(_TERMS)
def test_a_printed_meaning_reads_back_as_itself(term):
    assert meaning(str(meaning(term))) == meaning(term)
