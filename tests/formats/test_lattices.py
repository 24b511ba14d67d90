import gzip
import json
from math import log

import pytest

import gramkit
from gramkit import load_lattices
from tests.speech.support import paths

ON_NODES = """\
# a comment
VERSION=1.0
UTTERANCE=first
lmscale=10
N=5 L=5
I=0 t=0.0 W=<s>
I=1 t=0.3 W=take(2)
I=2 t=0.3 W=shake
I=3 t=0.5 W=[NOISE]
I=4 t=0.9 W=it
J=0 S=0 E=1 a=-10 l=-1
J=1 S=0 E=2 a=-20 l=-1
J=2 S=1 E=3
J=3 S=2 E=3
J=4 S=3 E=4 a=-5
"""
ON_LINKS = """\
base=10 NODES=3 LINKS=3
I=0
I=1
I=2
J=0 START=0 END=1 WORD="rock 'n' roll" acoustic=-1
J=1 START=0 END=1 WORD=Gr\\303\\274\\303\\237e language=-2
J=2 START=1 END=2 WORD=!NULL
"""
KALDI = """\
first
0 1 take 1.5,10,1_2_3
0 1 shake 2,20,
1 2 <eps>
2 0.5,0,

second
0 1 it 0,0,
1
"""


def spelt(lattice):
    return {" ".join(words): pytest.approx(score) for words, score in paths(lattice)}


def test_slf_with_words_on_nodes(write):
    [lattice] = load_lattices(write("a.lat", ON_NODES))
    assert (lattice.name, lattice.duration, lattice.text) == ("first", 0.9, "take it")
    assert spelt(lattice) == {"take it": -2.5, "shake it": -3.5}


def test_slf_with_long_names_another_base_and_gzip(write):
    [lattice] = load_lattices(write("b.anything", gzip.compress(ON_LINKS.encode())))
    assert spelt(lattice) == {"rock 'n' roll": -0.1 * log(10), "Grüße": -2 * log(10)}


def test_posteriors_stand_in_for_missing_language_scores(write):
    text = "N=2 L=2\nI=0\nI=1\nJ=0 S=0 E=1 W=a a=-1 p=0.1\nJ=1 S=0 E=1 W=b a=-3 p=0.4\n"
    assert spelt(load_lattices(write("p.slf", text))[0]) == {"a": log(0.2) - 0.1, "b": log(0.8) - 0.3}
    both = write("l.slf", text.replace(" p=", " l=-1 p="))
    assert spelt(load_lattices(both, acoustic_scale=0.5)[0]) == {"a": -1.5, "b": -2.5}


def test_a_kaldi_archive(write):
    first, second = load_lattices(write("a.lat", KALDI))
    assert (first.name, spelt(first)) == ("first", {"take": -3.0, "shake": -4.5})
    assert (second.name, spelt(second)) == ("second", {"it": 0})


def test_kaldi_numbers_with_a_table_named_or_beside(write):
    file = write("graph/a.lat", "0 1 7 2 1,0\n1 2 9 0 0,0\n2\n")
    assert load_lattices(file)[0].text == "2"
    assert load_lattices(file, words=write("other.txt", "<eps> 0\nshake 2\n"))[0].text == "shake"
    write("graph/words.txt", "<eps> 0\ntake 2\n")
    assert load_lattices(file)[0].text == "take"
    with pytest.raises(gramkit.FileError, match="no number 2"):
        load_lattices(file, words=write("short.txt", "<eps> 0\n"))


@pytest.mark.parametrize(
    "content",
    [
        "take 2 -2.0\n<s> take(1) it </s> -1.5\n",
        "-2\ttake 2\n-1.5\ttake it\n",
        json.dumps([["take 2", -2], ["take it", -1.5]]),
        json.dumps({"id": 1, "nbest": [["take 2", -2], ["take it", -1.5], ["take it", -9]]}),
    ],
)
def test_nbest_lists(write, content):
    [lattice] = load_lattices(write("list", content))
    assert lattice.hypotheses == (("take it", -1.5), ("take 2", -2))
    assert spelt(lattice) == dict(lattice.hypotheses)


def test_an_nbest_list_without_scores_keeps_its_order(write):
    assert load_lattices(write("list", "take 2\ntake it\n"))[0].hypotheses == (("take 2", 0), ("take it", 0))


@pytest.mark.parametrize(
    ("content", "line", "message"),
    [
        (ON_NODES.replace("L=5", "L=6") + "J=5 S=3 E=1\n", (13, 16), "part of a cycle"),
        (ON_NODES.replace("J=3 S=2 E=3", "J=3 S=1 E=3"), (12,), "nothing follows node 2"),
        (ON_NODES.replace("J=1 S=0 E=2", "J=1 S=0 E=1"), (14,), "nothing leads to node 2"),
        (ON_NODES.replace("N=5", "N=6") + "I=5\n", (16,), "node 5 has no link"),
        (ON_NODES.replace("E=4", "E=9"), (15,), "there is no node 9"),
        (ON_NODES.partition("J=4")[0], (14,), "promises 5 links"),
        (ON_NODES.partition(" E=4")[0], (15,), "E= needs the number of a node"),
        (ON_NODES.replace("a=-5", "a=nan"), (15,), "no finite number"),
        (KALDI.partition("2 0.5")[0], (4,), "no final state"),
        (KALDI.replace("0 1 shake", "0 3 shake"), (3,), "nothing follows state 3"),
        (KALDI.replace("<eps>", "<eps>\n2 1 it"), (4, 5), "part of a cycle"),
        (KALDI.replace("1 2 <eps>", "one two"), (4,), "expected 'FROM TO WORD"),
        ("take it -1.5\ntake", (2,), "has no score"),
        ('[["take", "high"]]', (1,), "no n-best list"),
        ("\n", (1,), "empty"),
    ],
)
def test_a_fault_is_reported_with_its_line(write, content, line, message):
    with pytest.raises(gramkit.FileError, match=message) as raised:
        load_lattices(write("bad.lat", content))
    assert raised.value.diagnostics[0].location.line in line


def test_damaged_and_binary_files_and_limits(write):
    with pytest.raises(gramkit.FileError, match="cut short, in line"):
        load_lattices(write("a.gz", gzip.compress(ON_NODES.encode())[:-30]))
    with pytest.raises(gramkit.FileError, match="binary"):
        load_lattices(write("a.ark", b"first \0B\x04"))
    with pytest.raises(gramkit.LimitError, match="unpacks to too much"):
        load_lattices(write("b.gz", gzip.compress(b" " * 10**6)), limits=gramkit.Limits(file_size=10**4))
    for content in (ON_NODES, KALDI, "a b c"):
        with pytest.raises(gramkit.LimitError, match="too many"):
            load_lattices(write("c.lat", content), limits=gramkit.Limits(lattice=2))


def test_every_public_lattice_is_read_and_parsed(data):
    anything = gramkit.loads("S -> Word*\nwords Word\n    /.+/")
    files = [each for each in (data / "lattices").rglob("*") if each.is_file() and "LICENSE" not in each.name]
    assert len(files) == 8
    for lattice in (lattice for file in files for lattice in load_lattices(file)):
        reading = next(iter(anything.parse(lattice)))
        assert lattice.best_path([link.word for link in reading.links if link.word])


def test_one_lattice_in_two_formats_has_the_same_paths(data):
    [slf], [kaldi] = (load_lattices(data / "lattices" / "theanolm" / name) for name in ("lattice.slf", "lattice.lat"))
    assert slf.text == "it didn't elaborate"
    assert len(paths(slf)) == len(paths(kaldi))
