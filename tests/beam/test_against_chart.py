"""Wide open and without robust operations, the beam is a slow chart."""

from itertools import islice
from random import Random

import pytest

import gramkit
from tests import generated
from tests.support import CONFORMANCE, grammar


def wide_open(left_recursion=8):
    return gramkit.Beam(factor=0, robust=False, left_recursion=left_recursion)


def readings(result):
    return sorted(
        (str(each.tree), [tree.rule for tree in each.tree.subtrees()], round(each.score, 6), str(each.meaning))
        for each in result
    )


def recursions(tree):
    """At most how often its rules recur between two words."""
    at = [0] * (tree.end + 1)

    def visit(node, above):
        has_rule = not node.is_trace and not (len(node.children) == 1 and isinstance(node.children[0], str))
        at[node.start] += has_rule and (node.category, node.start) in above
        for child in (each for each in node.children if not isinstance(each, str)):
            visit(child, above | {(node.category, node.start)})

    visit(tree, frozenset())
    return max(at)


@pytest.mark.parametrize("seeds", [range(start, start + 30) for start in range(0, 120, 30)], ids=str)
def test_generated_grammars(seeds):
    compared = 0
    for seed in seeds:
        loaded = grammar(generated.as_text(generated.random_rules(seed)), limits=gramkit.Limits(chart=4_000))
        for sentence in map(" ".join, generated.sentences(3)):
            try:
                chart, beam = loaded.parse(sentence), loaded.parse(sentence, engine=wide_open(2))
            except gramkit.LimitError:
                break
            if chart.count > 200 or loaded.warnings:  # infinitely many, or the chart itself may miss some
                break
            if all(recursions(each.tree) <= 2 for each in chart):
                assert readings(beam) == readings(chart), (seed, sentence)
                compared += bool(chart)
    assert compared > 30


@pytest.mark.parametrize(
    "name", [*(CONFORMANCE / f"{each}.gk" for each in ("agreement", "network", "shelf")), "starter"]
)
def test_the_tests_of_whole_grammars(name):
    loaded = gramkit.load(name)
    for test in loaded._compiled.tables.tests:
        beam = loaded.parse(test.text, start=test.category, engine=wide_open(4))
        assert readings(beam) == readings(loaded.parse(test.text, start=test.category)), test.text


def test_a_wide_open_beam_ends_on_left_recursion_and_cycles():
    loaded = grammar('S -> S E | A | E* "x"\nA -> S\nE ->')
    assert 0 < loaded.parse("x", engine=wide_open(3)).count < 1000


def test_the_default_beam_finds_the_best_reading_of_most_office_sentences():
    office = gramkit.load("office")
    sentences = ["Hat Höge den Brief geschrieben?", "Wer hat den Bericht gelesen?", "Zeige die Briefe von Noll!"]
    for sentence in sentences:
        best = next(iter(office.parse(sentence, engine=gramkit.Beam(robust=False, factor=1e-6))))
        assert best.meaning == next(iter(office.parse(sentence))).meaning


@pytest.mark.parametrize("strategy", ["js", "cif"])
def test_any_adds_and_revokes_equal_a_fresh_run(strategy):
    loaded, world = (
        gramkit.load(CONFORMANCE.parent / "beam" / "winkel.gk"),
        gramkit.load_world(CONFORMANCE.parent / "beam" / "board.json"),
    )
    vocabulary = [
        "nimm",
        "den",
        "der",
        "Winkel",
        "Kreuz",
        "Reihe",
        "in",
        "neben",
        "roten",
        "dritten",
        "linken",
        "äh",
        "blauen",
    ]

    def new():
        return loaded.parser(engine=gramkit.Beam(strategy=strategy), world=world)

    def state(parser):
        beam = [(str(each.tree), each.score, str(each.rmrs), each.resolution.referents) for each in parser.hypotheses]
        return parser.words, beam, readings(islice(parser.finish(), 5))

    random, parser = Random(1), new()
    for _ in range(120):
        if parser.words and random.random() < 0.2 + len(parser.words) / 20:
            parser.revoke()
        else:
            parser.add(random.choice(vocabulary))
        fresh = new()
        fresh.add(" ".join(parser.words))
        assert state(parser) == state(fresh)
