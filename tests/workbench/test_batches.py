import json
import os
import subprocess
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice
from multiprocessing import get_context

import pytest

import gramkit
from tests.support import GRAMKIT, command, process

LINES = ["Kim sleeps", "sleeps Kim", "Kim " * 10_001, "every author writes a letter", "Lee reeds"] * 12


def meanings(grammar, line):
    return [str(reading.meaning) for reading in grammar.parse(line)]


def outcomes(lines):
    return [(line.text, line.value, line.error and str(line.error)) for line in lines]


def test_a_bad_line_loses_no_other():
    lines = list(gramkit.batch(gramkit.load("starter"), LINES[:4], lambda grammar, line: meanings(grammar, line)[0]))
    assert [each.value for each in lines] == ["SLEEP(KIM)", None, None, lines[3].value]
    assert [type(each.error) for each in lines] == [type(None), gramkit.GramkitError, gramkit.LimitError, type(None)]
    assert isinstance(lines[1].error.__cause__, IndexError)


def test_an_endless_input_is_read_only_as_far_as_needed():
    numbers = count()
    with ThreadPoolExecutor(2) as executor:
        lines = gramkit.batch(
            gramkit.load("starter"), map(str, numbers), lambda _, line: int(line), executor=executor, ahead=3
        )
        assert [line.value for line in islice(lines, 5000)] == list(range(5000))
    assert next(numbers) <= 5000 + 4 * 1000


def test_a_dask_cluster_gives_the_same_results():
    from distributed import Client, LocalCluster

    grammar, workers = gramkit.load("starter"), {"n_workers": 2, "threads_per_worker": 1}
    addresses = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(**workers, **addresses) as cluster, Client(cluster) as client:
        executor = client.get_executor(pure=False)
        spread = outcomes(gramkit.batch(grammar, LINES, meanings, executor=executor))
        processes = {each.value for each in gramkit.batch(grammar, LINES, lambda *_: os.getpid(), executor=executor)}
    assert spread == outcomes(gramkit.batch(grammar, LINES, meanings))
    assert len(processes - {os.getpid()}) == 2


@pytest.mark.parametrize("arguments", [("parse", "starter"), ("parse", "starter", "--json"), ("slots", "assistant")])
def test_jobs_print_what_one_process_does(write, arguments):
    path = write("lines.txt", "\n\n".join([*LINES, "will it rain in Lyon"]))
    alone, together = (process(*arguments, "--file", path, *jobs) for jobs in ([], ["--jobs", "2"]))
    assert (together.returncode, together.stdout, together.stderr) == (2, alone.stdout, alone.stderr)
    assert "lines.txt, line 5: error[limit]" in together.stderr


def test_a_line_that_is_too_long_to_read_is_passed_over(write):
    grammar, lines = write("g.gk", 'S -> "a"'), write("lines.txt", f"a\n{'a' * 5000}\na")
    result = command("parse", grammar, "--file", lines, "--json", "--limit", "file-size=1000")
    assert [json.loads(line)["count"] for line in result.stdout.splitlines()] == [1, None, 1]


def test_lines_that_depend_on_one_another_are_not_spread():
    assert "--jobs is for lines" in command("parse", "robot", "--discourse", "simple", "--jobs").stderr


def test_workers_end_with_a_parent_that_is_killed(write):
    arguments = "parse", "starter", "--jobs", "2", "--file", write("lines.txt", "Kim sleeps\n" * 500_000)
    with subprocess.Popen([*GRAMKIT, *arguments], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        assert parent.stdout.readline() == b"> Kim sleeps\n"
        parent.kill()
        parent.communicate(timeout=60)  # which returns only when no worker holds the pipe


def test_what_cannot_be_sent_is_a_clear_error():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor, pytest.raises(gramkit.UsageError, match="picklable"):
        list(gramkit.batch(gramkit.load("starter"), LINES[:1], gramkit.Grammar.parse, executor=executor))
