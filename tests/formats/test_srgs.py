import html
import json
import math
import re

import pytest

import gramkit
from gramkit.source import read_source
from tests.support import command, faults, meanings, process, trees

HEAD = "#ABNF 1.0;\nlanguage en; root $s;\n"
OPEN = '<grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" xml:lang="en" root="s">\n'
EXCEPTIONS = {
    ("lang-ruleref.gram", "1"): "needs remote grammars",
    ("lang-ruleref.grxml", "1"): "needs remote grammars",
    ("conformance-3.gram", "2"): "needs a second rule to be active beside the root",
    ("conformance-3.grxml", "2"): "needs a second rule to be active beside the root",
    ("conformance-5.grxml", "1"): "needs a vendor's own element, and may be rejected",
}
METADATA = re.compile(r"""["'](in|out)\.(\d+)["']\s+(?:is\s+|content\s*=\s*)(["'])(.*?)\3""", re.DOTALL)


def abnf(rules):
    return gramkit.loads(HEAD + rules, format="abnf")


def xml(body):
    return f'{OPEN}<rule id="s">{body}</rule></grammar>'


def w3c_cases(data):
    """Each file, with its inputs by number and the trees that they should give."""
    for path in sorted((data / "srgs").rglob("*.gr*")):
        given = {(kind, n): html.unescape(text) for kind, n, _, text in METADATA.findall(read_source(path).text)}
        try:
            loaded = gramkit.load(path, cache=False)
        except gramkit.GrammarError:
            loaded = None
        yield path.name, loaded, {n: (given["in", n], given["out", n]) for kind, n in given if kind == "in"}


def test_the_w3c_cases_are_accepted_with_their_tags_or_rejected(data):
    outcomes = {}
    for name, loaded, cases in w3c_cases(data):
        for number, (text, tree) in cases.items():
            found = [each or "[]" for each in meanings(loaded, text)] if loaded else []
            tags = json.dumps([tag.strip() for tag in re.findall(r"\{!\{(.*?)\}!\}", tree)], ensure_ascii=False)
            outcomes[name, number] = not found if tree == "REJECT" else tags in found
    assert (len(outcomes), {case for case, is_right in outcomes.items() if not is_right}) == (241, set(EXCEPTIONS))
    assert gramkit.load(data / "srgs" / "conformance-3.gram").parse("help", start="parallel")


@pytest.mark.parametrize("unit", ["a", "$a", "$tagged", "(a {x} | b {y})", "(/2/ a | /1/ b)"])
@pytest.mark.parametrize(("least", "most"), [(0, 0), (0, 1), (3, 3), (2, 9), (1, 40), (0, ""), (1, ""), (3, "")])
def test_a_repeat_gives_one_reading_for_each_length(unit, least, most):
    loaded = abnf(f"$s = go {unit}<{least}-{most}>; $a = a; $tagged = a {{x}};")
    counts = [loaded.parse("go" + " a" * n).count for n in range(43)]
    assert counts == [int(least <= n and (most == "" or n <= most)) for n in range(43)]


@pytest.mark.parametrize(
    "rule",
    [
        "[$d] [$d] [$d]",
        "[$d]<3>",
        "($d<0->)<0->",
        "($d<1-2>)<0-2>",
        "($d | $NULL)<1->",
        "([a] [b] [$d])<0->",
        "$d<0-900>",
    ],
)
def test_options_in_repeats_give_one_reading(rule):
    loaded = abnf(f"$s = go {rule}; $d = one {{1}};")
    assert [meanings(loaded, "go" + " one" * n) for n in range(3)] == [["[]"], ['["1"]'], ['["1", "1"]']]


@pytest.mark.parametrize("repeat", ["$d<2-3>", "$d<1->", "(one {1} | two {2} | oh)<2->", "$d<0-99 /.5/>"])
def test_tags_come_in_order_and_leave_the_tree_alone(repeat):
    loaded = abnf(f"$s = {{go}} dial {repeat} [now {{!}}]; $d = one {{1}} | two {{2}} | oh;")
    assert meanings(loaded, "dial two oh one now") == ['["go", "2", "1", "!"]']
    assert trees(loaded, "dial two one") == ["(s dial (d two) (d one))" if "$d" in repeat else "(s dial two one)"]


def test_a_turn_without_words_keeps_its_tags():
    assert meanings(abnf("$s = go ([a] {t})<2>;"), "go") == ['["t", "t"]']
    assert meanings(abnf("$s = go ([a] {t})<0->;"), "go a a") == ['["t", "t"]']


def test_weights_in_repeats_and_probabilities_become_scores():
    loaded = abnf("$s = (/3/ a | b)<1- /0.2/> e<0-1 /0.9/>;")
    chances = [math.exp(reading.score) for text in ("a e", "b a") for reading in loaded.parse(text)]
    assert chances == pytest.approx([0.75 * 0.8 * 0.9, 0.25 * 0.2 * 0.75 * 0.8 * 0.1])


def test_garbage_languages_and_tags():
    loaded = abnf("$s = $GARBAGE $d<2> !fr {!{ a } b }!}; $d = un!fr-CA {1} | deux {2};")
    assert trees(loaded, "euh un deux") == ["(s (GARBAGE euh) (d un) (d deux))"]
    assert meanings(loaded, "deux un") == ['["2", "1", "a } b"]']


def test_xml_tokens_and_weights():
    body = '<one-of><item weight="3">R&amp;D "a  b" caf<!-- c -->e&#x301;</item><item>x</item></one-of>'
    (reading,) = gramkit.loads(xml(body), format="srgs").parse("R&D a b café")
    assert reading.score == pytest.approx(math.log(0.75))


@pytest.mark.parametrize(
    ("rules", "says"),
    [
        ("$s = a<3-2>;", "down to 2"),
        ("$s = a<1-2 /7/>;", "not a probability"),
        ("$s = a<" + "9" * 5000 + ">;", "'words'"),
        ("$s = ((a<100>)<100>)<100>;", "'words'"),
        ("$s = ([a] [b])<5000>;", "'words'"),
        ("$s = " + "[" * 5000 + "a" + "]" * 5000 + ";", "'nesting'"),
        ("mode dtmf; $s = 12;", "not a DTMF key"),
        ("$s = $<https://grammars.invalid/a.gram#x>;", "fetches nothing"),
        ("base <https://grammars.invalid/>; $s = $<a.gram>;", "fetches nothing"),
        ("$s = $<builtin:digits>;", "built into"),
        ("$s = $<absent.gram>;", "cannot read"),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_in_abnf_gets_one_message(rules, says):
    (fault,) = faults(HEAD + rules, format="abnf")
    assert (says in fault.message, fault.location.line) == (True, 3)


def test_all_faults_in_xml_come_at_once_with_their_columns():
    body = 'ééé <ruleref uri="#t"/>\n<itme/>\n<item repeat="x" wieght="1">a</item>\n<one-of>b<item/></one-of>'
    places = [(each.location.line, each.location.column) for each in faults(xml(body), format="srgs")]
    assert places == [(2, 18), (3, 1), (4, 15), (4, 26), (5, 9)]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (xml("<item>a"), "mismatched tag"),
        (OPEN, "ends too soon"),
        (xml("<item>" * 5000 + "a" + "</item>" * 5000), "'nesting'"),
        ('<!DOCTYPE grammar [<!ENTITY e "word">]>' + xml("&e;"), "declares the entity 'e'"),
        ('<!DOCTYPE grammar [<!ENTITY e SYSTEM "word.txt">]>' + xml("&e;"), "declares the entity 'e'"),
        ('<!DOCTYPE grammar [<!ENTITY % p SYSTEM "own.dtd"> %p;]>' + xml("a"), "declares the entity 'p'"),
        ('<!DOCTYPE grammar SYSTEM "own.dtd">' + xml("&e;"), "no entity &e;"),
        ('<!DOCTYPE grammar SYSTEM "own.dtd">' + xml('<item repeat="1&e;">a</item>'), "no entity &e;"),
    ],
    ids=lambda value: value[:24],
)
def test_xml_that_is_refused(write, text, says):
    write("word.txt", "word")
    write("own.dtd", '<!ENTITY e "0">')
    (fault,) = faults(text, format="srgs")
    assert says in fault.message


def test_the_deepest_nesting_allowed_loads():
    limits, depth = gramkit.Limits(nesting=200), 195
    text = xml('<item repeat="0-">' * depth + "a" + "</item>" * depth)
    assert gramkit.loads(text, format="srgs", limits=limits).parse("a a").count == 1


def test_the_two_forms_refer_to_each_other_and_compile(write):
    main = write("main.gram", HEAD + "$s = a $<sub/my%20part.grxml>; public $end = z;")
    part = '<?xml version="1.0" encoding="Shift_JIS"?>' + xml('はい <ruleref uri="../main.gram#end"/>')
    other = write("sub/my part.grxml", part.encode("shift_jis"))
    gramkit.load(main)
    gramkit.load(main).save("main.gkc")
    other.unlink()
    assert trees(gramkit.load("main.gkc"), "a はい z") == ["(s a (my-part.s はい (end z)))"]
    assert list(gramkit.lint(gramkit.load("main.gkc"))) == []


def test_bytes_that_contradict_the_header_are_refused(write):
    text = HEAD.replace("1.0", "1.0 UTF-8") + "$s = да;"
    with pytest.raises(gramkit.FileError, match="declares the encoding UTF-8, but line 3"):
        gramkit.load(write("a.gram", text.encode("koi8-r")))


def test_lint_spares_public_rules_and_names_no_helpers(write):
    rules = "$s = $d<1-> | $e<1->; $d = one {1}; $e = [x] {e}; $spare = $d<1->; public $p = hi;"
    assert sorted(each.message for each in gramkit.lint(write("a.abnf", HEAD + rules))) == [
        "a repeat can go round without a word",
        "no sentence can contain a 'spare'",
    ]


def test_why_and_the_repl_name_no_helpers(write):
    path = write("a.abnf", HEAD + "$s = dial (one {1} | two {2} | area $d)<2-> now; $d = nine {9};")
    said = [command("why", path, text).stdout for text in ("dial one now", "dial one two", "one two", "dial x one now")]
    said.append(process("repl", path, input="dial one area nine two now\ndial one area\n").stdout)
    assert [text for text in said if "part" in text or not text] == []
    parser = gramkit.load(path).parser()
    parser.add("dial")
    assert set(parser.analysis().wants) == {'"one"', '"two"', '"area"'}
    parser.add("area")
    assert (str(parser.analysis()), parser.analysis().wants) == ("(s dial area)", ("d",))


def test_the_workbench_takes_an_imported_file(write):
    rules = '<rule id="s">open <item repeat="2">wide</item><tag>t</tag></rule>\n<rule id="spare">x</rule>'
    path = write("g.xml", f"{OPEN}{rules}</grammar>")
    assert [(each.code, each.location.line) for each in gramkit.lint(path)] == [("unreachable-category", 3)]
    assert "wide" in command("why", path, "open wide").stdout
    assert command("generate", path, "-n", 1).stdout == "open wide wide\n"
