"""How deep a piece of the model is. Readers check this, so that everything after them may recurse."""

from dataclasses import fields, is_dataclass

from gramkit.limits import Limits
from gramkit.model.expressions import Call
from gramkit.source import Span


def check_nesting(piece: object, line: Span, limits: Limits) -> None:
    # Each level takes at least one character.
    if line.end - line.start > limits.nesting and _nesting_of(piece) > limits.nesting:
        raise limits.exceeded("nesting", "this line is nested too deeply", line.location)


def _nesting_of(piece: object) -> int:
    deepest = 0
    pending = [(piece, 0)]
    while pending:
        piece, depth = pending.pop()
        deepest = max(deepest, depth)
        if isinstance(piece, Call):  # f(a, b) is f(a)(b)
            pending += [(piece.function, depth + len(piece.arguments)), (piece.arguments, depth + len(piece.arguments))]
        elif is_dataclass(piece):
            pending += ((getattr(piece, field.name), depth + 1) for field in fields(piece))
        elif isinstance(piece, tuple) and not isinstance(piece, Span):
            pending += ((part, depth) for part in piece)
    return deepest
