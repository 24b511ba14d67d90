"""gramkit in notebooks, in pytest and in a shell."""

import os
import subprocess
import sys
from xml.etree import ElementTree

import nbformat
import nltk
import pytest
from nbclient import NotebookClient

import gramkit
from tests.support import ROOT, grammar


def test_the_example_notebook_runs_and_shows_pictures(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("PATH", os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]))  # noqa: PTH120
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    pictures = [ElementTree.fromstring(each["image/svg+xml"]) for each in shown if "image/svg+xml" in each]
    assert len(pictures) == 6


def test_a_meaning_is_drawn_with_its_words_as_text():
    meaning = next(iter(grammar('S -> "a" => all x in A: exists x: f(x, "<b>")').parse("a"))).meaning
    labels = ["".join(each.itertext()) for each in ElementTree.fromstring(meaning._repr_svg_()).iterfind(".//{*}text")]
    assert labels == ["∀x", "A", "∃x′", "f", "x′", '"<b>"']


def test_a_result_without_a_reading_has_no_picture():
    assert gramkit.load("starter").parse("sleeps")._repr_svg_() is None


def test_a_tree_converts_to_nltk_and_a_network_to_networkx():
    starter = gramkit.load("starter")
    tree = next(iter(starter.parse("does Kim sleep"))).tree
    assert tree.to_nltk() == nltk.Tree.fromstring(str(tree))
    graph = gramkit.net(starter, "letter").to_networkx()
    assert graph["letter"]["person"][0]["attributes"] == {"prep": "to", "role": "recipient"}
    assert graph.nodes["letter"]["words"] == ("letter", "letters")


@pytest.mark.parametrize(("flags", "summary"), [([], "no tests ran"), (["--gramkit"], "1 failed, 2 passed")])
def test_pytest_collects_grammars_on_request(write, flags, summary):
    write("main.gk", 'use "parts/tests"\nS -> "a"\ntests\n    a')
    write("parts/tests.gk", "tests\n    * a a\n    2: a")
    output = subprocess.run([sys.executable, "-m", "pytest", "-q", *flags], capture_output=True, text=True).stdout
    assert summary in output
    assert ("parts/tests.gk::3: a - Failed: expected 2 readings" in output) == bool(flags)


@pytest.mark.parametrize(
    ("words", "expected"),
    [("gramkit pa", "plain,parse"), ("gramkit parse of", "plain,office"), ("gramkit parse ./", "file,./")],
)
def test_shell_completion(words, expected):
    asking = {"_GRAMKIT_COMPLETE": "bash_complete", "COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    script = "from gramkit.cli import main; main(prog_name='gramkit')"
    assert (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | asking, text=True).strip() == expected
    )


def test_every_public_name_is_there_and_in_the_docs():
    docs = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    assert all(getattr(gramkit, name).__name__ == name for name in gramkit.__all__)
    assert [name for name in gramkit.__all__ if f"`{name}" not in docs and f"gramkit.{name}" not in docs] == []
