"""What the REPL does with a line: parse it, or run the command that it starts with."""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from rich.columns import Columns

from gramkit.diagnostics import Diagnostic, GramkitError, UsageError, did_you_mean, listing, plural
from gramkit.render import terminal
from gramkit.render.terminal import text
from gramkit.repl import advising, asking, filling, listening, stepping, tools
from gramkit.repl.arguments import MisuseError, number
from gramkit.repl.session import Session
from gramkit.workbench.derivations import derivation_of, expected_words, of_reading
from gramkit.workbench.explaining import nearest_causes

_MOST_WORDS_LISTED = 200


class Command(NamedTuple):
    arguments: str
    help: str
    run: Callable[[Session, str], None]


def handle(session: Session, line: str) -> None:
    """An error is shown, and leaves the session as it was."""
    line = line.strip()
    try:
        if session.is_stale() and not (len(line) > 3 and ":reload".startswith(line)):
            session.reload()
        if line.startswith(":"):
            name, _, argument = line.replace("\t", " ").partition(" ")
            _run(session, full_name(name), argument.strip())
        elif line:
            (asking.take_turn if session.dialogue else filling.fill if session.fills_slots else _parse)(session, line)
    except GramkitError as error:
        session.complain(error)


def full_name(name: str) -> str:
    """A command may be shortened, as long as that leaves only one."""
    matching = [name] if name in COMMANDS else [full for full in COMMANDS if full.startswith(name)]
    if len(matching) != 1:
        hint = f"it could be {listing(matching)}" if matching else did_you_mean(name, COMMANDS, ":help lists them")
        raise UsageError(Diagnostic("unknown-command", f"there is no command {name!r}", hint=hint))
    return matching[0]


def _run(session: Session, name: str, argument: str) -> None:
    command = COMMANDS[name]
    try:
        command.run(
            session,
            argument.strip("\"'") if name in (":load", ":save", ":test", ":world", ":lattice", ":ask") else argument,
        )
    except MisuseError:
        raise UsageError(Diagnostic("usage", f"expected {name} {command.arguments}", hint=command.help)) from None


def _parse(session: Session, sentence: str) -> None:
    last = session.read(sentence)
    if session.beam:
        listening.listen(session, sentence)
        return
    if session.breakpoints:
        stepping.continue_(session, "")
        return
    last.debugger.step(len(last.debugger.words))
    if session.shows_steps:
        terminal.show_steps(session.console, derivation_of(session.grammar, last.result, session.start))
        advising.show_advice(session)
    session.show_readings()
    advising.conclude(session)
    for cause in nearest_causes(session.grammar, last.result, session.start):
        session.print(cause)


def _help(session: Session, _: str) -> None:
    session.print("Type a sentence to parse it. Tab completes a word, and the arrow keys recall earlier lines.\n")
    for name, command in COMMANDS.items():
        session.console.print(
            text(f"  {name} {command.arguments}".ljust(26), "category") + text(command.help, "default")
        )


def _load(session: Session, name: str) -> None:
    if not name:
        raise MisuseError
    session.load(name)


def _start(session: Session, category: str) -> None:
    session.grammar.parser(start=category or None)  # which refuses an unknown category
    session.start, session.frame = category or None, None
    session.say(f"parsing {category or 'whole sentences'}")


def _next(session: Session, words: str) -> None:
    parser = session.grammar.parser(start=session.start)
    parser.add(words)
    expected = expected_words(parser)
    terminal.show(session.console, Columns(map(text, expected[:_MOST_WORDS_LISTED]), column_first=True))
    hidden = f", the first {_MOST_WORDS_LISTED} shown" if len(expected) > _MOST_WORDS_LISTED else ""
    session.say(f"{plural(len(expected), 'word')} can come next{hidden}")


def _reading(session: Session, argument: str) -> None:
    rank = number(argument)
    reading = next(islice(session.last.result, rank - 1, None), None)
    if reading is None:
        raise UsageError(Diagnostic("no-such-reading", f"the last sentence has no reading {rank}"))
    terminal.show_steps(session.console, of_reading(reading))
    terminal.show_reading(session.console, rank, reading)


def _steps(session: Session, setting: str) -> None:
    if setting not in ("on", "off"):
        raise MisuseError
    session.shows_steps = setting == "on"


def _quit(session: Session, _: str) -> None:
    session.is_over = True


COMMANDS = {
    ":why": Command("[SENTENCE]", "explain a failure, or what tells the readings apart", tools.why),
    ":accept": Command("N", "keep the readings in which decision N holds", tools.accept),
    ":reject": Command("N", "keep the others", tools.reject),
    ":reading": Command("N", "show reading N word by word", _reading),
    ":next": Command("[WORDS]", "list the words that can come after these", _next),
    ":debug": Command("[SENTENCE]", "go to the start of a sentence", stepping.debug),
    ":step": Command("[N]", "go forward", stepping.step),
    ":back": Command("[N]", "go back", stepping.back),
    ":break": Command("[CATEGORY|RULE]", "stop wherever this is completed; alone, clear all", stepping.break_),
    ":continue": Command("", "go on to the next breakpoint", stepping.continue_),
    ":chart": Command("[CATEGORY|RULE]", "list all that ends at this word", stepping.chart),
    ":show": Command("[N|CATEGORY]", "show a constituent with its features", stepping.show),
    ":reduce": Command("[N|CATEGORY]", "reduce its meaning step by step", stepping.reduce),
    ":lint": Command("", "look for faults in the grammar", tools.lint),
    ":test": Command("[SUITE]", "run the grammar's tests, or a suite", tools.test),
    ":save": Command("[FILE]", "add the last sentence as a test", tools.save),
    ":generate": Command("[N] [RULE]", "make up sentences", tools.generate),
    ":net": Command("[CONCEPT|CALL]", "show the network, a concept's part of it, or a proof", tools.net),
    ":load": Command("GRAMMAR", "load a bundled grammar or a file", _load),
    ":reload": Command(
        "", "read the grammar again; a changed file is read by itself", lambda session, _: session.reload()
    ),
    ":start": Command("[CATEGORY]", "parse this category, or whole sentences again", _start),
    ":frame": Command("[NAME]", "use this block of slot rules", filling.frame),
    ":world": Command("[FILE]", "refer to the objects of this scene; alone, of none", listening.world),
    ":lattice": Command(
        "FILE", "parse a lattice or an n-best list, and say why its best reading won", listening.lattice
    ),
    ":ask": Command("[DATABASE|off]", "begin a dialogue with a database, or with the grammar's sample", asking.ask),
    ":advice": Command(
        "[SETTING...]", "heuristic or chart; a simple or complex discourse; a limit; off", advising.advice
    ),
    ":engine": Command("chart|beam", "choose the parser; after beam, a strategy, a factor or strict", listening.engine),
    ":rmrs": Command("[text|json|xml]", "show the whole RMRS of the best reading", listening.rmrs),
    ":steps": Command("on|off", "show or hide the derivation word by word", _steps),
    ":help": Command("", "show this list", _help),
    ":quit": Command("", "leave; so does Ctrl-D", _quit),
}
