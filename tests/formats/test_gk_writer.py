"""A grammar that is written as `.gk` and loaded again does what it did before."""

from itertools import islice, product

import pytest

import gramkit
from gramkit.formats.gk.writer import write_gk
from gramkit.library import bundled_grammars
from tests.formats.test_nltk import near_sentences
from tests.generated import as_text, random_rules, sentences
from tests.support import CONFORMANCE, assert_passes, grammar

_BOOK = ("discourse", "drt", "feat0", "feat1", "german", "simple-sem", "sql0", "sql1", "storage")


def written(loaded):
    return write_gk(loaded._compiled.read_model(), loaded._compiled.container.options)


def reloaded(loaded):
    return gramkit.loads(written(loaded))


def behaviour(loaded, sentence):
    result = loaded.parse(sentence)
    readings = islice(result, 50) if result.count <= 50 else ()
    return result.count, sorted((round(each.score, 9), str(each.meaning)) for each in readings)


def assert_alike(original, texts):
    copy = reloaded(original)
    expected = {text: behaviour(original, text) for text in texts}
    assert {text: behaviour(copy, text) for text in texts} == expected
    return sum(bool(count) for count, _ in expected.values())


def all_sentences(loaded, longest=3):
    tables = loaded._compiled.tables
    words = sorted({*tables.lexicon, *tables.rule_words})
    return [" ".join(each) for length in range(longest + 1) for each in product(words, repeat=length)]


@pytest.mark.parametrize("name", [*bundled_grammars(), *sorted(CONFORMANCE.glob("*.gk"))], ids=str)
def test_own_tests_pass_after_a_round_trip(name):
    original = gramkit.load(name)
    text = written(original)
    copy = gramkit.loads(text)
    assert_passes(copy)
    assert len(copy._compiled.sources) == 1
    before, after = original._compiled.tables, copy._compiled.tables
    assert (after.meanings, after.structures, after.network) == (before.meanings, before.structures, before.network)
    assert [each.score for each in after.productions] == [each.score for each in before.productions]
    assert len(after.tests) == len(before.tests)


@pytest.mark.parametrize("seed", range(25))
def test_generated_grammars(seed):
    original = gramkit.loads(as_text(random_rules(seed)))
    assert_alike(original, [" ".join(words) for words in sentences(3)])
    assert written(reloaded(original)) == written(original)


def test_atis_keeps_its_counts(data):
    copy = reloaded(gramkit.load(data / "nltk" / "atis.cfg"))
    outcomes = list(gramkit.run_tests(copy, data / "nltk" / "atis_sentences.txt"))
    assert [each.passed for each in outcomes] == [True] * 98


@pytest.mark.parametrize("name", _BOOK)
def test_book_grammars(data, name):
    original = gramkit.load(data / "nltk" / f"{name}.fcfg")
    near = near_sentences(original, sorted(original._compiled.tables.lexicon), name, tries=15)
    assert assert_alike(original, [" ".join(words) for words in near])


@pytest.mark.parametrize(
    "text",
    [
        "S -> A[+x] | A[x=maybe] A[x=-1]\nA[+x] -> 'p'\nA[-x] -> 'q'\nA[x=true] -> 'r'\nA -> 's'",
        "S -> A[f=?v] B[g=?v]\nA[f=1] -> 'p'\nA[f='1'] -> 'q'\nB[g=1] -> 'p'\nB[g='not'] -> 'r'\nB -> 's'",
        "S -> A[f=[g=?v]] A[f=[g=?v]]\nA[f=[g=1]] -> 'p'\nA[f=X[g=2]] -> 'q'\nA[f=a] -> 'r'",
        "S -> A[f=X[]] | A[f=?v] A[f=?v]\nA[f=X[g=1]] -> 'p'\nA[f=Y[g=1]] -> 'q'\nA[f=X] -> 'r'\nA[-f] -> 's'",
        "S -> A[f=[v=1], g=[v=2]]\nA[f=(1)[], g->(1)] -> 'q'\nA[f=[], g=[]] -> 'p'",
        "S -> N V/N | 'do' V\nV/?x -> 'see' N/?x\nV -> 'see' N\nN/N ->\nN -> 'it'",
        "S -> A[t=(a, b)]\nA[t=(a, b)] -> 'p'\nA[t=(b, a)] -> 'q'\nA -> 'r'",
        "S -> A[t=?x] A[t=?x]\nA[t=(a, (b))] -> 'p'\nA[t=a] -> 'q'\nA[t=(a)] -> 'r'",
        "S -> A[list=?x, category=?y] A[list=?y]\nA[list=a, category=b] -> 'p'\nA[list=b] -> 'q'",
        "S[SEM=<N(?x)>] -> N[SEM=?x]\nN[SEM=<\\y.x(y, 3)>] -> 'p'",
        "S[SEM=<?x(x)>] -> N[SEM=?x]\nN[SEM=<\\y.(-f(y) & exists z.(g(z) <-> z = y))>] -> 'p'",
        "S[SEM=<f(?n)>] -> N[NUM=?n]\nN[NUM=sg] -> 'p'\nN[NUM=3] -> 'q'\nN -> 'r'",
        "S[SEM=?s] -> N[SEM=?s] N[SEM=?s]\nN[SEM=<a>] -> 'p'\nN[SEM=<f(b)>] -> 'q'",
    ],
)
def test_feature_notation(text):
    original = grammar(text, format="fcfg")
    assert assert_alike(original, all_sentences(original))


def test_names_and_words_that_need_care():
    original = grammar(
        """
        start -> NP/x NP-x [0.25] | words moved [0.5] | Missing [0.25]
        NP/x -> '"' | 'a\\b' | '#' | "'em'" | 'weight' | '/x/' | 'A:' | '=>'
        NP-x -> 'f(x)' | 'a,b' | 'unknown'
        words -> 'Weight' |
        moved -> '[' '#'
        """,
        format="pcfg",
    )
    assert assert_alike(original, [*all_sentences(original, 2), "Weight [ #"]) == 26


def test_features_are_declared_and_words_are_grouped():
    text = written(grammar("S -> N[NUM=?n] V[NUM=?n]\nN[NUM=sg] -> 'Kim'\nV[NUM=pl] -> 'run'", format="fcfg"))
    assert "feature NUM = " in text
    assert "words N\n    Kim [NUM = sg]" in text


@pytest.mark.parametrize(
    ("format_", "text"),
    [
        ("jsgf", "#JSGF V1.0;\ngrammar g;\npublic <start> = (/3/ a {A} | /1/ b c)+ [d];\npublic <x> = d* <VOID>;"),
        (
            "abnf",
            '#ABNF 1.0;\nlanguage en;\nroot $use;\n$use = $n<1-2> $GARBAGE "d e" {x = "1"};\n$n = /2/ a {A} | b;',
        ),
    ],
)
def test_speech_grammars(format_, text):
    original = grammar(text, format=format_)
    assert assert_alike(original, all_sentences(original, 4))


def test_only_top_level_alternatives_weigh_as_rules():
    original = grammar('S -> ("a" | "b")\nS -> "a" | | ("c"?)+ "a b"*\n    weight 2')
    assert assert_alike(original, all_sentences(original))


def test_a_definition_that_replaces_a_standard_one_is_written_once():
    assert_passes(reloaded(grammar('use "standard"\nmacro every = ALL\nS -> "a" => every\ntests\n    a => ALL')))


def test_rubisc():
    original = grammar('@:a:b\na:b:two "words" -> and/or|x', format="rubisc")
    assert [dict(frame) for frame in reloaded(original).slots("and/or")] == [{"a.b": 'two "words"'}]


@pytest.mark.parametrize(
    ("format_", "text", "reason"),
    [
        ("pcfg", "S -> 'a' [1]\nS -> S S [0]", "weight 0"),
        ("fcfg", "S -> A\nA[SEM=<a$b>] -> 'a'", "'a$b'"),
        ("fcfg", "S -> A\nA[SEM=[]] -> 'a'", "empty structure"),
        ("fcfg", "A[+f] -> 'a'\nS[SEM=<g(?x)>] -> A[f=?x]", "?x in its meaning"),
        ("fcfg", "A[t=a] -> 'a'\nA[t=(?x + b)] -> 'b' A[t=?x] A[t=(c)]", "joins tuples"),
        ("rubisc", "@:a\n@:a--b", "'a--b'"),
    ],
)
def test_what_cannot_be_said_is_refused(format_, text, reason):
    original = grammar(text, format=format_)
    with pytest.raises(gramkit.GrammarError) as raised:
        written(original)
    (fault,) = raised.value.diagnostics
    assert (fault.code, fault.location.line) == ("cannot-export", 2)
    assert reason in fault.message
