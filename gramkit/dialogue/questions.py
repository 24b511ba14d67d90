"""Answers one reading: checks what it presupposes, modifies it where that helps, and evaluates it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gramkit.database.evaluation import Evaluator, Found
from gramkit.database.sql import Query
from gramkit.database.values import UntranslatableError
from gramkit.dialogue.marks import mark, remarked, unmarked
from gramkit.dialogue.reference import Link
from gramkit.dialogue.referents import Place, place_of, referent
from gramkit.dialogue.utterances import Mention, Utterance
from gramkit.meaning.terms import Apply, Binder, Constant, Datum, Operation, Term
from gramkit.meaning.variables import call, has_free_variables, new_name, uncalled, variable, with_parts

SINGULAR, PLURAL = Constant("sg"), Constant("pl")
_OF_WHOLE_SETS = "the", "top", "count", "sum", "average"


class Presupposition(NamedTuple):
    kind: Literal["existence", "uniqueness", "plurality", "number", "indefiniteness"]
    mention: Mention
    holds: bool
    number: Constant | None = None
    """The one that the phrase should have had."""
    is_definite: bool = True
    size: int = 0
    """Where a number was stated, the true one."""


@dataclass
class Question:
    utterance: Utterance
    mood: str
    content: Term
    """Marked, and with its anaphors resolved."""
    links: Sequence[Link]
    presuppositions: list[Presupposition] = field(default_factory=list)
    answer: bool | list[Found] | None = None
    queries: Sequence[Query] = ()

    @property
    def wants_truth(self) -> bool:
        return self.mood in ("whether", "state")

    @property
    def fatal(self) -> Presupposition | None:
        return next((each for each in self.presuppositions if each.kind == "existence" and not each.holds), None)

    @property
    def is_well_put(self) -> bool:
        return all(each.holds or each.kind == "indefiniteness" for each in self.presuppositions)

    def evaluate(self, evaluator: Evaluator) -> None:
        evaluator.check(unmarked(self.content), self.wants_truth)
        for mention in self.utterance.mentions.values():
            if not self.fatal and (place := place_of(mention.name, self.content)):
                self._presuppose(mention, place, evaluator)
        content = unmarked(self.content)
        if not (self.fatal and self.fatal.is_definite):
            self.answer = evaluator.holds(_distributed(content)) if self.wants_truth else evaluator.values(content)
            self.queries = evaluator.last
        elif not self.wants_truth and uncalled(content)[0] != "count":
            self.answer = []
        for mention in self.utterance.mentions.values() if self.answer is True else ():
            if place := place_of(mention.name, self.content):
                self._implicate(mention, place, evaluator)

    def _presuppose(self, mention: Mention, place: Place, evaluator: Evaluator) -> None:
        name, arguments = uncalled(place.argument)
        is_definite = name == "the" and len(arguments) == 2
        things = arguments[1] if is_definite else place.binder and not place.is_negated and place.binder.domain
        said = arguments[0] if is_definite else None
        if arguments and not is_definite:  # a name of several parts
            things, is_definite = place.argument, True
        stated = said.value if isinstance(said, Datum) and isinstance(said.value, int) else None
        size = _size(things, (stated or 1) + is_definite, evaluator) if things else None
        if size is None:
            return
        self.presuppositions.append(Presupposition("existence", mention, size > 0, None, is_definite))
        if size and things and (stated or said in (SINGULAR, PLURAL)):
            number = SINGULAR if size == 1 else PLURAL
            if stated:
                size = evaluator.values(call("count", things))[0].value if size > stated else size
                found = Presupposition("number", mention, size == stated, number, size=size)
            else:
                found = Presupposition(
                    "uniqueness" if said == SINGULAR else "plurality", mention, number == said, number
                )
            self.presuppositions.append(found)
            self.content = self.content if found.holds else _with_number(self.content, mention, number)

    def _implicate(self, mention: Mention, place: Place, evaluator: Evaluator) -> None:
        """A "yes" to an indefinite suggests that its number was right too."""
        if place.binder and place.binder.kind == "exists" and place.is_outermost and (things := referent(place)):
            said = PLURAL if place.binder.domain and uncalled(place.binder.domain)[0] == "plural" else SINGULAR
            number = SINGULAR if _size(things, 2, evaluator) == 1 else PLURAL
            self.presuppositions.append(Presupposition("indefiniteness", mention, number == said, number, False))


def _size(things: Term, most: int, evaluator: Evaluator) -> int | None:
    """None for a set that cannot be listed by itself, as that of all times."""
    try:
        return None if has_free_variables(things) else evaluator.size(things, most)
    except UntranslatableError:
        return None


def _with_number(content: Term, mention: Mention, number: Constant) -> Term:
    return remarked(
        content,
        lambda name, term: mark(name, call("the", number, uncalled(term)[1][1]) if name == mention.name else term),
    )


def _distributed(formula: Term) -> Term:
    """What a question affirms of a definite plural, it affirms of each. Elsewhere any one of them will do."""
    if isinstance(formula, Binder) and formula.kind in ("all", "exists"):
        return Binder(formula.kind, formula.name, formula.domain, _distributed(formula.body))
    if isinstance(formula, Operation) and formula.operator in ("and", "or"):
        return with_parts(formula, _distributed)
    plurals: dict[str, Term] = {}

    def one_of(term: Term) -> Term:
        name, arguments = uncalled(term)
        if name == "the" and len(arguments) == 2 and (arguments[0] == PLURAL or isinstance(arguments[0], Datum)):
            plurals[each := new_name()] = arguments[1]
            return variable(each)
        return with_parts(term, one_of) if isinstance(term, Apply) and name not in _OF_WHOLE_SETS else term

    formula = one_of(formula)
    for name, things in plurals.items():
        formula = Binder("all", name, things, formula)
    return formula
