import pytest

import gramkit

_OBJECTS = [
    {"id": "a", "colour": "Red", "at": {"row": 0}, "tags": ["new", "big"]},
    {"id": "b", "colour": "red", "at": {"row": 2}},
    {"id": "c", "colour": "cyan", "at": {"row": 1}},
]


@pytest.mark.parametrize(
    ("frame", "exact", "closest"),
    [
        ({"action": "take", "entity.colour": "red"}, "ab", "ab"),
        ({"colour": ["cyan", "red"]}, "abc", "c"),
        ({"colour": "cyan", "tags": "big"}, "", "ac"),
        ({"colour": "red", "entity.at.row": "max"}, "b", "b"),
        ({"colour": ["blue", "cyan", "red"]}, "abc", "c"),
        ({"at.row": "1"}, "c", "c"),
        ({}, "abc", "abc"),
    ],
)
def test_select(frame, exact, closest):
    world = gramkit.World(_OBJECTS)
    assert ("".join(world.select(frame)), "".join(world.select(frame, closest=True))) == (exact, closest)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("w.json", '[{"id": "a", "size": 1.5}, {"size": 2}]'),
        ("w.json", '{"name": "x", "objects": [{"id": "a", "size": 1.5}, {"size": 2}]}'),
        ("w.jsonl", '{"id": "a", "size": 1.5}\n{"size": 2}\n'),
        ("w.csv", "id,size\na,1.5\n,2\n"),
        ("w.csv", "My scene;\r\nID;size\r\na;1,5\r\n;\r\n;2".encode("utf-16")),
    ],
)
def test_files(write, name, content):
    assert gramkit.load_world(write(name, content)).objects == {"a": {"id": "a", "size": 1.5}, "2": {"size": 2}}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("w.json", '[{"id": 1},\n {"id" 2}]', "(?s)not JSON.*w.json:2:8"),
        ("w.json", '[{"id": 1},\n {"id": 1}]', "(?s)two objects have the id '1'.*w.json:2:2"),
        ("w.json", "[{},\n 7]", "(?s)object 2 is not a set of attributes.*w.json:2:2"),
        ("w.json", "", "empty"),
        ("w.csv", "id,size\na,1,extra", "(?s)column without a name.*w.csv:2:5"),
    ],
)
def test_a_fault_has_its_place(write, name, content, message):
    with pytest.raises(gramkit.FileError, match=message):
        gramkit.load_world(write(name, content))


def test_an_empty_scene_selects_nothing(write):
    assert gramkit.load_world(write("w.json", "[]")).select({"colour": "red"}, closest=True) == []
