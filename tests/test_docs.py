"""Runs the examples of the README and the docs, a page at a time, in a folder of its own.

A `gk` block is a whole grammar, unless it says `file=NAME` or `append=NAME`; any block that does is written there.
A `console` block is run and compared, a `pycon` block is a doctest, and `repl=GRAMMAR` marks a REPL transcript.
In expected output, `...` stands for anything.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, SAMPLES, assert_passes, process

_PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_BLOCK = re.compile(r"^```(\w+)(?: (\w+)=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def shell(line):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(line, shell=True, text=True, env=os.environ | {"PATH": path}, **merged).stdout


def assert_shows(expected, actual):
    assert doctest.OutputChecker().check_output(expected.strip() + "\n", actual.strip() + "\n", doctest.ELLIPSIS), (
        actual
    )


def run_block(language, key, value, body, names):
    if key in ("file", "append"):
        with Path(value).open("w" if key == "file" else "a") as file:
            file.write(body)
    elif key == "repl":
        typed = re.findall(rf"^{Path(value).stem}(?: \w+)?> (.*\n)", body, re.MULTILINE)
        assert_shows(body, process("repl", value, input="".join(typed)).stdout)
    elif language == "gk":
        assert_passes(body)
    elif language == "console":
        for line, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE):
            assert_shows(expected, shell(line))
    elif language == "pycon":
        test = doctest.DocTestParser().get_doctest(body, names, "example", None, 0)
        assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed
        names.update(test.globs)


@pytest.mark.parametrize("page", _PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLES / "command.wav", tmp_path)
    text, names = page.read_text(), {}
    for block in _BLOCK.findall(text):
        run_block(*block, names)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", _BLOCK.sub("", text)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or re.search(rf"(?im)^#+ `?{anchor.replace('-', '[- ]')}`?$", linked.read_text()), anchor


def test_the_readme_lists_every_page():
    readme = _PAGES[0].read_text()
    assert [page.name for page in _PAGES[1:] if f"(docs/{page.name})" not in readme] == []
