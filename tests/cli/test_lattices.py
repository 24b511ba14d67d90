import json
from xml.etree import ElementTree

import pytest

from tests.speech.support import COMMANDS
from tests.support import command, process

ARCHIVE = (
    "one\n0 1 make 0,0\n0 1 take 1,0\n1 2 the 0,0\n2 3 rug 0,0\n2 3 mug 0.5,0\n3\n\ntwo\n0 1 <x 0,0\n0 1 a&b 1,0\n1\n"
)


@pytest.fixture(autouse=True)
def files(write):
    write("g.gk", COMMANDS)
    write("both.lat", ARCHIVE)
    write("one.lat", ARCHIVE.partition("two")[0])
    write("two.lat", "two" + ARCHIVE.partition("two")[2])
    write("scene.json", '[{"id": "m", "type": "mug"}]')


def test_an_archive_is_a_batch():
    ran = command("parse", "g.gk", "--lattice", "both.lat", "--json")
    one, two = map(json.loads, ran.stdout.splitlines())
    assert (ran.exit_code, one["name"], one["text"], one["count"], two["count"]) == (0, "one", "make the rug", 2, 0)
    assert one["readings"][0]["words"] == ["take", "the", "rug"]
    assert command("parse", "g.gk", "--lattice", "two.lat").exit_code == 1


@pytest.mark.parametrize("context", [("--world", "scene.json"), ("--activated", "mug,mug", "--acoustic-scale", 0)])
def test_context_changes_the_choice(context, write):
    write("one.lat", ARCHIVE.partition("two")[0].replace("0.5", "0.3"))
    assert "words: take the mug" in command("parse", "g.gk", "--lattice", "one.lat", "--max", 1, *context).stdout


def test_why_names_the_features_that_decided_or_explains_the_best_words():
    shown = command("why", "g.gk", "--lattice", "one.lat", "--world", "scene.json").stdout
    assert "1: take the mug" in shown
    assert "+6.91  contextual: advice (0 against -6.91)" in shown
    failed = command("why", "g.gk", "--lattice", "two.lat")
    assert (failed.exit_code, failed.stdout.startswith("no reading")) == (1, True)


@pytest.mark.parametrize(("name", "words"), [("one", {"make", "take", "the", "rug", "mug"}), ("two", {"<x", "a&b"})])
def test_a_lattice_is_drawn_with_its_words_as_text(name, words):
    command("parse", "g.gk", "--lattice", f"{name}.lat", "-o", "out.svg")
    assert words <= set(ElementTree.parse("out.svg").getroot().itertext())


def test_the_repl_parses_a_lattice():
    shown = process("repl", "g.gk", input=":world scene.json\n:lattice one.lat\n").stdout
    assert "the recogniser's best: make the rug" in shown
    assert "reading 1 beats reading 2" in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("take", "--lattice", "one.lat"), "takes the place of TEXT"),
        (("take", "--width", 3), "--width needs --lattice"),
        (("--lattice", "one.lat", "--engine", "beam"), "parsed by the chart"),
        (("--lattice", "both.lat", "-o", "out.svg"), "has several"),
        (("--lattice", "one.lat", "--model", "scene.json"), "no model"),
        (("--lattice", "gone.lat"), "gone.lat"),
    ],
)
def test_bad_usage(arguments, message):
    ran = command("parse", "g.gk", *arguments)
    assert (ran.exit_code, message in ran.stderr) == (2, True)
