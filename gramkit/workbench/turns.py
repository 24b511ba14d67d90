"""Runs the `tests dialogue` blocks."""

from typing import Any

from gramkit.api.grammar import Grammar
from gramkit.dialogue.binding import Address, sample_for
from gramkit.dialogue.conversation import Dialogue
from gramkit.meaning.notation import quoted, write_term
from gramkit.meaning.terms import LIST, Constant, Datum, Operation, Term
from gramkit.tables.tables import Test

_LITERALS = {"true": True, "false": False, "null": None}


class Examiner:
    """The database is opened only if there is such a block."""

    def __init__(self, grammar: Grammar, database: Address | None) -> None:
        self._grammar = grammar
        self._database = database
        self._dialogue: Dialogue | None = None

    def fault(self, test: Test) -> str:
        if self._database is None and not sample_for(self._grammar._compiled):
            return "this dialogue needs a database, and none was named"
        dialogue = self._dialogue = self._dialogue or Dialogue(self._grammar, self._database)
        if test.turn == 1:
            dialogue.restart()
        turn, wanted = dialogue.ask(test.text), test.meaning
        if wanted is None:
            return f"it was declined: {turn.reason}" if turn.reason else ""
        if isinstance(wanted, Datum) and isinstance(wanted.value, str):
            is_right, found = turn.reply == wanted.value, quoted(turn.reply)
        else:
            is_right, found = _is_answer(wanted, turn.answer), f"{turn.answer}: {turn.reason or turn.reply}"
        return "" if is_right else f"the turn went otherwise\n  expected  {write_term(wanted)}\n  found     {found}"

    def close(self) -> None:
        if self._dialogue:
            self._dialogue.close()


def _is_answer(wanted: Term, answer: bool | list[Any] | None) -> bool:
    if isinstance(wanted, Constant):
        return wanted.name in _LITERALS and answer is _LITERALS[wanted.name]
    items = wanted.operands if isinstance(wanted, Operation) and wanted.operator == LIST else [wanted]
    return isinstance(answer, list) and set(items) == set(map(Datum, answer))
