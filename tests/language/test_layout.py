import pytest

from tests.support import assert_passes, faults, grammar, meanings


@pytest.mark.parametrize(
    "rule",
    [
        'S -> X[f = p] "b" => f(X)',
        'S ->\n        X[f = p] "b" => f(X)\n    name long',
        'S -> X[\n        f = p,\n    ] "b"\n    => f(X)',
        'S -> X[f = p] "c" |\n        X[f = p] "b" => f(X)',
        'S -> X "b"\n    check X.f == p and\n        X.f != q\n    => f(X)',
        "S → X[f = p] „b“ ⇒ (λy. f(y))(X)",
        "S\t->\tX[f\u00a0=\u00a0p] 'b' => f(X)  # a comment",
    ],
)
def test_ways_to_write_one_rule(rule):
    loaded = grammar(f"feature f = p |\n    q\n{rule}\nwords X\n    a\n        [f = p] => A\n    z [f = q]")
    assert meanings(loaded, "a b") == ["f(A)"]
    assert not loaded.parse("z b")


def test_an_empty_rule_may_have_clauses():
    (reading,) = grammar("S ->\n    name nothing\n    => NOTHING").parse("")
    assert (reading.tree.rule, str(reading.meaning)) == ("nothing", "NOTHING")


def test_keywords_are_reserved_only_where_they_could_stand():
    assert_passes("""
        macro name(set) = check(set)
        S -> W => name(W)
        words W
            set, weight, words => tests
        tests
            weight => check(tests)
    """)


def test_an_indented_first_line_is_a_fault():
    (fault,) = faults('# comment\n  S -> "a"\nS -> "b"')
    assert (fault.location.line, fault.hint) == (2, "a declaration starts in column 0")
