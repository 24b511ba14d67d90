"""Input just past each default limit, under a cap on memory and time. Each must be refused, by name."""

import os
import resource
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, closing
from dataclasses import fields
from pathlib import Path

from harness import in_new_process, note, print_table

import gramkit

_MEMORY, _SECONDS = 2 << 30, 120
_NUMBERS = 'use "dialogue"\nmapping\n    N(x: number) => t[n = x]\nwords S\n    q => '


def run(_: Path) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        with closing(sqlite3.connect("t.db")) as connection, connection:
            connection.execute("CREATE TABLE t (n INTEGER)")
            connection.executemany("INSERT INTO t VALUES (?)", zip(range(20_000)))
        for limit, grammar, (command, *arguments) in _cases():
            note(f"{limit} ...")
            Path("g.gk").write_text(grammar, "utf-8")
            message, seconds, megabytes = in_new_process(_capped, [command, "g.gk", *arguments, "--no-cache"])
            if f"--limit {limit}=N" not in message:
                raise SystemExit(f"{limit} is not refused: {message[-500:]}")
            rows.append((f"`{limit}`", f"{seconds:.1f} s", f"{megabytes:,.0f} MB"))
    assert len(rows) == len(fields(gramkit.Limits))
    print_table(("Limit", "Refused after", "Peak memory"), rows)


def _cases() -> Iterator[tuple[str, str, list[str]]]:
    def templates(depth: int) -> str:
        calls = (
            f"template t{at}(s)\n" + "".join(f"    t{at + 1}({{s}}{each})\n" for each in "abcdefghij")
            for at in range(depth)
        )
        return "".join(calls) + f"template t{depth}(s)\n    {{s}}\n"

    hundred, asking = " | ".join(f"{{0}}{number}" for number in range(100)), ["ask", "q", "--db=t.db"]
    Path("long.lat").write_text("".join(f"{at} {at + 1} a 0,0,\n" for at in range(1_000_001)) + "1000001 0,0,\n")
    yield "file-size", "#" * 100_000_001, ["lint"]
    yield "nesting", 'S -> "a" => ' + "f(" * 100_000 + "c" + ")" * 100_000, ["parse", "a"]
    yield "word-forms", templates(7) + "words S\n    t0(a)", ["parse", "a"]
    yield "combinations", "feature f = " + " * ".join(f"({hundred.format(each)})" for each in "abcdef"), ["parse", "a"]
    yield "words", 'S -> "a"*', ["parse", "a " * 10_001]
    yield "lattice", 'S -> "a"*', ["parse", "--lattice=long.lat"]
    yield "chart", 'S -> S S | "a"', ["parse", "a " * 2_000]
    yield "reductions", r'S -> "a" => (\x. x(x)(x))(\x. x(x)(x))', ["parse", "a"]
    yield "pattern-time", "words S\n    /(a|aa)+(a|aa)+\\1\\2b/", ["parse", "a" * 200 + "cb"]
    features = "".join(f"feature {each} = {hundred.format(each)}\n" for each in "fgh")
    agreeing = "S -> A[f = ?f, g = ?g, h = ?h] A[f = ?f, g = ?g, h = ?h]\n"
    agreeing += "A[f = ?f, g = ?g, h = ?h] -> F[f = ?f] G[g = ?g] H[h = ?h]\n"
    words = "".join(
        f"words {each.upper()}\n" + "".join(f"    w{each}{n} [{each} = {each}{n}]\n" for n in range(100))
        for each in "fgh"
    )
    yield "export", features + agreeing + words, ["export", "--to=gbnf"]
    yield "query-size", _NUMBERS + f"ask({'top(1, most(N), ' * 20}N{')' * 20})", asking
    yield "query-time", _NUMBERS + "whether(exists a in N: exists b in N: exists c in N: a + b + c < 0)", asking
    yield "rows", _NUMBERS + "ask(N)", asking


def _capped(arguments: list[str]) -> tuple[str, float, float]:
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (_SECONDS, _SECONDS))
    child = subprocess.Popen(
        [sys.executable, "-m", "gramkit", *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    message = child.stdout.read().decode()
    usage = os.wait4(child.pid, 0)[2]
    return message, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
