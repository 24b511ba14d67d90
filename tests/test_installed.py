"""gramkit works outside the checkout, installed from a wheel or from a git URL."""

import os
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support import HOEGE, ROOT

_COMMANDS = {
    "new mine": "grammar.gk",
    "parse mine/grammar.gk --file said.txt --jobs 2": "SLEEP(KIM)",
    "parse starter --lattice said.txt --json": '"name": "said"',
    "why starter 'Kim sleeps'": "1 reading",
    "lint mine/grammar.gk": "",
    "fmt --check mine": "",
    "test mine/grammar.gk": " passed, 0 failed",
    "generate starter -n 1 --seed 1": " ",
    "slots assistant 'will it rain in Lyon'": "city = Lyon",
    "net starter -o net.html": "",
    "compile starter -o starter.gkc": "",
    "export starter.gkc --to gbnf": "root ::=",
    "ask office 'Wieviele Briefe gibt es?'": "vier Briefe",
    "train starter said.txt -o trained.gk": "",
}


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a commit, so that what is tested is what is being edited."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("gramkit", "dsl", "grammars", "lexicon", "semnet"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        run(*git, *arguments)
    return folder


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_installed(repository, tmp_path, route):
    source = f"git+{repository.as_uri()}"
    if route == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", repository)
        (source,) = (tmp_path / "dist").glob("*.whl")
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", site, source)
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = run(sys.executable, "-c", "from gramkit.library import *; print(library_root())", **outside)
    assert where.startswith(str(site))
    assert (site / "gramkit" / "py.typed").exists()
    output = run(site / "bin" / "gramkit", "parse", "office", HOEGE, **outside)
    assert "(Fin#1 Hat)" in output and "=> whether(" in output
    assert '"Hat" comes down' in run(site / "bin" / "gramkit", "repl", "office", input=HOEGE, **outside)
    (tmp_path / "said.txt").write_text("Kim sleeps\n")
    for line, expected in _COMMANDS.items():
        assert expected in run(site / "bin" / "gramkit", *shlex.split(line), input="", **outside), line
    hello = '{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}'
    framed = f"Content-Length: {len(hello)}\r\n\r\n{hello}"
    assert "renameProvider" in run(site / "bin" / "gramkit", "lsp", input=framed, **outside)
