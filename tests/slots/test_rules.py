import json
from random import Random

import pytest

import gramkit
from gramkit.slots.numbers import read_number
from tests.support import CONFORMANCE, command, faults, grammar


def block(*rules, rest=""):
    return grammar("slots s\n    fields a, b\n" + "".join(f"    {rule}\n" for rule in rules) + rest)


@pytest.mark.parametrize(
    ("pattern", "text", "value"),
    [
        (r"(?<n>\d+)\. spalte", "die 3. Spalte!", "3"),
        (r"(?<n>kreuz)", "(Kreuz),", "Kreuz"),
        (r"(bitte )?nimm( mal)? (?<n>\w+)", "bitte nimm mal das", "das"),
        (r"go (?<n>\w+( \w+)*)", "go far far away", "far far away"),
        (r"say (?<n>.+)", "say Hello, World.", "Hello, World"),
        (r"(?<n>(very )+good)", "very very good", "very very good"),
        (r"(?<n>a{2}( b){1,2})", "aa b b b", "aa b b"),
        (r"(?<n>wi[- ]?fi)", "the wi fi", "wi fi"),
        (r"(?<n>\w+) (?P=n)", "a b b", "b"),
        (r"to\s+(?<n>the left)", "to the uh left", "the left"),
        (r"(?<n>\d)\/6", "4/6", "4"),
        (r"{start}{n:text} deserves", "Half Life deserves it", "Half Life"),
        (r"in {n:text} {end}", "in New York.", "New York"),
        (r"at {n:number} degrees", "at minus twenty-one point five degrees", -21.5),
        (r"auf {n:number}", "auf einundzwanzig Komma fünf bitte", 21.5),
        (r"two words", "two uh uh words", None),
        (r"{start} two", "one two", None),
    ],
)
def test_pattern(pattern, text, value):
    frames = block(f"/{pattern}/ => a = {'{n}' if value else 'x'}").slots(text)
    assert frames == ([{"a": value}] if value else [])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("two hundred and five", 205),
        ("a thousand", 1000),
        ("three million two hundred thousand one", 3_200_001),
        ("zweihundertdreiunddreißig", 233),
        ("null komma null fünf", 0.05),
        ("1,000.5", 1000.5),
        ("21,5", 21.5),
        ("-3", -3),
        ("2 million", 2_000_000),
        ("one two", None),
        ("twenty twenty", None),
        ("tent", None),
        ("and", None),
    ],
)
def test_number(text, value):
    assert read_number(tuple(text.split()))[0] == value


def test_the_longest_match_wins_and_then_the_first_rule():
    loaded = block("/cross/ => a = short", "/red cross/ => a = long", "/(red|blue) cross/ => a = later")
    assert [loaded.slots(text)[0]["a"] for text in ("red cross", "blue cross", "cross")] == ["long", "later", "short"]


def test_a_rule_for_the_same_words_steps_in_for_a_blocked_one_and_a_shorter_does_not():
    rules = "/turn/ => a = turn", "/to right/ => a = move, b = goal", "/right/ => b = short"
    assert block(*rules).slots("turn to right") == [{"a": "turn"}]
    assert block(*rules, "/to right/ => a = turn, b = way").slots("turn to right") == [{"a": "turn", "b": "way"}]


def test_alternatives_stay_open_until_they_are_narrowed_and_do_not_complete_a_frame():
    loaded = block("complete a", "/either/ => a = p | q", "/q/ => a = Q")
    assert [(dict(each), each.complete) for each in loaded.slots("either q either")] == [
        ({"a": "q"}, True),
        ({"a": ["p", "q"]}, False),
    ]


def test_a_chunk_among_skipped_words_stays():
    assert block("/the cross/ => a = x", "/red/ => b = red").slots("the red cross") == [{"a": "x", "b": "red"}]


def test_free_text_grows_until_a_known_phrase_and_keeps_its_span_and_spelling():
    (frame,) = block("/play {text}/ => a = {text}", "/in the hall/ => b = hall").slots("play Let It BE in the hall now")
    assert frame == {"a": "Let It BE", "b": "hall"}
    assert frame.fillings["a"][1:] == ("Let It BE", 1, 4)


def test_the_window_bounds_growth():
    assert block("option window = 3", "/say {text}/ => a = {text}").slots("say a b c d") == [{"a": "a b"}]


def test_a_category_gives_its_meaning_and_a_list_may_be_long(write):
    write("towns.txt", "\n".join(f"Town {number} West" for number in range(3000)))
    rest = 'use "grammars/starter"\nwords Town from "towns.txt"'
    (frame,) = block("/fetch {NP}/ => a = {NP}", "/to {Town}/ => b = {Town}", rest=rest).slots(
        "fetch every letter to town 2999 west"
    )
    assert frame == {"a": r"\P. all x in LETTER: P(x)", "b": "town 2999 west"}


def test_of_several_blocks_the_one_that_knows_most_answers():
    loaded = block("/play/ => a = x", rest="slots t\n    fields c\n    /play it again/ => c = y")
    assert [loaded.slots(text)[0].name for text in ("play it", "play it again")] == ["s", "t"]
    with pytest.raises(gramkit.UsageError, match="no slots block 'u'"):
        loaded.slots("play", frame="u")


def test_a_pattern_that_backtracks_names_its_rule_and_changes_nothing():
    text = "slots s\n    fields a\n    /ok/ => a = x\n    /(a|aa)+(a|aa)+\\1\\2b/ => a = y"
    chunker = grammar(text, limits=gramkit.Limits(pattern_time=0.05)).chunker()
    chunker.add("ok")
    with pytest.raises(gramkit.LimitError, match="<string>:4:"):
        chunker.add("a" * 90 + "cb")
    assert (chunker.words, chunker.finish()) == (("ok",), [{"a": "x"}])


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("/x/ => c = 1", "unknown-slot"),
        ("complete a and c", "unknown-slot"),
        ("/(x/ => a = 1", "bad-pattern"),
        ("/x{number}/ => a = 1", "bad-pattern"),
        ("/(x )?(y)*/ => a = 1", "empty-pattern"),
        ("/{nubmer}/ => a = 1", "unknown-pattern"),
        ("/x/ => a = {n}", "unknown-placeholder"),
        ("/{loop}/ => a = 1\npattern loop = /x {loop}/", "recursive-pattern"),
        ("option skip = many", "bad-option"),
        ("/(x ){999}{999}/ => a = 1", "bad-pattern"),
        ("feilds c", "syntax"),
    ],
)
def test_fault(line, code):
    assert [fault.code for fault in faults(f"slots s\n    fields a\n    {line}")] == [code]


@pytest.mark.parametrize("switches", [{}, {"overlap": False}, {"unification": False}, {"robustness": False}])
def test_adds_and_revokes_equal_a_fresh_run(switches):
    rules = (
        *("complete a and b", "negation /no/", "/p/ => a = p", "/p q/ => a = pq | p", "/q r/ => b = qr, a = p | z"),
        *("/say {text}/ => b = {text}", "/{number}/ => a = {number}", "/r {text} {end}/ => a = {text}"),
    )
    loaded, random, filled = block(*rules), Random(1), 0
    for _ in range(150):
        chunker, words = loaded.chunker(**switches), []
        for _ in range(16):
            if words and random.random() < 0.35:
                words.pop()
                chunker.revoke()
            else:
                words.append(random.choice(["p", "q", "r", "no", "say", "twenty", "one", "uh"]))
                chunker.add(words[-1])
            fresh = loaded.chunker(**switches)
            fresh.add(" ".join(words))
            assert (chunker.frames, chunker.chunks(at_end=True)) == (fresh.frames, fresh.chunks(at_end=True))
            filled += bool(chunker.finish())
    assert filled > 500


def test_the_commands(write):
    path, scene = CONFORMANCE / "slots.gk", write("scene.csv", "id,name\nt1,X\nt2,w\n")
    found = json.loads(command("slots", path, "nimm das Kreuz", "--json", "--world", scene).stdout)
    assert found["frames"] == [{"action": "grasping", "end": "empty", "entity.name": "x"}]
    assert (found["spans"][0]["entity.name"], found["referents"]) == ({"text": "Kreuz", "start": 2, "end": 3}, ["t1"])
    assert command("slots", path, "nichts").exit_code == 1
    assert "blocked  by action" in command("slots", path, "schieb horizontal", "--steps").stdout
    cause = json.loads(command("why", path, "schieb horizontal", "--json").stdout)["causes"][0]
    assert cause["line"] == 8 and "the slot 'action' blocks it" in cause["message"]
    assert '"schieb" has set action = movement (slots.gk:7)' in cause["message"]


def test_suites_coverage_and_recordings(write):
    loaded = block("/p/ => a = p", "/q/ => a = q")
    suite = write("suite.txt", "p => a = p\np q => a = q\n* r")
    outcomes = list(gramkit.run_tests(loaded, suite))
    assert [each.passed for each in outcomes] == [True, False, True] and "blocks it" in outcomes[1].explanation
    assert [part.used for part in gramkit.coverage(loaded, write("one.txt", "p"))] == [True, False]
    gramkit.record(loaded, "run.jsonl", suite)
    assert [each.kind for each in gramkit.compare(block("/p/ => b = p", "/r/ => a = r"), "run.jsonl")] == [
        *("meaning", "meaning", "gained")
    ]
