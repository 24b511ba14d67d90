"""PocketSphinx, llguidance and NLTK accept what the grammar does, and nothing else, but for declared differences."""

from itertools import islice
from random import Random

import nltk
import pytest

import gramkit
from tests.export.consumers import CONSUMERS, directions
from tests.support import CONFORMANCE, HOEGE


def generated(loaded, number, longest=12):
    return list(islice(gramkit.generate(loaded, seed=1, max_length=longest), number))


def ungrammatical(loaded, sentences):
    """Each with a word dropped, two words swapped, or a word replaced."""
    random, vocabulary = Random(1), sorted({word for sentence in sentences for word in sentence.split()})
    for words in map(str.split, sentences):
        at = random.randrange(len(words))
        before, word, after = words[:at], words[at : at + 1], words[at + 1 :]
        for variant in (
            before + after,
            before + after[:1] + word + after[1:],
            [*before, random.choice(vocabulary), *after],
        ):
            if variant and not loaded.parse(" ".join(variant)):
                yield " ".join(variant)


@pytest.mark.parametrize(
    ("name", "to", "declared", "least_accepted"),
    [
        *((CONFORMANCE / "agreement.gk", to, set(), 100) for to in CONSUMERS),
        (CONFORMANCE / "shelf.gk", "gbnf", set(), 100),
        (CONFORMANCE / "shelf.gk", "nltk", set(), 100),
        (CONFORMANCE / "shelf.gk", "jsgf", {"less"}, 100),
        ("starter", "gbnf", set(), 100),
        ("starter", "nltk", {"less"}, 85),
        ("starter", "jsgf", {"less"}, 85),
    ],
)
def test_a_consumer_agrees_with_the_grammar(name, to, declared, least_accepted):
    loaded = gramkit.load(name)
    exported = gramkit.export(loaded, to, approximate=bool(declared))
    accepts, sentences = CONSUMERS[to](exported.text), generated(loaded, 100)
    assert directions(exported) == declared
    assert sum(map(accepts, sentences)) >= least_accepted
    wrong = list(ungrammatical(loaded, sentences))
    assert len(wrong) > 100
    assert list(filter(accepts, wrong)) == []


def test_nltk_parses_it_as_a_feature_grammar():
    text = gramkit.export(gramkit.load(CONFORMANCE / "agreement.gk"), "nltk").text
    parser = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    sentences = ["die Katze sieht die Katze", "der Hund sieht der Hund"]
    assert [len(list(parser.parse(sentence.split()))) for sentence in sentences] == [2, 0]


# Each breaks agreement, case or word order, which the declared approximation of `office` keeps.
OFFICE = {
    "hat Höge den Brief geschrieben": ["hat Höge dem Briefes geschrieben", "hat Höge geschrieben den Brief"],
    "wer hat den Brief geschrieben": ["wer den Brief hat geschrieben", "wer hat das Brief geschrieben"],
    "hat der Chef gearbeitet": ["haben der Chef gearbeitet", "hast der Chef gearbeitet"],
    "zeige den Bericht": ["zeige den Berichte", "den zeige Bericht"],
}


@pytest.mark.parametrize("to", ["gbnf", "nltk"])
def test_office_keeps_its_syntax(to):
    office = gramkit.load("office")
    exported = gramkit.export(office, to, approximate=to == "nltk")
    accepts = CONSUMERS[to](exported.text)
    assert "ignores the features head, classes, open, filled and frame" in exported.differences[0].message
    sentences = [*OFFICE, HOEGE.replace("Hat", "hat").rstrip("?"), *generated(office, 200 if to == "gbnf" else 10, 8)]
    # NLTK has no patterns, so some numbers and dates are left out.
    assert [each for each in sentences if not accepts(each) and (to == "gbnf" or not any(map(str.isdigit, each)))] == []
    assert [wrong for variants in OFFICE.values() for wrong in variants if accepts(wrong)] == []


def test_pocketsphinx_takes_the_word_order_of_office():
    office = gramkit.load("office")
    ignore = (
        "head classes open filled frame prefix shape kind voice perfect sort link slot person agr antecedent marker"
    )
    exported = gramkit.export(office, "jsgf", approximate=True, ignore=ignore.split())
    accepts = CONSUMERS["jsgf"](exported.text)
    assert directions(exported) == {"more", "less"}
    assert "of random sentences" in exported.differences[1].message
    assert [each for each in OFFICE if not accepts(each)] == []
    assert not any(map(accepts, ["hat Höge geschrieben den Brief", "wer den Brief hat geschrieben"]))
    assert sum(map(accepts, generated(office, 100))) >= 45


def test_pocketsphinx_takes_the_noun_phrases_of_office_with_their_agreement():
    accepts = CONSUMERS["jsgf"](gramkit.export(gramkit.load("office"), "jsgf", start="NP", approximate=True).text)
    assert all(map(accepts, ["der Bericht", "ein Bericht", "den Berichten", "die Kollegin"]))
    assert not any(map(accepts, ["das Bericht", "eine Bericht", "den Berichte", "das Kollegin"]))
