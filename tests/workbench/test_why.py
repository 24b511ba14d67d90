from math import comb

import pytest

import gramkit
from tests.support import CONFORMANCE, grammar


@pytest.fixture(scope="module")
def starter():
    return gramkit.load("starter")


@pytest.fixture(scope="module")
def office():
    return gramkit.load("office")


def test_a_failing_check_with_its_values_their_words_and_a_repair():
    cause = gramkit.why(gramkit.load(CONFORMANCE / "agreement.gk"), "der Hund sieht der Hund").causes[0]
    assert cause.message.split("\n") == [
        "rule S (agreement.gk:8), subrule subject-first, fails at  second.agr & acc",
        """  "der Hund" (words 4-5) has agr = nom & sg & masc, """
        "from 'der' (agreement.gk:15) and 'Hund' (agreement.gk:20)",
        '  "den" in place of "der" would parse',
    ]
    assert (cause.words, cause.location.line, [each.line for each in cause.sources][-2:]) == ((3, 4), 8, [15, 20])


@pytest.mark.parametrize(
    ("sentence", "kind", "says", "repair"),
    [
        ("Kim write a letter", "clash", "NP and VP to agree in agr", "Kim writes a letter"),
        ("Kim slepes", "unknown-word", "did you mean 'sleeps'", "Kim sleeps"),
        ("Kim writes a sonnet", "unknown-word", "it could be an N", None),
        ("a letter sleeps", "network", "tried sleep case-relation person [role = agent]", "a author sleeps"),
        ("Kim reads a letter to Sandy to Lee", "check", "?role is recipient", "Kim reads a letter about Sandy to Lee"),
        ("which letter does Kim write a report", "shelf", 'nothing after "which letter"', None),
        ("does every author that sleep writes a letter", "boundary", 'inside "that sleep"', None),
        ("Kim a letter writes", "word-order", '"writes" (word 4) is out of order', "Kim writes a letter"),
        ("Kim writes a", "missing-words", "an N is missing", "Kim writes a letter"),
        ("Kim Kim sleeps sleeps", None, "", None),
        ("", None, "", None),
    ],
)
def test_kinds_of_cause(starter, sentence, kind, says, repair):
    cause = gramkit.why(starter, sentence).causes[0]
    assert says in cause.message
    assert kind is None or (cause.kind, cause.repair) == (kind, repair)


@pytest.mark.parametrize(
    ("sentence", "says"),
    [
        ("Hat Höge das Treffen gelesen?", "semfit(read, meeting, acc, _) does not hold"),
        ("Hat Höge dem Brief geschickt?", '"den" in place of "dem" would parse'),
        ("Zeige das Treffen an Noll!", "does not hold"),
    ],
)
def test_office(office, sentence, says):
    assert says in gramkit.why(office, sentence).causes[0].message


def test_a_missing_rule_and_the_fragments():
    explanation = gramkit.why(grammar('S -> NP "sleeps"\nNP -> "Kim"\nDet -> "the"\nN -> "dog"'), "the dog sleeps")
    assert explanation.causes[0].message.startswith('no rule makes an NP of "the dog" (words 1-2)\n  it is Det N')
    assert list(map(str, explanation.fragments)) == ["(Det the)", "(N dog)"]


def test_it_works_on_an_imported_grammar(data):
    cause = gramkit.why(gramkit.load(data / "nltk" / "german.fcfg"), "die Katze sehe den Hund").causes[0]
    assert (cause.kind, cause.repair) == ("clash", "die Katze sieht den Hund")


def test_every_repair_parses(office):
    negatives = [test for test in office._compiled.tables.tests if test.count == "0"][::6]
    causes = [(test, each) for test in negatives for each in gramkit.why(office, test.text, start=test.category).causes]
    repairs = [(test, cause.repair) for test, cause in causes if cause.repair]
    assert len(repairs) > 10
    assert all(office.parse(repair, start=test.category) for test, repair in repairs)


def test_decisions_split_the_readings_exactly():
    explanation = gramkit.why(grammar("S -> S S | 'x'"), "x " * 7)
    every = {str(reading.tree): reading.tree for reading in explanation.result}
    assert len(every) == comb(12, 6) // 7 and len(explanation.decisions) == 8
    for decision in explanation.decisions:
        span = decision.start, decision.end
        having = {key for key, tree in every.items() if span in {(each.start, each.end) for each in tree.subtrees()}}
        kept, others = (
            {str(each.tree) for each in gramkit.decide(explanation.result, decision, yes)} for yes in (1, 0)
        )
        assert (kept, others, decision.count) == (having, set(every) - having, len(having))


def test_readings_that_differ_only_in_a_subrule_or_a_word():
    (cause,) = gramkit.why(gramkit.load(CONFORMANCE / "agreement.gk"), "die Katze sieht die Katze").causes
    assert "by rule subject-first (agreement.gk:7) in 1 of 2 readings" in cause.message
    (cause,) = gramkit.why(grammar("feature f = p | q\nS -> X\nwords X\n    a [f = p]\n    a [f = q]"), "a").causes
    assert cause.message.startswith('"a" (word 1) is an X[f = ')


def test_one_reading_needs_no_explanation_and_a_cycle_is_named(starter):
    assert gramkit.why(starter, "Kim sleeps").causes == ()
    (cause,) = gramkit.why(grammar('S -> A\nA -> "x"\nA -> A'), "x").causes
    assert (cause.kind, cause.location.line) == ("cycle", 3)
