import gc
import multiprocessing
import sys
import weakref
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import gramkit
from gramkit.chart import engine
from tests.support import grammar, meanings


def own_sentences(loaded):
    return [test.text for test in loaded._compiled.tables.tests]


def test_threads_can_share_a_grammar():
    alone, shared = gramkit.load("office"), gramkit.load("office")
    sentences = [sentence for sentence in own_sentences(alone)[:40] for _ in range(4)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            counts = list(pool.map(lambda sentence: shared.parse(sentence).count, sentences))
    finally:
        sys.setswitchinterval(interval)
    assert counts == [alone.parse(sentence).count for sentence in sentences]


def test_a_grammar_can_be_sent_to_another_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(meanings, gramkit.load("starter"), "Kim sleeps").result() == ["SLEEP(KIM)"]


def test_the_memo_is_bounded_and_a_parse_under_way_survives_its_renewal(monkeypatch):
    loaded = gramkit.load("starter")
    parser, first = loaded.parser(), loaded._engine
    parser.add("Kim")
    monkeypatch.setattr(engine, "_MOST_ANSWERS_KEPT", 1)
    assert loaded.parse("Kim sleeps") and loaded._engine is not first
    parser.add("sleeps")
    assert parser.finish().count == 1


def test_slot_rules_move_on_to_an_engine_that_a_parse_has_renewed(monkeypatch):
    loaded = grammar('S -> "a"\nslots s\n  fields x\n  /{S}/ => x = found\n')
    assert loaded.slots("a")[0]["x"] == "found"
    first = weakref.ref(loaded._engine)
    with monkeypatch.context() as patch:
        patch.setattr(engine, "_MOST_ANSWERS_KEPT", -1)
        assert loaded.parse("a") and loaded._engine is not first()
    assert loaded.slots("a")[0]["x"] == "found"
    gc.collect()
    assert first() is None


def test_another_start_category():
    loaded = grammar('S -> NP "sleeps"\nNP -> "Kim"')
    assert loaded.parse("Kim", start="NP") and not loaded.parse("Kim")
    with pytest.raises(gramkit.UsageError, match="did you mean 'NP'"):
        loaded.parse("Kim", start="np")


@pytest.mark.parametrize(
    ("name", "message"),
    [("ofice", "did you mean 'office'"), ("absent.gk", "cannot read absent.gk: no such file"), ("a.txt", "ends in")],
)
def test_a_grammar_that_cannot_be_found(name, message):
    with pytest.raises(gramkit.FileError, match=message):
        gramkit.load(name)


def test_near_spellings():
    assert gramkit.load("starter").similar_words("leter") == ["letter"]
