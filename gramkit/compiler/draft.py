"""The tables while they are being written."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, log
from typing import Literal

from msgspec.structs import replace

from gramkit.compiler.expressions import Signatures
from gramkit.compiler.meanings import MeaningCompiler
from gramkit.compiler.pool import Pool
from gramkit.compiler.vocabulary import Vocabulary
from gramkit.features.screen import Demand, demands_of, without_demands
from gramkit.features.values import NO_FEATURES, Mask, Structure
from gramkit.limits import Limits
from gramkit.meaning.terms import Term
from gramkit.source import Span
from gramkit.tables.code import Action, Check, Constant
from gramkit.tables.spelling import word_key
from gramkit.tables.tables import PLAIN_STEP, Edge, Ending, Production, Step, WordEntry, WordPattern

NEVER = Check(Constant(False))
COMPETING = ("", "application")
"""The origins of the rules whose weights are shares of their category's total. Any other is a probability as it is."""


@dataclass(slots=True)
class DraftNode:
    group: int
    role: str = ""
    moved: bool = False
    boundary: bool = False
    edges: dict[int, list[Edge]] = field(default_factory=dict)
    endings: list[Ending] = field(default_factory=list)


class Draft:
    def __init__(
        self,
        vocabulary: Vocabulary,
        meanings: MeaningCompiler,
        signatures: Signatures,
        case_sensitive: bool,
        limits: Limits,
    ) -> None:
        self.vocabulary = vocabulary
        self.report = vocabulary.report
        self.meanings = meanings
        self.signatures = signatures
        self.case_sensitive = case_sensitive
        self.limits = limits
        self.nodes = [DraftNode(group=0)]
        self.rule_words: dict[str, tuple[int, str]] = {}
        self.lexicon: dict[str, list[WordEntry]] = {}
        self.patterns: list[WordPattern] = []
        self.steps = Pool([Step(NO_FEATURES, NO_FEATURES, Mask(0), (), ())])
        self.structures = Pool([NO_FEATURES])
        self.terms: Pool[Term] = Pool()
        self.demands: Pool[Demand] = Pool()
        self.productions: list[Production] = []
        self._weights: defaultdict[int, float] = defaultdict(float)
        self._shared_prefixes: dict[tuple[int, int, int, str, bool, bool], int] = {}

    def word_symbol(self, word: str) -> int:
        """Call this only once all categories are known, since words are numbered after them."""
        symbol = len(self.vocabulary.categories.items) + len(self.rule_words)
        return self.rule_words.setdefault(word_key(word, self.case_sensitive), (symbol, word))[0]

    def add_word(self, spelling: str, ending: Ending) -> None:
        self.lexicon.setdefault(word_key(spelling, self.case_sensitive), []).append(WordEntry(spelling, ending))

    def step(
        self, pattern: Structure = NO_FEATURES, reads: Sequence[tuple[int, str]] = (), actions: Sequence[Action] = ()
    ) -> int:
        if not (pattern.names or reads or actions):
            return PLAIN_STEP
        demands = sum(1 << self.demands.add(demand) for demand in demands_of(pattern))
        return self.steps.add(Step(pattern, without_demands(pattern), Mask(demands), tuple(reads), tuple(actions)))

    def weigh(self, mother: int, weight: float) -> None:
        """Count a rule or a word towards its category's total."""
        self._weights[mother] += weight

    def production(
        self,
        mother: int,
        features: Structure,
        weight: float,
        meaning: Term | None,
        span: Span,
        name: str = "",
        kept: tuple[tuple[str, int], ...] = (),
        rule: Span | None = None,
        alternatives: int = 1,
        origin: Literal["", "application", "combinator", "relaxation"] = "",
        mentions: tuple[str, ...] = (),
    ) -> int:
        term = None if meaning is None else self.terms.add(meaning)
        place, head = self.report.place(span), self.report.place(rule) if rule else None
        structure = self.structures.add(features)
        self.productions.append(
            Production(mother, structure, weight, term, name, place, kept, head, alternatives, origin, mentions)
        )
        return len(self.productions) - 1

    def scored_productions(self) -> tuple[Production, ...]:
        """Until all are in, a production's score holds its weight."""

        def score(each: Production) -> float:
            return log(each.score) - (log(self._weights[each.mother]) if each.origin in COMPETING else 0)

        return tuple(replace(each, score=score(each) if each.score else -inf) for each in self.productions)

    def new_node(self, role: str, moved: bool, boundary: bool, group: int | None = None) -> int:
        self.nodes.append(DraftNode(len(self.nodes) if group is None else group, role, moved, boundary))
        return len(self.nodes) - 1

    def connect(self, node: int, symbol: int, step: int, target: int) -> None:
        self.nodes[node].edges.setdefault(symbol, []).append(Edge(target, step))

    def descend(
        self, node: int, symbol: int, step: int, role: str = "", moved: bool = False, boundary: bool = False
    ) -> int:
        """The next node in the trie. Rules share it if they have done exactly the same so far."""
        key = node, symbol, step, role, moved, boundary
        if key not in self._shared_prefixes:
            self._shared_prefixes[key] = target = self.new_node(role, moved, boundary)
            self.connect(node, symbol, step, target)
        return self._shared_prefixes[key]
