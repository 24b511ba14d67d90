"""The four kinds of features. Those of one word or rule are local: they are known early, and so can prune."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from gramkit.chart.engine import Engine
from gramkit.chart.forest import Token
from gramkit.chart.labels import Analysis
from gramkit.diagnostics import Diagnostic, UsageError, listing
from gramkit.hlds.nodes import Sorts
from gramkit.lattice import Link
from gramkit.meaning.terms import Apply, Constant, Hole, subterms
from gramkit.network.data import CONCEPTS
from gramkit.readings import Tree
from gramkit.speech.model import ACTIVATED, GRAMMAR, RECOGNISER, UNEXPECTED, LinearModel
from gramkit.tables.bodies import bodies
from gramkit.tables.tables import Production

Features: TypeAlias = Iterator[tuple[str, float]]

RULE, NOMINAL, RELATION, CHAIN = "syntactic: rule ", "semantic: nominal ", "semantic: relation ", "semantic: chain "


@dataclass(slots=True, eq=False)
class Heard(Token):
    """A word, or without text a silence. A link goes with its word's first token, or with a silence just before."""

    links: tuple[Link, ...] = ()
    """The first word also has the silences before it."""
    is_activated: bool = False


class Catalogue:
    """The features of one grammar's words and rules."""

    def __init__(self, engine: Engine) -> None:
        self._tables = tables = engine.tables
        self._symbols = engine.decorator.symbols
        self._sorts = Sorts(tables.network, tables.domains[CONCEPTS][0])
        self._nominals: dict[tuple[int | None, bool], tuple[str, ...]] = {}

    @staticmethod
    def of(engine: Engine) -> "Catalogue":
        if Catalogue not in engine.views:
            engine.views[Catalogue] = Catalogue(engine)
        catalogue: Catalogue = engine.views[Catalogue]
        return catalogue

    def local(self, leaf: Token | Analysis) -> Features:
        if isinstance(leaf, Heard):
            yield from _of_word(leaf)
        elif isinstance(leaf, Analysis) and (production := leaf.production):
            yield GRAMMAR, leaf.score
            if leaf.correction or production.origin == "relaxation":
                yield f"syntactic: relaxation {leaf.correction[0] if leaf.correction else production.name}", 1.0
            elif production.rule:
                yield RULE + self._rules[id(production)], 1.0
            for nominal in self.nominals(production):
                yield NOMINAL + nominal, 1.0
                yield from ((f"semantic: sort {sort}", 1.0) for sort in self._sorts.kinds(nominal)[1:2])

    def nominals(self, production: Production) -> tuple[str, ...]:
        """What a meaning speaks of: a word's constants, and the new nodes of a rule."""
        key = production.meaning, production.rule is None
        if key not in self._nominals:
            parts = [] if production.meaning is None else list(subterms(self._tables.meanings[production.meaning]))
            heads = [part.function for part in parts if isinstance(part, Apply) and _is_fresh(part.argument)]
            named = heads if heads or production.rule else parts
            self._nominals[key] = tuple(each.name for each in named if isinstance(each, Constant))
        return self._nominals[key]

    def check(self, model: LinearModel) -> None:
        """A model fits as long as the grammar has every rule and nominal that it has a weight for."""
        foreign = [name for name in model.weights if name.startswith((RULE, NOMINAL)) and name not in self._names]
        if foreign:
            lacking = listing((repr(name.partition(": ")[2]) for name in foreign), most=3)
            message = f"{model.name} was trained for another grammar: this one has no {lacking}"
            raise UsageError(Diagnostic("wrong-model", message, hint="train it again"))

    @cached_property
    def _rules(self) -> dict[int, str]:
        return {
            id(body.production): " ".join(
                [self._symbols[body.production.mother], "->", *(self._symbols[arc.symbol] for arc in body.arcs)]
                + [f"({body.production.name})"] * bool(body.production.name)
            )
            for body in bodies(self._tables)
            if body.production.rule
        }

    @cached_property
    def _names(self) -> set[str]:
        nominals = {NOMINAL + name for production in self._tables.productions for name in self.nominals(production)}
        return nominals | {RULE + name for name in self._rules.values()}


def of_sentence(tree: Tree, expected: Collection[str], is_hlds: bool) -> Features:
    """A move is the name of the top rule, or in HLDS a concept or a value of the top node."""
    root = tree.meaning.root if is_hlds and tree.meaning else None
    for node in root.walk() if root else ():
        for name, value in node.relations:
            if not isinstance(value, str | int | float):
                yield f"{RELATION}{node.sort or node.proposition} {name} {value.sort or value.proposition}", 1.0
                onward = (each for each, inner in value.relations if not isinstance(inner, str | int | float))
                yield from ((f"{CHAIN}{name} {each}", 1.0) for each in onward)
    if expected:
        moves = {tree.rule, *((*root.kinds, *(value for _, value in root.relations)) if root else ())}
        yield UNEXPECTED, float(moves.isdisjoint(expected))


def _of_word(word: Heard) -> Features:
    yield RECOGNISER, sum(link.score for link in word.links)
    yield "acoustic: words", float(bool(word.text))
    yield ACTIVATED, float(word.is_activated)


def _is_fresh(term: object) -> bool:
    return isinstance(term, Hole) and term.kind == "fresh"
