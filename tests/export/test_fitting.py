"""Words, names, refusals and the command."""

import json
import os

import pytest

import gramkit
from tests.export.consumers import CONSUMERS, READERS, directions, guidance
from tests.support import CONFORMANCE, command, grammar, process

AGREEMENT = CONFORMANCE / "agreement.gk"
ODD_WORDS = ["<b>", "a|b", "it's", "a;b", "$x", "C++", "a\\b", "&amp;", "//", "#1", "-->", "größe", "NULL", "[x]"]


def refusal(text, to, **options):
    with pytest.raises(gramkit.GramkitError) as raised:
        gramkit.export(grammar(text, **options), to)
    return raised.value.diagnostics[0]


@pytest.mark.parametrize(("to", "load"), [*READERS.items(), ("gbnf", guidance), ("nltk", CONSUMERS["nltk"])])
def test_words_stay_text(to, load):
    words = " | ".join(json.dumps(word, ensure_ascii=False) for word in ODD_WORDS)
    accepts = load(gramkit.export(grammar(f'option tokens = spaces\nS -> "say" ({words})'), to).text)
    assert [word for word in [*ODD_WORDS, "a", "x"] if accepts(f"say {word}")] == ODD_WORDS


@pytest.mark.parametrize(("to", "load"), [*READERS.items(), *CONSUMERS.items()])
def test_names_never_clash(to, load):
    names = ["root", "start", "sp", "NULL", "VOID", "a-b", "a_b", "A-B", "Größe", "名", "詞", "3rd"]
    rules = [f"S -> {' '.join(names)}", *(f'{name} -> "w{at}" | "v"' for at, name in enumerate(names))]
    accepts = load(
        gramkit.export(
            grammar("\n".join(["start S", *rules]).replace("\nstart ->", "\nStart ->").replace(" start ", " Start ")),
            to,
        ).text
    )
    words = [f"w{at}" for at in range(len(names))]
    assert accepts(" ".join(words))
    assert not any(accepts(" ".join([*words[:at], words[at - 1], *words[at + 1 :]])) for at in range(len(words)))


def test_names_say_what_a_variant_is():
    text = gramkit.export(gramkit.load(AGREEMENT), "jsgf").text
    assert "<NP_nom_sg> <V_sg> <NP_acc>" in text


def test_gbnf_has_one_space_between_words_and_none_around():
    accepts = guidance(gramkit.export(grammar('S -> "a"? N "b"?\nwords N\n    /\\d*|x.?/'), "gbnf").text)
    assert all(map(accepts, ["a 12 b", "7", "x! b"]))
    assert not any(map(accepts, [" 7", "7 ", "a  b", "a  7", "a7", "x  b", ""]))


def test_a_small_pattern_is_listed():
    exported = gramkit.export(grammar("words S\n    /1?\\d(st|th)/"), "jsgf")
    assert list(filter(CONSUMERS["jsgf"](exported.text), ["1st", "19th", "20th"])) == ["1st", "19th"]


@pytest.mark.parametrize(
    ("text", "to", "line", "says", "direction"),
    [
        ('S -> N | "x"\nwords N\n    /\\d+/', "jsgf", 3, "no patterns", "less"),
        ('S -> "x"\nS -> "a" S "b"', "jsgf", 2, "centre embedding", "less"),
        ('S -> N | "x"\nwords N\n    /(a)\\1/', "gbnf", 3, "cannot say", "less"),
        ('S -> N | "x"\nwords N\n    unknown /[a-z]+/', "gbnf", 3, "unknown words", "more"),
        ('S -> "x"\nS -> "a\\"b"', "abnf", 2, "cannot quote", "less"),
        ('S -> "x" A*\nS -> moved A S\nA -> "a"', "gbnf", 2, "on the shelf", "less"),
        (
            'feature f : list of category\nS[f = []] -> "x"\nS -> "a" rest:S\n    set f = rest.f + [S]',
            "nltk",
            3,
            "'f' can grow without end",
            "more",
        ),
    ],
)
def test_what_a_format_cannot_say_is_refused_or_declared(text, to, line, says, direction):
    fault = refusal(text, to)
    assert (fault.code, fault.location.line) == ("cannot-export", line)
    assert says in fault.message
    assert f"accepts {direction}" in fault.hint
    exported = gramkit.export(grammar(text), to, approximate=True)
    assert directions(exported) == {direction}
    assert f"accepts {direction} than the grammar" in exported.text
    assert {**READERS, **CONSUMERS}[to](exported.text)("x")


def test_too_large_an_expansion_names_its_rule_and_features():
    values = [f"v{number}" for number in range(40)]
    text = "\n".join(
        [
            f"feature a = {' | '.join(values)}\nfeature b : a\nfeature c : a",
            "S -> T[a = ?x, b = ?y, c = ?z] W[a = ?x] W[a = ?y] W[a = ?z]",
            "T[a = ?x, b = ?y, c = ?z] -> W[a = ?x] W[a = ?y] W[a = ?z]\nwords W",
            *(f"    {value} [a = {value}]" for value in values),
        ]
    )
    fault = refusal(text, "gbnf", limits=gramkit.Limits(export=5_000))
    assert fault.location.line == 5
    assert "'T' multiplies out to too many rules" in fault.message
    assert "a (40 values)" in fault.message
    assert "--limit export=N" in fault.hint


def test_an_imported_feature_grammar_goes_back_to_nltk_whole():
    text = "S[SEM=<f(?x)>] -> N[SEM=?x]\nN[SEM=<a>] -> 'a'\n"
    assert gramkit.export(gramkit.loads(text, format="fcfg"), "nltk").text == text


def test_the_output_is_the_same_in_every_process():
    runs = [
        process("export", "starter", "--to", "srgs", "--approximate", env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in ("1", "2")
    ]
    assert runs[0].stdout == runs[1].stdout != ""


@pytest.mark.parametrize("name", ["a.gk", "a.fcfg", "a.pcfg", "a.jsgf", "a.grxml", "a.gram"])
def test_the_name_of_the_file_says_the_format(write, name):
    assert command("export", AGREEMENT, "--start", "NP", "-o", name).exit_code == (2 if name == "a.gk" else 0)
    assert command("export", AGREEMENT, "-o", name).exit_code == 0
    assert [bool(gramkit.load(name).parse(f"der Hund sieht {det} Hund")) for det in ("den", "der")] == [True, False]


def test_the_command_never_replaces_the_grammar_or_leaves_half_a_file(write):
    own, old = write("g.gk", 'S -> "a" S "b" | "x"  # mine'), write("old.jsgf", "old")
    assert "a file of the grammar itself" in command("export", own, "-o", own).stderr
    assert command("export", own, "-o", old).exit_code == 2
    assert (own.read_text()[-4:], old.read_text()) == ("mine", "old")


def test_srgs_declares_the_language():
    loaded = grammar('option language = de-DE\nS -> "ja"')
    assert "language de-DE;" in gramkit.export(loaded, "abnf").text
    assert 'xml:lang="de-CH"' in gramkit.export(loaded, "srgs", language="de-CH").text
    with pytest.raises(gramkit.UsageError, match="a language tag"):
        gramkit.export(loaded, "abnf", language="de; root $x")
