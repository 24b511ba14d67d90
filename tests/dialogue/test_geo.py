"""geo-en and geo-de give the answers that plain SQL gives."""

import sqlite3
from contextlib import closing

import pytest

import gramkit

_NEXT_TO_UTAH = "SELECT border FROM border_info WHERE state_name = 'utah'"
_ON_THE_GILA = "SELECT traverse FROM river WHERE river_name = 'gila'"

_QUESTIONS = [
    (
        "Which lakes lie in Minnesota?",
        "Welche Seen liegen in Minnesota?",
        "SELECT lake_name FROM lake WHERE state_name = 'minnesota'",
    ),
    (
        "What's Nevada's capital?",
        "Wie heißt Nevadas Hauptstadt?",
        "SELECT capital FROM state WHERE state_name = 'nevada'",
    ),
    (
        "Which state is Pierre the capital of?",
        "Von welchem Staat ist Pierre die Hauptstadt?",
        "SELECT state_name FROM state WHERE capital = 'pierre'",
    ),
    (
        "How many inhabitants does Pasadena, CA have?",
        "Wie viele Einwohner hat Pasadena in Kalifornien?",
        "SELECT population FROM city WHERE city_name = 'pasadena' AND state_name = 'california'",
    ),
    ("How large is Provo?", "Wie groß ist Provo?", "SELECT population FROM city WHERE city_name = 'provo'"),
    ("How large is Lake Tahoe?", "Wie groß ist der Tahoe-See?", "SELECT area FROM lake WHERE lake_name = 'tahoe'"),
    (
        "How tall is Mount Shasta?",
        "Wie hoch ist der Mount Shasta?",
        "SELECT mountain_altitude FROM mountain WHERE mountain_name = 'shasta'",
    ),
    ("Where is Tacoma?", "Wo befindet sich Tacoma?", "SELECT state_name FROM city WHERE city_name = 'tacoma'"),
    ("Which states does the Gila cross?", "Welche Staaten durchquert der Gila?", _ON_THE_GILA),
    (
        "Which states lie along the Tennessee?",
        "Welche Staaten liegen am Tennessee?",
        "SELECT traverse FROM river WHERE river_name = 'tennessee'",
    ),
    (
        "Which states lie next to Tennessee?",
        "Welche Staaten liegen neben Tennessee?",
        "SELECT border FROM border_info WHERE state_name = 'tennessee'",
    ),
    (
        "Which states touch Utah and Idaho?",
        "Welche Staaten grenzen an Utah und an Idaho?",
        f"{_NEXT_TO_UTAH} INTERSECT SELECT border FROM border_info WHERE state_name = 'idaho'",
    ),
    (
        "List the capitals of the states through which the Gila flows.",
        "Nenne die Hauptstädte der Staaten, durch die der Gila fließt.",
        f"SELECT capital FROM state WHERE state_name IN ({_ON_THE_GILA})",
    ),
    (
        "How many people live in the states adjacent to Utah?",
        "Wie viele Menschen leben in den an Utah grenzenden Staaten?",
        f"SELECT sum(population) FROM state WHERE state_name IN ({_NEXT_TO_UTAH})",
    ),
    (
        "What is the average area of the neighbours of Utah?",
        "Was ist die durchschnittliche Fläche der Nachbarstaaten von Utah?",
        f"SELECT avg(area) FROM state WHERE state_name IN ({_NEXT_TO_UTAH})",
    ),
    (
        "Which neighbour of Utah has the biggest city?",
        "Welcher Nachbarstaat Utahs hat die größte Stadt?",
        f"SELECT state_name FROM city WHERE state_name IN ({_NEXT_TO_UTAH}) ORDER BY population DESC LIMIT 1",
    ),
    (
        "Name the highest points of the states the Gila crosses.",
        "Nenne die höchsten Punkte der Staaten, die der Gila durchquert.",
        f"SELECT highest_point FROM highlow WHERE state_name IN ({_ON_THE_GILA})",
    ),
    (
        "Name the town with the fewest inhabitants in Oregon.",
        "Nenne die Stadt mit den wenigsten Einwohnern in Oregon.",
        "SELECT city_name FROM city WHERE state_name = 'oregon' ORDER BY population LIMIT 1",
    ),
    (
        "Which are the three most populous cities?",
        "Welches sind die drei bevölkerungsreichsten Städte?",
        "SELECT city_name FROM city ORDER BY population DESC LIMIT 3",
    ),
    (
        "Which is the largest state except Alaska?",
        "Welches ist der größte Staat außer Alaska?",
        "SELECT state_name FROM state WHERE state_name != 'alaska' ORDER BY area DESC LIMIT 1",
    ),
    (
        "Which state has the most mountains?",
        "In welchem Staat gibt es die meisten Berge?",
        "SELECT state_name FROM mountain GROUP BY state_name ORDER BY count(*) DESC LIMIT 1",
    ),
    (
        "How many states have no lakes?",
        "Wie viele Staaten haben keine Seen?",
        "SELECT count(*) FROM state WHERE state_name NOT IN (SELECT state_name FROM lake)",
    ),
    (
        "Which rivers are longer than the Arkansas?",
        "Welche Flüsse sind länger als der Arkansas?",
        "SELECT river_name FROM river WHERE length > (SELECT length FROM river WHERE river_name = 'arkansas')",
    ),
    (
        "Which cities have more than 1500000 residents?",
        "Welche Städte haben mehr als 1500000 Einwohner?",
        "SELECT city_name FROM city WHERE population > 1500000",
    ),
    (
        "Show me the big towns of Tennessee, please.",
        "zeig mir bitte die grosse staedte von tenessee",
        "SELECT city_name FROM city WHERE state_name = 'tennessee' AND population > 150000",
    ),
]

_NAMES = "geo-en", "geo-de"


@pytest.fixture(scope="module")
def ask(data):
    """The last turn of a new dialogue."""
    database = data / "geo.sqlite"
    with (
        gramkit.Dialogue(gramkit.load("geo-en"), database) as english,
        gramkit.Dialogue(gramkit.load("geo-de"), database) as german,
    ):

        def last_turn(name, *texts):
            dialogue = english if name == "geo-en" else german
            dialogue.restart()
            return [dialogue.ask(text) for text in texts][-1]

        yield last_turn


@pytest.fixture(scope="module")
def select(data):
    with closing(sqlite3.connect(f"{(data / 'geo.sqlite').as_uri()}?mode=ro", uri=True)) as connection:
        yield lambda sql: sorted({value for (value,) in connection.execute(sql)})


@pytest.mark.parametrize(
    ("name", "text", "sql"),
    [
        pytest.param(name, text, sql, id=f"{name}: {text}")
        for *texts, sql in _QUESTIONS
        for name, text in zip(_NAMES, texts, strict=True)
    ],
)
def test_answer_is_that_of_plain_sql(ask, select, name, text, sql):
    assert select(sql)
    assert ask(name, text).answer == pytest.approx(select(sql))


@pytest.mark.parametrize(
    ("name", "texts", "sql"),
    [
        (
            "geo-en",
            ["Which state has the most mountains?", "What is its capital?"],
            "SELECT capital FROM state WHERE state_name = 'colorado'",
        ),
        (
            "geo-de",
            ["Welcher Staat hat die meisten Berge?", "Wie heißt seine Hauptstadt?"],
            "SELECT capital FROM state WHERE state_name = 'colorado'",
        ),
        (
            "geo-en",
            ["Name Idaho's capital.", "How many people live there?"],
            "SELECT population FROM city WHERE city_name = 'boise'",
        ),
        (
            "geo-en",
            ["Name Idaho's capital.", "Which rivers run through it?"],
            "SELECT river_name FROM river WHERE traverse = 'idaho'",
        ),
        (
            "geo-de",
            ["Nenne die Nachbarn von Utah.", "Welcher von ihnen ist am kleinsten?"],
            f"SELECT state_name FROM state WHERE state_name IN ({_NEXT_TO_UTAH}) ORDER BY area LIMIT 1",
        ),
    ],
)
def test_pronoun_takes_up_the_last_question(ask, select, name, texts, sql):
    assert ask(name, *texts).answer == select(sql)


@pytest.mark.parametrize(
    ("name", "text", "reply"),
    [
        ("geo-en", "Does the Gila flow through Arizona?", "Yes."),
        ("geo-en", "Is Provo the capital of Utah?", "No."),
        ("geo-en", "Does the Gila cross all states?", "No."),
        ("geo-en", "Do all rivers cross Texas?", "No."),
        ("geo-en", "Do all the states that the Gila crosses border Utah?", "Yes."),
        ("geo-en", "Which rivers cross every state that the Gila crosses?", "gila"),
        ("geo-de", "Fließt der Gila durch Arizona?", "Ja."),
        ("geo-de", "Fließt der Gila durch alle Staaten?", "Nein."),
        ("geo-de", "Fließen alle Flüsse durch Texas?", "Nein."),
        ("geo-de", "Durch welche Staaten fließt der Gila?", "arizona und new mexico"),
    ],
)
def test_reply_is_in_the_language_of_the_question(ask, name, text, reply):
    assert ask(name, text).reply == reply


@pytest.mark.parametrize(
    ("name", "text", "reply"),
    [
        ("geo-en", "How many people live in Paris?", 'I do not know the word "Paris".'),
        ("geo-en", "How long is Provo?", "I do not understand that sentence."),
        ("geo-en", "What is its capital?", 'I do not know what "its" refers to.'),
        ("geo-de", "Wie viele Einwohner hat Paris?", 'Das Wort "Paris" kenne ich nicht.'),
        ("geo-de", "Wie lang ist Provo?", "Diesen Satz verstehe ich nicht."),
    ],
)
def test_question_is_declined_and_not_guessed(ask, name, text, reply):
    turn = ask(name, text)
    assert (turn.answer, turn.reply) == (None, reply)
