"""RMRS, reference and the four strategies."""

import json
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

import pytest

import gramkit
from tests.support import command, faults, grammar, process

HERE = Path(__file__).parent
WINKEL, BOARD = HERE / "winkel.gk", HERE / "board.json"


@pytest.fixture(scope="module")
def winkel():
    return gramkit.load(WINKEL)


def best(loaded, text, world=BOARD, **settings):
    world = gramkit.load_world(world) if isinstance(world, Path) else world
    return next(iter(loaded.parse(text, engine=gramkit.Beam(**settings), world=world)))


def test_table_1_of_the_paper(winkel):
    parser, rows = winkel.parser(engine="beam", world=gramkit.load_world(BOARD)), []
    for word in ["nimm", "den", "Winkel", "in", "der", "dritten", "Reihe"]:
        parser.add(word)
        rows.append((" ".join(parser.best.rmrs.flattened()), parser.best.resolution.status))
    assert rows == [
        ("nimm(e1)", "fails"),
        ("nimm(e1, x2) def(x2)", "ambiguous"),
        ("nimm(e1, x2) def(x2) winkel(x2)", "ambiguous"),
        ("nimm(e1, x2) def(x2) winkel(x2) in(x2, u3)", "ambiguous"),
        ("nimm(e1, x2) def(x2) winkel(x2) in(x2, x3) def(x3)", "ambiguous"),
        ("nimm(e1, x2) def(x2) winkel(x2) in(x2, x3) def(x3) third(x3)", "unique"),
        ("nimm(e1, x2) def(x2) winkel(x2) in(x2, x3) def(x3) third(x3) row(x3)", "unique"),
    ]
    assert [(each.variable, each.candidates) for each in parser.best.resolution.phrases] == [
        ("x2", ("w2",)),
        ("x3", ("r3",)),
    ]


def test_a_rule_speaks_once_it_is_determined_and_leaves_a_slot(winkel):
    parser = winkel.parser(engine="beam")
    parser.add("nimm")
    assert parser.best.rmrs.arguments == ()
    parser.add("den Winkel in")
    rmrs = parser.best.rmrs
    assert [slot.about for slot in rmrs.slots] == [rmrs.arguments[-1].value]


MOVEMENT = """
    use "rmrs"
    feature case = nom | acc
    S -> moved NP Clause => head(Clause)
    Clause -> subject:NP V[case = ?c] object:NP Adv*
        => head(V) and takes(V, ARG1, subject) and takes(V, ARG2, object) and
            scopes(Adv, ARG1, mother) and add(mother, governs, ?c)
    NP -> Name
    NP -> "the" Number Name
        => head(Name) and modifies(Number, Name) and predication(@the, def) and determines(@the, Name)
    words Name [denotes = individual]
        Kim, Kimmy
        "New York"
    words Number
        /\\d+/ => {text}
    words V [denotes = event, case = acc]
        sees => see
    words Adv
        maybe
"""


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (MOVEMENT, "Kimmy the 3 New York sees maybe maybe"),
        (WINKEL.read_text(), "nimm den roten linken Winkel neben dem Kreuz in der dritten Reihe"),
    ],
)
def test_the_chart_gives_the_same_rmrs_as_the_words_built_up(text, sentence):
    loaded = grammar(text)
    chart = {str(each.tree): each.rmrs for each in loaded.parse(sentence)}
    parser = loaded.parser(engine=gramkit.Beam(factor=0, robust=False))
    parser.add(sentence)
    assert {str(each.tree): each.rmrs for each in parser._end().hypotheses} == chart != {}


def test_defaults_traces_and_repeated_daughters():
    (reading,) = grammar(MOVEMENT).parse("Kimmy the 3 New York sees maybe maybe")
    assert reading.rmrs.flattened() == [
        *("kim(x1)", 'governs(e2, "acc")', "def(x3)", "number(x3, 3)", "new york(x3)"),
        *("see(e2, x3, x1)", "maybe(u4)", "maybe(u5)"),
    ]
    assert len(reading.rmrs.constraints) == 3


def test_composition_never_takes_a_fact_back(winkel):
    parser = winkel.parser(engine="beam")
    for word in ["nimm", "den", "roten", "Winkel", "neben", "dem", "Kreuz", "in", "der", "Reihe"]:
        before = parser.hypotheses
        parser.add(word)
        for each in parser.hypotheses:
            old = [said.name for said in before[each._parent].rmrs.predications]
            assert [said.name for said in each.rmrs.predications][: len(old)] == old


def test_json_and_xml_say_the_same(winkel):
    rmrs = best(winkel, "nimm den Winkel").rmrs
    document, data = ElementTree.fromstring(rmrs.to_xml()), rmrs.to_json()
    assert [each.get("lemma") for each in document.iter("realpred")] == [
        each["predicate"] for each in data["predications"]
    ]
    assert (
        [each.text for each in document.iter("rargname")]
        == [each["role"] for each in data["arguments"]]
        == ["ARG1", "RSTR"]
    )
    assert [(each.get("cfrom"), each.get("cto")) for each in document.iter("ep")] == [
        ("0", "4"),
        ("5", "8"),
        ("9", "15"),
    ]
    assert document.find("hcons/lo/label").get("vid") == document.findall("ep")[2].find("label").get("vid")


@pytest.mark.parametrize(
    ("meaning", "says"),
    [
        ("likes(A, B)", "no RMRS statement"),
        ("head(C)", "C is no hook"),
        ("A.index == A.label", "cannot equal"),
        ("modifies(B, last)", "absent or repeated"),
    ],
)
def test_a_bad_statement_is_a_compile_error(meaning, says):
    (fault,) = faults(f'use "rmrs"\nS -> A B* last:A? => {meaning}\nA -> "a"\nB -> "b"')
    assert (fault.code, fault.location.line) == ("bad-rmrs", 2)
    assert says in fault.message


@pytest.mark.parametrize(
    ("body", "says"),
    [
        ("p(x)", "uses itself"),
        ("not least(x.a)", "cannot stand here"),
        ("q(x)", "takes 2 arguments"),
        ("x(1)", "functions"),
    ],
)
def test_a_bad_predicate_is_a_compile_error(body, says):
    (fault,) = faults(f'S -> "a"\npredicate p(x) => {body}\npredicate q(x, y) => x == y')
    assert (fault.code, fault.location.line) == ("bad-predicate", 2)
    assert says in fault.message


SHAPES = gramkit.World(
    {"id": name, "size": size, "x": x, "kind": kind}
    for name, size, x, kind in [("a", 1, 0, "box"), ("b", 3, 1, "box"), ("c", 2, 2, "box"), ("d", 9, 5, "ball")]
)


@pytest.mark.parametrize(
    ("text", "referents"),
    [
        ("box", "abc"),
        ("biggest box", "b"),
        ("2 box", "b"),
        ("box near ball", "c"),
        ("box but biggest box", "ac"),
        ("lonely thing", "d"),
        ("container", "abc"),
        ("nameless box", ""),
        ("4 box", ""),
    ],
)
def test_attributes_relations_superlatives_and_ordinals(text, referents):
    loaded = grammar("""
        use "rmrs"
        S -> (Adj | Nth)* N PP?
        PP -> P S => head(P) and takes(P, ARG1, S)
        words N [denotes = individual]
            box
            ball
            thing
            container
        words Adj
            biggest
            lonely
            nameless
        words Nth
            /\\d/ => {text}
        words P
            near
            but
        network
            box value-of kind
            box is-a container
        predicate biggest(x) => most(x.size)
        predicate nth(x, n) => least(x.x, n)
        predicate gap(x, y) => abs(x.x - y.x)
        predicate near(x, y) => least(gap(x, y))
        predicate but(x, y) => never(x == y)
        predicate lonely(x) => all y: y == x or gap(x, y) > 2
        predicate nameless(x) => x.name < "a"
    """)
    assert "".join(best(loaded, text, SHAPES, robust=False).resolution.referents) == referents


def test_a_predicate_from_python_and_its_failure(winkel):
    world = gramkit.load_world(BOARD)
    world.define("beside", lambda x, y: x["row"] == y["row"] and y["colour"] == "green" if "colour" in y else False)
    assert best(winkel, "nimm den Winkel neben dem Kreuz", world).resolution.referents == ("w2",)
    world.define("red", lambda x: 1 / 0)
    parser = winkel.parser(engine="beam", world=world)
    parser.add("nimm den")
    with pytest.raises(gramkit.UsageError, match="predicate 'red' raised ZeroDivisionError"):
        parser.add("roten")
    assert parser.words == ("nimm", "den")


def test_the_strategies():
    """By syntax, "a" is likeliest a pear, which the scene lacks; then a ball, of which it has two; then a box."""
    loaded = grammar("""
        use "rmrs"
        S -> N
        words N [denotes = individual]
            a weight 4 => pear
            a weight 2 => ball
            a => box
        network
            pear, ball, box value-of kind
    """)
    world = gramkit.World([{"kind": "ball"}, {"kind": "ball"}, {"kind": "box"}])
    chosen = {each: best(loaded, "a", world, strategy=each).resolution.referents for each in ("js", "ef", "spi", "cif")}
    assert chosen == {"js": (), "ef": ("3",), "spi": ("1", "2"), "cif": ("3",)}


def test_the_scene_promotes_a_mended_derivation(winkel):
    text = "nimm das rote Kreuz in der dritten Reihe"
    assert best(winkel, text, strategy="js").resolution.status == "fails"
    assert best(winkel, text, degradation=1e-6).operations[0].operation == "inserted"


@pytest.mark.parametrize(
    ("text", "tree", "operation"),
    [
        ("nimm den nimm Winkel", "(S (V nimm) (NP (Det den) (inserted nimm) (Nominal (N Winkel))))", "inserted 'nimm'"),
        ("nimm roten Winkel", "(S (V nimm) (NP (Det) (Nominal (Adj roten) (N Winkel))))", "deleted Det"),
        ("nimm dn Winkel", "(S (V nimm) (NP (Det dn) (Nominal (N Winkel))))", "repaired 'dn' as Det"),
    ],
)
def test_robust_operations_are_penalised_and_visible(winkel, text, tree, operation):
    reading = best(winkel, text)
    assert (str(reading.tree), list(map(str, reading.operations))) == (tree, [operation])
    assert reading.score < best(winkel, "nimm den Winkel").score - 5
    assert not winkel.parse(text, engine=gramkit.Beam(robust=False))


def test_at_most_one_operation_lies_between_two_words():
    loaded = grammar('S -> "a" "b" "c" "d"')
    assert [bool(loaded.parse(text, engine="beam")) for text in ("a c", "b d", "a d")] == [True, True, False]


def test_the_tagger_goes_by_the_list_or_the_ending(winkel):
    loaded = grammar("S -> N V\nwords N\n    nation, station\nwords V\n    talked, walked")
    assert list(map(str, best(loaded, "ration stalked", None).operations)) == [
        "tagged 'ration' as N",
        "tagged 'stalked' as V",
    ]
    assert best(winkel, "nimm den Haken", tags={"haken": "N"}).rmrs.flattened()[-1] == "haken(x2)"


def test_an_empty_scene_and_unknown_words_are_results(winkel):
    assert best(winkel, "nimm den Winkel", gramkit.World([]), strategy="js").resolution.status == "fails"
    result = winkel.parse("blah blub blubber", engine="beam", world=gramkit.load_world(BOARD))
    assert result.unknown == ["blah", "blub", "blubber"]
    assert all(len(each.operations) >= 3 for each in islice(result, 5))


def test_the_command(write):
    arguments = "parse", WINKEL, "nimm den roten Winkel", "--engine", "beam", "--world"
    printed = json.loads(command(*arguments, BOARD, "--json", "--steps").stdout)
    assert (printed["readings"][0]["status"], printed["readings"][0]["referents"]) == ("unique", ["w1"])
    assert [step["status"] for step in printed["steps"]] == ["fails", "ambiguous", "ambiguous", "unique", "unique"]
    assert '<realpred lemma="red"' in command(*arguments, BOARD, "--rmrs", "xml").stdout
    broken = command(*arguments, write("scene.json", '[{"id": 1},\n {"id": }]'))
    assert (broken.exit_code, "scene.json:2:9" in broken.stderr) == (2, True)


def test_the_repl_shows_each_word_and_the_scene():
    typed = (
        f":engine beam spi\n:world {BOARD}\nnimm das rote Kreuz in der dritten Reihe\nnimm den roten Winkel\n:rmrs\n"
    )
    shown = process("repl", WINKEL, input=typed).stdout
    for part in (
        "[Nominal NP S]",
        "new      red(x2)",
        "refers   unique: k1",
        "demoted",
        "nothing fits x2",
        "fell out of the beam",
    ):
        assert part in shown
    assert "[w1]" in shown
    assert "h3 qeq l4" in shown
