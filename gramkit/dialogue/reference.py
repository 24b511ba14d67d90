"""Finds the antecedents of anaphors, by the rules of the grammar's reference blocks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gramkit.chart.engine import Engine
from gramkit.database.builtins import ANY
from gramkit.dialogue.marks import mark, remarked, unmarked
from gramkit.dialogue.referents import Place, place_of, referent
from gramkit.dialogue.utterances import Mention, Utterance
from gramkit.features.unification import Bindings
from gramkit.features.values import Choice, Collection, Mask
from gramkit.meaning.terms import SUBSET, Binder, Constant, Datum, Hole, Operation, Term, shape, subterms
from gramkit.meaning.variables import call, closed, has_free_variables, new_name, uncalled, variable, with_parts
from gramkit.tables.dialogue import ANAPHORS, ReferenceRule

_TURNS_KEPT = 5
_LARGEST_REFERENT = 600
"""In subterms. A long chain of descriptions that each narrow the last ends here."""
_TRAITS, _AGES = "traits", ("this-turn", "last-turn")


@dataclass(frozen=True)
class Candidate:
    mention: Mention
    referent: Term
    traits: frozenset[str]
    age: int = 0
    """In turns."""
    origin: Mention | None = None
    """If the mention is a pronoun, the phrase that it goes back to."""
    is_asked: bool = False

    @property
    def identity(self) -> object:
        return shape(closed(self.referent))

    @property
    def is_name(self) -> bool:
        return "named" in self.traits


class Link(NamedTuple):
    anaphor: Mention
    antecedent: Candidate
    rule: ReferenceRule | None
    """The one that decided, if there were rivals."""


class UnresolvedError(Exception):
    def __init__(self, anaphor: Mention, candidates: Sequence[Candidate]) -> None:
        super().__init__(anaphor.name)
        self.anaphor, self.candidates = anaphor, tuple(candidates)


class Resolver:
    def __init__(self, engine: Engine, history: Sequence[Candidate], is_possible: Callable[[Term, Term], bool]) -> None:
        """`is_possible` is asked about a set, which must not be empty, and a content that has it."""
        self._engine = engine
        self._history = history
        self._is_possible = is_possible

    def resolve(self, utterance: Utterance, content: Term, chosen: Mapping[str, Candidate]) -> tuple[Term, list[Link]]:
        """The marked content, with each anaphor's reference set in its place."""
        links: list[Link] = []
        for mention in utterance.mentions.values():
            place = place_of(mention.name, content)
            kind, arguments = uncalled(place.argument) if place else ("", [])
            if kind not in ANAPHORS or len(arguments) != 2:
                continue
            if mention.name in chosen:
                found, rule = [chosen[mention.name]], None
            else:
                found, rule = self._antecedents(utterance, content, mention, kind, arguments)
            if len(found) == 1:
                content = _bound(content, mention, found[0])
                links.append(Link(mention, found[0], rule))
            elif found or kind != "the":
                raise UnresolvedError(mention, found)
        return content, links

    def _antecedents(
        self, utterance: Utterance, content: Term, anaphor: Mention, kind: str, arguments: Sequence[Term]
    ) -> tuple[list[Candidate], ReferenceRule | None]:
        rules = [rule for rule in self._engine.tables.dialogue.reference if kind in rule.anaphors]
        if kind == "the" and not rules:
            return [], None
        own = Candidate(anaphor, ANY, frozenset(["bare"] * isinstance(arguments[1], Constant)))
        left = _merged([*_earlier_in(utterance, content, anaphor), *self._history])
        for rule in (rule for rule in rules if not rule.is_preference):
            left = [each for each in left if self._allows(rule, own, each)]
        left = [each for each in left if self._can_stand(content, anaphor, each)]
        for rule in (rule for rule in rules if rule.is_preference and left[1:]):
            left = [each for each in left if self._allows(rule, own, each)] or left
            if not left[1:]:
                return left, rule
        return left, None

    def _can_stand(self, content: Term, anaphor: Mention, candidate: Candidate) -> bool:
        bound = _bound(content, anaphor, candidate)
        place = place_of(anaphor.name, bound)
        trial = _with_open_anaphors(unmarked(bound))
        return bool(place and not has_free_variables(trial) and self._is_possible(place.argument, trial))

    def _allows(self, rule: ReferenceRule, anaphor: Candidate, antecedent: Candidate) -> bool:
        bindings: Bindings = {}
        for read in rule.reads:
            assert isinstance(read.default, Choice | Collection)
            phrase, domain = anaphor if read.of_anaphor else antecedent, read.default.domain
            bits = phrase.mention.features.get(read.feature, read.default.bits)
            if read.feature == _TRAITS:
                traits = {*phrase.traits, *_AGES[phrase.age : phrase.age + 1]}
                bits = sum(1 << at for at, name in enumerate(self._engine.tables.domains[domain][0]) if name in traits)
            bindings[read.register] = type(read.default)(domain, Mask(bits))
        return bool(self._engine.automaton.interpreter.evaluator.condition(rule.condition)(bindings))


def remembered(
    history: Sequence[Candidate], utterance: Utterance, content: Term, links: Sequence[Link]
) -> list[Candidate]:
    """The candidates for the next turn."""
    antecedents = {link.anaphor.name: link.antecedent for link in links}
    new = []
    for candidate in _candidates(utterance, content):
        if (before := antecedents.get(candidate.mention.name)) and not candidate.mention.noun_set:
            origin, traits = before.origin or before.mention, before.traits | {"taken-up"}
            features = {**candidate.mention.features, **_shared(candidate.mention.features, origin.features)}
            candidate = replace(
                before, mention=replace(candidate.mention, features=features), origin=origin, traits=traits, age=0
            )
        if not has_free_variables(candidate.referent):
            new.append(candidate)
    kept = (replace(each, traits=each.traits - {"taken-up"}) for each in history if each.age < _TURNS_KEPT)
    return [replace(each, age=each.age + 1) for each in _merged([*new, *kept])]


def _shared(anaphor: Mapping[str, int], antecedent: Mapping[str, int]) -> dict[str, int]:
    """Where they have nothing in common, as in case, the later counts."""
    return {name: bits & anaphor.get(name, -1) or anaphor[name] for name, bits in antecedent.items() if bits}


def _candidates(utterance: Utterance, content: Term) -> Iterator[Candidate]:
    for mention in utterance.mentions.values():
        place = place_of(mention.name, content)
        if (
            place
            and (found := referent(place))
            and found != ANY
            and sum(1 for _ in subterms(found)) <= _LARGEST_REFERENT
        ):
            kind = place.binder.kind if place.binder else None
            traits = ["distributed"] * (place.is_distributed or kind in ("all", SUBSET)) + _name_trait(place)
            yield Candidate(mention, _as_set(found), frozenset(traits), is_asked=kind == SUBSET and not place.above)


def _earlier_in(utterance: Utterance, content: Term, anaphor: Mention) -> Iterator[Candidate]:
    """A quantified phrase lends its variable."""
    for mention in utterance.mentions.values():
        place = place_of(mention.name, content) if mention.tree.end <= anaphor.tree.start else None
        if place and place.argument != ANY:
            yield Candidate(mention, _as_set(place.argument), frozenset(_name_trait(place)))


def _as_set(term: Term) -> Term:
    name, arguments = uncalled(term)
    return arguments[1] if name == "the" and arguments[1:] else term


def _name_trait(place: Place) -> list[str]:
    """The constant of a noun is no name, though it may be all that "the" or "all" leaves."""
    return ["named"] * isinstance(place.argument, Constant | Datum)


def _merged(candidates: Sequence[Candidate]) -> list[Candidate]:
    """One for each referent: its first, which is the latest."""
    merged: dict[object, Candidate] = {}
    for each in candidates:
        if (known := merged.setdefault(each.identity, each)) is not each:
            merged[each.identity] = replace(known, traits=known.traits | each.traits | {"repeated"})
    return list(merged.values())


def _bound(content: Term, anaphor: Mention, antecedent: Candidate) -> Term:
    def reference_set(name: str, term: Term) -> Term:
        kind, arguments = uncalled(term)
        if name != anaphor.name or kind not in ANAPHORS:
            return mark(name, term)
        number, own, earlier = arguments[0], arguments[1], antecedent.referent
        is_single = antecedent.is_name or isinstance(earlier, Hole)
        if kind == "pro":
            return mark(name, earlier if is_single else call("the", number, earlier))
        if shape(closed(own)) not in map(shape, map(closed, _supersets(earlier))):
            thing = new_name()
            earlier = Binder(SUBSET, thing, own, Operation("==" if is_single else "in", (variable(thing), earlier)))
        return mark(name, call("the", number, earlier))

    return remarked(content, reference_set)


def _supersets(things: Term) -> Iterator[Term]:
    """As far as its form shows."""
    yield things
    if isinstance(things, Binder) and things.domain:
        yield from _supersets(things.domain)
        match things.body:
            case Operation("in", (Hole(_, things.name), other)):
                yield from _supersets(other)


def _with_open_anaphors(term: Term) -> Term:
    """Those that are not yet resolved may be anything."""
    name, arguments = uncalled(term)
    if name == "this" and len(arguments) == 2:
        return call("the", *map(_with_open_anaphors, arguments))
    return ANY if name == "pro" else with_parts(term, _with_open_anaphors)
