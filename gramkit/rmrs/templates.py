"""Reads the meaning of a rule or a word as a template for facts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from gramkit.limits import Limits
from gramkit.meaning.notation import write_term
from gramkit.meaning.reduction import fill, normalise
from gramkit.meaning.terms import FIELD, LIST, Constant, Datum, Hole, Operation, Term, spine, subterms
from gramkit.rmrs.facts import (
    HOOK_FIELDS,
    MOTHER,
    Argument,
    Equal,
    Fact,
    Predication,
    Qeq,
    Sort,
    Value,
    Variable,
    same_hook,
)

SORTS: dict[str, Literal["x", "e"]] = {"individual": "x", "event": "e"}

_HOOK = "hook "
"""Marks the constants that stand for hooks. No name that a user writes has a space."""
_OWN, _DAUGHTER = 0, 1


class BadStatementError(Exception):
    """With the message and the hint."""


@dataclass(slots=True)
class Template:
    """Its variables belong to `_OWN` constituent, or to the `_DAUGHTER` that has just begun."""

    facts: list[Fact] = field(default_factory=list)
    slots: list[str] = field(default_factory=list)
    """The daughters that are always there, once."""
    for_each: dict[str, list[Fact]] = field(default_factory=dict)
    """What is said of each daughter that may be absent or repeated."""
    is_default: bool = False
    is_word: bool = False

    def own(self, number: int, start: int) -> list[Fact]:
        return [_placed(fact, (number,), start if self.is_word else None) for fact in self.facts]

    def for_daughter(self, number: int, name: str, daughter: int, is_first: bool) -> list[Fact]:
        if self.is_default:
            return same_hook(number, MOTHER, daughter, HOOK_FIELDS if is_first else ("label", "index"))
        if name in self.slots:
            return same_hook(number, name, daughter)
        return [_placed(fact, (number, daughter), None) for fact in self.for_each.get(name, ())]


def of_lemma(lemma: str, sort: str | None, value: Value | None = None) -> Template:
    label, anchor, index = (Variable(_OWN, MOTHER, each) for each in HOOK_FIELDS)
    facts: list[Fact] = [Sort(index, SORTS[sort])] if sort in SORTS and sort else []
    facts.append(Predication(lemma, label, anchor, index))
    return Template(facts + ([] if value is None else [Argument("CARG", anchor, value)]), is_word=True)


def read_meaning(meaning: Term, filler: Callable[[Hole], Term], limits: Limits) -> Template | Constant | Datum:
    """A name or a value alone is a lemma. `filler` gives macros, captured text and the values of variables."""

    def fill_hole(hole: Hole) -> Term:
        if hole.kind not in ("daughter", "each", "fresh"):
            return filler(hole)
        term: Term = Constant(_HOOK + "@" * (hole.kind == "fresh") + hole.name)
        for step in hole.path:
            term = Operation(FIELD, (term,), (step,))
        return term

    filled = fill(meaning, fill_hole)
    assert filled is not None
    term = normalise(filled, limits)
    if isinstance(term, Datum) or (isinstance(term, Constant) and not term.name.startswith(_HOOK)):
        return term
    holes = [part for part in subterms(meaning) if isinstance(part, Hole)]
    template = Template(slots=list(dict.fromkeys(hole.name for hole in holes if hole.kind == "daughter")))
    varying = {hole.name for hole in holes if hole.kind == "each"}
    for number, statement in enumerate(_statements(term)):
        reader = _StatementReader(varying, number)
        facts = reader.read(statement)
        (template.facts if reader.each is None else template.for_each.setdefault(reader.each, [])).extend(facts)
    return template


def _statements(term: Term) -> Iterator[Term]:
    if isinstance(term, Operation) and term.operator in ("and", LIST):
        yield from (statement for operand in term.operands for statement in _statements(operand))
    else:
        yield term


class _StatementReader:
    def __init__(self, varying: set[str], number: int) -> None:
        self._varying = varying
        self._number = number
        self.each: str | None = None

    def read(self, statement: Term) -> list[Fact]:
        if isinstance(statement, Operation) and statement.operator == "==":
            return self._equation(*statement.operands)
        if isinstance(statement, Constant):  # a daughter alone, which is then the head
            return self._equation(Constant(MOTHER), statement)
        match spine(statement):
            case Constant("predication"), [hook, name]:
                label, anchor, index = (self._field(hook, each) for each in HOOK_FIELDS)
                return [Predication(_name(name), label, anchor, index)]
            case Constant("add"), [hook, name, *values]:
                return self._added(hook, _name(name), list(map(self._value, values)))
            case Constant("argument"), [hook, role, value]:
                return [Argument(_name(role), self._field(hook, "anchor"), self._value(value))]
            case Constant("qeq"), [hole, label]:
                return [Qeq(self._variable(hole, "hole"), self._variable(label, "label"))]
            case Constant(sort), [hook] if sort in SORTS:
                return [Sort(self._field(hook, "index"), SORTS[sort])]
        hint = "expected ==, predication(H, name), add(H, name, ...), argument(H, role, value), qeq(hole, label), "
        raise BadStatementError(f"{_written(statement)} is no RMRS statement", hint + "individual(H) or event(H)")

    def _equation(self, left: Term, right: Term) -> list[Fact]:
        if not any(isinstance(side, Operation) for side in (left, right)):
            return [Equal(self._field(left, each), self._field(right, each)) for each in HOOK_FIELDS]
        one, other = self._variable(left, ""), self._variable(right, "")
        if one.field != other.field and {one.field, other.field} != {"hole", "label"}:
            raise BadStatementError(f"{_written(left)} cannot equal {_written(right)}", "they are of different kinds")
        return [Equal(one, other)]

    def _added(self, hook: Term, name: str, values: Sequence[Value]) -> list[Fact]:
        label, index = self._field(hook, "label"), self._field(hook, "index")
        anchor = (
            Variable(_DAUGHTER, f"^{self._number:03}", "anchor")
            if self.each
            else Variable(_OWN, f"+{self._number:03}", "anchor")
        )
        arguments = (Argument(f"ARG{at}", anchor, value) for at, value in enumerate(values, 1))
        return [Predication(name, label, anchor, index), *arguments]

    def _value(self, term: Term) -> Value:
        if isinstance(term, Datum):
            return term.value
        return term.name if isinstance(term, Constant) and not _hook_name(term) else self._variable(term, "index")

    def _variable(self, term: Term, of_a_hook: str) -> Variable:
        """A hook alone stands for the variable of it that makes sense here."""
        if isinstance(term, Operation) and term.operator == FIELD:
            return self._field(term.operands[0], term.fields[0])
        return self._field(term, of_a_hook)

    def _field(self, hook: Term, name: str) -> Variable:
        if (owner := _hook_name(hook)) is None:
            raise BadStatementError(f"{_written(hook)} is no hook", "write mother, a daughter's name, or a new @hook")
        if name not in (*HOOK_FIELDS, "hole"):
            raise BadStatementError(
                f"{owner} needs one of its variables here", "write .label, .anchor, .index or .hole"
            )
        if owner not in self._varying:
            return Variable(_OWN, owner, name)
        if self.each not in (None, owner):
            message = f"one statement speaks of both {self.each} and {owner}, which may each be absent or repeated"
            raise BadStatementError(message, "relate each of them to mother")
        self.each = owner
        return Variable(_DAUGHTER, MOTHER, name)


def _hook_name(term: Term) -> str | None:
    is_hook = isinstance(term, Constant) and (term.name == MOTHER or term.name.startswith(_HOOK))
    return term.name.removeprefix(_HOOK) if is_hook and isinstance(term, Constant) else None


def _name(term: Term) -> str:
    if isinstance(term, Datum) or (isinstance(term, Constant) and not _hook_name(term)):
        return str(term.value if isinstance(term, Datum) else term.name)
    raise BadStatementError(f"{_written(term)} is no name for a predicate or a role", "write a name, or text in quotes")


def _written(term: Term) -> str:
    return write_term(term).replace(_HOOK, "")


def _placed(fact: Fact, numbers: tuple[int, ...], word: int | None) -> Fact:
    parts: list[Any] = [
        Variable(numbers[part[0]], part[1], part[2]) if type(part) is Variable else part for part in fact
    ]
    if type(fact) is Predication:
        parts[-1] = word
    return type(fact)(*parts)
