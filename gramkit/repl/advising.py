"""The REPL's advisors."""

from dataclasses import replace

from gramkit.advice.discourse import CLASSIFIERS, Discourse
from gramkit.advice.settings import SUBVERSIONS, Advised
from gramkit.render.advice import advice_lines, limit_lines
from gramkit.repl import listening
from gramkit.repl.arguments import MisuseError, number
from gramkit.repl.session import Session


def advice(session: Session, argument: str) -> None:
    settings, told = Advised(), "heuristic subversion"
    for setting in argument.split() if argument != "off" else ():
        if setting in SUBVERSIONS:
            settings, told = replace(settings, subversion=setting), told.replace("heuristic", setting)
        elif setting in CLASSIFIERS:
            settings, told = replace(settings, advisors=[Discourse(classifier=setting)]), told + ", a new discourse"
        elif setting.isdigit():
            settings, told = replace(settings, limit=number(setting)), f"{told}, at most {setting} constituents"
        else:
            raise MisuseError
    session.advised, session.beam = None if argument == "off" else settings, None
    session.say("the chart takes no advice" if argument == "off" else f"the chart takes advice: {told}")


def show_advice(session: Session) -> None:
    for line, style in advice_lines(session.last.result):
        session.print(line, style)


def conclude(session: Session) -> None:
    result = session.last.result
    for line in limit_lines(result):
        session.print(line)
    best = next(iter(result), None)
    if best and session.advised:
        session.advised.remember(best)
    if best and best.resolution:
        listening.draw(session, best.resolution.referents)
