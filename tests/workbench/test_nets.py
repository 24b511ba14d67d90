import pickle

import pytest

import gramkit
from gramkit.workbench.nets import Link, net
from tests.support import grammar


@pytest.fixture(scope="module")
def starter():
    return gramkit.load("starter")


def links(network):
    return {str(link) for link in network.links}


def words(network):
    return {concept.name: concept.words for concept in network.concepts}


def test_the_whole_network_is_plain_data(starter):
    whole = net(starter)
    assert Link("letter", "natrel", "person", (("prep", "to"), ("role", "recipient"))) in whole.links
    assert whole.relations == ("is-a", "role-of", "natrel", "case-relation")
    assert whole.focus is None and whole.highlighted == ()
    assert {pickle.loads(pickle.dumps(whole))} == {net(starter)}


def test_a_neighbourhood_always_has_the_ancestors(starter):
    assert links(net(starter, "author", depth=0)) == {"author role-of person", "person is-a thing"}
    assert links(net(starter, "letter")) == {
        "letter is-a document",
        "document is-a thing",
        "letter natrel person [prep = to, role = recipient]",
    }


def test_depth_follows_links_both_ways(starter):
    assert "report" not in words(net(starter, "letter"))
    assert "report" in words(net(starter, "letter", depth=2))
    assert net(starter, "letter", depth=10**9).links == net(starter).links


def test_cycles_repeats_and_lone_concepts():
    loaded = grammar("network\n    a is-a b\n    b is-a a, b\n    a is-a b\n    alone\n")
    assert list(map(str, net(loaded, "a", depth=0).links)) == ["a is-a b", "b is-a a", "b is-a b"]
    assert words(net(loaded, "alone")) == {"alone": ()}


def test_words_of_every_kind_with_the_most_telling_first():
    loaded = grammar("""
        feature head : concept
        network
            city, year is-a thing
        words N
            it [head = city | year]
            Rome, "New York" [head = city]
            /[0-9]+/ [head = year]
            whatever
        """)
    found = words(net(loaded))
    assert set(found["city"][:2]) == {"Rome", "New York"} and found["city"][2:] == ("it",)
    assert (found["year"], found["thing"]) == (("/[0-9]+/", "it"), ())


@pytest.mark.parametrize(
    "call", ["fills(author, write, agent)", " fills (author,write,_)", "fills(author, write, theme | agent)"]
)
def test_a_proof_highlights_its_links(starter, call):
    network = net(starter, proof=call)
    assert network.proof.holds and "fills(author, write, agent)" in network.proof.message
    assert list(map(str, network.highlighted)) == ["write case-relation person [role = agent]", "author role-of person"]


def test_a_neighbourhood_takes_in_the_proof(starter):
    network = net(starter, "music", proof="fills(author, write, agent)")
    assert set(network.highlighted) < set(network.links)
    assert {"music", "author", "write", "person"} <= set(words(network))


def test_a_proof_may_need_no_link(starter):
    assert net(starter, proof="kind-of(city, city)").proof.message == "kind-of(city, city) holds, without any link"


def test_a_call_that_does_not_hold_is_an_answer(starter):
    proof = net(starter, proof="fills(music, write, agent)").proof
    assert (proof.holds, proof.links, proof.message) == (False, (), "fills(music, write, agent) does not hold")
    assert proof.dead_ends == ("write case-relation person [role = agent], but kind-of(music, person) does not hold",)
    (dead_end,) = net(starter, proof="fills(_, sleep, theme)").proof.dead_ends
    assert dead_end == "there is no sleep case-relation _ with a fitting role"


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        ({"concept": "leter"}, "unknown-concept", "did you mean 'letter'?"),
        ({"concept": "letter", "depth": -1}, "bad-depth", "0 or more"),
        ({"proof": "fils(author, write, agent)"}, "unknown-transition", "did you mean 'fills'?"),
        ({"proof": "fills(autor, write, agent)"}, "unknown-concept", "did you mean 'author'?"),
        ({"proof": "fills(author, write, agnet)"}, "unknown-value", "did you mean 'agent'?"),
        ({"proof": "fills(author, write)"}, "bad-call", "takes 3 arguments, not 2"),
        ({"proof": "fills(author, , agent)"}, "bad-call", "missing in argument 2"),
        ({"proof": "fills"}, "bad-call", "NAME(VALUE, ...)"),
    ],
)
def test_bad_usage(starter, arguments, code, said):
    with pytest.raises(gramkit.UsageError) as raised:
        net(starter, **arguments)
    assert raised.value.diagnostics[0].code == code and said in str(raised.value)


@pytest.mark.parametrize(("text", "format"), [('S -> "a"', "gk"), ("S -> 'a'", "cfg")])
def test_a_grammar_without_a_network(text, format):
    with pytest.raises(gramkit.UsageError, match="has no network"):
        net(gramkit.loads(text, format=format))
