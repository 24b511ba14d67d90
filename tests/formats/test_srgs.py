import html
import math
import re

import pytest

import gramkit
from gramkit.source import read_source
from tests.support import command, faults, meanings, trees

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


def test_the_w3c_cases(data):
    cases, differing = 0, set()
    for path in (data / "srgs").rglob("*.gr*"):
        given = {(kind, n): html.unescape(text) for kind, n, _, text in METADATA.findall(read_source(path).text)}
        try:
            loaded = gramkit.load(path, cache=False)
        except gramkit.GrammarError:
            loaded = None
        for number in (number for kind, number in given if kind == "in"):
            cases += 1
            if bool(loaded and loaded.parse(given["in", number])) == (given["out", number] == "REJECT"):
                differing.add((path.name, number))
    assert (cases, differing) == (241, set(EXCEPTIONS))
    assert gramkit.load(data / "srgs" / "conformance-3.gram").parse("help", start="parallel")


@pytest.mark.parametrize(
    ("repeat", "least", "most"), [("0", 0, 0), ("3", 3, 3), ("2-12 /.5/", 2, 12), ("3-", 3, 99), ("0-900", 0, 900)]
)
def test_a_repeat_gives_one_reading_for_each_length(repeat, least, most):
    loaded = abnf(f"$s = go $x<{repeat}>; $x = a;")
    assert [loaded.parse("go" + " a" * n).count for n in range(15)] == [int(least <= n <= most) for n in range(15)]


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
        ("$s = [a]<5000>;", "'words'"),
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


def test_the_workbench_takes_an_imported_file(write):
    rules = '<rule id="s">open <item repeat="2">wide</item><tag>t</tag></rule>\n<rule id="spare">x</rule>'
    path = write("g.grxml", f"{OPEN}{rules}</grammar>")
    assert [(each.code, each.location.line) for each in gramkit.lint(path)] == [("unreachable-category", 3)]
    assert "wide" in command("why", path, "open wide").stdout
    assert command("generate", path, "-n", 1).stdout == "open wide wide\n"
