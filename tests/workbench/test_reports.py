"""Explained failures, JUnit, coverage and recordings."""

import json
from xml.etree import ElementTree

import pytest

import gramkit
from gramkit.workbench import recordings
from tests.support import SAMPLES, command, grammar

_GRAMMAR = r"""
feature n = sg | pl
S -> N[n = ?n] V[n = ?n] => \x. V(N, x)
    name clause
    subrule singular
        check ?n == sg
    subrule plural
        check ?n == pl
S -> "never" "used"
words N
    dog [n = sg] => DOG
    dogs [n = pl] => DOGS
words V
    barks [n = sg] => BARK
tests
    dog barks
    * dogs barks
"""


def test_each_failure_is_explained_also_in_junit(write):
    suite = write("suite.txt", "dogs barks\n* dog barks\ndog <barks> & \x07\ndog barks")
    result = command("test", write("g.gk", _GRAMMAR), suite, "--junit", "out.xml")
    assert '"dog" in place of "dogs" would parse' in result.stdout
    assert "it parses as (S (N dog) (V barks))" in result.stdout
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("4", "3")
    assert "agree in n" in suite.find("testcase/failure").text
    assert suite.findall("testcase")[2].get("name") == "3: dog <barks> & \\x07"


def test_coverage():
    unused = [(part.kind, part.name) for part in gramkit.coverage(grammar(_GRAMMAR)) if not part.used]
    assert unused == [("subrule", "clause/plural"), ("rule", "S"), ("word", "dogs (N)")]


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        (r"\x. V(N, x)", r"\y. V(N, y)", []),
        ("=> BARK", "=> WOOF", [("meaning", "dog barks")]),
        ("?n == pl", "?n & (sg | pl)", [("count", "dog barks")]),
        ("barks [n = sg]", "barks [n = pl]", [("lost", "dog barks"), ("gained", "dogs barks")]),
    ],
)
def test_compare(tmp_path, old, new, changes):
    gramkit.record(grammar(_GRAMMAR), tmp_path / "run.jsonl")
    found = gramkit.compare(grammar(_GRAMMAR.replace(old, new)), tmp_path / "run.jsonl")
    assert [(change.kind, change.text) for change in found] == changes


@pytest.mark.parametrize("version", range(1, recordings.VERSION + 1))
def test_a_recording_of_every_version_opens_whole(version):
    sample = SAMPLES / f"recording-v{version}.jsonl"
    assert list(gramkit.compare(grammar(_GRAMMAR), sample)) == []
    (change,) = gramkit.compare(grammar(_GRAMMAR.replace("DOG\n", "CAT\n")), sample)
    assert change.message == "- \\x1. BARK(DOG, x1)\n+ \\x1. BARK(CAT, x1)"


def test_recording_never_replaces_another_file(write):
    path = write("g.gk", _GRAMMAR)
    result = command("test", path, "--record", path)
    assert (result.exit_code, path.read_text()) == (2, _GRAMMAR)


def test_the_commands_print_the_fixed_json_keys(write):
    path = write("g.gk", _GRAMMAR + "S -> Missing")
    result = command("lint", path, "--json")
    finding = json.loads(result.stdout.splitlines()[-1])
    assert (
        finding.items()
        >= {"code": "unknown-category", "severity": "error", "file": "g.gk", "line": 18, "column": 6}.items()
    )
    assert result.exit_code == 1
    write("g.gk", _GRAMMAR)
    assert [command("lint", path, *flags).exit_code for flags in ([], ["--strict"])] == [0, 1]
    result = command("why", path, "dogs barks", "--json")
    cause = json.loads(result.stdout)["causes"][0]
    assert (cause["file"], cause["line"], result.exit_code) == ("g.gk", 3, 1)
    assert command("generate", path, "--all", "-n", 5).stdout == "dog barks\nnever used\n"
