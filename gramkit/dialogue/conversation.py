"""A dialogue between a user and a database."""

from typing import Self

from gramkit.api.grammar import Grammar
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.dialogue.binding import Address, database_for, with_names
from gramkit.dialogue.marks import MarkingGrammar
from gramkit.dialogue.turns import Turn
from gramkit.lattice import Lattice
from gramkit.source import clean


class Dialogue:
    """Without a database, it takes the sample that comes with the grammar. It is for one thread at a time."""

    def __init__(self, grammar: Grammar, database: Address | None = None) -> None:
        compiled = grammar._compiled
        if not (
            compiled.tables.dialogue.translations
            and "exactly" in compiled.tables.macros
            and compiled.tables.dialogue.moves
        ):
            hint = "it needs a mapping, which 'gramkit draft' begins, and the line: use \"dialogue\""
            raise UsageError(
                Diagnostic("no-dialogue", f"{grammar.name} is not made for questions to a database", hint=hint)
            )
        self._database = database_for(grammar.name, compiled, database)
        try:
            compiled = with_names(compiled, self._database)
        except BaseException:
            self.close()
            raise
        # Only now is SQLAlchemy known to be there.
        from gramkit.dialogue.answers import Speaker
        from gramkit.dialogue.handler import Standing

        self.grammar = Grammar(grammar.name, compiled)
        """With the database's names among its words."""
        self._marking = MarkingGrammar(grammar.name, compiled)
        self._marking._fresh_engine()
        self._speaker = Speaker(self._marking)
        self._standing = Standing()

    @property
    def state(self) -> str:
        return self._standing.state

    def ask(self, heard: str | Lattice) -> Turn:
        """An error leaves the dialogue as it was."""
        from gramkit.dialogue.handler import Handler

        handler = Handler(self._marking, self._database, self._speaker, self._standing)
        with self.grammar._compiled.limits.guarding_the_stack():
            turn = handler.take(clean(heard) if isinstance(heard, str) else heard)
        self._standing = handler.standing
        return turn

    def restart(self) -> None:
        """Forget all that was said."""
        self._standing = type(self._standing)()

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
