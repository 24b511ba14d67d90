"""The conformance grammars and the bundled ones pass their own tests."""

import pytest

import gramkit
from gramkit.library import bundled_grammars
from tests.support import CONFORMANCE, assert_passes


@pytest.mark.parametrize("path", sorted(CONFORMANCE.glob("*.gk")), ids=lambda path: path.stem)
def test_conformance(path):
    assert_passes(gramkit.load(path))


@pytest.mark.parametrize("name", bundled_grammars())
def test_bundled_grammar_passes_without_doubts(name, tmp_path):
    """From a `.gkc`, which must therefore hold every construct that they use."""
    gramkit.load(name).save(tmp_path / "copy.gkc")
    grammar = gramkit.load(tmp_path / "copy.gkc")
    outcomes = list(gramkit.run_tests(grammar))
    assert outcomes
    assert grammar.warnings == ()
    assert [(each.text, each.message) for each in outcomes if each.message or not each.passed] == []


def test_office_has_the_size_that_the_docs_promise():
    tables = gramkit.load("office")._compiled.tables
    assert len(tables.lexicon) >= 1200
    tests = [test for test in tables.tests if not test.turn]
    assert len(tests) >= 150
    assert sum(test.count == "0" for test in tests) >= len(tests) / 3
