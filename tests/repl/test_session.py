"""The REPL's commands, through a pipe."""

import io

import pytest

import gramkit
from gramkit.render.terminal import make_console
from gramkit.repl.session import COMMANDS, Session
from tests.support import process


def converse(name):
    output = io.StringIO()
    session = Session(str(name), gramkit.load, make_console(output), make_console(output))

    def say(line):
        start = output.tell()
        session.handle(line)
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


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        (":lod x", "did you mean ':load'?"),
        (":load", "expected :load GRAMMAR"),
        (":reading 1", "no reading 1"),
        (":reading x", "expected :reading N"),
        (":start Np", "did you mean 'NP'?"),
        ("Kim slepes", "did you mean 'sleeps'?"),
    ],
)
def test_a_slip_gets_an_answer(line, answer):
    assert answer in converse("starter")(line)
