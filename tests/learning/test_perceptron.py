import json
import os
from random import Random

import pytest

import gramkit
from gramkit import LinearModel, Speech
from gramkit.learning.mishearing import Recogniser
from tests.speech.support import COMMANDS, paths, sausage
from tests.support import SAMPLES, command, grammar


def examples(number=60):
    """This recogniser prefers "rug", and nobody ever says it."""
    rows = (
        {"nbest": [[f"{verb} the rug", -1.0], [f"{verb} the mug", -1.0 - at % 7 / 50]], "meaning": f"{verb}(mug)"}
        for at in range(number // 2)
        for verb in ("take", "shake")
    )
    return "".join(json.dumps(row) + "\n" for row in rows)


def test_it_learns_from_examples_and_reports_on_those_held_out(write):
    commands, news = grammar(COMMANDS), []
    training = gramkit.train_model(commands, write("examples.jsonl", examples()), progress=news.append)
    assert (training.used, training.held_out) == (54, 6)
    assert training.scores[0] < 0.2 < 0.8 < training.scores[-1]
    assert news[-1] == "round 2 of 2, example 53 of 54"
    lattice = sausage("take", "the", "red", {"rug": -1.0, "mug": -1.05})
    assert next(iter(commands.parse(lattice, engine=Speech(model=training.model)))).output == "take(red mug)"


def test_it_updates_at_a_word_even_if_the_sentence_comes_out_right(write):
    garden_path = grammar('S -> A "x" "y" => A\nS -> B "x" "z" => B\nwords A\n    a => ONE\nwords B\n    b => TWO')
    write("in.lat", "0 1 a 0,0\n0 1 b 1,0\n1 2 x 0,0\n2 3 z 0,0\n3\n")
    training = gramkit.train_model(garden_path, write("one.jsonl", '{"lattice": "in.lat", "meaning": "TWO"}'))
    assert training.model.weights["semantic: nominal TWO"] > 0 > training.model.weights["semantic: nominal ONE"]


def test_generated_training_is_seeded():
    commands = grammar(COMMANDS)
    first, again, other = (gramkit.train_model(commands, generate=40, seed=seed).model.weights for seed in (1, 1, 2))
    assert first == again != other
    assert first.keys() > LinearModel().weights.keys()


def test_a_misheard_sentence_is_in_its_lattice_but_not_always_on_top():
    said = ("take", "the", "mug")
    recogniser = Recogniser([*said, "shake", "rug", "red"], Random(0))
    lattices = [recogniser.hear(said) for _ in range(30)]
    assert all(said in dict(paths(each)) for each in lattices)
    assert 0 < sum(each.text == "take the mug" for each in lattices) < 30


def test_examples_without_a_reading_are_named_and_bad_ones_refused(write):
    commands, odd = grammar(COMMANDS), '{"text": "take the mug", "meaning": "take(moon)"}\n'
    [skipped] = gramkit.train_model(commands, write("some.jsonl", examples(4) + odd)).skipped
    assert skipped.location.line == 5
    with pytest.raises(gramkit.UsageError, match="no example has a reading"):
        gramkit.train_model(commands, write("none.jsonl", odd))
    with pytest.raises(gramkit.FileError, match=r"(?s)missing required field `meaning`.*bad.jsonl:2"):
        gramkit.train_model(commands, write("bad.jsonl", odd + '{"text": "take"}'))


def test_a_model_of_format_1_opens_whole(write):
    model = gramkit.load_model(SAMPLES / "model-v1.json")
    assert model.weights == json.loads((SAMPLES / "model-v1.json").read_text())["weights"]
    lattice = sausage("take", "the", {"rug": -1.0, "mug": -1.05})
    assert next(iter(grammar(COMMANDS).parse(lattice, engine=Speech(model=model)))).output == "take(mug)"
    model.save("again.json")
    assert gramkit.load_model("again.json").weights == model.weights


def test_a_model_for_another_grammar_is_refused():
    with pytest.raises(gramkit.UsageError, match="trained for another grammar: this one has no 'nominal mug'"):
        gramkit.load("starter").parser(engine=Speech(model=gramkit.load_model(SAMPLES / "model-v1.json")))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": "gramkit-model", "version": 2}', "has format 2"),
        ('{"format": "gramkit-model", "version": 1, "weights": {"a": "b"}}', "damaged"),
        ('{"format": "gramkit-model", "vers', "damaged"),
        ("[]", "no model"),
    ],
)
def test_other_files_are_no_model(write, content, message):
    with pytest.raises(gramkit.FileError, match=message):
        gramkit.load_model(write("model.json", content))


def test_an_interrupted_run_leaves_the_old_model_whole(write, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    old, files = write("model.json", "old"), (write("g.gk", COMMANDS), write("examples.jsonl", examples(4)))
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", interrupt)
        assert command("train", *files, "-o", old, "--no-cache").exit_code == 130
    assert old.read_text() == "old"
    assert len(list(old.parent.iterdir())) == 3
    assert "4 examples used" in command("train", *files, "-o", old).stderr
    assert gramkit.load_model(old).weights
