"""Past a limit, gramkit refuses and names the option that raises it."""

import pytest

import gramkit
from gramkit import Limits
from tests.support import grammar

_TEN = " | ".join("{0}" + str(n) for n in range(10))


@pytest.mark.parametrize(
    ("name", "text", "sentence", "limits"),
    [
        ("file-size", 'S -> "a"', "", Limits(file_size=5)),
        ("nesting", "S -> " + "(" * 3000 + '"a"' + ")?" * 3000, "", Limits()),
        ("nesting", 'S -> "a" => ' + "f(" * 3000 + "c" + ")" * 3000, "", Limits()),
        ("nesting", 'feature g : category\nS[g = S[g = ?x]] -> S[g = ?x]\nS[g = none] -> "a"', "a", Limits()),
        ("combinations", "feature f = " + " * ".join(f"({_TEN.format(c)})" for c in "abcdefghijklmnop"), "", Limits()),
        ("word-forms", "words S\n    a, b, c", "", Limits(word_forms=2)),
        ("words", 'S -> "a"*', "a " * 10_001, Limits()),
        ("chart", 'S -> S S | "a"', "a " * 40, Limits(chart=1000)),
        ("reductions", r'S -> "a" => (\x. x(x))(\x. x(x))', "a", Limits(reductions=10_000)),
        ("pattern-time", "words S\n    /(a|aa)+(a|aa)+\\1\\2b/", "a" * 90 + "cb", Limits(pattern_time=0.05)),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_limit(name, text, sentence, limits):
    with pytest.raises(gramkit.GramkitError, match=f"--limit {name}=N"):
        [reading.meaning for reading in grammar(text, limits=limits).parse(sentence)]


def test_a_parser_is_unchanged_by_a_word_that_it_refuses():
    parser = grammar('S -> "a"*', limits=Limits(words=2)).parser()
    parser.add("a a")
    with pytest.raises(gramkit.LimitError):
        parser.add("a")
    assert (parser.words, parser.finish().count) == (("a", "a"), 1)


@pytest.mark.parametrize("arguments", [{"words": 0}, {"pattern_time": float("nan")}, {"nesting": 10_000}])
def test_a_limit_must_make_sense(arguments):
    with pytest.raises(gramkit.UsageError):
        Limits(**arguments)
