"""The JSON export keeps to its schema and its sample, and a program that knows only the docs can use it."""

import json
import re
from functools import cache
from itertools import product
from math import exp, prod

import pytest
from jsonschema import Draft202012Validator

import gramkit
from gramkit.formats.json import write_json
from gramkit.library import bundled_grammars
from tests.support import CONFORMANCE, ROOT, SAMPLES, grammar, process

_SCHEMA = json.loads((ROOT / "dsl" / "grammar-v1.schema.json").read_text())
_VALIDATOR = Draft202012Validator(_SCHEMA)


def written(loaded):
    return write_json(loaded._compiled.expanded_model(), loaded._compiled.tables)


def sample():
    return json.loads((SAMPLES / "grammar-v1.json").read_text())


def objects_in(value):
    if isinstance(value, dict):
        yield value
    for part in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from objects_in(part)


def cut_to(value, old):
    """Without the keys that `old` lacks."""
    if isinstance(value, dict) and isinstance(old, dict):
        return {key: cut_to(part, old[key]) for key, part in value.items() if key in old}
    if isinstance(value, list) and isinstance(old, list) and len(value) == len(old):
        return list(map(cut_to, value, old))
    return value


def test_all_that_the_sample_says_is_still_said():
    _VALIDATOR.validate(sample())
    assert cut_to(json.loads(written(gramkit.load(SAMPLES / "grammar-v1.gk"))), sample()) == sample()


def test_every_key_and_kind_of_the_schema_is_in_the_docs_and_the_sample():
    Draft202012Validator.check_schema(_SCHEMA)
    keys = {key for each in objects_in(_SCHEMA) for key in each.get("properties", ())}
    kinds = {kind for each in objects_in(_SCHEMA) for kind in each.get("enum", ())}
    operators = {name for each in objects_in(_SCHEMA) for name in each.get("examples", ()) if len(name) > 7}
    assert keys | kinds | operators <= set(re.findall(r"`(\w+)`", (ROOT / "docs" / "json.md").read_text()))
    assert keys <= {key for each in objects_in(sample()) for key in each}
    rmrs = json.loads(written(grammar('use "rmrs"\nS -> A* => modifies(A, mother)\nwords A\n    a')))
    assert kinds <= {each.get("kind") for each in objects_in([sample(), rmrs])}


@pytest.mark.parametrize(
    "name", [*sorted(CONFORMANCE.glob("*.gk")), *bundled_grammars()], ids=lambda name: getattr(name, "name", name)
)
def test_grammars_keep_to_the_schema(name):
    loaded = gramkit.load(name)
    document = json.loads(written(loaded))
    sections = ("productions", "words", "patterns")
    assert sum(len(document[each]) for each in sections) == len(loaded._compiled.tables.productions)
    # The validator is slow, so it gets an even sample of a large grammar.
    _VALIDATOR.validate(document | {each: document[each][:: len(document[each]) // 15 + 1] for each in sections})


def test_imported_grammars_keep_to_the_schema():
    features = json.loads(written(grammar("S -> A[f=[g=1], +h]/?x\nA[t=(a, b)]/S -> 'p'", format="fcfg")))
    weights = json.loads(written(grammar("S -> 'p' [0.0] | 'q' [1.0]", format="pcfg")))
    slots = json.loads(written(grammar("@:action\naction:take -> take|grab", format="rubisc")))
    for document in features, weights, slots:
        _VALIDATOR.validate(document)
    assert features["productions"][0]["daughters"][0]["features"]["h"] == {"kind": "atom", "value": True}
    assert [word["weight"] for word in weights["words"]] == [0, 1]
    assert (slots["start"], slots["slots"][0]["rules"][0]["patterns"]) == (None, ["take|grab"])


def test_the_schema_takes_additions_but_no_faults():
    document = sample() | {"advisors": []}
    document["words"][0] |= {"pronunciation": "", "meaning": {"kind": "hologram"}}
    assert _VALIDATOR.is_valid(document)
    del document["words"][0]["features"]["agr"]["values"]
    assert not _VALIDATOR.is_valid(document)


def test_the_bytes_depend_on_the_grammar_alone(tmp_path):
    source = SAMPLES / "grammar-v1.gk"
    assert process("compile", source, "-o", tmp_path / "other.gkc").returncode == 0
    assert written(gramkit.load(tmp_path / "other.gkc")) == written(gramkit.load(source))


def sentences_of(document):
    """Each sentence of a finite grammar with one choice feature, with its probability."""
    (feature,), (_, domain) = document["features"], document["domains"].values()
    everything = {" & ".join(each) for each in product(*domain["dimensions"])}

    def paths(automaton, state):
        yield from [[]] * (state in automaton["final"])
        for arc in (arc for arc in automaton["arcs"] if arc["from"] == state):
            yield from ([arc["daughter"], *rest] for rest in paths(automaton, arc["to"]))

    def narrow(value, given, bindings):
        if value["kind"] == "operation":
            parts = value["operands"]
            return set.intersection(*(narrow(part, given, bindings) for part in parts))
        if value["kind"] == "variable":
            bindings[value["name"]] = given & bindings.get(value["name"], everything)
            return bindings[value["name"]]
        return given & set(value.get("values", everything))

    def value_of(item):
        return item.get("features", {}).get(feature, {"kind": "any"})

    @cache
    def build(category):
        found = []
        for rule in (each for each in document["productions"] + document["words"] if each["category"] == category):
            plain = rule.get("daughters") or [{"word": token} for token in rule.get("tokens", ())]
            for daughters in paths(rule["automaton"], 0) if "automaton" in rule else [plain]:
                choices = [[(d["word"], everything, 1)] if "word" in d else build(d["category"]) for d in daughters]
                for parts in product(*choices):
                    texts, values, weights = zip(*parts, strict=True)
                    bindings = {}
                    if all(narrow(value_of(d), value, bindings) for d, value in zip(daughters, values, strict=True)):
                        mother = narrow(value_of(rule), everything, bindings)
                        found.append((" ".join(texts), mother, rule["weight"] * prod(weights)))
        return found

    return {text: weight for text, _, weight in build(document["start"]["category"])}


def test_another_program_finds_the_same_language_and_scores():
    loaded = grammar("""
        feature agr = (nom | acc) * (sg | pl)
        S -> NP[agr = ?a & nom] V[agr = ?a] (NP[agr = acc] | "well")?
        NP[agr = ?a] -> Pronoun[agr = ?a]
        template verb(stem)
            {stem}s [agr = sg] weight 2
            {stem} [agr = pl]
        words V
            verb(see)
        words Pronoun
            she [agr = nom & sg] weight 3
            them [agr = acc & pl]
            you [agr = pl]
    """)
    words = ("she", "them", "you", "see", "sees", "well")
    candidates = (" ".join(each) for length in (1, 2, 3) for each in product(words, repeat=length))
    expected = {text: exp(reading.score) for text in candidates for reading in loaded.parse(text)}
    assert len(expected) == 8
    assert sentences_of(json.loads(written(loaded))) == pytest.approx(expected)
