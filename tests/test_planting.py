"""The benchmark of `why` builds on the bundled grammars' own tests, so it can break when they change."""

from importlib import import_module
from random import Random

import pytest

import gramkit
from tests.support import ROOT


@pytest.fixture
def planter(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return lambda name: import_module("planting").Planter(name, tmp_path, Random(1))


def test_faults_start_from_sentences_that_parse(planter):
    office, sentences = gramkit.load("office"), planter("office").sentences
    assert len(sentences) > 100
    assert [each for each in sentences if not office.parse(each)] == []


def test_each_kind_of_fault_stops_a_parse(planter):
    starter = planter("starter")
    for kind in starter.kinds:
        fault = starter.plant(kind)
        assert not fault.grammar.parse(fault.sentence), kind
