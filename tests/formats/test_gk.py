"""A grammar that is written as .gk and loaded again behaves as it did."""

from itertools import islice, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gramkit
from gramkit.dialogue.binding import sample_for
from gramkit.formats.gk.wrapping import WIDTH
from gramkit.formats.gk.writer import write_gk
from gramkit.library import bundled_grammars
from tests.formats.test_nltk import near_sentences
from tests.formats.test_srgs import w3c_cases
from tests.generated import as_text, random_rules, sentences
from tests.servers import sqlite_database
from tests.support import CONFORMANCE, assert_passes, grammar, trees

_BOOK = ("discourse", "drt", "feat0", "feat1", "german", "simple-sem", "sql0", "sql1", "storage")


def written(loaded):
    return write_gk(loaded._compiled.read_model(), loaded._compiled.container.options)


def outcome(loaded, sentence):
    result = loaded.parse(sentence)
    readings = islice(result, 50 if result.count <= 50 else 0)
    return result.count, sorted((round(each.score, 9), str(each.meaning)) for each in readings)


def assert_same(original, texts):
    """Gives the copy, and the sentences that both accept."""
    copy = gramkit.loads(written(original))
    expected = {sentence: outcome(original, sentence) for sentence in texts}
    assert {sentence: outcome(copy, sentence) for sentence in expected} == expected
    return copy, [sentence for sentence, (count, _) in expected.items() if count]


def strings_of(words, longest):
    return [" ".join(each) for length in range(longest + 1) for each in product(words, repeat=length)]


@pytest.mark.parametrize("name", _BOOK)
def test_book_grammars(data, name):
    original = gramkit.load(data / "nltk" / f"{name}.fcfg")
    near = near_sentences(original, sorted(original._compiled.tables.lexicon), name, tries=15)
    _, accepted = assert_same(original, map(" ".join, near))
    assert 0 < len(accepted) < len(near)


@pytest.mark.parametrize("seed", range(25))
def test_generated_grammars(seed):
    original = gramkit.loads(as_text(random_rules(seed)))
    copy, _ = assert_same(original, map(" ".join, sentences(3)))
    assert written(copy) == written(original)


def test_atis_keeps_its_published_counts(data):
    path = data / "nltk" / "atis.cfg"
    text = written(gramkit.load(path))
    outcomes = list(gramkit.run_tests(gramkit.loads(text), path.with_name("atis_sentences.txt")))
    assert outcomes and [each.text for each in outcomes if not each.passed] == []
    assert max(map(len, text.splitlines())) <= WIDTH


@pytest.mark.parametrize(
    "name", [*sorted(CONFORMANCE.glob("*.gk")), *bundled_grammars()], ids=lambda name: getattr(name, "name", name)
)
def test_a_native_grammar_becomes_one_file(name, tmp_path):
    original = gramkit.load(name)
    text = written(original)
    copy = gramkit.loads(text)
    ours, theirs = copy._compiled.tables, original._compiled.tables
    assert len(copy._compiled.sources) == 1
    assert [(each.text, each.count, each.frame) for each in ours.tests] == [
        (each.text, each.count, each.frame) for each in theirs.tests
    ]
    assert [each.score for each in ours.productions] == [each.score for each in theirs.productions]
    assert (ours.meanings, ours.structures, ours.network) == (theirs.meanings, theirs.structures, theirs.network)
    sample = sample_for(original._compiled)
    assert_passes(copy, database=sample and sqlite_database(tmp_path, sample.read_text()))
    assert written(copy) == text


def test_features_are_declared_and_words_go_into_blocks():
    original = """
        S[SEM=<?vp(?subj)>] -> NP[NUM=?n, SEM=?subj] VP[NUM=?n, SEM=?vp, +FIN]
        NP[NUM=sg, SEM=<kim>] -> 'Kim' | 'Dr.' 'Lee'
        VP[NUM=pl, +FIN, SEM=<\\x.run(x)>] -> 'run'
    """
    assert written(grammar(original, format="fcfg")).split("\n\n") == [
        "start S",
        "option case-sensitive = true\noption tokens = spaces",
        "feature NUM = pl | sg\nfeature FIN = true",
        "S -> subj:NP[NUM = ?n] vp:VP[NUM = ?n, FIN = true] => vp(subj)",
        'words NP\n    Kim, "Dr. Lee" [NUM = sg] => kim',
        "words VP\n    run [NUM = pl, FIN = true] => \\x. run(x)\n",
    ]


_FEATURE_GRAMMARS = {
    "named structures": "S -> A[f=X[]] A\nA[f=X[g=1]] -> 'p'\nA[f=Y[g=1]] -> 'q'",
    "named and nameless": "S -> A[f=?v] A[f=?v]\nA[f=X[g=1]] -> 'p'\nA[f=Y[]] -> 'q'\nA[f=[g=2]] -> 'r'",
    "shared": "S -> A[f=[v=1], g=[v=2]]\nA[f=(1)[], g->(1)] -> 'q'\nA[f=[], g=[]] -> 'p'",
    "slash": "S -> N V/N | 'r' V\nV/?x -> 'q' N/?x\nV -> 'q' N\nN/N ->\nN -> 'p'",
    "tuples": "S -> A[t=(a, ?x)] A[t=?x]\nA[t=(a, ())] -> 'p'\nA[t=()] -> 'q'\nA[t=(b, a)] -> 'r'",
    "atoms beside structures": "S -> A[f=?v] A[f=?v]\nA[f=none] -> 'p'\nA[-f] -> 'q'\nA[f=[g=1]] -> 'r'",
    "values that look alike": "S -> A[f=?v] A[f=?v]\nA[f='2'] -> 'p'\nA[f=2] -> 'q'\nA[f=-2] -> 'r'",
    "values that are no names": "S -> A[f=?v] A[f=?v]\nA[f='_'] -> 'p'\nA[f=''] -> 'q'\nA[f='a b'] -> 'r'",
    "odd features": "S -> A[category=[a.b=?v], a_b=?v]\nA[category=[a.b=1], a_b=1] -> 'p'\nA[a_b=2, set=?x] -> 'q'",
    "start with features": "%start S[+top]\nS[+top] -> 'p'\nS[-top] -> 'q'",
    "SEM that decides": "S[SEM=?s] -> A[SEM=?s] A[SEM=?s]\nA[SEM=<f(?x)>] -> 'p' A[SEM=?x]\nA[SEM=<c>] -> 'q'",
    "constant named like a daughter": "S[SEM=<A(?a, a, 3)>] -> A[SEM=?a]\nA[SEM=<in>] -> 'p'",
    "label named like a variable": "S[SEM=<\\x.f(x, ?x, ?not)>] -> A[SEM=?x] A[SEM=?not]\nA[SEM=<c>] -> 'p'",
    "truth values beside names": "S -> A[+x] | A[x=maybe] A[x=-1]\nA[+x] -> 'p'\nA[x=true] -> 'q'\nA -> 'r'",
    "connectives": "S[SEM=<?x(x)>] -> N[SEM=?x]\nN[SEM=<\\y.(-f(y) & exists z.(g(z) <-> z = y))>] -> 'p'",
    "value in a meaning": "S[SEM=<f(?n)>] -> A[n=?n]\nA[n=sg] -> 'p'\nA[n=3] -> 'q'\nA -> 'r'",
}


@pytest.mark.parametrize("text", _FEATURE_GRAMMARS.values(), ids=_FEATURE_GRAMMARS)
def test_undeclared_features(text):
    _, accepted = assert_same(grammar(text, format="fcfg"), strings_of("pqr", 4))
    assert accepted


def test_names_become_legal_and_stay_apart():
    original = grammar("start -> A/B A_B | moved | Missing\nA/B -> 'p'\nA_B -> 'q'\nmoved -> 'r'", format="cfg")
    copy, accepted = assert_same(original, strings_of("pqr", 2))
    assert accepted == ["r", "p q"]
    assert trees(copy, "p q") == ["(start_2 (A_B_2 p) (A_B q))"]
    assert "# A_B_2 is 'A/B' in the original." in written(original)


def test_weights_and_equal_rules():
    original = grammar("S -> S S [0.25] | 'p' [0.00001] | 'p' [0.5] | 'q' S [0.125] | 'q' 'q' [1.0]", format="pcfg")
    copy, _ = assert_same(original, strings_of("pq", 3))
    assert copy.parse("p").count == 2


@settings(max_examples=40)
@given(st.lists(st.text('ab\\"/#,[(){=>-:.|“«', min_size=1) | st.sampled_from(["weight", "unknown"]), min_size=1))
def test_any_word_survives(words):
    listed = " | ".join(f"'{word}'" for word in words)
    original = grammar(f"S -> W | W {listed.replace('|', 'W')}\nW -> {listed}", format="cfg")
    _, accepted = assert_same(original, [*words, " ".join(f"{word} {word}" for word in words)])
    assert set(words) <= set(accepted)


def test_a_line_never_goes_on_with_what_looks_like_a_clause():
    original = grammar(f"S -> {'name check A ' * 30}\nname -> 'p'\ncheck -> 'q'\nA ->", format="cfg")
    assert assert_same(original, ["p q " * 30])[1]
    assert max(map(len, written(original).splitlines())) <= WIDTH


def test_groups_and_repeats_keep_their_scores():
    original = grammar('S -> ("p" | "q") | ("p"? "q")+ | (("r"+)? | ) "p" |\nS -> ("q" | "r" ())')
    assert len(assert_same(original, strings_of("pqr", 3))[1]) > 5


def test_the_options_it_was_loaded_with_are_written():
    original = grammar("S -> 'Kim' 'left'", format="cfg", options={"case-sensitive": False})
    assert assert_same(original, ["kim LEFT", "Kim left."])[1] == ["kim LEFT"]


def test_a_definition_that_replaces_a_standard_one_is_written_once():
    original = grammar('use "standard"\nmacro every = ALL\nS -> "a" => every\ntests\n    a => ALL')
    assert_passes(gramkit.loads(written(original)))


@pytest.mark.parametrize(
    "text",
    [
        "#JSGF V1.0; grammar g; public <start> = (/3/ p {1} | /1/ <a+b> q)+ [r]; <a+b> = r* | <VOID>; public <x> = q;",
        '#ABNF 1.0;\nlanguage en; root $use; $use = $n<1-2 /.2/> $GARBAGE "q r" {x = "1"}; $n = /2/ p {P} | q;',
    ],
    ids=["jsgf", "abnf"],
)
def test_speech_grammars(text):
    assert assert_same(grammar(text, format="gram"), strings_of("pqr", 4))[1]


def test_the_w3c_grammars(data):
    accepted = []
    for _, original, cases in w3c_cases(data):
        accepted += assert_same(original, [text for text, _ in cases.values()])[1] if original else []
    assert len(accepted) > 150


def test_rubisc():
    rules = "@:action\n@:piece:name\naction:take, piece:name:big x -> take (it|either/or)\npiece:name:-1 -> #\\d"
    original = grammar(rules, format="rubisc")
    copy = gramkit.loads(written(original))
    for text in ("Take either/or", "well #3"):
        assert list(map(dict, copy.slots(text))) == list(map(dict, original.slots(text))) != [{}]


def test_a_slot_that_cannot_be_said_is_named():
    with pytest.raises(gramkit.GrammarError, match="a slot named 'a--b'"):
        written(grammar("@:a\n@:a--b", format="rubisc"))


@pytest.mark.parametrize(
    ("format_", "rule", "what"),
    [
        ("pcfg", "A -> 'p' [0.0]", "the weight 0"),
        ("fcfg", "A[f=(?a + b)] -> S[f=?a]", "a feature that joins tuples of untyped values"),
        ("fcfg", "A[SEM=<us$>] -> 'p'", "a constant named 'us$'"),
        ("fcfg", "A[SEM=True] -> 'p'", "a truth value in its meaning"),
        ("fcfg", "A[SEM=[]] -> 'p'", "an empty structure in its meaning"),
        ("fcfg", "A[SEM=<f(?v)>] -> S[f=?v] S[+f]", "?v in its meaning, with values of 'f' that are not names"),
    ],
)
def test_each_rule_that_cannot_be_said_is_named(format_, rule, what):
    with pytest.raises(gramkit.GrammarError) as raised:
        written(grammar(f"S -> A\n{rule}\n{rule}", format=format_))
    assert [(each.code, each.message, each.location.line) for each in raised.value.diagnostics] == [
        ("cannot-export", f"the rule for 'A' has {what}, which .gk cannot say", line) for line in (2, 3)
    ]
