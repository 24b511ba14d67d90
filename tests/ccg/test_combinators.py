"""Slashed categories compile to rules that give each meaning once."""

from collections import Counter
from itertools import islice, product
from math import exp
from pathlib import Path

import pytest
from nltk.ccg import chart, lexicon

import gramkit
from tests.support import assert_passes, command, faults, grammar, meanings

ENGLISH = r"""
    feature number = sg | pl
    raise NP to S

    S\NP[number = ?n]/NP -> Verb[number = ?n] => \y x. Verb(x, y)
    N\N/(S/NP) -> "that" => \s n x. n(x) and s(x)
    NP[number = ?n]/N[number = ?n] -> "the" => \n. the(n)
    (S/NP)\.(S/NP)/.(S/NP) -> "and" => \q p x. p(x) and q(x)
    (S\NP)\(S\NP) -> "today" => \v x. today(v(x))

    words NP [number = sg]
        Kim => kim
        Sam => sam
    words N
        cat [number = sg] => cat
        cats [number = pl] => cat
    words Verb
        sees [number = sg] => see
        feeds [number = sg] => feed
        see [number = pl] => see
"""


def rules_of(reading):
    return {tree.rule for tree in reading.tree.subtrees()} - {""}


@pytest.mark.parametrize(
    ("sentence", "meaning"),
    [
        ("Kim sees Sam", "see(kim, sam)"),
        ("the cats see Kim today", "today(see(the(cat), kim))"),
        ("Kim sees the cat that Sam feeds", r"see(kim, the(\x. cat(x) and feed(sam, x)))"),
        ("Kim sees and Sam feeds the cat", "see(kim, the(cat)) and feed(sam, the(cat))"),
    ],
)
def test_each_meaning_has_one_derivation(sentence, meaning):
    assert meanings(grammar(ENGLISH), sentence) == [meaning]


@pytest.mark.parametrize("sentence", ["the cats sees Kim", "Kim see Sam today", "Kim feeds the cat that the cats sees"])
def test_agreement_holds_through_every_combinator(sentence):
    assert not grammar(ENGLISH).parse(sentence)


def test_raising_and_composition_are_used_only_where_application_cannot_do():
    loaded = grammar(ENGLISH)
    assert rules_of(*loaded.parse("Kim sees the cat")) == {">", "<"}
    assert rules_of(*loaded.parse("Kim sees the cat that Sam feeds")) == {">", "<", ">T", ">B"}


def test_chains_of_modifiers_have_as_many_derivations_as_meanings():
    loaded = grammar(r"""
        option combinators = composition, forward-crossed, backward-crossed
        S/S -> "a" => a
        S\S -> "b" => b
        S -> "s" => s
    """)
    for before, after in product(range(4), repeat=2):
        found = meanings(loaded, " ".join(["a"] * before + ["s"] + ["b"] * after))
        assert found and len(found) == len(set(found))


@pytest.mark.parametrize(
    ("combinators", "slash", "parses"),
    [("composition", "/", False), ("backward-crossed", "/", True), ("backward-crossed", "/,", False)],
)
def test_crossed_composition_is_asked_for_and_obeys_the_slash(combinators, slash, parses):
    text = f'option combinators = {combinators}\nS{slash}NP -> "take"\nS\\S -> "now"\nNP -> "it"'
    assert bool(grammar(text).parse("take now it")) == parses


def test_kinds_stands_for_a_concept_and_all_below_it():
    assert_passes("""
        feature head : concept
        S/NP[head = kinds(vehicle, parcel)] -> "send"
        words NP
            buses [head = bus]
            coaches [head = coach]
            parcels [head = parcel]
            malls [head = mall]
        network
            coach is-a bus
            bus is-a vehicle
            mall, parcel
        tests
            send coaches
            send parcels
            * send malls
    """)


@pytest.mark.parametrize(
    ("text", "code", "column"),
    [
        ('S/Np -> "a"\nNP -> "b"', "unknown-category", 3),
        ('S/NP[num = sg] -> "a"\nNP -> "b"', "unknown-feature", 6),
        ('raise Np to S\nS\\NP -> "a"\nNP -> "b"', "unknown-category", 7),
        ('relax filer S\nS -> "a"', "bad-relaxation", 7),
        ('option combinators = compositon\nS/S -> "a"\nS -> "b"', "bad-option", 22),
        ('S[h = kinds(thnig)] -> "a"\nfeature h : concept\nnetwork\n    thing', "unknown-concept", 13),
    ],
)
def test_faults_are_placed_in_the_authors_text(text, code, column):
    assert [(each.code, each.location.line, each.location.column) for each in faults(text)] == [(code, 1, column)]


def test_why_names_the_combinator_the_categories_and_the_words():
    message = gramkit.why(grammar(ENGLISH), "the cats sees Kim").causes[0].message
    assert message.startswith("backward application")
    assert r"needs its NP and S\NP to agree in number" in message
    assert "has number = pl, from 'cats'" in message


def test_lint_speaks_of_the_authors_categories_alone(write):
    assert gramkit.lint(write("fine.gk", "\n".join(line[4:] for line in ENGLISH.split("\n")))) == []
    path = write("odd.gk", 'S/NP -> "take"\nNP -> "it"\nNP/PP -> "top"\nPP/PP -> "right"\nAP/NP -> "like"\n')
    assert [each.message for each in gramkit.lint(path)] == [
        f"no sentence can contain a {name!r}" for name in ("NP/PP", "PP/PP", "AP/NP")
    ]
    assert gramkit.lint(Path(__file__).with_name("kitchen.gk")) == []


def test_a_derivation_is_printed_in_the_usual_layout(write):
    path = write("g.gk", 'S\\NP -> "sleeps"\nNP -> "Kim"\n')
    assert command("parse", path, "Kim sleeps").stdout.split("\n")[3:8] == [
        "Kim  sleeps",
        "---  ------",
        r" NP   S\NP",
        "----------<",
        "     S",
    ]


@pytest.mark.parametrize("format_", ["gk", "abnf"])
def test_a_ccg_is_exported(format_):
    again = gramkit.loads(gramkit.export(grammar(ENGLISH), format_).text, format=format_)
    assert again.parse("Kim sees the cat that Sam feeds")
    assert not again.parse("the cats sees Kim")


LEXICON = r"""
:- S, NP, N, VP
Det :: NP/N
Modal :: (S\NP)/VP
TV :: VP/NP
the => Det
I => NP
you => NP
which => (N\N)/(S/NP)
will => Modal
might => Modal
cook => TV
eat => TV
and => var\.,var/.,var
mushrooms => N
bacon => N
"""


@pytest.mark.parametrize(
    "sentence",
    [
        "you will cook the bacon",
        "I will cook and might eat the mushrooms and bacon",
        "I might eat the bacon which you will cook",
        "you cook the bacon",
        "I will the bacon eat",
        "I will cook and the bacon",
    ],
)
def test_a_lexicon_of_nltk_accepts_what_nltk_does(sentence):
    theirs = chart.CCGChartParser(lexicon.fromstring(LEXICON), chart.DefaultRuleSet)
    assert bool(gramkit.loads(LEXICON, format="ccg").parse(sentence)) == any(
        True for _ in theirs.parse(sentence.split())
    )


def test_a_lexicon_of_nltk_keeps_its_meanings_and_features():
    text = r"""
        :- S, NP
        she => NP[sg] {she}
        they => NP[pl] {they}
        has => (S\NP[sg])/NP {\x y.have(y, x)}
    """
    loaded = grammar(text, format="ccg")
    assert meanings(loaded, "she has they") == ["have(she, they)"]
    assert not loaded.parse("they has she")
    assert meanings(gramkit.loads(gramkit.export(loaded, "gk").text), "she has they") == ["have(she, they)"]


def test_a_faulty_line_of_a_lexicon_is_placed():
    found = faults(":- S, NP\nshe => Np\nhas (S/NP)", format="ccg")
    assert [(each.code, each.location.line) for each in found] == [("unknown-category", 2), ("syntax", 3)]


def test_an_argument_narrows_a_variable_that_the_result_shares():
    assert_passes(
        grammar(r"""
            feature kind = cup | mug | table
            S -> "fill" NP[kind = cup | table]
            NP[kind = ?k]/N[kind = ?k & (cup | mug)] -> "the"
            words N
                cup [kind = cup]
                mug [kind = mug]
                table [kind = table]
            tests
                1: fill the cup
                * fill the mug
                * fill the table
        """)
    )


WEIGHED = r"""
    S -> "stop"
    S/NP -> "take"
        weight 3
    S/NP/NP -> "give"
        weight 6
    NP -> "it"
"""


@pytest.mark.parametrize(("sentence", "share"), [("stop", 0.1), ("take it", 0.3), ("give it it", 0.6)])
def test_families_with_one_result_share_a_total(sentence, share):
    (reading,) = grammar(WEIGHED).parse(sentence)
    assert exp(reading.score) == pytest.approx(share)


def test_generating_follows_the_weights_and_demands_of_families():
    families = grammar(r"""
        feature mood = plain | rare
        feature case = nom | acc
        start Start
        Start -> S[mood = plain]
        Start -> S[mood = rare] NP[case = acc]
        S[mood = plain]/NP[case = nom] -> "see"
            weight 50
        S[mood = rare]/NP[case = acc]/NP[case = acc] -> "give"
        words NP
            he [case = nom] weight 50
            him [case = acc]
    """)
    drawn = Counter(islice(gramkit.generate(families, seed=1), 200))
    assert drawn.keys() == {"see he", "give him him him"}
    assert min(drawn.values()) > 70
