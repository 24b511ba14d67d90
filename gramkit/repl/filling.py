"""The REPL on slot rules."""

from gramkit.diagnostics import plural
from gramkit.render.frames import frame_lines, step_lines
from gramkit.repl.session import Session
from gramkit.workbench.chunking import slot_steps
from gramkit.world.files import load_world


def fill(session: Session, utterance: str) -> None:
    frames = session.grammar.slots(utterance, frame=session.frame)
    session.utterance = utterance
    if session.shows_steps:
        chunker = session.grammar.chunker(frame=frames[0].name if frames else session.frame)
        session.print("\n".join(step_lines(slot_steps(chunker, utterance))))
    session.print("\n".join(frame_lines(frames)), "meaning" if frames else "failure")
    if session.world and frames:
        session.print(f"referents: {', '.join(session.world.select(frames[-1], closest=True)) or 'none'}")


def frame(session: Session, name: str) -> None:
    session.grammar.chunker(frame=name or None)  # which refuses an unknown one
    session.frame = name or None
    session.say(f"filling {name or 'the frame that fits best'}" if session.fills_slots else "parsing")


def world(session: Session, file: str) -> None:
    session.world = load_world(file) if file else None
    session.say(
        f"the scene has {plural(len(session.world.objects), 'object')}" if session.world else "there is no scene now"
    )
