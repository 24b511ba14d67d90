"""The conformance grammars and the bundled ones pass their own tests."""

import pytest

import gramkit
from gramkit.library import bundled_grammars
from tests.support import CONFORMANCE, assert_passes


@pytest.mark.parametrize("path", sorted(CONFORMANCE.glob("*.gk")), ids=lambda path: path.stem)
def test_conformance(path):
    assert_passes(gramkit.load(path))


@pytest.mark.parametrize("name", bundled_grammars())
def test_bundled_grammar_passes_without_doubts(name):
    grammar = gramkit.load(name)
    assert_passes(grammar)
    assert grammar.warnings == ()
    assert [outcome.text for outcome in gramkit.run_tests(grammar) if outcome.message] == []


def test_office_has_the_size_that_the_docs_promise():
    tables = gramkit.load("office")._compiled.tables
    assert len(tables.lexicon) >= 1200
    assert len(tables.tests) >= 150
    assert sum(test.count == "0" for test in tables.tests) >= len(tables.tests) / 3
