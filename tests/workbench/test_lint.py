import re
from itertools import islice

import pytest

import gramkit
from gramkit.library import bundled_grammars
from gramkit.workbench.linting.checks import CODES
from tests.generated import as_text, random_rules, sentences
from tests.support import CONFORMANCE, ROOT

_EXAMPLES = re.findall(r"```diff (\w+)=(\S+)\n(.*?)```", (ROOT / "docs" / "lint.md").read_text(), re.DOTALL)


@pytest.fixture
def lint(write):
    return lambda text, suffix="gk": gramkit.lint(write(f"g.{suffix}", text))


def test_the_docs_have_an_example_of_every_code():
    assert sorted(code for _, code, _ in _EXAMPLES) == sorted(CODES)


@pytest.mark.parametrize(("suffix", "code", "example"), _EXAMPLES, ids=[code for _, code, _ in _EXAMPLES])
def test_a_code_fires_on_its_example_and_not_once_it_is_mended(lint, suffix, code, example):
    faulty, mended = ("\n".join(line[1:] for line in example.splitlines() if line[0] != mark) for mark in "+-")
    found = [finding for finding in lint(faulty, suffix) if finding.code == code]
    assert found and all(finding.hint and finding.location for finding in found)
    assert [each.code for each in lint(mended, suffix) if each.code == code or each.severity == "error"] == []


@pytest.mark.parametrize("name", bundled_grammars())
def test_the_bundled_grammars_are_clean(name):
    assert gramkit.lint(name) == []


def test_the_conformance_grammars_have_no_errors():
    assert {each.severity for path in CONFORMANCE.glob("*.gk") for each in gramkit.lint(path)} == {"warning"}


def test_errors_hide_no_warning_and_cause_none(lint):
    found = lint(
        'feature f = p | q\nS -> Missing | Broken[f = q] | X[f = p]\nS -> X[f = q] "dead"\n'
        'Broken[f = pp] -> "b"\nX[f = p] -> "x"\n'
    )
    assert [(each.location.line, each.code) for each in found] == [
        (2, "unknown-category"),
        (3, "dead-rule"),
        (4, "unknown-value"),
    ]


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ("S -> Y[f = q]\nY[f = ?v] -> X[f = ?v]", "nothing builds Y[f = q]"),
        ("S -> X[f = p, g = q]", "nothing builds X[g = q]"),
        ("S -> X[f = ?v] Z[f = ?v]\nZ[f = q] -> X", "Z can never agree with the other daughters in 'f'"),
        ("S -> X\n    check not X.f & p", "not X.f & p never holds"),
        ("S -> X\n    check under(X.h, b)", "under(X.h, b) never holds"),
    ],
)
def test_a_dead_rule_says_why(lint, rules, reason):
    prelude = "feature f = p | q\nfeature g : f\nfeature h : concept\nnetwork\n    b is-a a\n"
    prelude += 'transition under(?x, ?y)\n    if ?x is-a* ?y\nX[f = p, g = p, h = a] -> "x"\n'
    assert [each.message for each in lint(prelude + rules) if each.code == "dead-rule"] == [
        f"this rule can never fire: {reason}"
    ]


@pytest.mark.parametrize(
    "rules",
    [
        'S -> Y[f = p, g = ?v]\n    check ?v == p\nY[f = ?a, g = ?a] -> "x"',
        'S -> moved X[f = p] Y\nY -> X\n    check X.f == p\nX[f = p | q] -> "x"',
    ],
    ids=["shared", "shelved"],
)
def test_a_value_that_is_narrowed_from_outside_keeps_a_rule_alive(lint, rules):
    text = f"feature f = p | q\nfeature g : f\n{rules}"
    assert gramkit.loads(text).parse("x")
    assert "dead-rule" not in {each.code for each in lint(text)}


def test_no_rule_called_dead_appears_in_a_parse():
    dead_rules = 0
    for seed in range(500):
        text = as_text(random_rules(seed))
        grammar = gramkit.loads(text)
        lines = [each.location.line for each in gramkit.lint(grammar) if each.code in ("dead-rule", "never-accepted")]
        dead = {text.split("\n")[line].split()[1] for line in lines}
        dead_rules += len(dead)
        for words in sentences(3) if dead and not grammar.warnings else ():
            for reading in islice(grammar.parse(" ".join(words)), 20):
                assert not dead & {tree.rule for tree in reading.tree.subtrees()}, text
    assert dead_rules > 40


@pytest.mark.parametrize(
    "text",
    [
        'S -> S | "a"  # lint: allow cycle',
        '# It is meant. lint: allow duplicate-rule, cycle\nS -> S | "a"',
        'S -> S | "a"\n\n# lint: allow-everywhere cycle',
    ],
)
def test_a_finding_can_be_silenced(lint, text):
    assert lint(text) == []


def test_silence_holds_only_where_it_stands(lint):
    (finding,) = lint('S -> S | T  # lint: allow cycle\nT -> T | "a"')
    assert finding.location.line == 2
