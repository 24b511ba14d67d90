"""A dialogue in another language, about another database, with the library's network."""

import pytest

import gramkit
from tests import servers
from tests.support import faults, grammar

PETS = """
CREATE TABLE owns (owner TEXT, pet TEXT, kind TEXT);
INSERT INTO owns VALUES ('Ann', 'Rex', 'dog'), ('Ann', 'Fido', 'dog'), ('Bea', 'Tom', 'cat');
"""
GRAMMAR = r"""
use "dialogue"
feature number = sg | pl
feature class = human | animal

S -> "does" subject:NP "own" object:NP => whether(subject(transitive(OWN, object)))
S -> "does" subject:NP "know" object:NP => whether(subject(transitive(KNOW, object)))
S -> "show" NP => command(NP(identity))
S -> "yes" => reply(YES)

NP[number = ?n, class = animal] -> Det[number = ?n] N[number = ?n] => Det(N)
    mention
NP[number = pl, class = animal] -> N[number = pl] => several(N)
    mention
NP[number = sg, class = human] -> Name => name(Name)
    mention
NP[number = sg, class = human] -> "she" => anaphor(sg, ANY)
    mention

words Name
    from owns.owner
words Det
    a [number = sg] => some
    no => no
    the [number = sg] => definite(sg)
    the [number = pl] => definite(pl)
template noun(stem)
    {stem} [number = sg]
    {stem}s [number = pl]
words N
    noun(dog) => DOG
    noun(cat) => CAT
    noun(eel) => EEL

mapping
    sort person, pet
    DOG(x: pet) => owns[pet = x, kind = "dog"]
    CAT(x: pet) => owns[pet = x, kind = "cat"]
    EEL(x: pet) => owns[pet = x, kind = "eel"]
    OWN(x: person, y: pet) => owns[owner = x, pet = y]
    KNOW(x: person, y: person) => true

reference pro, the
    check anaphor.class & antecedent.class and not this-turn in antecedent.traits
    prefer last-turn in antecedent.traits
    prefer repeated in antecedent.traits

answers
    part subject = NP[class = human]
    part object = NP[class = animal]
    yes => "Yes, {subject} owns {object}."
    no, restated => "No, {subject} owns {object}."
"""


@pytest.fixture
def replies(tmp_path):
    def hold(*turns, more=""):
        with gramkit.Dialogue(grammar(GRAMMAR + more), servers.sqlite_database(tmp_path, PETS)) as dialogue:
            return [dialogue.ask(each).reply for each in turns]

    return hold


def test_answers_are_inflected_by_the_grammar(replies):
    assert replies("does ann own a dog", "show the dogs", "does she own a cat", "does bea own cats") == [
        "Yes, Ann owns dogs.",
        "Fido and Rex",
        "No, Ann owns no cat.",
        "Yes, Bea owns a cat.",
    ]


def test_the_library_words_what_the_grammar_does_not(replies):
    assert replies("does ann own the eel", "does she own a yak", "own", "yes", "show the dog") == [
        'Nothing answers to "the eel".',
        'I do not know the word "yak".',
        "I do not understand that sentence.",
        "I asked nothing that this could answer.",
        'More than one answers to "the dog". Fido and Rex',
    ]


def test_rules_grow_stricter_until_one_is_left_or_it_must_ask(replies):
    both, asking = "does ann know bea", "does she own a cat"
    assert replies(both, asking, "bea")[1:] == ['By "she", do you mean Ann or Bea?', "Yes, Bea owns a cat."]
    assert replies("does bea own a dog", both, asking)[-1] == "Yes, Bea owns a cat."
    assert replies(both, "does ann own a dog", asking)[-1] == "No, Ann owns no cat."


def test_a_grammar_can_override_an_arc(replies):
    more = "dialogue\n    _ antecedents -> start => answer"
    assert replies("does ann know bea", "does she own a cat", more=more)[-1] == "No, Ann owns no cat."


def test_a_mention_never_changes_the_readings():
    loaded = grammar("feature f = a | b\nS -> X\n    mention X [f = X.f & b]\nwords X\n    x [f = a] => C")
    assert [str(each.meaning) for each in loaded.parse("x")] == ["C"]


def test_a_wrong_turn_fails_its_test(tmp_path):
    tests = 'tests dialogue\n    does ann own a cat => true\n    show she => "Bea"\ntests dialogue\n    show she'
    outcomes = gramkit.run_tests(grammar(GRAMMAR + tests), database=servers.sqlite_database(tmp_path, PETS))
    assert [each.message.split("  ")[-1].strip() for each in outcomes] == [
        "False: No, Ann owns no cat.",
        '"Ann"',
        "it was declined: nothing that was said can be 'she'",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("reference it\n    check anaphor.class", "there is no kind of anaphor 'it'"),
        ("reference pro\n    check anphor.class", "there is no daughter 'anphor' here"),
        ("reference pro\n    perfer anaphor.class", "'perfer' does not start a reference rule"),
        ("dialogue\n    waiting YES -> start => answer", "there is no arc into the state 'waiting'"),
        ("dialogue\n    start YES -> start => thank", "no answer pattern says what to reply here"),
        ('answers\n    yse => "Yes."', "there is no fact 'yse'"),
        ('answers\n    yes => "{subjcet}"', "there is no part or value 'subjcet'"),
        ("answers\n    part rest = NP", "'rest' is built in"),
        ("S -> NP\n    mention PP [class = human]", "there is no daughter 'PP' here"),
        ("tests dialogue\n    2: yes", "a turn has no count"),
    ],
)
def test_faults(text, message):
    assert [each.message for each in faults(GRAMMAR + text)] == [message]


def test_a_grammar_without_a_mapping_or_a_database_is_refused():
    with pytest.raises(gramkit.UsageError, match="it needs a mapping"):
        gramkit.Dialogue(gramkit.load("starter"))
    with pytest.raises(gramkit.UsageError, match="name one with --db"):
        gramkit.Dialogue(grammar(GRAMMAR))
