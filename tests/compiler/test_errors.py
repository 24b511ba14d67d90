"""Each fault has a code, a place and something to try."""

import pytest

from tests.support import faults, grammar

_PRELUDE = """\
feature case = nom | acc
feature open : set of case
feature head : concept
network
    letter is-a document
transition fits(?a, ?b)
    if ?a is-a* ?b
words NP
    he [case = nom]
"""


@pytest.mark.parametrize(
    ("text", "code", "marked", "hint"),
    [
        ("S -> NP[case = akk]", "unknown-value", "akk", "did you mean 'acc'?"),
        ("S -> NP[cas = acc]", "unknown-feature", "cas", "did you mean 'case'?"),
        ("S -> NP[head = leter]", "unknown-concept", "leter", "did you mean 'letter'?"),
        ("S -> Np", "unknown-category", "Np", "did you mean 'NP'?"),
        ("S -> NP sleeps", "unknown-category", "sleeps", 'write "sleeps"'),
        ("S -> NP\n    check Np.case", "unknown-daughter", "Np", "did you mean 'NP'?"),
        ("S -> NP NP\n    check NP.case", "repeated-daughter", "NP", "label the one you mean"),
        ("S -> NP? => NP", "absent-daughter", "NP", "one rule with it and one without"),
        ("S -> NP\n    check fit(NP.head, letter)", "unknown-transition", "fit", "did you mean 'fits'?"),
        ("S -> NP\n    check fits(NP.head)", "wrong-arity", "fits(NP.head)", "write _"),
        ("S -> NP\n    check ?c == nom", "unbound-variable", "?c", "give it a value"),
        ("S -> NP[case = ?a, head = ?a]", "type-mismatch", "?a", "use two variables"),
        ("S -> NP[case = ?a | nom]", "computed-value", "?a | nom", "test it in a check"),
        ("S -> NP\n    check NP.case = nom", "syntax", "=", "write '=='"),
        ("S -> NP\n    chek NP.case", "syntax", "chek", "did you mean 'check'?"),
        ("S -> NP\n    weight 0", "bad-weight", "0", "above 0"),
        ("S -> NP[case = nom", "syntax", "", "expected ',' or ']'"),
        ('S -> "he', "syntax", '"', "never closed"),
        ("S -> NP\nwrods X", "syntax", "wrods", "did you mean 'words'?"),
        ("S -> NP\nwords NP\n    New York", "syntax", "York", '"quotes"'),
        ("S -> NP\nwords NP\n    /(a/", "bad-pattern", "/", "escape"),
        ("S -> NP\nwords NP\n    nuon(a)\ntemplate noun(s)\n    {s}", "unknown-template", "nuon", "'noun'"),
        ("S -> NP\nwords NP\n    t(a)\ntemplate t(s)\n    t({s})", "recursive-template", "t", ""),
        ("S -> NP\nmacro a = b\nmacro b = a", "recursive-macro", "a", "a uses b uses a"),
        ("S -> NP\nfeature case = a | b", "defined-twice", "case", "also defined at <string>:1:9"),
        ("S -> NP\nnetwork\n    a isa b", "unknown-relation", "isa", "did you mean 'is-a'?"),
        ('S -> NP\nuse "lexicon/startr"', "missing-file", '"lexicon/startr"', "'lexicon/starter'"),
        ("S -> NP\noption case-sensitive = yes", "bad-option", "yes", "false or true"),
        ("A -> NP\nB -> NP", "no-start", "A", "start A"),
    ],
)
def test_fault(text, code, marked, hint):
    (fault,) = faults(_PRELUDE + text)
    at = fault.location
    assert (fault.code, at.line_text[at.column - 1 :][: at.length]) == (code, marked)
    assert hint in fault.hint


def test_a_message_says_where_what_and_what_to_try():
    (fault,) = faults("feature agr = nom | acc\nwords S\n    den [agr = akk]")
    assert str(fault).splitlines() == [
        "error[unknown-value]: 'akk' is not a value of feature 'agr'",
        "  --> <string>:3:16",
        "  |",
        "3 |     den [agr = akk]",
        "  |                ^^^ did you mean 'acc'?",
    ]


def test_all_faults_come_at_once_and_in_order():
    found = faults(_PRELUDE + "S -> NP[case = x] Y\nS -> (NP\nS -> NP[z = nom]\nwords NP\n    she [\n    it [case = y]")
    assert [(fault.location.line, fault.code) for fault in found] == [
        (10, "unknown-value"),
        (10, "unknown-category"),
        (11, "syntax"),
        (12, "unknown-feature"),
        (14, "syntax"),
        (15, "unknown-value"),
    ]


def test_a_declaration_that_cannot_be_read_causes_no_further_faults():
    assert [fault.code for fault in faults('feature f = a |\nS -> X[f = a]\nX -> ("x"')] == ["syntax", "syntax"]


def test_an_impossible_value_is_a_warning_and_never_matches():
    loaded = grammar(_PRELUDE + "S -> NP[case = nom & acc]")
    assert [warning.code for warning in loaded.warnings] == ["impossible-value"]
    assert not loaded.parse("he")
