from datetime import date, timedelta

import pytest

import gramkit
from tests.database.support import answers
from tests.servers import sqlite_database
from tests.support import faults, grammar

TOWNS = """
CREATE TABLE "town list" (name TEXT, state TEXT, "head count" INTEGER, founded DATE);
CREATE TABLE river (id INTEGER PRIMARY KEY, name TEXT, length INTEGER);
INSERT INTO "town list" VALUES
    ('Salem', 'OR', 170, '1842-05-31'), ('Salem', 'MA', 40, '1926-06-01'), ('Bend', 'OR', 100, '1989-12-31');
INSERT INTO river VALUES (1, 'Snake', 1700), (2, NULL, 30), (3, 'Bend', 5);
"""
MAPPING = """
mapping
    sort town(name, state), river, state
    TOWN(x: town) => "town list"[name = x.name, STATE = x.state]
    RIVER(x: river) => river[id = x]
    called(x: river, y: text) => river[id = x, name = y]
    SIZE(x: town, n: number) => "town list"[name = x.name, state = x.state, "head count" = n]
    SIZE(x: river, n: number) => river[id = x, length = n]
    SIZE(x: state, n: number) => n == sum(SIZE, {y in TOWN | y.state == x})
    FOUNDED(x: town, d: date) => "town list"[name = x.name, state = x.state, founded = d]
    LARGEST => most(SIZE)
    TIME(d: date) => true
"""


def founded(condition):
    return f"ask(SIZE({{x in TOWN | FOUNDED(x) {condition}}}))"


def test_sorts_choose_among_translations(database):
    expected = {
        "ask(SIZE(TOWN))": [40, 100, 170],
        'ask(SIZE({x in RIVER | x == "Bend"}))': [5],
        'ask(SIZE({x in TOWN | x == "Salem"}))': [40, 170],
        "ask(count(TOWN))": [3],
        "ask(TOWN)": ["Bend", "Salem", "Salem"],
        "ask(RIVER)": [2, "Bend", "Snake"],
        "ask(top(2, LARGEST, [TOWN, RIVER]))": ["Salem", "Snake"],
        "ask(count([TOWN, RIVER]))": [6],
        'whether(SIZE("OR", 270))': True,
        "ask(ratio(SIZE(RIVER), 2) + 1)": [3.5, 16, 851],
        "ask(ratio(1, 0))": [],
        "ask(top(0, LARGEST, TOWN))": [],
        "ask(FOUNDED(RIVER))": "no translation of FOUNDED takes a river",
        "ask(LAKE)": "the mapping has no translation of LAKE",
        'ask({x in RIVER | x == "Nile"})': "no river is called 'Nile'",
        "ask(TIME)": "no table says which values a variable can take",
        "TOWN": "a question's meaning starts with whether, state, ask or command",
    }
    assert dict(zip(expected, answers(database(TOWNS), MAPPING, *expected), strict=True)) == expected


def test_a_date_is_compared_with_a_period(database):
    expected = {
        founded("== date(ANY, 12, 89)"): [100],
        founded("== date(31, ANY, ANY)"): [100, 170],
        founded("!= date(ANY, 6, ANY)"): [100, 170],
        founded("< date(ANY, 6, ANY)"): [170],
        founded(">= date(1, 6, ANY)"): [40, 100],
        founded('== "1926-06-01"'): [40],
        founded("< date(ANY, ANY, 1926)"): [170],
        founded("<= date(ANY, ANY, 1926)"): [40, 170],
        founded("> date(ANY, 5, 1842)"): [40, 100],
        founded(">= date(31, 5, 1842) + 1"): [40, 100],
        founded("== date(31, 2, 1989)"): "there is no date 1989-2-31",
        "ask({d in TIME | FOUNDED(top(1, most(FOUNDED), TOWN), d)})": ["1989-12-31"],
    }
    assert dict(zip(expected, answers(database(TOWNS), MAPPING, *expected), strict=True)) == expected


def test_today_is_the_clock(database):
    script = f"{TOWNS}INSERT INTO \"town list\" VALUES ('New', 'OR', 1, '{date.today() - timedelta(days=400)}');"
    assert answers(database(script), MAPPING, founded("== today - 400"), founded("> today")) == [[1], []]


@pytest.mark.parametrize(
    ("line", "code", "at"),
    [
        ("A(x: twon) => t[a = x]", "unknown-sort", "twon"),
        ("A(x: town) => t[a = x]", "bad-mapping", "x]"),
        ("A(x: town) => t[a = x.nmae]", "bad-mapping", "nmae"),
        ("A(x: text) => t[a = y]", "bad-mapping", "y]"),
        ("A(x, x) => true", "defined-twice", "x) "),
        ("called(x) => true", "bad-mapping", "called"),
        ("some(x) => true", "bad-mapping", "some"),
        ("sort date", "defined-twice", "date"),
        ("A(x: text) t[a = x]", "syntax", "t[a"),
    ],
)
def test_a_fault_in_a_mapping_has_its_place(line, code, at):
    [fault] = faults(f'use "standard"\nmapping\n    sort town(name, state)\n    {line}')
    assert (fault.code, fault.location.line_text[fault.location.column - 1 :][: len(at)]) == (code, at)


def test_only_a_mapping_speaks_of_rows():
    assert faults('S -> "a" => town[name = 1]')[0].message == "only a mapping can speak of a table's rows"


def test_lint_and_a_dialogue_check_the_mapping_against_the_schema(database, write):
    text = 'use "dialogue"\nmapping\n    A(x) => rivers[id = x] and river[lenght = x]\nwords S\n    from river.title'
    address, path = database(TOWNS), write("g.gk", text)
    found = gramkit.lint(path, database=address)
    assert [(each.code, each.hint, each.location.line) for each in found] == [
        ("unknown-table", "did you mean 'river'?", 3),
        ("unknown-column", "did you mean 'length'?", 3),
        ("unknown-column", "it has id, name and length", 5),
    ]
    with pytest.raises(gramkit.DatabaseError) as raised:
        gramkit.Dialogue(gramkit.load(path), address)
    assert list(raised.value.diagnostics) == found


def test_a_draft_compiles_and_answers_whatever_the_names(database):
    address = database(
        """CREATE TABLE "order" ("the ""id"" " INTEGER PRIMARY KEY, "Name" TEXT, "all" DATE);
        CREATE TABLE "date" (a INTEGER, "not" INTEGER, b INTEGER REFERENCES "order", PRIMARY KEY (a, "not"));
        CREATE TABLE "2 €" (x TEXT);
        INSERT INTO "order" VALUES (1, 'first', '2001-02-03'); INSERT INTO "date" VALUES (1, 1, 1), (1, 2, 1);"""
    )
    draft = gramkit.draft_mapping(address).replace('use "dialogue"', "")
    assert answers(address, draft, "ask(ALL(ORDER))", "ask(count(DATE-2))", "ask(X-2)") == [["2001-02-03"], [2], []]


def test_a_mapping_survives_export_and_compiling(database, tmp_path):
    original = grammar(f'use "dialogue"\n{MAPPING}\nS -> N => ask(SIZE(N))\nwords N\n    from "town list".state')
    original.save(tmp_path / "g.gkc")
    address = database(TOWNS)
    for copy in gramkit.load(tmp_path / "g.gkc"), gramkit.loads(gramkit.export(original, "gk").text):
        with gramkit.Dialogue(copy, address) as dialogue:
            assert dialogue.ask("ma").reply == "40"


def test_an_empty_text_among_numbers_or_dates_is_missing(tmp_path):
    address = sqlite_database(tmp_path, f"""{TOWNS} INSERT INTO "town list" VALUES ('Void', 'OR', '', '');""")
    meanings = "ask(top(1, LARGEST, TOWN))", "ask(top(1, least(FOUNDED), TOWN))", "ask(count(SIZE(TOWN)))"
    assert answers(address, MAPPING, *meanings) == [["Salem"], ["Salem"], [3]]


def test_truth_values_in_a_column(database):
    address = database("CREATE TABLE t (n INTEGER, ok BOOLEAN); INSERT INTO t VALUES (1, true), (2, false), (3, NULL)")
    mapping = "mapping\n    GOOD(x: number) => t[n = x, ok = true]\n    BAD(x: number) => t[n = x, ok = false]"
    assert answers(address, mapping, "ask(GOOD)", "ask(BAD)") == [[1], [2]]


def test_a_drafted_noun_holds_only_its_own_table(database):
    address = database(
        """CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT); CREATE TABLE book (id INTEGER, author INTEGER);
        CREATE VIEW shelf AS SELECT * FROM book;
        INSERT INTO author VALUES (1, 'Austen'); INSERT INTO book VALUES (7, 1);"""
    )
    draft = gramkit.draft_mapping(address).replace('use "dialogue"', "")
    assert answers(address, draft, "ask(AUTHOR)", "ask(HAS-AUTHOR(BOOK))") == [["Austen"], [1]]
