"""`.gkc` files."""

import os
import subprocess
import sys

import pytest
from msgspec.structs import replace

import gramkit
from gramkit.network.data import Link, Network
from gramkit.tables import container
from gramkit.tables.tables import Ending, WordPattern
from tests.support import SAMPLES, assert_passes, command, process


@pytest.mark.parametrize("version", range(1, container.VERSION + 1))
def test_a_file_of_every_version_opens_whole(version):
    path = SAMPLES / f"starter-v{version}.gkc"
    assert container.unpack(path.read_bytes(), path.name)[0] == version
    assert_passes(gramkit.load(path))


def test_an_older_file_is_compiled_again_from_the_sources_in_it(monkeypatch):
    monkeypatch.setattr(container, "VERSION", container.VERSION + 1)
    monkeypatch.setattr(container, "unpack_tables", None)
    assert_passes(gramkit.load(SAMPLES / "starter-v1.gkc"))


def test_a_newer_file_asks_for_an_upgrade(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(container, "VERSION", container.VERSION + 1)
        gramkit.load("starter", cache=False).save(tmp_path / "new.gkc")
    with pytest.raises(gramkit.FileError, match="upgrade gramkit"):
        gramkit.load(tmp_path / "new.gkc")


def test_the_same_source_gives_the_same_bytes_anywhere(tmp_path):
    for seed in "12":
        command("new", tmp_path / seed)
        for name, grammar in (("own", tmp_path / seed / "grammar.gk"), ("office", "office")):
            output = tmp_path / seed / f"{name}.gkc"
            process("compile", grammar, "--no-cache", "-o", output, env=os.environ | {"PYTHONHASHSEED": seed})
    for name in ("own.gkc", "office.gkc"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:20], "damaged"),
        (lambda data: data[:-1], "damaged"),
        (lambda data: data[:500] + bytes([data[500] ^ 1]) + data[501:], "damaged"),
        (lambda data: b"S -> 'a'", "not a compiled grammar"),
    ],
)
def test_damage_is_named(write, damage, message):
    with pytest.raises(gramkit.FileError, match=message):
        gramkit.load(write("bad.gkc", damage((SAMPLES / "starter-v1.gkc").read_bytes())))


def test_parsing_with_a_compiled_grammar_imports_no_heavy_library(tmp_path):
    gramkit.load("starter").save(tmp_path / "g.gkc")
    script = (
        "import sys; from gramkit.cli import main\n"
        "try: main(['parse', sys.argv[1], 'Kim sleeps'])\n"
        "finally: print({'lark', 'networkx', 'rich', 'prompt_toolkit', 'nltk', 'sqlalchemy', 'gramkit.model.grammar'}"
        " & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path / "g.gkc"], text=True)
    assert output.splitlines()[-2:] == ["=> SLEEP(KIM)", "set()"]


def _first_node(tables, **changes):
    return replace(tables, nodes=(replace(tables.nodes[0], **changes), *tables.nodes[1:]))


@pytest.mark.parametrize(
    "forge",
    [
        lambda tables: replace(tables, nodes=()),
        lambda tables: replace(tables, steps=tables.steps[:-1]),
        lambda tables: replace(tables, structures=()),
        lambda tables: replace(tables, meanings=()),
        lambda tables: replace(tables, follow_masks=()),
        lambda tables: replace(tables, domains=()),
        lambda tables: replace(tables, start=1000),
        lambda tables: _first_node(tables, ahead_mask=-1),
        lambda tables: replace(tables, network=Network((Link(1 << 40, "is-a", 0, ()),), {})),
        lambda tables: replace(tables, patterns=(WordPattern("(", False, Ending(0, 0)),)),
    ],
)
def test_tables_that_point_nowhere_are_refused_despite_their_checksum(write, forge):
    compiled = gramkit.load("starter")._compiled
    forged = replace(compiled.container, compressed_tables=container.pack_tables(forge(compiled.tables)))
    with pytest.raises(gramkit.FileError, match="damaged"):
        gramkit.load(write("forged.gkc", container.pack(forged)))


@pytest.mark.parametrize("changes", [{"files": ()}, {"standard": 9}])
def test_a_container_that_lacks_a_source_is_refused(write, changes):
    forged = replace(gramkit.load("starter")._compiled.container, **changes)
    with pytest.raises(gramkit.FileError, match="damaged"):
        gramkit.load(write("forged.gkc", container.pack(forged)))


def test_an_older_file_that_lacks_a_used_file_names_it(write, monkeypatch):
    write("words.gk", "words N\n  cat\n")
    stored = gramkit.load(write("main.gk", 'use "words"\n'))._compiled.container
    path = write("old.gkc", container.pack(replace(stored, references=())))
    monkeypatch.setattr(container, "VERSION", container.VERSION + 1)
    with pytest.raises(gramkit.GrammarError, match="holds no file for 'words'"):
        gramkit.load(path)


def test_the_limit_on_combinations_holds_for_a_compiled_grammar(tmp_path):
    gramkit.load("office").save(tmp_path / "office.gkc")
    with pytest.raises(gramkit.LimitError, match="too many combinations"):
        gramkit.load(tmp_path / "office.gkc", limits=gramkit.Limits(combinations=5))
