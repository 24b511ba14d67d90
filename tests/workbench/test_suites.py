import pytest

import gramkit
from tests.support import grammar

_GRAMMAR = 'S -> X | X => X\nS -> "x" "x" => two\nX -> "x" => one\nC -> C | "c"'


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("x x", ""),
        ("1 : x x", ""),
        ("x x => two", ""),
        ("* x x x", ""),
        ("x x x", "expected a reading, found none"),
        ("* x x", "expected no reading, found 1 reading"),
        ("infinite: x x", "expected infinitely many readings, found 1 reading"),
        ("x x => one", "no reading has this meaning\n  expected  one\n  found     two"),
        ('x x => "two"', 'no reading has this meaning\n  expected  "two"\n  found     two'),
        ("xx", "expected a reading, found none; unknown word 'xx': did you mean 'x'?"),
    ],
)
def test_a_line_of_a_suite(write, line, message):
    (outcome,) = gramkit.run_tests(grammar(_GRAMMAR), write("suite.txt", f"# a comment\n{line}\n"))
    assert (outcome.passed, outcome.message, outcome.location.line) == (not message, message, 2)


def test_a_suite_may_have_blocks_for_other_categories(write):
    suite = write("suite.txt", "tests C\n    infinite: c\n* c\n")
    assert [outcome.passed for outcome in gramkit.run_tests(grammar(_GRAMMAR), suite)] == [True, True]


def test_a_negative_test_that_passes_for_want_of_a_word_says_so(write):
    (outcome,) = gramkit.run_tests(grammar(_GRAMMAR), write("suite.txt", "* y"))
    assert outcome.passed and "'y' not in the lexicon" in outcome.message
