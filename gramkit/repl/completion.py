"""Tab completion: the words that the grammar expects, and the commands with their arguments."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from gramkit.diagnostics import GramkitError
from gramkit.library import bundled_grammars
from gramkit.network.data import CONCEPTS
from gramkit.repl.commands import COMMANDS
from gramkit.repl.session import Session


class GrammarCompleter(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        line = document.text_before_cursor.lstrip()
        command, space, argument = line.partition(" ") if line.startswith(":") else (":next", " ", line)
        if not space:
            yield from _starting_with(command, COMMANDS)
        elif command == ":load":
            yield from _starting_with(argument, bundled_grammars())
            yield from PathCompleter().get_completions(Document(argument), complete_event)
        elif command in (":save", ":test", ":world"):
            yield from PathCompleter().get_completions(Document(argument), complete_event)
        elif command == ":net":
            yield from _starting_with(argument, self._session.grammar._compiled.tables.domains[CONCEPTS][0])
        elif command in (":start", ":break", ":chart", ":show", ":reduce"):
            yield from _starting_with(argument, self._session.grammar.categories)
        elif command == ":frame":
            yield from _starting_with(argument, self._session.grammar.frames)
        elif command == ":steps":
            yield from _starting_with(argument, ("on", "off"))
        elif command in (":next", ":why", ":debug"):
            before, _, begun = argument.rpartition(" ")
            with suppress(GramkitError):  # Enter will report it
                parser = self._session.grammar.parser(start=self._session.start)
                parser.add(before)
                yield from _starting_with(begun, parser.expected())


def _starting_with(begun: str, candidates: Iterable[str]) -> Iterator[Completion]:
    for candidate in sorted(candidates, key=lambda each: (each.casefold(), each)):
        if candidate.casefold().startswith(begun.casefold()):
            yield Completion(candidate, -len(begun))
