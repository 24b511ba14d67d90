"""The JSON form of a compiled grammar."""

import json
from math import exp

import msgspec
import pytest

import gramkit
from gramkit.formats.json import write_json
from gramkit.formats.json.document import Grammar, write_schema
from gramkit.library import bundled_grammars
from tests.support import CONFORMANCE, ROOT, SAMPLES, grammar


def exported(text, **arguments):
    return json.loads(write_json(grammar(text, **arguments)._compiled.tables))


def test_the_schema_file_is_current():
    assert json.loads((ROOT / "dsl" / "grammar-v1.schema.json").read_text()) == json.loads(write_schema())


@pytest.mark.parametrize("name", [*bundled_grammars(), *sorted(CONFORMANCE.glob("*.gk"))], ids=str)
def test_an_export_has_the_shape_and_every_production(name):
    tables = gramkit.load(name)._compiled.tables
    decoded = msgspec.json.decode(write_json(tables), type=Grammar)
    assert len(decoded.words) + len(decoded.patterns) + len(decoded.rules) == len(tables.productions)


def test_version_1_stays_as_it_is():
    sample = (SAMPLES / "grammar-v1.json").read_text()
    assert msgspec.json.decode(sample, type=Grammar).version == 1
    assert write_json(gramkit.load(SAMPLES / "grammar-v1.gk")._compiled.tables) == sample


def test_a_repeat_is_a_loop():
    (rule,) = exported('S -> "a" "b"*')["rules"]
    assert [(arc["from"], arc["word"], arc["to"]) for arc in rule["arcs"]] == [(0, "a", 1), (1, "b", 1)]
    assert rule["ends"] == [{"state": 1}]


def test_words_stay_text():
    words = exported('words S\n    007, "New York", Höge => {text}')["words"]
    assert [(word["text"], word["meaning"]) for word in words] == [
        (each, "{text}") for each in ("007", "New York", "Höge")
    ]


def test_a_weight_of_zero_has_no_score():
    first, second = exported("S -> 'a' [0.5] | 'b' [0]", format="pcfg")["words"]
    assert (exp(first["score"]), second["score"]) == (1, None)


def test_imported_values_are_plain():
    (word,) = exported("S[+a, b=3, c=(x), d=N[]] -> 'w'", format="fcfg")["words"]
    nested = {"c": {"type": "list", "items": ["x"]}, "d": {"type": "category", "name": "N"}}
    assert word["features"] == {"a": True, "b": 3, **nested}
