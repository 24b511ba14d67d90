"""The bundled `pento` grammar against its sample scenes."""

from pathlib import Path

import pytest

import gramkit
from tests.support import command

TWINS = Path(__file__).parents[2] / "grammars" / "pento" / "twins.json"


@pytest.fixture(scope="module")
def referents():
    loaded, world = gramkit.load("pento"), gramkit.load_world(TWINS)

    def of(text, strategy="cif"):
        return next(iter(loaded.parse(text, engine=gramkit.Beam(strategy=strategy), world=world))).resolution.referents

    return of


@pytest.mark.parametrize(
    ("text", "piece"),
    [
        ("nimm den Winkel in der dritten Reihe", "p2"),
        ("es ist blau und befindet sich oben links", "p3"),
        ("das gelbe links neben dem Strich", "p8"),
        ("das Kreuz oben rechts nein unten rechts", "p11"),
        ("das Kreuz, äh, die Treppe!", "p12"),
        ("rot aber nicht das T", "p5"),
        ("das zweite U von links", "p8"),
        ("das unterste gelbe", "p10"),
        ("das halbe T", "p5"),
        ("schnapp dir doch das graue Dingsbums", "p9"),
    ],
)
def test_a_description_finds_its_piece(referents, text, piece):
    assert referents(text) == (piece,)


@pytest.mark.parametrize(
    ("text", "piece"),
    [
        ("das blaue Kreuz oben rechts", "p6"),
        ("das grüne Teil neben dem blauen L", "p2"),
        ("das Teil oben links im unteren linken Feld", "p7"),
    ],
)
def test_the_scene_settles_what_the_weights_get_wrong(referents, text, piece):
    assert (referents(text), referents(text, "js")) == ((piece,), ())


def test_unknown_words_rule_nothing_out(referents):
    assert len(referents("blubb quux")) == len(gramkit.load_world(TWINS).objects)


@pytest.mark.parametrize("strategy", ["js", "ef", "spi", "cif"])
@pytest.mark.parametrize("text", ["nimm das rote Kreuz neben dem zweiten U", "blubb quux"])
def test_an_empty_scene_is_a_result(strategy, text):
    result = gramkit.load("pento").parse(text, engine=gramkit.Beam(strategy=strategy), world=gramkit.World([]))
    resolution = next(iter(result)).resolution
    assert (resolution.status, resolution.referents) == ("fails", ())


def test_the_steps_tell_derivations_with_one_stack_apart():
    shown = command("parse", "pento", "das blaue Kreuz", "--engine", "beam", "--world", TWINS, "--steps").stdout
    assert "[Attributes Nominal NP Phrase Utterance]  first, as its referent is unique" in shown
    assert "[Attributes Nominal NP Phrase Utterance]  +blue -cyan" in shown
