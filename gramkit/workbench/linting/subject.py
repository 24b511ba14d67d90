"""The grammar under examination, and the analyses that several checks share."""

from collections.abc import Iterator
from functools import cached_property

from gramkit.compiler.grammar import Compilation
from gramkit.diagnostics import Diagnostic
from gramkit.features.domains import Domain
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.model.grammar import Model
from gramkit.model.helpers import is_helper
from gramkit.model.rules import Category, Clauses, Daughter, Entry, Rule, leaves
from gramkit.network.prover import Prover
from gramkit.source import Span
from gramkit.tables.bodies import Arc, Body, bodies
from gramkit.tables.code import Place
from gramkit.tables.interpreter import Interpreter
from gramkit.workbench.linting.flow import Flow


class Subject:
    def __init__(self, model: Model, compilation: Compilation) -> None:
        self.model = model
        self.tables = tables = compilation.tables
        self.has_errors = bool(compilation.errors)
        self.is_library = tables.start is None and not tables.slots
        self.categories = tables.categories
        self.numbers = {name: number for number, name in enumerate(tables.categories)}
        self.doubtful = {self.numbers[name] for name in compilation.doubtful if name in self.numbers}
        self.domains = [Domain(dimensions) for dimensions in tables.domains]
        self.interpreter = Interpreter(Prover(tables.network, self.domains).prove)
        self.bodies = bodies(tables)

    def finding(self, where: Place | Span | Name, code: str, message: str, hint: str) -> Diagnostic:
        span = self.span(where) if isinstance(where, Place) else where.span if isinstance(where, Name) else where
        return span.fault(code, message, hint, "warning")

    def span(self, place: Place) -> Span:
        return Span(self.model.sources[place.file], place.start, place.end)

    def daughters(self, body: Body) -> list[Arc]:
        return [arc for arc in body.arcs if arc.symbol < len(self.categories)]

    def name_of(self, daughter: Arc) -> str:
        return self.tables.nodes[daughter.target].role or self.categories[daughter.symbol]

    @cached_property
    def flow(self) -> Flow:
        return Flow(self.tables, self.bodies, self.interpreter, self.doubtful if self.has_errors else None)

    @cached_property
    def roots(self) -> set[int]:
        """The categories that are parsed for their own sake. A file without a start is there to be used by others."""
        if self.is_library:
            return set(self.numbers.values())
        readers = (each for block in self.tables.slots for state in block.states for _, each, _ in state.edges)
        names = [test.category for test in self.tables.tests if test.frame is None]
        names += (reader.argument for reader in readers if reader.kind == "category")
        names += (name.text for name in self.model.public)
        found = [self.tables.start, *(self.numbers[name] for name in names if name)]
        return {number for number in found if number is not None}

    @cached_property
    def entries(self) -> list[Entry]:
        return [*self.model.entries, *(line for template in self.model.templates for line in template.entries)]

    @cached_property
    def definitions(self) -> dict[str, Name]:
        """Where the author first defines each category."""
        names = [*(rule.mother.name for rule in self.model.rules), *(each.category for each in self.entries)]
        return {name.text: name for name in reversed(names) if name and not is_helper(name.text)}

    @cached_property
    def features(self) -> list[Feature]:
        """Every `feature = value` that describes something, nested ones too."""
        mentions = (each for rule in self.model.rules for clauses in clauses_of(rule) for each in clauses.mentions)
        outer = [
            *(each for mention in mentions for each in mention.features),
            *(each for line in self.model.dialogue.selections for one in line.categories for each in one.features),
            *(each for rule in self.model.rules for category in categories_of(rule) for each in category.features),
            *(each for rule in self.model.rules for clauses in clauses_of(rule) for each in clauses.sets),
            *(each for entry in self.entries for each in entry.features),
            *(each for start in self.model.starts for each in start.features),
            *(each for links in self.model.links for each in links.attributes),
        ]
        nested = (part for part in ex.walk(*(each.value for each in outer)) if isinstance(part, ex.Brackets))
        return [*outer, *(feature for brackets in nested for feature in brackets.features)]

    @cached_property
    def meanings(self) -> list[Expression]:
        holders: list[Clauses | Entry] = [
            *(each for rule in self.model.rules for each in clauses_of(rule)),
            *self.entries,
        ]
        return [
            *(holder.meaning for holder in holders if holder.meaning),
            *(macro.body for macro in (*self.model.macros, *self.model.predicates)),
            *(line.meaning for line in self.model.dialogue.selections if line.meaning),
        ]


def categories_of(rule: Rule) -> Iterator[Category]:
    yield rule.mother
    yield from (leaf.category for leaf in leaves(rule.right) if isinstance(leaf, Daughter))


def clauses_of(rule: Rule) -> list[Clauses]:
    return [rule.clauses, *(subrule.clauses for subrule in rule.subrules)]


def kind_of(body: Body) -> str:
    production = body.production
    return "word" if production.rule is None else "rule" if production.rule == production.place else "subrule"
