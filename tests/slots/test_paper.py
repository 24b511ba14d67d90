"""The examples of Atterer and Schlangen (2009), step by step."""

import gramkit
from tests.support import CONFORMANCE, grammar

_ENGLISH = """
slots pento
    fields action, end, object.name, object.xpos, object.ypos
    complete action and end and (object.name or object.xpos and object.ypos)
    negation /not|no/
    /turn/ => action = turning
    /take/ => action = grasping
    /to the right|clockwise/ => end = right
    /the second/ => object.xpos = 2
    /the upper row/ => object.ypos = -1
    /the third/ => object.xpos = 3
    /the third piece from the right/ => object.xpos = -3
    /the (?<letter>[lsw])/ => object.name = {letter}
"""


def states(chunker, words):
    found = []
    for word in words.split():
        chunker.add(word)
        found.append(str(chunker.frames[-1]) if chunker.frames else "")
    return found


def chunks(chunker):
    return [(" ".join(chunker.words[each.start : each.end]), each.blocked_by) for each in chunker.chunks()]


def test_figure_1():
    chunker = grammar(_ENGLISH).chunker()
    assert states(chunker, "turn erm the piece erm the second in the upper row to erm clockwise") == [
        *["action = turning"] * 6,
        *["action = turning, object.xpos = 2"] * 4,
        *["action = turning, object.xpos = 2, object.ypos = -1"] * 3,
        "action = turning, end = right, object.xpos = 2, object.ypos = -1",
    ]
    expected = ["turn", "erm the piece erm the second", "in the upper row", "to erm clockwise"]
    assert chunks(chunker) == [(text, None) for text in expected]
    assert chunker.frames[-1].complete


def test_figure_4():
    chunker = gramkit.load(CONFORMANCE / "slots.gk").chunker()
    assert states(chunker, "schieb das mh horizontal liegt ins Vorderbein") == [
        *["action = movement"] * 6,
        "action = movement, end = leg1",
    ]
    assert chunks(chunker) == [("schieb", None), ("das mh horizontal", "action"), ("liegt ins Vorderbein", None)]


def test_the_l_becomes_the_elephant():
    chunker = grammar(_ENGLISH).chunker()
    assert states(chunker, "the L") == ["", "object.name = L"]
    chunker.revoke()
    assert chunker.frames == []
    assert states(chunker, "elephant") == [""]


def test_overlap_revises_the_third_piece():
    loaded, words = grammar(_ENGLISH), "the third piece from the right"
    assert states(loaded.chunker(), words)[-2:] == ["object.xpos = 3", "object.xpos = -3"]
    assert states(loaded.chunker(overlap=False), words)[-1] == "object.xpos = 3"


def test_without_unification_an_empty_slot_is_filled_anyway():
    (frame,) = gramkit.load(CONFORMANCE / "slots.gk").slots("schieb das horizontal", unification=False)
    assert frame == {"action": "movement", "end": "horizontal"}


def test_without_robustness_no_word_may_stand_before_or_inside_a_match():
    loaded = grammar(_ENGLISH)
    found = [loaded.slots(text, robustness=False) for text in ("turn the second", "erm turn", "turn the erm second")]
    assert found == [[{"action": "turning", "object.xpos": "2"}], [], [{"action": "turning"}]]


def test_negation_switches_to_overwriting():
    loaded = grammar(_ENGLISH)
    assert loaded.slots("the s the w") == [{"object.name": "s"}]
    assert loaded.slots("not the s, the w the l") == [{"object.name": "w"}]
    for text in ("turn clockwise not the s, the w", "turn clockwise the s, no, the w"):
        assert [(each["object.name"], each.complete) for each in loaded.slots(text)] == [("w", True)]


def test_the_papers_own_notation(write):
    lines = [
        *("@:action", "@:entity:name", "@:entity:ypos", "@:end", "# a comment"),
        "action:grasping,end:empty -> nimm|nehme",
        "entity:name:w -> treppe|((das|ein) w$)",
        "entity:ypos:-1 -> das letzte",
    ]
    loaded = gramkit.load(write("pento.rubisc", "\n".join(lines)))
    assert loaded.slots("Nimm das w das letzte") == [
        {"action": "grasping", "entity.name": "w", "entity.ypos": "-1", "end": "empty"}
    ]
    assert loaded.slots("das wort") == []
