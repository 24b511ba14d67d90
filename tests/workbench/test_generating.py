from collections import Counter
from itertools import islice
from random import Random

import nltk
import pytest
import regex

import gramkit
from gramkit.library import bundled_grammars
from gramkit.tables.regexes import analyse, example
from tests.generated import as_text, random_rules, sentences
from tests.support import CONFORMANCE, grammar


def some(loaded, number, **arguments):
    return list(islice(gramkit.generate(loaded, **{"seed": 1} | arguments), number))


@pytest.mark.parametrize(
    "name", [name for name in bundled_grammars() if gramkit.load(name)._compiled.tables.start is not None]
)
def test_a_thousand_sentences_all_parse(name):
    loaded = gramkit.load(name)
    generated = some(loaded, 1000)
    assert len(generated) == 1000 and len(set(generated)) > 500
    assert [sentence for sentence in generated if not loaded.parse(sentence)] == []


def test_agreement_is_never_broken_as_nltk_judges_it(data):
    path = data / "nltk" / "german.fcfg"
    parser = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(path.read_text()))
    generated = set(some(gramkit.load(path), 1000))
    assert len(generated) > 100
    assert [sentence for sentence in generated if not any(parser.parse(sentence.split()))] == []


def test_a_seed_gives_the_same_sentences_whatever_was_parsed_before():
    used = gramkit.load("office")
    some(used, 10, seed=5)
    assert some(used, 10) == some(gramkit.load("office"), 10) != some(used, 10, seed=2)


def test_weights_count_and_each_alternative_is_a_rule():
    drawn = Counter(some(grammar('S -> "a" "a" | "b" "b"\nS -> "c"\n    weight 6'), 4000))
    assert [round(drawn[each] / 500) for each in ("a a", "b b", "c")] == [1, 1, 6]


def test_recursion_ends_even_where_the_weights_favour_it():
    assert max(len(each.split()) for each in some(grammar('S -> S S S\n    weight 3\nS -> "x"'), 50, max_length=9)) <= 9


def test_a_grammar_without_sentences_gives_none():
    assert some(grammar('S -> "x" S'), 1) == []
    assert some(grammar('feature f = p | q\nS -> X[f = p]\nX[f = q] -> "x"'), 1) == []


@pytest.mark.parametrize("rule", ["relative-clause", "participle/passive", "separated"])
def test_through_a_rule(rule):
    office = gramkit.load("office")
    generated = some(office, 3, rule=rule)
    assert len(generated) == 3
    for sentence in generated:
        assert any(tree.rule == rule for reading in office.parse(sentence) for tree in reading.tree.subtrees())


def test_all_sentences_through_a_rule_given_by_its_line():
    loaded = gramkit.load(CONFORMANCE / "agreement.gk")
    found = some(loaded, 99, exhaustive=True, rule="agreement.gk:9")
    assert "den Hund sieht die Katze" in found and "der Hund sieht die Katze" not in found
    with pytest.raises(gramkit.UsageError, match="did you mean 'subject-first'"):
        some(loaded, 1, rule="subject-frist")


def test_generated_grammars_give_exactly_their_language():
    for seed in range(60):
        loaded = gramkit.loads(as_text(random_rules(seed)))
        language = [" ".join(words) for words in sentences(3) if loaded.parse(" ".join(words))]
        listed = some(loaded, 99, exhaustive=True, max_length=3)
        assert sorted(listed) == sorted(language) and listed == sorted(listed, key=len)
        assert set(some(loaded, 5, max_length=3)) <= set(language)


@pytest.mark.parametrize("pattern", [r"(?<n>\d{1,3})\.?", r"[^\d\s]+|x", r"\p{Lu}[\p{Ll}-]*", r"^\w+@\S+$"])
def test_an_example_matches_its_pattern(pattern):
    assert all(regex.fullmatch(pattern, example(analyse(pattern), Random(seed))) for seed in range(30))
