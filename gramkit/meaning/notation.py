"""Terms as text, in the notation that a grammar uses for them."""

from collections.abc import Iterator, Sequence
from itertools import count

from gramkit.meaning.terms import (
    FIELD,
    LAMBDA,
    LIST,
    RECORD,
    ROW,
    SUBSET,
    Apply,
    Binder,
    Bound,
    Constant,
    Datum,
    Hole,
    Operation,
    Term,
    subterms,
)
from gramkit.recursion import Recursive, run

_BINDER, _IMPLIES, _OR, _AND, _NOT, _COMPARISON, _SUM, _ATOM = range(8)
# An operator's own level, and the levels that its left and right operands must reach to go without brackets.
_LEVELS = {
    "implies": (_IMPLIES, _OR, _IMPLIES),
    "or": (_OR, _OR, _AND),
    "and": (_AND, _AND, _NOT),
    "+": (_SUM, _SUM, _ATOM),
    "-": (_SUM, _SUM, _ATOM),
}
_FAMILIES = ("xyzuvw", "XYZ", "PQR")


def write_term(term: Term, numbered: bool = False) -> str:
    """With `numbered` variables, terms that are equal are also written alike."""
    writer = _Writer({part.name for part in subterms(term) if isinstance(part, Constant | Hole)}, numbered)
    run(writer.term(term, _BINDER, last=True))
    return "".join(writer.pieces)


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class _Writer:
    def __init__(self, constants: set[str], numbered: bool) -> None:
        self._numbered = numbered
        self.pieces: list[str] = []
        self._taken = constants
        self._scope: list[str] = []

    def term(self, term: Term, needed: int, last: bool) -> Recursive[None]:
        """A binder's body runs to the right, so a binder needs no brackets where it is `last`."""
        level = _level(term)
        bracketed = level < needed and not (level == _BINDER and last and needed <= _NOT)
        self.pieces.append("(" * bracketed)
        match term:
            case Constant(name) | Hole(_, name):
                self.pieces.append(name)
            case Datum(value):
                self.pieces.append(quoted(value) if isinstance(value, str) else str(value))
            case Bound(distance):
                self.pieces.append(self._scope[-1 - distance])
            case Apply():
                yield self._application(term)
            case Binder():
                yield self._lambda(term) if term.kind == LAMBDA else self._quantifier(term)
            case Operation():
                yield self._operation(term, last or bracketed)
        self.pieces.append(")" * bracketed)

    def _application(self, term: Term) -> Recursive[None]:
        arguments = []
        while type(term) is Apply:
            arguments.append(term.argument)
            term = term.function
        yield self.term(term, _ATOM, last=False)
        yield self._sequence("(", arguments[::-1], (), ")")

    def _sequence(self, start: str, terms: Sequence[Term], fields: Sequence[str], end: str) -> Recursive[None]:
        self.pieces.append(start)
        for index, term in enumerate(terms):
            self.pieces.append(", " * bool(index) + (f"{fields[index]} = " if fields else ""))
            yield self.term(term, _BINDER, last=True)
        self.pieces.append(end)

    def _lambda(self, term: Term) -> Recursive[None]:
        names = []
        while type(term) is Binder and term.kind == LAMBDA:
            names.append(self._free_name(term.name))
            self._enter(names[-1])
            term = term.body
        self.pieces.append(f"\\{' '.join(names)}. ")
        yield self.term(term, _BINDER, last=True)
        for _ in names:
            self._taken.remove(self._scope.pop())

    def _quantifier(self, term: Binder) -> Recursive[None]:
        start, middle, end = ("{", " | ", "}") if term.kind == SUBSET else (f"{term.kind} ", ": ", "")
        name = self._free_name(term.name)
        self.pieces.append(start + name)
        self._taken.add(name)
        if term.domain is not None:
            self.pieces.append(" in ")
            yield self.term(term.domain, _SUM, last=False)
        self.pieces.append(middle)
        self._enter(name)
        yield self.term(term.body, _BINDER, last=True)
        self._taken.remove(self._scope.pop())
        self.pieces.append(end)

    def _operation(self, term: Operation, last: bool) -> Recursive[None]:
        if term.operator in (LIST, RECORD):
            yield self._sequence("[", term.operands, term.fields, "]")
        elif term.operator == ROW:
            yield self._sequence(f"{term.fields[0]}[", term.operands, term.fields[1:], "]")
        elif term.operator == FIELD:
            yield self.term(term.operands[0], _ATOM, last=False)
            self.pieces.append(f".{term.fields[0]}")
        elif term.operator == "not":
            self.pieces.append("not ")
            yield self.term(term.operands[0], _NOT, last)
        else:
            _, left, right = _LEVELS.get(term.operator, (_COMPARISON, _SUM, _SUM))
            yield self.term(term.operands[0], left, last=False)
            self.pieces.append(f" {term.operator} ")
            yield self.term(term.operands[1], right, last)

    def _enter(self, name: str) -> None:
        self._scope.append(name)
        self._taken.add(name)

    def _free_name(self, wish: str) -> str:
        wish = f"x{len(self._scope) + 1}" if self._numbered else wish
        return next(name for name in _names_like(wish, len(self._scope)) if name not in self._taken)


def _names_like(name: str, depth: int) -> Iterator[str]:
    yield name
    yield from next((family for family in _FAMILIES if len(name) == 1 and name in family), "")
    yield from (f"{name}{number}" for number in count(max(1, depth - 5)))


def _level(term: Term) -> int:
    match term:
        case Binder(kind) if kind != SUBSET:
            return _BINDER
        case Operation("not"):
            return _NOT
        case Operation(operator) if operator not in (LIST, RECORD, FIELD, ROW):
            return _LEVELS.get(operator, (_COMPARISON,))[0]
    return _ATOM
