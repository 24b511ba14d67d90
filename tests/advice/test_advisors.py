"""The advisors that ship, on the examples of Stoness et al. (2004)."""

import json

import pytest

import gramkit
from tests.ccg.test_meanings import KITCHEN, kitchen
from tests.support import command, process

PUT = "put the apple in the box in the corner"
ONE_APPLE = [
    {"id": "a1", "type": "apple"},
    {"id": "b1", "type": "box", "within": "c1"},
    {"id": "b2", "type": "box"},
    {"id": "c1", "type": "corner"},
]
TWO_APPLES = [
    {"id": "a1", "type": "apple", "within": "b1"},
    {"id": "a2", "type": "apple"},
    {"id": "b1", "type": "box"},
    {"id": "c1", "type": "corner"},
]


def moved(reading):
    return next(" ".join(tree.words) for tree in reading.tree.subtrees() if tree.category == "NP")


def best(sentence, **settings):
    return next(iter(kitchen().parse(sentence, **settings)))


def patient(reading):
    return reading.meaning.root.dependents("Patient")[0].proposition


@pytest.mark.parametrize("subversion", ["heuristic", "chart"])
@pytest.mark.parametrize(("scene", "phrase"), [(ONE_APPLE, "the apple"), (TWO_APPLES, "the apple in the box")])
def test_the_scene_decides_the_attachment(scene, phrase, subversion):
    reading = best(PUT, engine=gramkit.Advised(subversion=subversion), world=gramkit.World(scene))
    assert (moved(reading), reading.resolution.status, reading.operations) == (phrase, "unique", ())


def test_advice_saves_work():
    assert kitchen().parse(PUT, world=gramkit.World(ONE_APPLE)).work < kitchen().parse(PUT).work


def test_a_scene_that_fits_nothing_leaves_the_readings():
    reading = best("take the red ball", world=gramkit.World(ONE_APPLE))
    assert (reading.meaning, reading.resolution.status) == (best("take the red ball").meaning, "fails")


@pytest.mark.parametrize("before", ["send the bus to the hospital", "put the bus in the hospital"])
def test_it_is_the_bus(before):
    discourse = gramkit.Discourse()
    discourse.remember(best(before))
    result = kitchen().parse("send it to the mall", engine=gramkit.Advised([discourse]))
    assert [patient(reading) for reading in result] == ["bus", "it"]


def test_the_verb_chooses_an_older_entity_over_one_that_it_cannot_take():
    discourse = gramkit.Discourse()
    for sentence in ("send the bus to the hospital", "take the mug"):
        discourse.remember(best(sentence))
    advised = gramkit.Advised([discourse])
    assert [patient(best(each, engine=advised)) for each in ("send it to the mall", "take it")] == ["bus", "mug"]


def verdict(discourse, phrase):
    result = kitchen().parse(phrase, start="NP", engine=gramkit.Advised([discourse]))
    return next(each.advice[0][1].verdict for each in result.advice if " ".join(each.phrase.words) == phrase)


def test_the_complex_classifier_tells_the_kinds_of_match_apart():
    simple, complex_ = (gramkit.Discourse(["the mall"], classifier=each) for each in ("simple", "complex"))
    for sentence in ("take the red ball", "take the green ball", "take the mug", "send the bus to the hospital"):
        simple.remember(best(sentence))
        complex_.remember(best(sentence))
    phrases = ["the mall", "the bus", "the hospital", "the mug", "the ball", "the box"]
    assert [verdict(simple, each) for each in phrases] == ["match"] * 5 + ["no match"]
    assert [verdict(complex_, each) for each in phrases] == [
        "name",
        "focus",
        "recent",
        "earlier",
        "several",
        "no match",
    ]


def test_the_discourse_forgets_after_ten_utterances():
    discourse = gramkit.Discourse()
    for sentence in ["take the mug", *["take the ball"] * 9]:
        discourse.remember(best(sentence))
    assert verdict(discourse, "the mug") == "match"
    discourse.remember(best("take the ball"))
    assert verdict(discourse, "the mug") == "no match"


def test_the_oracle_leads_to_its_tree_and_errs_as_often_as_it_is_told():
    plain = [each for each in kitchen().parse(PUT) if not each.operations]
    assert len(plain) == 2
    for reading in plain:
        assert best(PUT, engine=gramkit.Advised([gramkit.Oracle(reading.tree)])).tree == reading.tree

    def verdicts(**settings):
        advised = gramkit.Advised([gramkit.Oracle(plain[0].tree, **settings)], subversion="chart")
        return [each.advice[0][1].verdict for each in kitchen().parse(PUT, engine=advised).advice]

    assert sorted(verdicts(error_rate=1)).count("bad") == verdicts().count("good")
    assert (verdicts(kind="definite singular"), verdicts(kind="definite plural")) == (verdicts(), [])


def test_probabilities_are_trained_by_verdict_and_kind():
    world, advised = gramkit.World(TWO_APPLES), gramkit.Advised(subversion="chart")
    right = best(PUT, world=world).tree
    trained = gramkit.train_advice([(kitchen().parse(PUT, engine=advised, world=world).advice, right)])
    assert trained["fails", "definite singular"] < 0.5 < trained["unique", "definite singular"]
    before, after = (
        best("take the box", engine=gramkit.Advised(subversion="chart", probabilities=each), world=world).score
        for each in ({}, trained)
    )
    assert after < before


def test_the_command_gives_the_advice_as_json_and_remembers_its_lines(write):
    world = write("scene.json", json.dumps(TWO_APPLES))
    answer = json.loads(command("parse", KITCHEN, PUT, "--world", world, "--steps", "--json").stdout)
    assert {each["effect"] for each in answer["advice"]} == {"kept", "dropped"}
    assert answer["readings"][0]["referents"] == ["a1"]
    lines = "send the bus to the hospital\nsend it to the mall\n"
    printed = process("parse", KITCHEN, "--discourse", "simple", "--json", input=lines).stdout
    assert "bus" in json.loads(printed.splitlines()[1])["readings"][0]["meaning"]


def test_the_repl_shows_each_piece_of_advice_and_what_it_changed(write):
    world = write("scene.json", json.dumps(TWO_APPLES))
    typed = f"{PUT}\n:advice chart simple\ntake the apple\ntake it\n:advice 9\n{PUT}\n"
    shown = process("repl", KITCHEN, "--world", world, input=typed).stdout
    assert "NP [the box] in [the corner]\n      Scene: fails → dropped" in shown
    assert "Scene: ambiguous (a1 and a2); Discourse: no match → rescored from" in shown
    assert "added as 'the apple'" in shown
    assert "stopped at 9 constituents; the best fragments are" in shown
