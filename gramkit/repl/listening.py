"""The REPL on speech: the beam parser, lattices and scenes."""

from collections.abc import Collection
from dataclasses import replace
from itertools import islice

from gramkit.beam.settings import STRATEGIES, Beam
from gramkit.diagnostics import Diagnostic, UsageError, plural
from gramkit.formats.lattices import load_lattices
from gramkit.render import beams, plain, selection, terminal
from gramkit.render.scenes import show_scene
from gramkit.repl import asking
from gramkit.repl.arguments import MisuseError
from gramkit.repl.session import Session
from gramkit.workbench.listening import beam_steps
from gramkit.world.files import load_world
from gramkit.world.predicates import Predicates


def listen(session: Session, utterance: str) -> None:
    assert session.beam is not None
    parser = session.grammar.parser(start=session.start, engine=session.beam, world=session.world)
    parser.add(utterance)
    session.utterance, session.heard = utterance, parser.finish()
    for line, style in beams.step_lines(beam_steps(parser)) if session.shows_steps else ():
        session.print(line, style)
    best = next(iter(session.heard), None)
    terminal.show_readings(session.console, session.heard, [best] if best else [])
    if resolution := best.resolution if best else parser.best and parser.best.resolution:
        draw(session, resolution.referents)


def lattice(session: Session, file: str) -> None:
    """The words of its best reading become the last sentence."""
    if not file:
        raise MisuseError
    grammar, world = session.grammar, session.world if session.grammar._can_refer else None
    for each in load_lattices(file, limits=grammar._compiled.limits):
        if session.dialogue:
            asking.take_turn(session, each)
            continue
        result = grammar.parse(each, start=session.start, world=world)
        readings = list(islice(result, selection.CONTRASTED))
        session.print(f"the recogniser's best: {each.text}", "aside")
        terminal.show_readings(session.console, result, readings[:1])
        session.print("\n".join(["", *selection.contrast_lines(readings)]))
        session.read(" ".join(readings[0].words) if readings else each.text)


def draw(session: Session, marked: Collection[str] = ()) -> None:
    if session.world:
        show_scene(session.console, Predicates(session.grammar._compiled.tables, session.world), marked)


def world(session: Session, file: str) -> None:
    session.world = load_world(file) if file else None
    draw(session)
    session.say(
        f"the scene has {plural(len(session.world.objects), 'object')}" if session.world else "there is no scene now"
    )


def engine(session: Session, argument: str) -> None:
    name, *settings = argument.split() or [""]
    if name not in ("chart", "beam") or (name == "chart" and settings):
        raise MisuseError
    beam = Beam()
    for setting in settings:
        try:
            if setting in STRATEGIES:
                beam = replace(beam, strategy=setting)
            else:
                beam = replace(beam, robust=False) if setting == "strict" else replace(beam, factor=float(setting))
        except ValueError:
            raise MisuseError from None
    session.beam, session.frame = beam if name == "beam" else None, None
    session.say(f"parsing with the {name}" + f", strategy {beam.strategy}, factor {beam.factor}" * (name == "beam"))


def rmrs(session: Session, notation: str) -> None:
    if notation not in ("", *plain.RMRS_NOTATIONS):
        raise MisuseError
    best = next(iter(session.heard if session.beam and session.heard is not None else session.last.result), None)
    if best is None or best.rmrs is None:
        hint = 'a grammar gets one with: use "rmrs"' if best else ""
        raise UsageError(Diagnostic("no-rmrs", f"the last sentence has no {'RMRS' if best else 'reading'}", hint=hint))
    session.print(plain.write_rmrs(best.rmrs, notation or "text"), "meaning")
