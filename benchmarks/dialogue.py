"""A turn of `office` against the SQL that a person would write for it, on made-up databases of two sizes."""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path
from random import Random
from statistics import median
from typing import Any, NamedTuple

from harness import in_new_process, note, peak_megabytes, print_table, timed

import gramkit

_SAMPLE = Path(__file__).parents[1] / "grammars" / "office" / "sample.sql"
_SIZES = (100_000, 1_000_000)
_PEOPLE, _RUNS, _ALLOWANCE = 300, 5, 0.05
_INDEXED = ("document (author)", "document (kind)", "subject (topic)", "dispatch (sender)", "meeting (city)")
_BY = "JOIN person p ON p.id = d.author"
_ON = "JOIN subject s ON s.document = d.id JOIN topic t ON t.id = s.topic"


class _Case(NamedTuple):
    name: str
    turns: tuple[str, ...]
    """The last is timed."""
    sql: str


_CASES = (
    _Case(
        "Yes or no",
        ("Hat Herr Doktor Höge den Brief über Akustik an Herrn Noll geschickt?",),
        f"""SELECT EXISTS (SELECT 1 FROM document d {_ON} JOIN dispatch x ON x.document = d.id
        JOIN person a ON a.id = x.sender JOIN person b ON b.id = x.recipient
        WHERE d.kind = 'Brief' AND t.name = 'Akustik' AND a.surname = 'Höge' AND b.surname = 'Noll')""",
    ),
    _Case("A count of many", ("Wieviele Briefe gibt es?",), "SELECT count(*) FROM document WHERE kind = 'Brief'"),
    _Case(
        "A count of few",
        ("Wieviele Vorträge über Syntax hat Tropf gehalten?",),
        f"SELECT count(*) FROM document d {_BY} {_ON}"
        " WHERE kind = 'Vortrag' AND t.name = 'Syntax' AND surname = 'Tropf'",
    ),
    _Case(
        "A list, by a scan",
        ("Wer hat am 3. Mai 1985 einen Bericht geschrieben?",),
        f"SELECT DISTINCT surname FROM document d {_BY} WHERE kind = 'Bericht' AND written = '1985-05-03'",
    ),
    _Case(
        "A superlative, by a scan",
        ("Wer hat den längsten Bericht geschrieben?",),
        f"""SELECT surname FROM document d {_BY}
        WHERE kind = 'Bericht' AND pages = (SELECT max(pages) FROM document WHERE kind = 'Bericht')""",
    ),
    _Case(
        "A quantifier",
        ("Haben alle Mitarbeiter einen Artikel veröffentlicht?",),
        """SELECT NOT EXISTS (SELECT 1 FROM person p WHERE employer IS NOT NULL AND NOT EXISTS
        (SELECT 1 FROM document WHERE author = p.id AND kind = 'Artikel' AND published IS NOT NULL))""",
    ),
    _Case(
        "An anaphor",
        ("Hat Tropf Artikel über Syntax geschrieben?", "Zeige diese Artikel!"),
        f"SELECT title FROM document d {_BY} {_ON} WHERE kind = 'Artikel' AND t.name = 'Syntax' AND surname = 'Tropf'",
    ),
    _Case(
        "A cooperative answer",
        ("Hat Schmidbauer die Berichte über Koartikulation an Hoege geschickt?",),
        f"""SELECT EXISTS (SELECT 1 FROM document d {_ON} JOIN dispatch x ON x.document = d.id
        JOIN person a ON a.id = x.sender JOIN person b ON b.id = x.recipient
        WHERE d.kind = 'Bericht' AND t.name = 'Koartikulation' AND a.surname = 'Schmidbauer' AND b.surname = 'Höge')""",
    ),
)


def run(_: Path) -> None:
    memory = []
    with tempfile.TemporaryDirectory() as folder:
        for size in _SIZES:
            note(f"{size:,} documents ...")
            _fill(path := Path(folder) / f"{size}.db", size)
            in_new_process(_compile, path)
            times, megabytes = in_new_process(_time_turns, path)
            memory.append((f"{size:,}", f"{path.stat().st_size / 1e6:,.0f} MB", f"{megabytes:.0f} MB"))
    print_table(
        ("Turn", "Plain SQL", "gramkit", "Of twice the SQL plus 50 ms", "gramkit, the first time"),
        (
            (
                name,
                f"{plain * 1e3:,.1f} ms",
                f"{ours * 1e3:,.0f} ms",
                f"{ours / (2 * plain + _ALLOWANCE):.0%}",
                f"{first * 1e3:,.0f} ms",
            )
            for name, plain, ours, first in times
        ),
    )
    print_table(("Documents", "Database", "Peak memory"), memory)


def _fill(path: Path, size: int) -> None:
    """The sample, and other documents by other people on other topics."""
    random, ids = Random(0), range(1000, 1000 + size)
    people, topics = range(1000, 1000 + _PEOPLE), range(100, 150)

    def document(number: int) -> tuple[Any, ...]:
        kind = random.choice(["Brief", "Brief", "Artikel", "Bericht", "Vortrag"])
        day = f"{random.randint(1980, 1989)}-{random.randint(1, 12):02}-{random.randint(1, 28):02}"
        pages = 999 if number == ids[size // 2] else random.randint(1, 40)
        return number, "Bericht" if pages > 40 else kind, f"Text {number}", random.choice(people), day, day, pages

    with closing(sqlite3.connect(path)) as connection, connection:
        connection.executescript(_SAMPLE.read_text("utf-8"))
        connection.executemany("INSERT INTO topic VALUES (?, 'Thema' || ?1)", zip(topics))
        connection.executemany("INSERT INTO person VALUES (?, 'Name' || ?1, NULL, 'w', 'Bonn', 1)", zip(people))
        connection.executemany("INSERT INTO document VALUES (?, ?, ?, ?, ?, ?, ?, NULL)", map(document, ids))
        connection.executemany("INSERT INTO subject VALUES (?, ?)", ((each, random.choice(topics)) for each in ids))
        connection.execute(
            "INSERT INTO dispatch SELECT id, 1000 + id % 7, author, written FROM document"
            " WHERE id >= 1000 AND kind = 'Brief'"
        )
        for number, columns in enumerate(_INDEXED):
            connection.execute(f"CREATE INDEX index{number} ON {columns}")
        connection.execute("ANALYZE")


def _compile(path: Path) -> None:
    gramkit.Dialogue(gramkit.load("office"), path).close()


def _time_turns(path: Path) -> tuple[list[tuple[str, float, float, float]], float]:
    times = []
    with gramkit.Dialogue(gramkit.load("office"), path) as dialogue, closing(sqlite3.connect(path)) as plain:

        def turn(case: _Case) -> tuple[gramkit.Turn, float]:
            dialogue.restart()
            return [timed(dialogue.ask, text) for text in case.turns][-1]

        for case in _CASES:
            ours = [turn(case) for _ in range(_RUNS)]
            theirs = [timed(lambda sql: plain.execute(sql).fetchall(), case.sql) for _ in range(_RUNS)]
            answer, rows = ours[0][0].answer, sorted(value for (value,) in theirs[0][0])
            if rows != (answer if isinstance(answer, list) else [answer]):
                raise SystemExit(f"{case.name}: gramkit answers {answer}, and the SQL {rows}")
            times.append((case.name, median(time for _, time in theirs), median(time for _, time in ours), ours[0][1]))
    return times, peak_megabytes()
