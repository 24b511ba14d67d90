"""Most checks read a few sets that come again and again, and subrules repeat the checks of their rule."""

from collections.abc import Callable
from typing import TypeVar

from gramkit.features.unification import Bindings, resolve
from gramkit.features.values import Choice, Collection, Value, members
from gramkit.tables import registers
from gramkit.tables.code import Code, Constant, Read

T = TypeVar("T")


def remembering(evaluate: Callable[[Bindings], T], code: Code) -> Callable[[Bindings], T]:
    """Keeps the answers of code that depends on nothing but the sets in its registers. Other code runs every time."""
    if not all(map(_needs_only_sets, registers.parts(code))):
        return evaluate
    used = tuple(members(registers.in_code(code)))
    known: dict[tuple[Value | None, ...], T] = {}

    def remembered(bindings: Bindings) -> T:
        key = tuple([resolve(bindings.get(register), bindings) for register in used])
        answer = known.get(key)
        if answer is None:
            answer = known[key] = evaluate(bindings)
        return answer

    return remembered


def _needs_only_sets(part: Code) -> bool:
    if isinstance(part, Read):
        return not part.path and isinstance(part.default, Choice | Collection)
    return not (isinstance(part, Constant) and registers.in_value(part.value))
