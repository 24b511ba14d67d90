from contextlib import closing

import pytest
import sqlalchemy as sql

import gramkit
from gramkit.database.connection import Database
from tests import servers
from tests.database.support import answers
from tests.support import command, grammar

NUMBERS = "CREATE TABLE t (n INTEGER); INSERT INTO t VALUES " + ", ".join(f"({n})" for n in range(300))
MAPPING = "mapping\n    N(x: number) => t[n = x]"


@pytest.mark.parametrize("name", ["O'Brien", "Robert'); DROP TABLE person;--", 'a "b" %s :c \\ ?', "[bold]100%"])
def test_a_name_stays_a_name(database, name):
    stored = name.replace("'", "''")
    address = database(
        f"CREATE TABLE person (name TEXT, age INTEGER); INSERT INTO person VALUES ('{stored}', 7), ('x', 8)"
    )
    loaded = grammar("""
        use "dialogue"
        S -> "age" "of" Name => ask(AGE(Name))
        words Name
            from person.name
        mapping
            AGE(x: text, n: number) => person[name = x, age = n]
    """)
    with gramkit.Dialogue(loaded, address) as dialogue:
        turn = dialogue.ask(f"age of {name}")
        assert (turn.answer, list(turn.parameters.values())) == ([7], [name])
        assert name not in turn.sql
        assert dialogue.ask("age of x").answer == [8]


def test_the_connection_cannot_write(database):
    with closing(Database(database(NUMBERS), gramkit.Limits())) as opened:
        with pytest.raises(gramkit.DatabaseError, match=r"read-?only"), opened._reading() as connection:
            connection.execute(sql.text("DELETE FROM t"))
        assert len(opened.values_of("t", "n", 1000)) == 300


@pytest.mark.parametrize(
    ("meaning", "limit", "name"),
    [
        ("ask(N)", {"rows": 299}, "rows"),
        (
            "whether(exists a in N: exists b in N: exists c in N: exists d in N: a + b + c + d < 0)",
            {"query_time": 0.3},
            "query-time",
        ),
        (f"ask({'top(1, most(N), ' * 20}N{')' * 20})", {"query_size": 500}, "query-size"),
    ],
    ids=["rows", "time", "size"],
)
def test_limits(database, meaning, limit, name):
    with pytest.raises(gramkit.LimitError, match=f"--limit {name}="):
        answers(database(NUMBERS), MAPPING, meaning, limits=gramkit.Limits(**limit))


@pytest.mark.parametrize("address", ["none.db", "sqlite:///none.db", "sqlite://", "."])
def test_a_missing_file_is_not_created(write, tmp_path, address):
    result = command("ask", "office", "Ja.", "--db", address)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "there is no database file" in result.stderr


def test_a_file_that_is_no_database(write):
    assert "not a database" in command("ask", "office", "Ja.", "--db", write("a.db", "name,age\n" * 99)).stderr


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("postgresql+psycopg://tester:hunter2@{server}/postgres", "password authentication failed"),
        ("postgresql+psycopg://tester@{server}/postgres?password=hunter2", "password authentication failed"),
        ("postgresql+psycopg://tester:hunter2@127.0.0.1:{closed}/postgres", "onnection"),
        ("postgresql+psycopg://tester:a@hunter2@{server}/postgres", "%40"),
        ("postgresql+psycopg://tester:hunter2@127.0.0.1:port/x", "no database URL"),
        ("nothing://tester:hunter2@{server}/x", "no driver"),
        ("postgresql:/tester:hunter2@{server}/x", "no database file"),
    ],
)
def test_no_error_shows_a_password(server, address, message):
    result = command("draft", address.format(server=server.partition("@")[2], closed=servers.free_port()))
    assert result.exit_code == 2
    assert message in result.stderr
    assert "hunter2" not in result.output
