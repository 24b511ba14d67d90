import pytest

from tests.support import grammar

_WORDS = """
    S -> W*
    words W
        p.m., 's, Kim, Straße, Höge, "?", e-mail, "New York"
        /\\d+(\\.\\d+)?/
"""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Kim, 5 p.m.!", ("Kim", "5", "p.m.")),
        ("Kim's e-mail?", ("Kim", "'s", "e-mail", "?")),
        ("Kim’s", ("Kim", "’s")),
        ("(3.5)", ("3.5",)),
        ("„STRASSE“\u00a0Ho\u0308ge.", ("STRASSE", "Höge")),
        ("new\tyork", ("new", "york")),
    ],
)
def test_punctuation_is_split_off_and_dropped_unless_the_grammar_uses_it(text, words):
    result = grammar(_WORDS).parse(text)
    assert (result.words, result.count) == (words, 1)


def test_an_unknown_word_is_reported_whole_and_once():
    assert grammar(_WORDS).parse("x-ray, don't x-ray").unknown == ["x-ray", "don't"]


def test_options_turn_folding_and_splitting_off():
    assert not grammar(_WORDS + "    option case-sensitive = true").parse("kim")
    assert grammar(_WORDS, options={"tokens": "spaces"}).parse("Kim,").unknown == ["Kim,"]
