import io
import re
from itertools import pairwise

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gramkit.render.net_scene import scene
from gramkit.render.net_terminal import show_net
from gramkit.render.pictures import draw
from gramkit.render.terminal import make_console
from gramkit.workbench.nets import net
from tests.render.samples import AWKWARD, awkward_net, net_of, of_class, texts

PROOF = "fills(author, write, agent)"


def in_terminal(network):
    file = io.StringIO()
    show_net(make_console(file), network)
    return file.getvalue()


def assert_tidy(network):
    """Every link is drawn or listed, and no box, label or passing edge touches another."""
    placed = scene(network)
    drawn = {edge.link for edge in placed.edges}
    listed = {
        box.concept.name: set(re.split(",? ", " ".join(line.text for line in box.lines[1:]))) for box in placed.boxes
    }
    assert all(link in drawn or {link.relation, link.target} <= listed[link.source] for link in network.links)
    slots = {box.slot for box in placed.boxes} | {slot for edge in placed.edges for slot in edge.chain}
    beside = []
    for slot in sorted(slots, key=lambda slot: slot.top):
        beside = [other for other in beside if other.top + other.height >= slot.top]
        assert all(other.column_right < slot.column_left or slot.column_right < other.column_left for other in beside)
        assert 0 <= slot.x <= placed.width - slot.width and 0 <= slot.top <= placed.height - slot.height
        beside.append(slot)
    assert all(a.column_right < b.column_left for edge in placed.edges for a, b in pairwise(edge.chain))


def test_a_small_network_labels_every_link(starter):
    network = net(starter, proof=PROOF)
    picture = draw(network)
    assert len(of_class(picture, "edge")) == len(network.links)
    assert {edge.get("data-source") for edge in of_class(picture, "proof")} == {"author", "write"}
    assert {"role-of", "[role = agent]", "letter, letters", network.proof.message} <= set(texts(picture))


def test_a_large_network_draws_its_taxonomy_and_lists_the_rest(office):
    picture = draw(net(office))
    assert {edge.get("data-relation") for edge in of_class(picture, "edge")} == {"is-a", "role-of", "value-of"}
    assert "natrel person, organisation [marker = an-acc | für, role = recipient]" in texts(picture)
    assert_tidy(net(office))


def test_even_the_busiest_neighbourhood_has_labelled_edges(office):
    network = net(office, "person")
    assert scene(network).labelled
    assert_tidy(network)


_CONCEPTS = st.integers(0, 19)
_LINKS = st.tuples(_CONCEPTS, st.sampled_from(["is-a", "role-of", "natrel", "part-of"]), _CONCEPTS)


@settings(max_examples=40)
@given(st.lists(_LINKS, min_size=1) | st.lists(_LINKS, min_size=70, unique=True))
def test_any_network_with_cycles_self_links_and_several_parents(triples):
    network = net_of(triples)
    assert_tidy(network)
    assert len(of_class(draw(network), "concept")) == len(network.concepts)
    assert len(re.findall(r"^[│├└─ ]*\d+\b", in_terminal(network), re.MULTILINE)) == len(network.concepts)


@pytest.mark.parametrize(
    "parents",
    [lambda n: [n // 5, n // 7], lambda n: [n - 1, 0], lambda n: [n % 2000 + 1]],
    ids=["bush", "chain-with-shortcuts", "ring"],
)
def test_thousands_of_concepts(parents):
    network = net_of((n, "is-a", parent) for n in range(1, 2001) for parent in parents(n))
    assert draw(network).count('class="concept"') == len(network.concepts)
    assert max(map(len, in_terminal(network).splitlines())) < 120


def test_the_terminal_shows_an_outline_and_the_proof(starter):
    lines = in_terminal(net(starter, "author", proof=PROOF)).splitlines()
    assert "   └─ author (role-of)  author, authors  ◀ proof" in lines
    assert lines[-2:] == ["  write case-relation person [role = agent]", "  author role-of person"]
    assert "but kind-of(music, person) does not hold" in in_terminal(net(starter, proof="fills(music, write, agent)"))


def test_graphml_keeps_everything(starter):
    network = net(starter, proof=PROOF)
    graph = networkx.parse_graphml(draw(network, "graphml"), force_multigraph=True)
    assert (len(graph.nodes), len(graph.edges)) == (len(network.concepts), len(network.links))
    assert graph.nodes["letter"]["words"] == "letter\nletters"
    (edge,) = graph["write"]["person"].values()
    assert edge == {"relation": "case-relation", "highlighted": True, "attribute.role": "agent"}


def test_dot_has_every_link(starter):
    network = net(starter, proof=PROOF)
    dot = draw(network, "dot")
    assert '"write" -> "person" [label="case-relation\\n[role = agent]"' in dot
    assert (dot.count(" -> "), dot.count("penwidth")) == (len(network.links), 2)


def test_text_stays_text_in_svg():
    shown = texts(draw(awkward_net()))
    assert all(shown.count(word) >= 2 for word in AWKWARD.values())


def test_text_stays_text_in_the_terminal():
    shown = in_terminal(awkward_net())
    assert all(f"{word}  {word}\n" in shown for word in AWKWARD.values())
    assert shown.replace("\n", "").isprintable()


def test_text_stays_text_in_graphml():
    graph = networkx.parse_graphml(draw(awkward_net(), "graphml"))
    assert dict(graph.nodes(data="words")) == {word: word for word in AWKWARD.values()}


def test_text_stays_text_in_dot():
    dot, string = draw(awkward_net(), "dot"), r'"((?:[^"\\\n]|\\.)*)"'
    strings = {re.sub(r'\\(["\\])', r"\1", each).replace("&amp;", "&") for each in re.findall(string, dot)}
    assert set(AWKWARD.values()) <= strings
    assert not set(re.sub(string, "", dot)) & set('"\\<&')
