"""The first stage: translates a meaning's constants by the mapping. Sorts choose among a constant's translations.

One rule covers nouns, functions and events: where a thing or a set is wanted, `P(a, b)` stands for the values of P's
last argument. That argument may be left unsaid.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import TypeAlias, TypeVar

from gramkit.database import builtins
from gramkit.database.calculus import FALSE, TRUE, Formula, Given, Row, Scalar, both, either, negation
from gramkit.database.sorts import LookUp, Sorts, describe, scalar
from gramkit.database.values import Anything, Member, Name, Thing, UntranslatableError, Value, new_thing
from gramkit.diagnostics import listing
from gramkit.limits import Limits
from gramkit.meaning.notation import write_term
from gramkit.meaning.terms import (
    FIELD,
    LAMBDA,
    LIST,
    ROW,
    SUBSET,
    Binder,
    Constant,
    Datum,
    Hole,
    Operation,
    Term,
    spine,
)
from gramkit.meaning.variables import call, closed, new_name, opened, variable
from gramkit.tables.dialogue import ANAPHORS, CALLED, NUMBER, Dialogue, Translation

T = TypeVar("T")
U = TypeVar("U")
Scope: TypeAlias = Mapping[str, Value]

_COMPARISONS = "==", "!=", "<", "<=", ">", ">="
_TRUTHS = {"true": TRUE, "false": FALSE}


class Translator:
    """For one turn of a dialogue. Terms must be opened."""

    def __init__(self, mapping: Dialogue, spell: Callable[[str], str | None], look_up: LookUp, limits: Limits) -> None:
        self.sorts = Sorts(mapping.sorts, self.naming, look_up)
        self._translations = mapping.translations
        self._spell = spell
        self._limits = limits
        self._active: list[Translation] = []
        self.steps = 0

    def formula(self, term: Term, scope: Scope) -> Formula:
        match term:
            case Constant(name) if name in _TRUTHS:
                return _TRUTHS[name]
            case Operation("not", (operand,)):
                return negation(self.formula(operand, scope))
            case Operation("and" | "or" as connective, operands):
                return (both if connective == "and" else either)(*(self.formula(each, scope) for each in operands))
            case Operation("implies", (premise, conclusion)):
                return either(negation(self.formula(premise, scope)), self.formula(conclusion, scope))
            case Operation("in", (thing, things)):
                pairs = product(self.members(thing, scope), self.set(things, scope))
                return either(*self.fitting(pairs, partial(self._compare, "==")))
            case Operation(operator, operands) if operator in _COMPARISONS:
                return either(*self.fitting(self.combinations(operands, scope), partial(self._compare, operator)))
            case Operation(operator, operands, (table, *columns)) if operator == ROW:
                return either(*self.fitting(self.combinations(operands, scope), partial(self._row, table, columns)))
            case Binder("exists" | "all" as kind, name, domain, body):
                wanted = body if kind == "exists" else Operation("not", (body,))
                found = either(*(each.range() for each in self._subset(name, domain, wanted, scope)))
                return found if kind == "exists" else negation(found)
        return either(*(each.range() for each in self.members(term, scope)))

    def members(self, term: Term, scope: Scope) -> list[Member]:
        self._step()
        match term:
            case Hole("variable", name) if name in scope:
                return [Member(scope[name])]
            case Datum(value):
                return [Member(Name(value) if isinstance(value, str) else Thing(NUMBER, (Given(value),)))]
            case Binder(kind, name, domain, body) if kind in (SUBSET, LAMBDA):
                return self._subset(name, domain, body, scope)
            case Operation(operator, (holder,), (part,)) if operator == FIELD:
                return [each._replace(value=self.sorts.part(each.value, part)) for each in self.members(holder, scope)]
            case Operation(operator, items) if operator == LIST:
                return [member for item in items for member in self.members(item, scope)]
            case Operation("+" | "-" as operator, operands):
                return builtins.arithmetic(operator, self, operands, scope)
        head, arguments = spine(term)
        if isinstance(head, Constant):
            return self._constant(head.name, arguments, scope)
        if isinstance(head, Binder) and head.kind == LAMBDA and arguments:
            return self.applied(call(head.body, *arguments[1:]), head.name, self.members(arguments[0], scope), scope)
        raise UntranslatableError(f"{write_term(closed(term))} is neither a thing nor a set")

    def set(self, term: Term, scope: Scope) -> list[Member]:
        """Only in the place of a thing can a constant without a translation be a name."""
        members = self.members(term, scope)
        if isinstance(term, Constant) and any(isinstance(each.value, Name) and each.value.constant for each in members):
            raise _no_translation(term.name)
        return members

    def applied(self, term: Term, name: str, arguments: Sequence[Member], scope: Scope) -> list[Member]:
        """What the term stands for, with each of the arguments for a variable."""

        def results(argument: Member) -> list[Member]:
            return [each.given([argument]) for each in self.members(term, {**scope, name: argument.value})]

        return [member for members in self.fitting(arguments, results) for member in members]

    def measured(self, function: Term, things: Term, scope: Scope) -> list[tuple[Thing, Member]]:
        """Each member of a set with what the function gives for it."""
        name = new_name()

        def results(member: Member) -> list[tuple[Thing, Member]]:
            found = self.applied(call(function, variable(name)), name, [member], scope)
            return [(self.thing(member), each) for each in found]

        return [pair for pairs in self.fitting(self.set(things, scope), results) for pair in pairs]

    def thing(self, member: Member) -> Thing:
        return member.value if isinstance(member.value, Thing) else Thing(None, (scalar(member.value),))

    def aliases(self, term: Term) -> list[Term]:
        """What a constant stands for by its translations without parameters."""
        known = self._translations.get(term.name, ()) if isinstance(term, Constant) else ()
        return [opened(each.term) for each in known if not each.sorts]

    def naming(self, thing: Thing, name: Value) -> list[Formula]:
        own = (each for each in self._translations.get(CALLED, ()) if each.sorts[0] == thing.sort)
        return [self._instance(each, [Member(thing), Member(name)]).range() for each in own if each not in self._active]

    def combinations(self, terms: Iterable[Term], scope: Scope) -> Iterator[tuple[Member, ...]]:
        return product(*[self.members(term, scope) for term in terms])

    def fitting(self, choices: Iterable[T], translate: Callable[[T], U]) -> list[U]:
        """The translations of those choices that the sorts allow. At least one must pass."""
        found, failures = [], []
        for choice in choices:
            self._step()
            try:
                found.append(translate(choice))
            except UntranslatableError as failure:
                failures.append(failure)
        if failures and not found:
            raise max(failures, key=lambda failure: (failure.is_unknown_name, bool(failure.subject)))
        return found

    def _step(self) -> None:
        self.steps += 1
        if self.steps > self._limits.query_size:
            raise self._limits.exceeded("query_size", "the meaning takes too many steps to translate")

    def _subset(self, name: str, domain: Term | None, body: Term, scope: Scope) -> list[Member]:
        members = self.set(domain, scope) if domain else [Member(Anything())]
        known = (new_thing(None).given([each]) if isinstance(each.value, Anything) else each for each in members)
        return self.fitting(known, lambda each: each.where(self.formula(body, {**scope, name: each.value})))

    def _compare(self, operator: str, pair: Sequence[Member]) -> Formula:
        compared = self.sorts.compare(operator, pair[0].value, pair[1].value)
        return pair[1].given(pair[:1]).where(compared).range()

    def _row(self, table: str, columns: Sequence[str], members: Sequence[Member]) -> Formula:
        cells: list[tuple[str, Scalar]] = []
        needed = list(members)
        for column, value in zip(columns, (each.value for each in members), strict=True):
            if not isinstance(value, Thing | Name):
                cell = new_thing(None)
                needed.append(cell.where(self.sorts.compare("==", cell.value, value)))
                value = cell.value
            cells.append((column, scalar(value)))
        return Member(Anything(), (), Row(table, tuple(cells))).given(needed).range()

    def _constant(self, name: str, arguments: Sequence[Term], scope: Scope) -> list[Member]:
        if name not in self._translations:
            if built_in := builtins.find(name, len(arguments)):
                return built_in(self, arguments, scope)
            if not arguments and (text := self._spell(name)):
                return [Member(Name(text, name))]
            raise _no_translation(name)
        known = [each for each in self._translations[name] if each not in self._active]
        has_own = any(each.sorts for each in known)
        given = list(self.combinations(arguments, scope)) if has_own else []

        def instances(translation: Translation) -> list[Member]:
            if translation.sorts:
                return self.fitting(given, partial(self._instance, translation))
            return self._while_active(
                translation, lambda: self.members(call(opened(translation.term), *arguments), scope)
            )

        try:
            if not known:
                raise UntranslatableError("")
            return [member for members in self.fitting(known, instances) for member in members]
        except UntranslatableError as failure:
            if failure.subject:
                raise
            sorts = listing((describe(each.value) for each in next(iter(given), ())), "and")
            reason = f"no translation of {name} takes {sorts}" if sorts else failure.reason
            raise UntranslatableError(reason or f"{name} stands for itself", name) from None

    def _instance(self, translation: Translation, arguments: Sequence[Member]) -> Member:
        """It stands for its last argument."""
        if len(arguments) > len(translation.sorts):
            raise UntranslatableError("too many arguments")
        pairs = list(zip((each.value for each in arguments), translation.sorts, strict=False))
        for value, sort in (pair for pair in pairs if not isinstance(pair[0], Name)):
            self.sorts.fit(value, sort)  # so that no name is looked up, or blamed, for a translation that cannot fit
        fitted = [self.sorts.fit(value, sort) for value, sort in pairs]
        fitted += map(self.sorts.new, translation.sorts[len(arguments) :])
        body, scope = opened(translation.term), {}
        for member in fitted:
            assert isinstance(body, Binder)
            scope[body.name], body = member.value, body.body
        formula = self._while_active(translation, lambda: self.formula(body, scope))
        return fitted[-1].given([*arguments, *fitted[:-1]]).where(formula)

    def _while_active(self, translation: Translation, work: Callable[[], T]) -> T:
        """A translation may use its own constant, which then means the other translations."""
        self._active.append(translation)
        try:
            return work()
        finally:
            self._active.pop()


def _no_translation(constant: str) -> UntranslatableError:
    if constant in ANAPHORS:
        return UntranslatableError(
            f"{constant}(...) needs two arguments, and the clause 'mention' in its rule", constant
        )
    return UntranslatableError(f"the mapping has no translation of {constant}", constant)
