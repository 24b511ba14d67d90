"""What a grammar's predicates mean in one scene. A set of objects is a mask."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from gramkit.diagnostics import Diagnostic, GramkitError, UsageError
from gramkit.features.values import members
from gramkit.meaning.terms import Constant, Datum, Term, conjuncts, spine
from gramkit.network.data import CONCEPTS
from gramkit.tables.tables import Tables
from gramkit.world.formulas import Formulas, comparable, without_parameters
from gramkit.world.scene import World

Operand: TypeAlias = int | tuple[Any]
"""The objects that an argument may be, or a constant in a tuple."""


class Ranking(NamedTuple):
    measure: Callable[..., Any]
    is_descending: bool = False
    place: Callable[..., Any] = lambda *_: 1


class Definition(NamedTuple):
    """It is about its first argument. Each function takes all the arguments."""

    parameters: Sequence[str]
    tests: Sequence[Callable[..., Any]] = ()
    """These hold with some choice of the other arguments."""
    exclusions: Sequence[Callable[..., Any]] = ()
    """These hold with none."""
    rankings: Sequence[Ranking] = ()

    @property
    def arity(self) -> int:
        return len(self.parameters)


class Predicates:
    def __init__(self, tables: Tables, world: World) -> None:
        self.world = world
        self._originals = dict(world.objects) | {
            str(each["id"]): each for each in tables.scenery if str(each["id"]) not in world.objects
        }
        self.ids = list(self._originals)
        self.objects = [comparable(each) | {"id": name.casefold()} for name, each in self._originals.items()]
        self.everything = (1 << len(self.ids)) - 1
        self._tables = tables
        self._formulas = Formulas(self.objects, self.function)
        self._definitions: dict[str, Definition | None] = {}
        self._tested: dict[tuple[str, tuple[Operand, ...]], tuple[int, int]] = {}
        self._ranked: dict[tuple[str, int, tuple[Operand, ...]], int] = {}

    def named(self, mask: int) -> tuple[str, ...]:
        return tuple(self.ids[number] for number in members(mask))

    def definition(self, name: str) -> Definition | None:
        """From Python, from the grammar, from the network, or from a value in the scene. Any other says nothing."""
        if name not in self._definitions:
            self._definitions[name] = self._registered(name) or self._written(name) or self._attribute(name)
        return self._definitions[name]

    def function(self, name: str) -> Callable[..., Any]:
        """A predicate as another one calls it."""
        definition = self.definition(name)
        if definition is None:
            hint = "define it in the grammar, or with World.define"
            raise UsageError(Diagnostic("unknown-predicate", f"there is no predicate {name!r}", hint=hint))
        tests = definition.tests
        return tests[0] if len(tests) == 1 else lambda *arguments: all(test(*arguments) for test in tests)

    def is_written(self, name: str) -> bool:
        return name in self._tables.predicates

    def value(self, name: str, *arguments: Any) -> Any:
        """Of a predicate that is a measure."""
        return _safely(self.function(name), *arguments)

    def holding(self, name: str, among: int, others: tuple[Operand, ...] = ()) -> int:
        """Those of the objects that pass the predicate's tests. Each is tested only once."""
        tested, passed = self._tested.get((name, others), (0, 0))
        if untested := among & ~tested:
            definition, choices = self.definition(name), self._choices(others)
            assert definition is not None
            for number in members(untested):
                passed |= _holds(definition, self.objects[number], choices) << number
            self._tested[name, others] = tested | among, passed
        return among & passed

    def ranked(self, name: str, among: int, others: tuple[Operand, ...] = ()) -> int:
        """Those that the predicate's rankings pick. Objects with the same measure share a place."""
        if (name, among, others) not in self._ranked:
            definition, choices, picked = self.definition(name), self._choices(others), among
            for ranking in definition.rankings if definition else ():
                picked = self._pick(ranking, picked, choices)
            self._ranked[name, among, others] = picked
        return self._ranked[name, among, others]

    def _pick(self, ranking: Ranking, among: int, choices: Sequence[Sequence[Any]]) -> int:
        best, by_measure = max if ranking.is_descending else min, dict[float, int]()
        for number in members(among):
            measures = (_safely(ranking.measure, self.objects[number], *others) for others in choices)
            if numbers := [measure for measure in measures if isinstance(measure, int | float)]:
                by_measure[best(numbers)] = by_measure.get(best(numbers), 0) | 1 << number
        place = _safely(ranking.place, None, *choices[0]) if by_measure else None
        order = sorted(by_measure, reverse=ranking.is_descending)
        return by_measure[order[place - 1]] if isinstance(place, int) and 0 < place <= len(order) else 0

    def _choices(self, others: Iterable[Operand]) -> list[tuple[Any, ...]]:
        options = (
            [self.objects[at] for at in members(each)] if isinstance(each, int) else comparable(each) for each in others
        )
        return list(product(*options))

    def _registered(self, name: str) -> Definition | None:
        if name not in self.world._definitions:
            return None
        function, parameters, place = self.world._definitions[name]
        originals = {id(each): original for each, original in zip(self.objects, self._originals.values(), strict=True)}

        def call(*arguments: Any) -> Any:
            try:
                return function(*(originals.get(id(each), each) for each in arguments))
            except GramkitError:
                raise
            except Exception as error:
                raise UsageError(Diagnostic("bad-predicate", f"predicate {name!r} raised {error!r}")) from error

        return (
            Definition(parameters, rankings=[Ranking(call, place < 0, lambda *_: abs(place))])
            if place
            else Definition(parameters, [call])
        )

    def _written(self, name: str) -> Definition | None:
        if name not in self._tables.predicates:
            return None
        parameters, body = without_parameters(self._tables.predicates[name])
        tests, exclusions, rankings = [], [], []
        for conjunct in conjuncts(body):
            match spine(conjunct):
                case Constant("least" | "most" as order), [measure, *place]:
                    rankings.append(
                        Ranking(self._callable(measure), order == "most", self._callable([*place, Datum(1)][0]))
                    )
                case Constant("never"), [test]:
                    exclusions.append(self._callable(test))
                case _:
                    tests.append(self._callable(conjunct))
        return Definition(parameters, tests, exclusions, rankings)

    def _callable(self, term: Term) -> Callable[..., Any]:
        formula = self._formulas.compile(term)
        return lambda *arguments: formula(arguments[::-1])

    def _attribute(self, name: str) -> Definition | None:
        if pairs := self._values_in_the_network.get(name):
            return Definition("x", [lambda each: any(_has(each.get(attribute), value) for attribute, value in pairs)])
        value = name.casefold()

        def has_it(each: Mapping[str, Any]) -> bool:
            return each.get(value) is True or any(_has(given, value) for given in each.values())

        return Definition("x", [has_it]) if any(map(has_it, self.objects)) else None

    @cached_property
    def _values_in_the_network(self) -> dict[str, set[tuple[str, str]]]:
        """`red value-of colour` makes red a test of that attribute. A concept also holds wherever a kind of it does."""
        concepts, links = self._tables.domains[CONCEPTS][0], self._tables.network.links
        above: dict[int, list[int]] = {}
        for link in links:
            above.setdefault(link.source, []).extend([link.target] * (link.relation == "is-a"))
        found: dict[str, set[tuple[str, str]]] = {}
        for link in (link for link in links if link.relation == "value-of"):
            kinds = [link.source]
            for kind in kinds:
                kinds += (each for each in above.get(kind, ()) if each not in kinds)
                found.setdefault(concepts[kind], set()).add(
                    (concepts[link.target].casefold(), concepts[link.source].casefold())
                )
        return found


def _holds(definition: Definition, subject: Any, choices: Sequence[Sequence[Any]]) -> bool:
    if any(_safely(test, subject, *others) for test in definition.exclusions for others in choices):
        return False
    tests = definition.tests
    return not tests or any(all(_safely(test, subject, *others) for test in tests) for others in choices)


def _safely(function: Callable[..., Any], *arguments: Any) -> Any:
    """What needs an attribute that an object lacks does not hold of it."""
    try:
        return function(*arguments)
    except (TypeError, AttributeError, ValueError):
        return None


def _has(given: Any, value: str) -> bool:
    return bool(value in given if isinstance(given, list) else given == value)
