"""The REPL on slot rules."""

from gramkit.render.frames import frame_lines, step_lines
from gramkit.repl.listening import draw
from gramkit.repl.session import Session
from gramkit.workbench.chunking import slot_steps


def fill(session: Session, utterance: str) -> None:
    frames = session.grammar.slots(utterance, frame=session.frame)
    session.utterance = utterance
    if session.shows_steps:
        chunker = session.grammar.chunker(frame=frames[0].name if frames else session.frame)
        session.print("\n".join(step_lines(slot_steps(chunker, utterance))))
    session.print("\n".join(frame_lines(frames)), "meaning" if frames else "failure")
    if session.world and frames:
        referents = session.world.select(frames[-1], closest=True)
        session.print(f"referents: {', '.join(referents) or 'none'}")
        draw(session, referents)


def frame(session: Session, name: str) -> None:
    session.grammar.chunker(frame=name or None)  # which refuses an unknown one
    session.frame = name or None
    session.say(f"filling {name or 'the frame that fits best'}" if session.fills_slots else "parsing")
