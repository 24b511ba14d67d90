"""The commands that move through the last sentence and look into its chart."""

from collections.abc import Sequence

from gramkit.diagnostics import listing, plural
from gramkit.readings import Tree
from gramkit.render import terminal
from gramkit.repl.arguments import number, numbered
from gramkit.repl.session import Session
from gramkit.workbench.anatomy import find_rule
from gramkit.workbench.debugging import reduction
from gramkit.workbench.derivations import derivation_of

_MOST_LISTED = 40


def debug(session: Session, sentence: str) -> None:
    debugger = session.read(sentence).debugger if sentence else session.last.debugger
    debugger.step(-debugger.position)
    _show_position(session)


def step(session: Session, words: str) -> None:
    session.last.debugger.step(number(words, 1))
    _show_position(session)


def back(session: Session, words: str) -> None:
    session.last.debugger.step(-number(words, 1))
    _show_position(session)


def continue_(session: Session, _: str) -> None:
    hits = session.last.debugger.run_to(*session.breakpoints)
    _show_position(session)
    if hits:
        session.say(f"stopped at {listing(session.breakpoints)}")
        _list(session, hits)
    else:
        session.show_readings()


def break_(session: Session, name: str) -> None:
    if name and name not in session.grammar.categories:
        find_rule(session.grammar, name)  # which refuses an unknown one
    session.breakpoints = list(dict.fromkeys([*session.breakpoints, name])) if name else []
    session.say(f"sentences stop at {listing(session.breakpoints)}" if name else "there are no breakpoints now")


def chart(session: Session, only: str) -> None:
    debugger = session.last.debugger
    found = debugger.constituents(only or None)
    _list(session, found)
    session.say(f"{plural(len(found), 'constituent')} after {plural(debugger.position, 'word')}")


def show(session: Session, argument: str) -> None:
    terminal.show_constituent(session.console, _chosen(session, argument))


def reduce(session: Session, argument: str) -> None:
    terms = list(reduction(_chosen(session, argument)))
    for at, term in enumerate(terms):
        session.print(f"{'=>' if at else '  '} {term}", "meaning" if at == len(terms) - 1 else "")
    if not terms:
        session.say("it has no meaning, or needs one from the shelf")


def _chosen(session: Session, argument: str) -> Tree:
    """A listed constituent by its number, or one of the best reading by its category."""
    if argument.isdigit():
        return numbered(session.last.listed, argument, "constituent", ":chart")
    tree = derivation_of(session.grammar, session.last.result, session.start).tree
    found = [each for each in (tree.subtrees() if tree else ()) if argument in ("", each.category, each.label)]
    return numbered(found, "1", f"{argument or 'constituent'} in reading", ":chart")


def _list(session: Session, trees: Sequence[Tree]) -> None:
    session.last.listed = list(trees)
    terminal.show_numbered(session.console, trees[:_MOST_LISTED])
    if len(trees) > _MOST_LISTED:
        session.say(f"and {len(trees) - _MOST_LISTED} more; :chart CATEGORY shows fewer")


def _show_position(session: Session) -> None:
    words, position = session.last.debugger.words, session.last.debugger.position
    session.print(" ".join([*words[:position], "•", *words[position:]]), "word")
    if position:
        terminal.show_steps(
            session.console, derivation_of(session.grammar, session.last.result, session.start), position
        )
