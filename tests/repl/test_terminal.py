"""The REPL in a real terminal."""

import os
import re

from tests.support import CONFORMANCE, HOEGE


def test_hat_goes_onto_the_shelf_and_comes_down(repl):
    terminal = repl("office")
    terminal.enter(HOEGE)
    screen = terminal.wait_for("reading 1, score")
    assert screen.index('↑ Fin#1 "Hat" goes onto the shelf') < screen.index('↓ Fin#1 "Hat" comes down')
    terminal.wait_for("Fin#1 (trace)")
    terminal.type("", "C-d")
    terminal.wait_for("status 0")


def test_keys_typed_while_it_is_busy_wait_for_the_prompt(repl, tmp_path):
    os.mkfifo(tmp_path / "suite")
    terminal = repl()
    terminal.enter(f":test {tmp_path / 'suite'}")
    with (tmp_path / "suite").open("w") as suite:  # the REPL is busy from when this opens until it closes
        terminal.enter("Lee sleeps")
        terminal.type("", "C-d")
        suite.write("Kim sleeps\n")
    screen = terminal.wait_for("status 0")
    assert screen.index("1 passed") < screen.index("Lee sleeps") < screen.index("SLEEP(LEE)")


def test_ctrl_c_interrupts_work_and_the_terminal_is_left_as_it_was(repl, tmp_path):
    os.mkfifo(tmp_path / "suite")
    terminal = repl()
    terminal.enter(f":test {tmp_path / 'suite'}")
    with (tmp_path / "suite").open("w"):
        terminal.type("", "C-c")
        terminal.wait_for("starter>", times=2)
    terminal.enter(":quit")
    assert {"icanon", "echo"} <= set(terminal.wait_for("echoke").split())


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


def test_while_typing_words_are_coloured_and_the_toolbar_follows(repl):
    terminal = repl()
    terminal.type("which letter does Kim ")
    terminal.wait_for('shelf    NP "which letter", Aux "does"')
    terminal.wait_for("open     Clause needs VP")
    terminal.wait_for("P(KIM)")
    terminal.type("Lee <b> ")
    line = next(each for each in terminal.wait_for("<b>", colours=True).split("\n") if "<b>" in each)
    assert re.search(r"32mKim.*33mLee.*31m<b>", line)


def test_a_changed_file_reloads_by_itself_and_a_broken_one_keeps_the_last_good(repl, tmp_path):
    path = tmp_path / "g.gk"
    path.write_text('S -> "old"')
    terminal = repl(path)
    path.write_text('S -> "newer" => NEW')
    terminal.wait_for("g.gk is loaded", times=2)
    path.write_text("S -> (")
    terminal.wait_for("the last good grammar is still in use")
    terminal.enter("newer")
    terminal.wait_for("1 reading")


def test_a_frame_fills_while_typing(repl):
    terminal = repl(CONFORMANCE / "slots.gk")
    terminal.type("dreh das kreuz")
    terminal.wait_for("frame    pento: action = turning, entity.name = x")
    terminal.enter(" nach rechts")
    terminal.wait_for("chunk    [nach rechts]")
