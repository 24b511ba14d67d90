"""The bundled `robot` grammar against its sample scenes."""

from functools import cache
from itertools import islice
from pathlib import Path

import pytest

import gramkit
from tests.support import command

SCENES = Path(__file__).parents[2] / "grammars" / "robot"
AMBIGUOUS = "put the green prism on the red cube on the yellow tower"


@cache
def robot():
    return gramkit.load("robot")


def parse(text, scene=None):
    return robot().parse(text, world=scene and gramkit.load_world(SCENES / f"{scene}.json"))


def best(text, scene=None):
    return next(iter(parse(text, scene)))


@pytest.mark.parametrize(("scene", "target"), [("scene", "stack"), ("towers", "cube")])
def test_the_scene_decides_where_the_goal_begins(scene, target):
    reading = best(AMBIGUOUS, scene)
    (goal,) = reading.meaning.root.dependents("Result")
    assert [each.proposition for each in goal.dependents("Target")] == [target]
    assert (reading.resolution.status, reading.resolution.referents) == ("unique", ("green-prism",))


@pytest.mark.parametrize(("scene", "action"), [("scene", "move"), ("holding", "drop")])
def test_what_the_arm_holds_only_has_to_be_dropped(scene, action):
    assert best("place the green cone on the white box", scene).meaning.root.proposition == action


@pytest.mark.parametrize(
    ("text", "scene", "piece"),
    [
        ("grasp the red box", "scene", "red-2"),
        ("grasp the box in the rear right corner", "scene", "blue-2"),
        ("grasp the cone closest to the far edge", "scene", "cyan-prism"),
        ("grasp the grey box", "scene", "white-1"),
        ("grasp the grey box", "towers", "gray-1"),
        ("grasp the red box off the yellow column", "towers", "red-2"),
        ("grasp the rightmost red box", "towers", "red-1"),
    ],
)
def test_descriptions_refer(text, scene, piece):
    assert best(text, scene).resolution.referents == (piece,)


def test_advice_saves_work():
    assert parse(AMBIGUOUS, "scene").work < robot().parse(AMBIGUOUS, engine=gramkit.Advised()).work


@pytest.mark.parametrize(
    ("said", "meant", "operation"),
    [
        ("pick cup the cone", "pick up the cone", "spelling"),
        ("lift the cone an drop it", "lift the cone and drop it", "misrecognition"),
        ("lift the cone, drop it", "lift the cone and drop it", "missing"),
        ("lift the um cone", "lift the cone", "filler"),
        ("lift the the cone", "lift the cone", "repetition"),
        ("lift the box, no, the cone", "lift the cone", "correction"),
    ],
)
def test_a_slip_costs_one_relaxation(said, meant, operation):
    reading = best(said, "scene")
    assert reading.output == best(meant).output
    assert [each.operation for each in reading.operations] == [operation]


def test_the_command_prints_robot_control_language():
    printed = command("parse", "robot", "grasp the teal cone", "--world", SCENES / "scene.json").stdout
    assert "output: (event: (action: take) (entity: (color: cyan) (type: prism)))" in printed


def test_generated_commands_have_an_output():
    for sentence in islice(gramkit.generate(robot(), seed=1), 30):
        assert best(sentence).output.startswith(("(event:", "(sequence:"))


def test_training_tells_the_meanings_of_one_span_apart():
    text, keeping = "place the green cone on the white box", gramkit.Advised(subversion="chart")
    advice = robot().parse(text, engine=keeping, world=gramkit.load_world(SCENES / "holding.json")).advice
    sentences = [each for each in advice if each.phrase.category == "Command"]
    trained = gramkit.train_advice([(sentences, best(text, "holding").tree)])
    assert trained["fails", ""] < 0.5 < trained["unique", ""]


def test_lint_finds_nothing():
    assert not gramkit.lint("robot")


def test_the_bundled_model_fits_and_mends_what_the_untrained_one_does_not():
    grammar = gramkit.load("robot")
    model = gramkit.load_model(SCENES / "speech.json")
    lattice = gramkit.Lattice.of_hypotheses([("take the cube", -1.0), ("take the red cube", -1.0)])
    own, named, untrained = (
        next(iter(grammar.parse(lattice, engine=gramkit.Speech(model=each))))
        for each in (None, model, gramkit.LinearModel())
    )
    assert own.score == named.score
    assert ("red" in own.words, "red" in untrained.words) == (True, False)
