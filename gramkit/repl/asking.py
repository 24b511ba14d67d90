"""The REPL in a dialogue with a database."""

from gramkit.dialogue.conversation import Dialogue
from gramkit.lattice import Lattice
from gramkit.render.turns import stage_lines
from gramkit.repl.session import Session
from gramkit.workbench.explaining import causes_of_decline


def ask(session: Session, database: str) -> None:
    session.converse(None if database == "off" else Dialogue(session.loaded, database or None), database or None)
    session.say(
        "each line is now a turn of a new dialogue; ':ask off' ends it" if session.dialogue else "parsing again"
    )


def take_turn(session: Session, heard: str | Lattice) -> None:
    assert session.dialogue is not None
    turn = session.dialogue.ask(heard)
    session.read(turn.text)
    for line, style in stage_lines(turn) if session.shows_steps else ():
        session.print(line, style)
    session.print(turn.reply, "bold")
    for cause in causes_of_decline(session.dialogue, turn):
        session.print(cause, "aside")
