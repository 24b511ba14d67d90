"""Short ways to state a grammar and ask it something."""

import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest
from click.testing import CliRunner

import gramkit
from gramkit.cli import main

ROOT = Path(__file__).resolve().parents[1]
CONFORMANCE = ROOT / "tests" / "conformance"
SAMPLES = ROOT / "tests" / "samples"
GRAMKIT = [sys.executable, "-m", "gramkit"]
HOEGE = "Hat Herr Doktor Höge den Brief über Akustik an Herrn Noll geschickt?"


def grammar(text, **arguments):
    return gramkit.loads(dedent(text).lstrip("\n"), **arguments)


def faults(text, **arguments):
    with pytest.raises(gramkit.GramkitError) as raised:
        grammar(text, **arguments)
    return raised.value.diagnostics


def assert_passes(loaded, database=None):
    loaded = grammar(loaded) if isinstance(loaded, str) else loaded
    outcomes = list(gramkit.run_tests(loaded, database=database))
    assert outcomes
    assert [(each.text, each.message) for each in outcomes if not each.passed] == []


def trees(loaded, sentence):
    return [str(reading.tree) for reading in loaded.parse(sentence)]


def meanings(loaded, sentence):
    return [reading.meaning and str(reading.meaning) for reading in loaded.parse(sentence)]


def command(*arguments, stdin=None):
    """Runs a command in this process."""
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def process(*arguments, **options):
    return subprocess.run([*GRAMKIT, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options)
