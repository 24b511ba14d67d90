"""The REPL's commands, through a pipe."""

import io

import pytest

import gramkit
from gramkit.render.terminal import make_console
from gramkit.repl.commands import COMMANDS, handle
from gramkit.repl.session import Session
from tests.support import process


def converse(name):
    output = io.StringIO()
    session = Session(str(name), gramkit.load, make_console(output), make_console(output))

    def say(line):
        start = output.tell()
        handle(session, line)
        return output.getvalue()[start:]

    return say


def test_a_pipe_is_echoed_and_stops_at_quit():
    result = process("repl", input=":steps off\nKim sleeps\n:quit\nLee sleeps\n")
    assert "starter> Kim sleeps\n1 reading" in result.stdout
    assert "(LEE)" not in result.stdout and result.returncode == 0


def test_help_lists_every_command():
    shown = converse("starter")(":help")
    assert all(name in shown for name in COMMANDS)


def test_reload_sees_an_edit_and_keeps_the_old_grammar_after_an_error(write):
    say = converse(write("g.gk", 'S -> "old"'))
    write("g.gk", 'S -> "new"')
    say(":reload")
    write("g.gk", "S -> (")
    assert "error[syntax]" in say(":reload")
    assert "1 reading" in say("new")


def test_load_start_next_and_reading():
    say = converse("office")
    say(":load starter")
    assert "sleeps" in say(":next Kim")
    say(":start NP")
    assert "2 readings" in say("a letter about a report from Sandy")
    assert "reading 2, score" in say(":reading 2")


def test_a_changed_file_is_read_before_the_next_line(write):
    write("words.gk", 'W -> "old"')
    say = converse(write("g.gk", 'use "words"\nS -> W'))
    write("words.gk", 'W -> "newer"')
    assert "1 reading" in say("newer")


def test_stepping_breaking_and_looking():
    say = converse("starter")
    say(":break bare")
    assert "Kim reads letters • about music" in say("Kim reads letters about music")
    assert "agr = third & pl" in say(":show 1")
    assert "Kim reads • letters" in say(":back")
    assert 'V "reads"' in say(":chart")
    assert "Kim reads letters about • music" in say(":step 2")
    assert 'NP "music" by bare/mass' in say(":continue")
    assert say(":reduce").splitlines()[-1].startswith("=> exists x in {y in LETTER | topic(y, MUSIC)}")


@pytest.mark.parametrize(
    ("verdict", "meaning"), [(":accept 1", "u in REPORT | sender"), (":reject 1", "sender(y, SANDY)")]
)
def test_a_narrowed_sentence_is_saved_as_a_test_of_that_meaning(write, verdict, meaning):
    say = converse("starter")
    say("Kim reads a letter about a report from Sandy")
    assert '1. "report from Sandy" (words 7-9) is an N in 1 of 2 readings' in say(":why")
    assert meaning in say(verdict)
    assert "not a file to add tests to" in say(":save")
    assert meaning in say(":save suite.txt")
    assert "1 passed, 0 failed" in say(":test suite.txt")


@pytest.mark.parametrize(
    ("feature", "value", "saved"),
    [
        ("= a | b | c", "a", "f(a)"),
        ("= a | b | c", "a | b", '"f(a | b)"'),
        ("= a | b | c", "_", '"f(_)"'),
        ("= 1 | 2", "1", '"f(1)"'),
        ("= 1e5 | b", "1e5", '"f(1e5)"'),
        ("= in | on", "in", "f(in)"),
        ("= all | some", "all", '"f(all)"'),
        ("= (a | b) * (c | d)", "a & c", '"f(a & c)"'),
        (": set of other", "{a, b}", '"f({a, b})"'),
        (": list of other", "[a]", '"f([a])"'),
    ],
)
def test_a_meaning_with_any_feature_value_is_saved_as_a_test_that_passes(write, feature, value, saved):
    rules = f'S -> N[own = ?v] => f(?v)\nN[own = {value}] -> "x"\n'
    path = write("g.gk", f"feature other = a | b\nfeature own {feature}\n{rules}")
    say = converse(path)
    say("x")
    say(":save")
    assert path.read_text().endswith(f"1: x => {saved}\n")
    assert "1 passed, 0 failed" in converse(path)(":test")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_saving_keeps_a_files_encoding_and_line_endings(write, encoding):
    text = 'S -> "Höge" "lacht"?\r\ntests\r\n\tHöge'
    path = write("g.gk", text.encode(encoding))
    say = converse(path)
    for line in ("Höge lacht", ":save", "lacht", ":save"):
        say(line)
    assert path.read_bytes() == (text + "\r\n\t1: Höge lacht\r\n\t* lacht\r\n").encode(encoding)


def test_the_tools():
    say = converse("starter")
    assert "no findings" in say(":lint")
    assert "document" in say(":net letter")
    assert say(":generate 2 wh-question").count("which") >= 2


@pytest.mark.parametrize("line", ["[red] <b>", ":why [red] [red]", ":chart", ":show", ":generate", ":next [red]"])
def test_words_stay_text(write, line):
    say = converse(write("g.gk", 'S -> "[red]" "<b>"'))
    say("[red] <b>")
    assert ("<b>" if line == ":next [red]" else "[red]") in say(line)


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        (":lod x", "did you mean ':load'?"),
        (":load", "expected :load GRAMMAR"),
        (":reading 1", "there is no sentence yet"),
        (":s", "it could be :step, :show"),
        (":break wh-qestion", "did you mean 'wh-question'?"),
        (":reading x", "expected :reading N"),
        (":start Np", "did you mean 'NP'?"),
        ("Kim slepes", "did you mean 'sleeps'?"),
    ],
)
def test_a_slip_gets_an_answer(line, answer):
    assert answer in converse("starter")(line)
