"""The dialogues themselves are in `grammars/office/tests-dialogues.gk`."""

import json

import pytest

import gramkit
from tests.support import HOEGE, ROOT, command, process

SAMPLE = (ROOT / "grammars" / "office" / "sample.sql").read_text()
SECTION_2 = [HOEGE, "War er auf dem letzten Treffen in Hamburg?", "Höge."]
HEARD = [(HOEGE[:-1], -1.0), (HOEGE[:-1].replace("Brief", "Bericht"), -1.5), ("hat den Noll", -2.0)]


@pytest.fixture(scope="module")
def office():
    with gramkit.Dialogue(gramkit.load("office")) as dialogue:
        yield dialogue


@pytest.fixture
def ask(office):
    office.restart()
    return office.ask


def test_all_dialogues_hold_on_each_kind_of_database(database):
    office = gramkit.load("office")
    outcomes = gramkit.run_tests(office, database=database(SAMPLE))
    assert sum(test.turn == 1 for test in office._compiled.tables.tests) >= 50
    assert [(each.text, each.message) for each in outcomes if not each.passed] == []


def test_section_2_as_printed(ask):
    assert [ask(each).reply for each in [gramkit.Lattice.of_hypotheses(HEARD), "Ja.", *SECTION_2[1:]]] == [
        "Haben Sie gesagt: hat Herr Doktor Höge den Brief über Akustik an Herrn Noll geschickt?",
        "Ja Höge hat den Brief geschickt.",
        'Meinen Sie mit "er" Höge oder Noll?',
        "Nein Höge war nicht auf dem letzten Treffen.",
    ]


def test_no_to_an_echo_brings_the_next_guess(ask):
    ask(gramkit.Lattice.of_hypotheses(HEARD))
    assert "den Bericht" in ask("Nein.").reply
    assert [ask(each).reply for each in ("Nein.", "Ja.")] == [
        "Bitte wiederholen Sie Ihre Frage.",
        "Ich hatte nichts gefragt.",
    ]


def test_a_sure_recogniser_gets_no_echo(ask):
    assert ask(gramkit.Lattice.of_hypotheses([HEARD[0], (HEARD[1][0], -9.0)])).answer is True


def test_the_formation_function_of_section_7(ask):
    ask("Haben alle Mitarbeiter einen Artikel veröffentlicht?")
    [antecedent] = ask("Zeige diese Artikel!").antecedents
    assert str(antecedent.referent) == (
        "{x in ARTIKEL | (all y in MITARBEITER: exists z in ARTIKEL: VERÖFFENTLICHEN(y, z))"
        " and exists y in MITARBEITER: VERÖFFENTLICHEN(y, x)}"
    )


def test_a_modified_question_is_the_one_that_is_answered(ask):
    turn = ask("Hat Schmidbauer die Berichte über Koartikulation an Hoege geschickt?")
    assert [(each.kind, each.holds) for each in turn.presuppositions] == [("existence", True), ("plurality", False)]
    assert ("the(pl" in str(turn.reading.meaning), "the(sg" in str(turn.meaning)) == (True, True)


def test_names_come_from_the_database(database):
    script = f"{SAMPLE} INSERT INTO person VALUES (9, 'O''Hara; Jr.', NULL, 'm', 'Cork', 1);"
    with gramkit.Dialogue(gramkit.load("office"), database(script)) as dialogue:
        assert (
            dialogue.ask("Ist O'Hara; Jr. Mitarbeiter von Siemens?").reply
            == "Ja, O'Hara; Jr. ist Mitarbeiter von Siemens."
        )
        assert dialogue.ask("Wo wohnt er?").answer == ["Cork"]


def test_a_long_dialogue_does_not_grow(office, ask):
    ask("Hat Schmidbauer einen Brief geschrieben?")
    sizes = [len(ask(f"Hat er {each} geschickt?").sql) for each in ["das Dokument", "den Brief"] * 10]
    assert sizes[-1] == sizes[3]
    assert len(office._standing.history) < 10


def test_an_error_leaves_the_dialogue_as_it_was():
    with gramkit.Dialogue(gramkit.load("office", limits=gramkit.Limits(rows=3))) as dialogue:
        for each in SECTION_2[:2]:
            dialogue.ask(each)
        with pytest.raises(gramkit.LimitError):
            dialogue.ask("Zeige die Artikel aller Mitarbeiter!")
        assert dialogue.ask("Noll").answer is True


def test_the_command_holds_one_dialogue(write):
    result = command("ask", "office", "--json", "--file", write("turns.txt", "\n".join(SECTION_2)))
    turns = list(map(json.loads, result.stdout.splitlines()))
    assert [(each["text"], each["answer"]) for each in turns] == list(zip(SECTION_2, [True, None, False], strict=True))
    assert [(each["sql"] or "")[:6] for each in turns] == ["SELECT", "", "SELECT"]


def test_the_command_begins_with_a_lattice(write):
    result = process("ask", "office", "--lattice", write("heard.json", json.dumps(HEARD)), input="ja\n")
    assert [line[:16] for line in result.stdout.splitlines()] == ["Haben Sie gesagt", "Ja Höge hat den "]


def test_a_declined_question_has_its_reason():
    result = command("ask", "office", "Hat Höge dem Brief geschickt?")
    assert (result.exit_code, result.stdout) == (1, "Diesen Satz verstehe ich nicht.\n")
    assert '"den" in place of "dem" would parse' in result.stderr


def test_the_repl_shows_each_stage():
    lines = [":ask", "Hat Noll einen Bericht geschrieben?", "Hat er ihn geschickt?", ":ask x://me:hunter2@h/d"]
    result = process("repl", "office", input="\n".join(lines))
    last = result.stdout.split("office ask> Hat er")[1].splitlines()
    assert [line.split()[0] for line in last[1:10]] == [
        *("reading", "antecedent", "antecedent", "presupposition", "presupposition"),
        *("question", "sql", "parameters", "answer"),
    ]
    assert "hunter2" not in result.stdout + result.stderr
