"""Says in the grammar's own terms what labels, states and analyses hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from gramkit.chart.automaton import Automaton
from gramkit.chart.labels import Analysis, Label, State
from gramkit.features.display import FeatureWriter
from gramkit.features.values import Value
from gramkit.hlds.nodes import Sorts
from gramkit.meaning.reduction import fill, normalise, select
from gramkit.meaning.terms import WHOLE_TEXT, Constant, Hole, Term, datum
from gramkit.model.helpers import is_helper, owner_of
from gramkit.network.data import CONCEPTS
from gramkit.readings import Meaning
from gramkit.rmrs.catalogue import Catalogue
from gramkit.tables.bodies import Body, bodies
from gramkit.tables.macros import expand_macros
from gramkit.tables.tables import ROOT


@dataclass(slots=True)
class LastWords:
    """Some last words, without copying them."""

    words: list[str]
    start: int

    def __len__(self) -> int:
        return len(self.words) - self.start

    def __iter__(self) -> Iterator[str]:
        return iter(self.words[self.start :])


class Decorator:
    def __init__(self, automaton: Automaton) -> None:
        self.tables = automaton.tables
        self.limits = automaton.limits
        self.macros = expand_macros(self.tables.macros)
        self.bare_label = automaton.label
        has_rmrs = self.tables.options["meanings"] == "rmrs"
        self.catalogue = Catalogue(self.tables, self.limits, self.macros, self.constant) if has_rmrs else None
        has_hlds = self.tables.options["meanings"] == "hlds"
        self._sorts = Sorts(self.tables.network, self.tables.domains[CONCEPTS][0]) if has_hlds else None
        self._domains = automaton.domains
        self._features: dict[Label, dict[str, str]] = {}
        names = (f"part of {owner_of(name)}" if is_helper(name) else name for name in self.tables.categories)
        self.symbols = [*names, *(f'"{word}"' for _, word in sorted(self.tables.rule_words.values()))]

    def features(self, label: Label) -> dict[str, str]:
        if label not in self._features:
            self._features[label] = FeatureWriter(self._domains, dict(label.shared)).features(label.features)
        return self._features[label].copy()

    def constant(self, value: Value | None) -> Constant:
        writer = FeatureWriter(self._domains, {})
        return Constant(writer.value(None if writer.is_open(value) else value))

    def meaning(
        self,
        analysis: Analysis,
        daughters: Sequence[tuple[str, str, Term | None]],
        words: LastWords | Sequence[str],
        start: int,
        numbers: Iterator[int] | None = None,
    ) -> Term | None:
        """Each daughter has its role, its category and its meaning. New constants get `numbers`, or their place."""
        assert analysis.production is not None
        if analysis.term is not None:
            return analysis.term
        if analysis.production.meaning is None:
            return daughters[0][2] if len(daughters) == 1 else None
        by_name = {category: term for _, category, term in daughters} | {
            role or name: term for role, name, term in daughters
        }
        values, fresh = dict(analysis.values), dict[str, Term]()

        def filler(hole: Hole) -> Term | None:
            match hole.kind:
                case "daughter":
                    term = by_name[hole.name]
                    return term and select(term, hole.path, self.limits)
                case "macro":
                    return self.macros[hole.name]
                case "fresh" if numbers and not self._sorts:
                    return fresh.get(hole.name) or fresh.setdefault(hole.name, Constant(f"{hole.name}{next(numbers)}"))
                case "fresh":
                    return Constant(f"{hole.name}{start + 1}" + f"-{start + len(words)}" * (len(words) > 1))
                case "capture":
                    return datum(str(values.get(hole.name, " ".join(words) if hole.name == WHOLE_TEXT else None) or ""))
                case "variable":
                    return self.constant(values.get(hole.name))
            return None  # only an RMRS has a use for each occurrence of a daughter

        return fill(self.tables.meanings[analysis.production.meaning], filler)

    def reduced_meaning(self, term: Term) -> Meaning:
        return Meaning._of_reduced(term, self._sorts, self.tables.outputs)

    def interpret(self, term: Term) -> Meaning:
        return self.reduced_meaning(normalise(term, self.limits))

    def wants(self, state: State) -> tuple[str, ...]:
        """In the place of a helper stands what it can begin with."""
        wanted = [symbol for symbol, _ in state.wants]
        for symbol in wanted:
            if self._is_helper(symbol):
                wanted += (first for first in self._openings(symbol) if first not in wanted)
        return tuple(self.symbols[symbol] for symbol in wanted if not self._is_helper(symbol))

    def _is_helper(self, symbol: int) -> bool:
        return symbol < len(self.tables.categories) and is_helper(self.tables.categories[symbol])

    def _openings(self, helper: int) -> Iterator[int]:
        return (arc.symbol for body in self._bodies[helper] for arc in body.arcs if arc.source == ROOT)

    @cached_property
    def _bodies(self) -> list[list[Body]]:
        by_mother: list[list[Body]] = [[] for _ in self.tables.categories]
        for body in bodies(self.tables):
            by_mother[body.production.mother].append(body)
        return by_mother
