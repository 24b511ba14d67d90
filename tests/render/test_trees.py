import re

import pytest

import gramkit
from gramkit import Reading, Tree
from gramkit.render.pictures import draw
from tests.render.samples import AWKWARD, of_class, texts
from tests.support import grammar


def test_readings_come_with_their_meanings(starter):
    readings = list(starter.parse("does Kim sleep"))
    picture = draw(readings)
    assert [word.text for word in of_class(picture, "word")] == ["does", "Kim", "sleep"]
    assert [line.text for line in of_class(picture, "meaning")] == ["=> whether(SLEEP(KIM))"]
    assert not of_class(draw(readings[0].tree), "meaning")


def test_each_trace_points_at_its_moved_constituent():
    loaded = grammar('S -> moved A moved B C\nC -> "c" A B\nA -> "a"\nB -> "b"\n')
    (reading,) = loaded.parse("a b c")
    picture = draw(reading.tree)
    a, b, _ = (word.get("x") for word in of_class(picture, "word"))
    first, second = (trace.get("x") for trace in of_class(picture, "trace"))
    arrows = [
        (*re.search(r" M (\S+) \S+ V (\S+)", shaft.get("d")).groups(), head.get("d").split()[1])
        for shaft, head in of_class(picture, "movement")
    ]
    assert {(start, end) for start, _, end in arrows} == {(first, a), (second, b)}
    assert len({level for _, level, _ in arrows}) == 2


def test_a_trace_whose_filler_is_out_of_the_picture_has_no_arrow(starter):
    (reading,) = starter.parse("does Kim sleep")
    picture = draw(reading.tree.children[1])
    assert of_class(picture, "trace") and not of_class(picture, "movement")


def test_empty_and_unfinished_constituents():
    tree = Tree("S", (Tree("A", (), 0, 0), "a"), 0, 1, wants=("B",))
    assert texts(draw(tree)) == ["S", "A", "ε", "a", "…"]


def test_a_very_deep_tree():
    tree = Tree("S", ("a",), 0, 1)
    for end in range(2, 3001):
        tree = Tree("S", (tree, "a"), 0, end)
    assert len(of_class(draw([Reading(tree, 0.0)]), "word")) == 3000


def test_text_stays_text():
    tree = Tree("<S>", tuple(AWKWARD), 0, len(AWKWARD), {"form": "</title>"})
    assert texts(draw(tree)) == ["<S>", *AWKWARD.values()]


def test_what_cannot_be_drawn(starter):
    result = starter.parse("Kim sleeps")
    for value, format, said in [
        (list(result), "html", "only a network can be drawn as html"),
        (list(result), "sgv", "did you mean 'svg'"),
        ([], "svg", "no reading"),
        (starter.parse("sleeps"), "svg", "no reading"),
        ("Kim sleeps", "svg", "cannot draw this str"),
    ]:
        with pytest.raises(gramkit.UsageError, match=said):
            draw(value, format)
