"""What brackets, checks, `set` and subrules mean."""

import pytest

from tests.support import assert_passes, grammar

_PRELUDE = """
feature f = p | q | r
feature s : set of f
feature l : list of f
feature gap : category
words X
    p [f = p]
    pq [f = p | q, s = {p, q}, l = [p, q]]
    qr [f = q | r]
    any
"""


def features(rules, sentence):
    return [dict(reading.tree.features) for reading in grammar(_PRELUDE + rules).parse(sentence)]


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("X.f & p", True),
        ("X.f & r", False),
        ("X.f == p", False),
        ("X.f == ~r", True),
        ("X.f != p | q", False),
        ("X.f <= p | q", True),
        ("X.f - p - q", False),
        ("p in X.s and not r in X.s", True),
        ("X.s == {q, p}", True),
        ("X.s + r <= {p, q}", False),
        ("q in X.l", True),
        ("X.l == [q, p]", False),
        ("X.f & r or X.s", True),
        ("{?v in X.f | ?v != p} == q", True),
    ],
)
def test_check(condition, holds):
    assert bool(features(f"S -> X\n    check {condition}", "pq")) == holds


def test_a_choice_is_open_and_a_collection_empty_where_nothing_is_said():
    assert features("S -> X\n    check X.f == p | q | r and not X.s and not X.l", "any") == [{}]


def test_only_brackets_narrow_a_value():
    assert features("S[f = ?v] -> X[f = ?v] X[f = ?v]", "pq qr") == [{"f": "q"}]
    assert features("S -> a:X[f = ?v] X[f = ?v]\n    set f = a.f", "pq qr") == [{"f": "p | q"}]
    assert features("S[f = ?v] -> X[f = ?v]\n    check ?v & p", "pq") == [{"f": "p | q"}]


@pytest.mark.parametrize("narrowed", ["?v & q", "?v - p", "?v & (p | q) - p", "q & ?v"])
def test_a_daughter_narrows_a_variable(narrowed):
    assert features(f"S[f = ?v] -> X[f = {narrowed}]", "pq") == [{"f": "q"}]
    assert features(f"S[f = ?v] -> X[f = {narrowed}]", "p") == []


def test_set_unifies_with_the_mothers_brackets_and_a_subrules_set_replaces_it():
    assert features("S[f = q | r] -> X\n    set f = X.f", "pq") == [{"f": "q"}]
    assert features("S[f = q | r] -> X\n    set f = X.f", "p") == []
    subrules = "S -> X\n    set f = p\n    subrule a\n        weight 2\n    subrule b\n        set f = r"
    assert features(subrules, "any") == [{"f": "p"}, {"f": "r"}]


def test_lists_join():
    assert features("S -> a:X b:X\n    set l = a.l + r + b.l", "pq pq") == [{"l": "[p, q, r, p, q]"}]


def test_a_variable_stays_shared_inside_a_nested_category():
    assert_passes(
        _PRELUDE
        + """
S -> Link[f = ?a, gap = X[f = ?b]] X[f = ?a] X[f = ?b]
Link[f = ?v, gap = X[f = ?v]] -> "same"
tests
    same pq qr
    * same p qr
"""
    )
