"""What advice may change, and what it may not."""

from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from math import exp, log
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gramkit
from tests.support import grammar

SOURCE = """
    option referring = NP
    S -> NP VP => VP(NP)
    VP -> "saw" NP => saw(NP)
    VP -> VP PP => with(VP, PP)
        weight 0.5
    NP -> NP PP => having(NP, PP)
        weight 0.3
    NP -> N
    NP -> a:N b:N => compound(a, b)
        weight 0.2
    PP -> "with" NP
    words N
        men => men
        cats weight 2 => cats
"""
SENTENCE = "men saw cats with men with cats"
LOADED = grammar(SOURCE)
phrases = st.lists(st.sampled_from(["men", "cats"]), min_size=1, max_size=2).map(" ".join)
sentences = st.tuples(*[st.lists(phrases, min_size=1, max_size=3).map(" with ".join)] * 2).map(" saw ".join)


class Saying:
    def __init__(self, answer):
        self.advise = answer


def whimsical(seed):
    return Saying(
        lambda phrase: gramkit.Advice("whim", Random(f"{seed} {phrase.tree}").choice([0, 0.001, 0.3, 1, None]))
    )


def against(*words):
    return lambda phrase: gramkit.Advice("bad", 0.0) if phrase.words == words else None


def scored(result):
    return {(str(each.tree), str(each.meaning)): pytest.approx(each.score) for each in islice(result, 500)}


def parse(sentence, *advisors, **others):
    return LOADED.parse(sentence, engine=gramkit.Advised(advisors, **others))


@settings(max_examples=60, deadline=None)
@given(sentences, st.integers())
def test_heuristic_subversion_changes_no_score_and_leaves_a_reading(sentence, seed):
    advised, plain = parse(sentence, whimsical(seed)), scored(LOADED.parse(sentence))
    assert advised
    assert all(plain[str(each.tree), str(each.meaning)] == each.score for each in advised)


@settings(max_examples=60, deadline=None)
@given(sentences, st.sampled_from(["heuristic", "chart"]), st.sampled_from([None, gramkit.Advice("no idea")]))
def test_a_neutral_advisor_changes_nothing(sentence, subversion, answer):
    advised, plain = parse(sentence, Saying(lambda _: answer), subversion=subversion), LOADED.parse(sentence)
    assert (advised.count, advised.work) == (plain.count, plain.work)
    assert {(str(each.tree), str(each.meaning)): each.score for each in advised} == scored(plain)


@settings(max_examples=40, deadline=None)
@given(sentences, st.integers(), st.sampled_from(["heuristic", "chart"]), st.data())
def test_adds_and_revokes_equal_a_fresh_run(sentence, seed, subversion, data):
    advised = gramkit.Advised([whimsical(seed)], subversion=subversion)
    parser = LOADED.parser(engine=advised)
    for word in sentence.split():
        if detour := data.draw(st.sampled_from(["", "men", "with cats"])):
            parser.add(detour)
            parser.finish()
            parser.revoke()
        parser.add(word)
    fresh = LOADED.parser(engine=advised)
    fresh.add(sentence)
    assert {(str(each.tree), str(each.meaning)): each.score for each in parser.finish()} == scored(fresh.finish())


def test_chart_subversion_interpolates_and_the_change_reaches_the_sentence():
    advisor = Saying(lambda phrase: gramkit.Advice("good", 0.9) if phrase.words == ("cats",) else None)
    own = next(iter(LOADED.parse("cats", start="NP"))).score
    (plain,), (advised,) = LOADED.parse("men saw cats"), parse("men saw cats", advisor, subversion="chart")
    assert advised.score - plain.score == pytest.approx(log(0.8 * exp(own) + 0.2 * 0.9) - own)


def test_several_advisors_are_all_heard():
    one, other = Saying(against("cats", "with", "men")), Saying(against("men", "with", "cats"))
    assert [parse(SENTENCE, *each).count for each in ([], [one], [other], [one, other])] == [5, 3, 3, 1]


def test_late_advice_cascades_to_what_was_built_on_the_phrase():
    answer = Future()
    late = Saying(lambda phrase: answer if phrase.words == ("cats", "with", "men") else None)
    parser = LOADED.parser(engine=gramkit.Advised([late]))
    parser.add(SENTENCE)
    assert parser.finish(patience=0).count == 5
    answer.set_result(gramkit.Advice("bad", 0.0))
    assert scored(parser.finish()).keys() == scored(parse(SENTENCE, Saying(against("cats", "with", "men")))).keys()


@pytest.mark.parametrize("subversion", ["heuristic", "chart"])
def test_advice_from_another_thread_is_waited_for(subversion):
    with ThreadPoolExecutor(2) as pool:
        late = Saying(lambda phrase: pool.submit(whimsical(1).advise, phrase))
        found = {
            (str(each.tree), str(each.meaning)): each.score for each in parse(SENTENCE, late, subversion=subversion)
        }
    assert found == scored(parse(SENTENCE, whimsical(1), subversion=subversion))


def test_at_the_limit_the_best_fragments_are_given():
    result = parse(SENTENCE, limit=12)
    assert (bool(result), result.is_cut_short, result.work) == (False, True, 12)
    assert list(map(str, result.fragments[:2])) == [
        "(NP (N men))",
        "(VP (VP saw (NP (N cats))) (PP with (NP (N men))))",
    ]
    assert not parse(SENTENCE, limit=1000).is_cut_short


@pytest.mark.parametrize("answer", [lambda: 1 / 0, lambda: "yes", lambda: gramkit.Advice("sure", 7)])
def test_a_broken_advisor_is_named_and_the_parser_goes_on(answer):
    broken = Saying(lambda phrase: answer() if phrase.words == ("cats",) else None)
    parser = LOADED.parser(engine=gramkit.Advised([broken]))
    parser.add("men saw")
    with pytest.raises(gramkit.AdvisorError, match=r"the advisor Saying .* on the NP 'cats'"):
        parser.add("cats")
    parser.add("men")
    assert (parser.words, parser.finish().count) == (("men", "saw", "men"), 1)


def test_a_scene_needs_meanings_that_can_refer():
    with pytest.raises(gramkit.UsageError, match="lambda meanings cannot refer"):
        LOADED.parse(SENTENCE, world=gramkit.World([]))
