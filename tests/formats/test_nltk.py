"""NLTK's formats: the published counts, and NLTK itself as the judge of smaller grammars."""

from math import exp
from random import Random

import nltk
import pytest

import gramkit
from tests.support import faults, grammar, meanings, trees

_BOOK = ("discourse", "drt", "feat0", "feat1", "german", "simple-sem", "sql0", "sql1", "storage")


@pytest.mark.parametrize(("name", "size"), [("atis.cfg", 98), ("commandtalk.cfg", 162), ("alvey.fcfg", 159)])
def test_every_published_count_is_matched(data, name, size):
    path = data / "nltk" / name
    outcomes = list(gramkit.run_tests(gramkit.load(path), path.with_name(f"{path.stem}_sentences.txt")))
    assert [each.text for each in outcomes if not each.passed] == []
    assert len(outcomes) == size


def near_sentences(loaded, words, seed, tries):
    """Walks along the expected words. Each sentence found comes with a few of its near misses."""
    random, found = Random(seed), set()
    for _ in range(tries):
        parser = loaded.parser()
        while len(parser.words) < 7 and (expected := sorted(parser.expected())):
            parser.add(random.choice(expected))
            if parser.finish() and random.random() < 0.6:
                break
        good, at = parser.words, random.randrange(len(parser.words))
        found |= {good, (*good[:at], random.choice(words), *good[at + 1 :]), good[:at] + good[at + 1 :]}
    return sorted(found - {()})


@pytest.mark.parametrize("name", _BOOK)
def test_book_grammars_accept_and_reject_as_nltk_does(data, name):
    path = data / "nltk" / f"{name}.fcfg"
    logic = nltk.sem.drt.DrtParser() if name == "drt" else None
    theirs = nltk.grammar.FeatureGrammar.fromstring(path.read_text(), logic_parser=logic)
    parser, ours = nltk.FeatureChartParser(theirs), gramkit.load(path)
    words = sorted({part for rule in theirs.productions() for part in rule.rhs() if isinstance(part, str)})
    verdicts = set()
    for sentence in near_sentences(ours, words, name, tries=25):
        accepted = any(True for _ in parser.parse(sentence))
        assert bool(ours.parse(" ".join(sentence))) == accepted, sentence
        verdicts.add(accepted)
    assert verdicts == {True, False}


def test_an_undefined_category_is_only_a_warning():
    loaded = grammar("S -> 'a' | Missing", format="cfg")
    assert [warning.code for warning in loaded.warnings] == ["unknown-category"]
    assert loaded.parse("a")


def test_case_matters_and_tokens_are_what_stands_between_spaces():
    loaded = grammar("S -> 'Kim' 'left.'", format="cfg")
    assert [bool(loaded.parse(text)) for text in ("Kim left.", "kim left.", "Kim left .")] == [True, False, False]


def test_the_start_symbol_may_come_last_and_a_weighted_rule_may_be_empty():
    loaded = grammar("A -> 'a' [0.25] | [0.75]\nTop -> A 'b' [1.0]\n% start Top", format="pcfg")
    assert [(str(each.tree), round(exp(each.score), 6)) for each in loaded.parse("b")] == [("(Top (A) b)", 0.75)]


def test_two_equal_rules_count_twice():
    assert grammar("S -> A | A\nA -> 'a'", format="cfg").parse("a").count == 2


@pytest.mark.parametrize(
    ("text", "good", "bad"),
    [
        ("S -> A[+x]\nA[+x] -> 'p'\nA[-x] -> 'q'", "p", "q"),
        ("S -> A[f=[g=?v]] A[f=[g=?v]]\nA[f=[g=1]] -> 'p'\nA[f=[g=2]] -> 'q'", "q q", "p q"),
        ("S -> A[f=X[]]\nA[f=X[g=1]] -> 'p'\nA[f=Y[g=1]] -> 'q'", "p", "q"),
        ("S -> A[f=[v=1], g=[v=2]]\nA[f=(1)[], g->(1)] -> 'q'\nA[f=[], g=[]] -> 'p'", "p", "q"),
        ("S -> N V/N | 'do' V\nV/?x -> 'see' N/?x\nV -> 'see' N\nN/N ->\nN -> 'it'", "it see", "do see"),
        ("S -> A[t=(a, b)]\nA[t=(a, b)] -> 'p'\nA[t=(b, a)] -> 'q'", "p", "q"),
    ],
    ids=["boolean", "nested", "named", "shared", "slash", "tuple"],
)
def test_feature_notation(text, good, bad):
    ours, theirs = grammar(text, format="fcfg"), nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    assert [bool(list(theirs.parse(each.split()))) for each in (good, bad)] == [True, False]
    assert [bool(ours.parse(each)) for each in (good, bad)] == [True, False]


def test_sem_becomes_the_meaning(data):
    def load(name):
        return gramkit.load(data / "nltk" / name)

    assert meanings(load("simple-sem.fcfg"), "every dog barks") == ["all x: dog(x) implies bark(x)"]
    (query,) = meanings(load("sql0.fcfg"), "What cities are located in China")
    assert query.startswith('["SELECT", "City FROM city_table", "WHERE"') and 'Country=\\"china\\"' in query


def test_all_faulty_lines_are_reported():
    found = faults("S -> 'a\nS => B\nS -> 'ok'\nS[f=1] -> B", format="cfg")
    assert [(each.location.line, each.hint) for each in found] == [
        (1, "this quote is never closed"),
        (2, "expected '->'"),
        (4, "expected '->'; a grammar with features ends in .fcfg"),
    ]


def test_a_line_goes_on_after_a_backslash():
    assert trees(grammar("S -> 'a' \\\n  'b' # a comment", format="cfg"), "a b") == ["(S a b)"]


def test_a_separator_character_counts_as_a_space():
    assert gramkit.loads("S -> 'a' [1.\x1f]", format="pcfg").parse("a").count == 1
