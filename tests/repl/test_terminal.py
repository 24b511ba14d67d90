"""The REPL in a real terminal."""

from tests.support import HOEGE


def test_hat_goes_onto_the_shelf_and_comes_down(repl):
    terminal = repl("office")
    terminal.enter(HOEGE)
    screen = terminal.wait_for("reading 1, score")
    assert screen.index('↑ Fin#1 "Hat" goes onto the shelf') < screen.index('↓ Fin#1 "Hat" comes down')
    terminal.wait_for("Fin#1 (trace)")
    terminal.type("", "C-d")
    terminal.wait_for("status 0")


def test_tab_completes_only_what_can_come_next(repl):
    terminal = repl()
    terminal.type("Kim sl", "Tab")
    terminal.wait_for("starter> Kim sleeps")
    terminal.type("", "C-c")
    terminal.type("I sl", "Tab")
    terminal.wait_for("starter> I sleep")
    terminal.enter("")
    terminal.wait_for("=> SLEEP(SPEAKER)")


def test_history_lasts_from_one_run_to_the_next(repl):
    first = repl()
    first.enter("Lee sleeps")
    first.wait_for("SLEEP(LEE)")
    second = repl()
    second.type("", "Up")
    second.wait_for("starter> Lee sleeps")
