import json
import os
import signal
import subprocess
from math import comb

import pytest

from tests.support import GRAMKIT, command, process


def objects(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_parse_prints_the_fixed_json_keys():
    (found,) = objects(command("parse", "starter", "Kim sleeps", "--json"))
    (reading,) = found.pop("readings")
    assert found == {"text": "Kim sleeps", "count": 1, "unknown": []}
    assert reading.pop("score") < 0
    assert reading == {"tree": "(S (Clause (NP (Name Kim)) (VP (V sleeps))))", "meaning": "SLEEP(KIM)"}


def test_counts_in_json_are_exact_or_infinite(write):
    (huge,) = objects(command("parse", write("a.cfg", "S -> S S | 'x'"), "x " * 60, "--json", "--max", 2))
    assert (huge["count"], len(huge["readings"])) == (comb(118, 59) // 60, 2)
    assert objects(command("parse", write("b.cfg", "S -> S | 'x'"), "x", "--json"))[0]["count"] == "infinite"


@pytest.mark.parametrize(
    ("arguments", "status", "complaint"),
    [
        (["parse", "starter", "Kim", "--start", "NP"], 0, ""),
        (["parse", "starter", "Kim slepes"], 1, "unknown word 'slepes': did you mean 'sleeps'?"),
        (["parse", "starter", "Kim sleep"], 1, '"sleeps" in place of "sleep" would parse'),
        (["parse", "starter", "Kim"], 1, "a V is missing"),
        (["parse", "absent.gk", "Kim"], 2, "cannot read absent.gk"),
        (["parse", "starter", "--file", "absent.txt"], 2, "cannot read absent.txt"),
        (["parse", "starter", "Kim", "--limit", "wrods=3"], 2, "no limit 'wrods'"),
        (["parse", "starter", "Kim sleeps", "--limit", "words=1"], 2, "--limit words=N"),
        (["parse", "starter", "kim sleeps", "--option", "case-sensitive=true"], 1, "unknown word 'kim'"),
        (["compile", "starter", "-o", "grammar.gk"], 2, "must end in .gkc"),
        (["compile", "starter", "-o", "no/folder/g.gkc"], 2, "cannot write"),
    ],
)
def test_exit_status(write, arguments, status, complaint):
    result = command(*arguments)
    assert result.exit_code == status
    assert complaint in result.stderr and bool(complaint) == bool(result.stderr)


def test_in_a_batch_no_reading_is_a_result(write):
    lines = "Kim sleeps\r\n\r\nKim sleep\r\nZürich flies".encode("utf-16")
    from_file = process("parse", "starter", "--json", "--file", write("lines.txt", lines))
    with write("lines.txt", lines).open() as stream:
        assert process("parse", "starter", "--json", stdin=stream).stdout == from_file.stdout
    assert [(each["count"], each["unknown"]) for each in objects(from_file)] == [(1, []), (0, []), (0, ["flies"])]
    assert from_file.returncode == 0


def test_a_line_past_a_limit_does_not_lose_the_others(write):
    result = command("parse", "starter", "--json", "--limit", "words=2", "--file", write("f", "a a a\nKim sleeps"))
    assert ([each["count"] for each in objects(result)], result.exit_code) == ([None, 1], 2)


def test_steps_in_json():
    (found,) = objects(command("parse", "starter", "does Kim sleep", "--steps", "--json"))
    assert [(step["word"], len(step["shelf"])) for step in found["steps"]] == [("does", 1), ("Kim", 0), ("sleep", 0)]


def test_words_stay_text_in_the_step_view(write):
    path = write("g.gk", 'S -> "[red]" ":smile:" "\x1b[2J"')
    output = command("parse", path, "[red] :smile: \x1b[2J", "--steps").stdout
    assert "S [red] :smile: \\x1b[2J" in output and "\x1b" not in output


def test_new_writes_a_project_that_passes_and_compiles_and_is_never_overwritten(write):
    assert command("new", "mine").stdout.splitlines()[0] == "mine/grammar.gk"
    assert command("compile", "mine/grammar.gk", "-o", "mine.gkc").exit_code == 0
    assert command("test", "mine.gkc").stdout.endswith(" passed, 0 failed\n")
    path = write("mine/lexicon/starter.gk", "edited")
    assert (command("new", "mine").exit_code, path.read_text()) == (2, "edited")
    assert command("test", "mine/grammar.gk").exit_code == 2


def test_test_names_each_failure(write):
    result = command("test", "starter", write("suite.txt", "Kim sleeps\n* Kim sleeps"))
    assert result.exit_code == 1
    assert result.stdout.startswith("FAIL suite.txt:2: Kim sleeps\n")
    assert result.stdout.endswith("1 passed, 1 failed\n")


def start_batch():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    running = subprocess.Popen([*GRAMKIT, "parse", "starter", "--json"], **pipes, env=os.environ | {"NO_COLOR": "1"})
    running.stdin.write(b"Kim sleeps\n")
    running.stdin.flush()
    assert b"SLEEP" in running.stdout.readline()
    return running


def test_a_closed_pipe_ends_cleanly():
    with start_batch() as running:
        running.stdout.close()
        running.stdin.write(b"Kim sleeps\n")
        running.stdin.close()
        assert (running.wait(), running.stderr.read()) == (0, b"")


def test_ctrl_c_ends_cleanly():
    with start_batch() as running:
        running.send_signal(signal.SIGINT)
        assert (running.wait(), running.stderr.read()) == (130, b"")
