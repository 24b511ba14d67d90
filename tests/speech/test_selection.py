import pytest

import gramkit
from gramkit import Lattice, LinearModel, Link, Speech
from tests.speech.support import COMMANDS, outputs, sausage
from tests.support import grammar

DOUBTFUL = sausage({"shake": -1.0, "take": -1.2, "make": -0.1}, "the", {"rug": -0.5, "mug": -0.7})


@pytest.fixture(scope="module")
def commands():
    return grammar(COMMANDS)


def best(loaded, lattice, world=None, **settings):
    return next(iter(loaded.parse(lattice, engine=Speech(**settings), world=world)))


def weighted(**more):
    return LinearModel({**LinearModel().weights, **more})


def test_a_reading_says_which_words_it_chose(commands):
    result = commands.parse(DOUBTFUL)
    assert result.words == ("make", "the", "rug")
    assert sorted(outputs(result)) == ["shake(mug)", "shake(rug)", "take(mug)", "take(rug)"]
    reading = next(iter(result))
    assert reading.words == ("shake", "the", "rug")
    assert [link.score for link in reading.links] == [-1.0, 0.0, -0.5]


def test_silence_may_stand_anywhere_also_inside_a_word_of_several(commands):
    pause = {None: -0.25}
    [reading] = commands.parse(sausage(pause, "pick", pause, "up", pause, pause, "the", "mug", pause))
    assert (reading.output, reading.features["acoustic: score"], len(reading.links)) == ("take(mug)", -1.25, 9)
    assert reading.tree == next(iter(commands.parse("pick up the mug"))).tree


def test_one_link_may_hold_several_words(commands):
    assert outputs(commands.parse(sausage("Take", "the red", "mug."))) == ["take(red mug)"]


def test_the_scene_chooses_the_words_that_refer(commands):
    reading = best(commands, DOUBTFUL, gramkit.World([{"id": "m", "type": "mug"}]))
    assert (reading.output, reading.resolution.status) == ("shake(mug)", "unique")


def test_activated_words_and_expected_moves_count(commands):
    assert best(commands, DOUBTFUL, activated=["Mug"]).output == "shake(mug)"
    either = Lattice.of_hypotheses([("take the mug", -1.0), ("where is the mug", -4.0)])
    assert best(commands, either).output == "take(mug)"
    assert best(commands, either, expected=["question"]).output == "locate(mug)"
    assert best(commands, either, expected=["int"]).output == "locate(mug)"


def test_a_reading_has_features_of_all_four_kinds_and_they_make_its_score(commands):
    model = weighted(**{"semantic: relation action Patient thing": 2.0})
    reading = best(commands, sausage("take", "the", {"red": -1.0}, "mug"), model=model, activated=["red"])
    assert {
        "semantic: nominal mug": 1,
        "semantic: sort thing": 1,
        "semantic: relation action Patient thing": 1,
        "semantic: chain Patient Modifier": 1,
        "syntactic: rule S -> Verb NP (command)": 1,
        "contextual: activated word": 1,
        "acoustic: score": -1,
    }.items() <= reading.features.items()
    assert reading.score == pytest.approx(next(iter(commands.parse("take the red mug"))).score + 2.0 + 0.5 - 1.0)


def test_relaxations_are_features():
    reading = best(grammar(COMMANDS + "relax spelling"), sausage("take", "the", "mugg"))
    assert reading.features["syntactic: relaxation spelling"] == 1


def test_it_tells_which_features_made_one_reading_beat_another(commands):
    lattice = sausage("take", "the", {"rug": -0.5, "mug": -0.7})
    first, second = commands.parse(lattice, engine=Speech(model=weighted(**{"semantic: nominal mug": 1.0})))
    assert first.over(second) == pytest.approx({"semantic: nominal mug": 1.0, "acoustic: score": -0.2})


def test_first_takes_the_first_hypothesis_that_parses(commands):
    nbest = Lattice.of_hypotheses([("take the mug", -1.3), ("take the the", -1.0), ("take the red red rug", -1.2)])
    assert best(commands, nbest).output == "take(mug)"
    assert best(commands, nbest, first=True).output == "take(red red rug)"
    with pytest.raises(gramkit.UsageError, match="only an n-best list"):
        best(commands, DOUBTFUL, first=True)


def test_paths_are_not_listed(commands):
    result = commands.parse(sausage("take", "the", *[{"red": -0.1, "green": -3.0}] * 60, "mug"))
    assert result.count == 2**60
    assert next(iter(result)).output == f"take({'red ' * 60}mug)"


def test_a_beam_drops_the_unlikely_and_what_would_be_built_on_it(commands):
    unlikely = [(f"take the {'green ' * length}rug", -9.0) for length in range(1, 9)]
    lattice = Lattice.of_hypotheses([(f"take the {'red ' * 9}mug", 0.0), *unlikely])
    whole, narrow = (commands.parse(lattice, engine=Speech(width=width)) for width in (None, 1))
    assert (whole.count, narrow.count) == (9, 1)
    assert narrow.work < whole.work / 2


def test_the_parse_goes_on_from_where_the_beam_killed_it():
    loaded = grammar('S -> A "x" | B "y"\nA -> "a"+\nB -> "b"+')
    lattice = sausage(*[{"a": 0.0, "b": -5.0}] * 40, "y")
    assert best(loaded, lattice, width=1).words == ("b",) * 40 + ("y",)


def test_an_empty_lattice_and_unknown_words_are_results(commands):
    assert [commands.parse(each).count for each in (Lattice([]), sausage({None: 0}), sausage("zzz"))] == [0, 0, 0]


def test_a_node_that_does_not_fit_is_refused_and_changes_nothing(commands):
    parser = commands.parser(engine=Speech())
    parser.add([Link(0, 1, "take")])
    for links in ([], [Link(7, 8, "the")], [Link(0, 1, "the")], [Link(1, 2, "the"), Link(1, 3, "a")]):
        with pytest.raises(gramkit.UsageError, match="one new node"):
            parser.add(links)
    parser.add([Link(1, 2, "the mug")])
    assert outputs(parser.finish()) == ["take(mug)"]


def test_a_lattice_past_the_limit_is_refused():
    with pytest.raises(gramkit.LimitError, match="too many links"):
        grammar(COMMANDS, limits=gramkit.Limits(lattice=3)).parse(DOUBTFUL)
