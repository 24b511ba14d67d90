"""Resolves the nominal content of a meaning against a scene, a fact at a time.

A `Reference` never changes, and the next one shares all that its facts leave alone. So a word costs the same however
long the utterance is.
"""

from collections.abc import Iterable
from functools import reduce
from operator import and_
from typing import Literal, NamedTuple, TypeAlias

from rpds import HashTrieMap

from gramkit.rmrs.facts import ASIDE, MOTHER, Argument, Equal, Fact, Predication, Sort, Value, Variable
from gramkit.world.predicates import Operand, Predicates

Status: TypeAlias = Literal["fails", "ambiguous", "unique"]

_TOP = Variable(0, MOTHER, "index")


class Use(NamedTuple):
    """A predicate with all its arguments."""

    name: str
    subject: Variable
    others: tuple[Value, ...]


class Phrase(NamedTuple):
    """All that is said of one variable."""

    allowed: int
    """By the predicates that involve no other phrase."""
    candidates: int
    supports: dict[Use, int]
    """For each relation to other phrases, the objects that stand in it."""
    rankings: tuple[Use, ...] = ()
    users: tuple[Use, ...] = ()
    """The relations of other phrases to this one."""
    is_aside: bool = False

    @property
    def fails(self) -> bool:
        return not (self.candidates or self.is_aside)


class _Anchored(NamedTuple):
    waiting: tuple[Predication, ...] = ()
    arguments: tuple[Argument, ...] = ()


class Reference:
    __slots__ = ("_anchors", "_events", "_first", "_parents", "failures", "phrases", "predicates")

    def __init__(self, predicates: Predicates) -> None:
        self.predicates = predicates
        self.phrases: HashTrieMap[Variable, Phrase] = HashTrieMap()
        self.failures = 0
        self._parents: HashTrieMap[Variable, Variable] = HashTrieMap()
        self._anchors: HashTrieMap[Variable, _Anchored] = HashTrieMap()
        self._events: HashTrieMap[Variable, bool] = HashTrieMap()
        self._first: Variable | None = None

    @property
    def referents(self) -> int:
        """Those of the phrase that the whole is about, or else of the first phrase."""
        phrase = self.phrases.get(self.root(_TOP)) or (self._first and self.phrases.get(self.root(self._first)))
        return phrase.candidates if phrase else 0

    @property
    def status(self) -> Status:
        return "fails" if self.failures else status_of(self.referents)

    def root(self, variable: Variable) -> Variable:
        while parent := self._parents.get(variable):
            variable = parent
        return variable

    def after(self, facts: Iterable[Fact]) -> "Reference":
        new = Reference.__new__(Reference)
        for name in self.__slots__:
            setattr(new, name, getattr(self, name))
        for fact in facts:
            if type(fact) is Equal:
                if fact.one.field in ("index", "anchor"):
                    new._equate(new.root(fact.one), new.root(fact.other))
            elif type(fact) is Predication:
                new._anchor(new.root(fact.anchor), _Anchored((fact,)))
            elif type(fact) is Argument:
                if not isinstance(fact.value, Variable) or fact.value.field == "index":
                    new._anchor(new.root(fact.anchor), _Anchored((), (fact,)))
            elif type(fact) is Sort:
                new._sort(new.root(fact.variable), fact.sort)
        return new

    def operands(self, use: Use) -> tuple[Operand, ...]:
        return tuple(self._phrase(each).candidates if isinstance(each, Variable) else (each,) for each in use.others)

    def _sort(self, variable: Variable, sort: str) -> None:
        if sort == "e":
            self._events = self._events.insert(variable, True)
        elif variable not in self.phrases:
            self._update(variable, self._phrase(variable))

    def _equate(self, one: Variable, other: Variable) -> None:
        if one == other:
            return
        older, newer = (one, other) if one < other else (other, one)
        self._parents = self._parents.insert(newer, older)
        if newer.field == "anchor":
            if anchored := self._anchors.get(newer):
                self._anchor(older, anchored)
        elif absorbed := self.phrases.get(newer):
            self.phrases, self.failures = self.phrases.remove(newer), self.failures - absorbed.fails
            own = self._phrase(older)
            rankings = tuple({(use.name, use.others): use for use in own.rankings + absorbed.rankings}.values())
            merged = Phrase(
                own.allowed & absorbed.allowed,
                -1,
                own.supports | absorbed.supports,
                rankings,
                own.users + absorbed.users,
                own.is_aside or absorbed.is_aside,
            )
            self._update(older, merged)
        elif newer in self._events:
            self._sort(older, "e")

    def _anchor(self, anchor: Variable, new: _Anchored) -> None:
        """A predication waits until it has as many arguments as its definition."""
        known = self._anchors.get(anchor) or _Anchored()
        arguments = tuple(sorted(known.arguments + new.arguments, key=lambda argument: argument.role))
        waiting = tuple(each for each in known.waiting + new.waiting if not self._apply(each, arguments))
        if waiting or arguments or known.waiting:
            self._anchors = self._anchors.insert(anchor, _Anchored(waiting, arguments))

    def _apply(self, predication: Predication, arguments: tuple[Argument, ...]) -> bool:
        about = self.root(predication.about)
        if predication.name == ASIDE:
            self._update(about, self._phrase(about)._replace(is_aside=True))
            return True
        if (definition := self.predicates.definition(predication.name)) is None:
            return True
        values = [*[about] * (about not in self._events), *(argument.value for argument in arguments)]
        if len(values) < definition.arity:
            return False
        if isinstance(values[0], Variable):
            self._restrict(
                Use(predication.name, self.root(values[0]), tuple(values[1 : definition.arity])),
                bool(definition.rankings),
            )
        return True

    def _restrict(self, use: Use, ranks: bool) -> None:
        landmarks = [self.root(each) for each in use.others if isinstance(each, Variable)]
        self._first = self._first or use.subject
        for landmark in landmarks:
            phrase = self._phrase(landmark)
            self._update(landmark, phrase._replace(users=(*phrase.users, use)))
        phrase = self._phrase(use.subject)
        holding = self.predicates.holding(use.name, phrase.allowed, self.operands(use))
        phrase = (
            phrase._replace(supports=phrase.supports | {use: holding})
            if landmarks
            else phrase._replace(allowed=holding)
        )
        if ranks and not any((use.name, use.others) == (each.name, each.others) for each in phrase.rankings):
            phrase = phrase._replace(rankings=(*phrase.rankings, use))
        self._update(use.subject, phrase)

    def _phrase(self, variable: Variable) -> Phrase:
        everything = self.predicates.everything
        return self.phrases.get(self.root(variable)) or Phrase(everything, everything, {})

    def _update(self, variable: Variable, phrase: Phrase) -> None:
        """Stores a phrase with its candidates worked out, and passes a change on to the phrases that depend on it."""
        self._first = self._first or variable
        changed, pending = {variable}, self._store(variable, phrase)
        while pending:
            use = pending.pop()
            subject = self.root(use.subject)
            user = self._phrase(subject)
            holding = self.predicates.holding(use.name, user.allowed, self.operands(use))
            onward = self._store(subject, user._replace(supports=user.supports | {use: holding}))
            pending += onward if subject not in changed else ()
            changed.add(subject)

    def _store(self, variable: Variable, phrase: Phrase) -> list[Use]:
        candidates = reduce(and_, phrase.supports.values(), phrase.allowed)
        for use in phrase.rankings:
            candidates = self.predicates.ranked(use.name, candidates, self.operands(use))
        old, new = self.phrases.get(variable), phrase._replace(candidates=candidates)
        self.failures += new.fails - bool(old and old.fails)
        self.phrases = self.phrases.insert(variable, new)
        return list(phrase.users) if candidates != phrase.candidates else []


def status_of(candidates: int) -> Status:
    return "fails" if not candidates else "unique" if candidates.bit_count() == 1 else "ambiguous"
