import pytest

import gramkit
from gramkit.api import loading


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("GRAMKIT_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def compilations(monkeypatch):
    calls, real = [], loading.compile_source
    monkeypatch.setattr(loading, "compile_source", lambda *arguments: calls.append(1) or real(*arguments))
    return calls


@pytest.fixture
def project(write, cache):
    write("words.gk", 'words W from "list.csv"')
    write("list.csv", "form\nold")
    return write("main.gk", 'use "words"\nuse "standard"\nS -> W => identity(A)')


def test_the_second_load_compiles_nothing(project, compilations):
    assert gramkit.load(project).parse("old") and gramkit.load(project).parse("old")
    assert len(compilations) == 1


def test_a_change_in_any_used_file_is_seen(project, write):
    gramkit.load(project)
    write("list.csv", "form\nnew")
    assert gramkit.load(project).parse("new")


def test_a_file_that_now_hides_a_bundled_one_is_seen(project, write):
    gramkit.load(project)
    write("standard.gk", "macro identity(x) = mine(x)")
    assert [str(reading.meaning) for reading in gramkit.load(project).parse("old")] == ["mine(A)"]


def test_options_are_part_of_the_key(project):
    assert gramkit.load(project).parse("OLD")
    assert not gramkit.load(project, options={"case-sensitive": True}).parse("OLD")


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:-1] + b"?"])
def test_a_damaged_entry_is_replaced(project, cache, damage, compilations):
    gramkit.load(project)
    (entry,) = cache.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert gramkit.load(project).parse("old") and gramkit.load(project).parse("old")
    assert len(compilations) == 2


def test_an_unwritable_cache_is_no_error(project, cache):
    cache.write_text("a file, where the folder should be")
    assert gramkit.load(project).parse("old")


def test_the_cache_can_be_left_alone(project, cache):
    assert gramkit.load(project, cache=False).parse("old")
    assert not cache.exists()
