"""Compiles rules into nodes. A rule with subrules becomes one production for each."""

from collections.abc import Iterator
from typing import NamedTuple

from gramkit.compiler.brackets import Brackets
from gramkit.compiler.draft import COMPETING, NEVER, Draft
from gramkit.compiler.expressions import ExpressionCompiler
from gramkit.compiler.positions import Positions
from gramkit.compiler.report import error
from gramkit.compiler.scope import Scope
from gramkit.compiler.vocabulary import Type
from gramkit.features.values import NO_FEATURES, Structure, members, structure
from gramkit.meaning.terms import Hole, Term, subterms
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression
from gramkit.model.rules import Alternatives, Clauses, Daughter, Rule, Word
from gramkit.source import Span
from gramkit.tables import registers
from gramkit.tables.code import Action, Check, Compute, Solve, Unify
from gramkit.tables.dialogue import mention_variable
from gramkit.tables.tables import ROOT, Ending

_START = -1
"""The position before the first daughter."""


def compile_rule(rule: Rule, draft: Draft) -> None:
    main, positions = rule.clauses, Positions(rule.right)
    share = main.weight * _alternatives(rule) if main.origin in COMPETING else 0
    draft.weigh(draft.vocabulary.category(rule.mother.name), share)
    if not rule.subrules:
        _Production(rule, positions, draft).compile(main, rule.span)
    total = sum(subrule.clauses.weight for subrule in rule.subrules)
    for subrule in rule.subrules:
        own = subrule.clauses
        replaced = {feature.name.text for feature in own.sets}
        merged = Clauses(
            "/".join(filter(None, (main.name, own.name))),
            main.weight * (own.weight / total),
            main.checks + own.checks,
            tuple(feature for feature in main.sets if feature.name.text not in replaced) + own.sets,
            own.meaning or main.meaning,
            mentions=main.mentions + own.mentions,
        )
        _Production(rule, positions, draft).compile(merged, subrule.span)


class _Leaf(NamedTuple):
    symbol: int
    pattern: Structure = NO_FEATURES
    narrowing: tuple[Action, ...] = ()
    role: str = ""
    moved: bool = False


class _Production:
    def __init__(self, rule: Rule, positions: Positions, draft: Draft) -> None:
        self._rule = rule
        self._positions = positions
        self._draft = draft
        self._scope = Scope(draft.vocabulary, positions)
        self._expressions = ExpressionCompiler(self._scope, draft.signatures)
        self._leaves = [self._leaf(leaf, position) for position, leaf in enumerate(positions.leaves)]
        self._checks: list[tuple[Action, int]] = []
        """Each with the positions that it has to wait for."""
        self._solved: list[str] = []

    def compile(self, clauses: Clauses, span: Span) -> None:
        draft, scope = self._draft, self._scope
        for check in clauses.checks:
            for conjunct in _conjuncts(check):
                with draft.report:
                    self._check(conjunct)
        brackets = Brackets(self._expressions)
        features = brackets.mother(self._rule.mother.features, clauses.sets)
        if scope.is_impossible:
            self._checks.append((NEVER, 0))
        meaning: Term | None = None
        if clauses.meaning:
            with draft.report:
                meaning = draft.meanings.compile(clauses.meaning, scope)
        holes = [part for part in subterms(meaning) if isinstance(part, Hole)] if meaning else []
        names = dict.fromkeys([*self._solved, *(hole.name for hole in holes if hole.kind == "variable")])
        kept = (*((name, scope.variables[name]) for name in names), *self._mentioned(clauses, brackets))
        mother = draft.vocabulary.category(self._rule.mother.name)
        production = draft.production(
            mother,
            features,
            clauses.weight,
            meaning,
            span,
            clauses.name,
            kept,
            self._rule.span,
            _alternatives(self._rule),
            clauses.origin,
            tuple(dict.fromkeys(each.daughter.text if each.daughter else "" for each in clauses.mentions)),
        )
        percolation = [Unify(tuple(brackets.pending))] if brackets.pending else []

        def ending(position: int) -> Ending:
            return Ending(production, draft.step(actions=self._due(position, None) + percolation))

        if not self._positions.is_linear:
            for position, node in self._add_automaton():
                draft.nodes[node].endings.append(ending(position))
        elif len(self._leaves) == 1 and isinstance(word := self._positions.leaves[0], Word):
            draft.add_word(word.text, ending(_START))
        else:
            draft.nodes[self._add_chain()].endings.append(ending(len(self._leaves) - 1))

    def _mentioned(self, clauses: Clauses, brackets: Brackets) -> Iterator[tuple[str, int]]:
        """Each feature is kept as a collection, which may be empty, so that a mention never rejects a parse."""
        for mention in clauses.mentions:
            with self._draft.report:
                if mention.daughter:
                    self._scope.daughter(mention.daughter)
                for name, value in ((each.name, each.value) for each in mention.features):
                    type_ = self._draft.vocabulary.feature(name)
                    if not type_.is_set:
                        raise error(name.span, "type-mismatch", "a mention has only choices and sets")
                    code = Compute("collection", (self._expressions.value(value, type_, name.text),))
                    register = self._scope.new_register()
                    brackets.pending.append((register, code))
                    yield mention_variable(mention.daughter.text if mention.daughter else "", name.text), register

    def _leaf(self, leaf: Daughter | Word, position: int) -> _Leaf:
        if isinstance(leaf, Word):
            return _Leaf(-1)  # numbered when it gets an edge, since a lone word goes into the lexicon instead
        symbol = self._draft.vocabulary.admit(leaf.category.name)
        with self._draft.report:
            self._draft.vocabulary.category(leaf.category.name)
        role = leaf.label.text if leaf.label else ""
        if not leaf.category.features:
            return _Leaf(symbol, role=role, moved=leaf.moved)
        brackets = Brackets(self._expressions, 1 << position)
        pattern = structure(brackets.features(leaf.category.features))
        return _Leaf(symbol, pattern, (Unify(tuple(brackets.pending)),) if brackets.pending else (), role, leaf.moved)

    def _check(self, condition: Expression) -> None:
        scope, place = self._scope, self._draft.report.place(condition.span)
        arguments = condition.arguments if isinstance(condition, ex.Call) else ()
        new = {
            at: each
            for at, each in enumerate(arguments)
            if isinstance(each, ex.Variable) and each.text not in scope.variables
        }
        if not (isinstance(condition, ex.Call) and new):
            code = self._expressions.condition(condition)
            self._checks.append((Check(code, place), self._awaited(registers.in_code(code))))
            return
        domains = self._expressions.signature(condition)
        outputs = tuple((at, scope.declare(variable, Type("choice", domains[at]))) for at, variable in new.items())
        query = self._expressions.query(condition, frozenset(variable.text for variable in new.values()))
        awaited = self._awaited(registers.in_code(query))
        scope.depends_on.update({register: awaited for _, register in outputs})
        self._solved += (variable.text for variable in new.values())
        self._checks.append((Solve(query, outputs, place), awaited))

    def _awaited(self, used: int) -> int:
        positions = 0
        for register in members(used):
            positions |= self._scope.depends_on[register]
        return positions

    def _due(self, before: int, after: int | None) -> list[Action]:
        """The checks that become ready between two positions. After the last, which is None, all are ready."""

        def is_ready(position: int | None, awaited: int) -> bool:
            return position is None or (position != _START and not self._positions.future[position] & awaited)

        return [check for check, awaited in self._checks if is_ready(after, awaited) and not is_ready(before, awaited)]

    def _edge(self, before: int, position: int) -> tuple[int, int]:
        """The symbol and the step that lead from one position to the next."""
        leaf, written = self._leaves[position], self._positions.leaves[position]
        symbol = self._draft.word_symbol(written.text) if isinstance(written, Word) else leaf.symbol
        reads = [
            (register, feature) for (where, feature), register in self._scope.reads.items() if where >> position & 1
        ]
        return symbol, self._draft.step(leaf.pattern, reads, [*leaf.narrowing, *self._due(before, position)])

    def _add_chain(self) -> int:
        node = ROOT
        for position, leaf in enumerate(self._leaves):
            node = self._draft.descend(
                node, *self._edge(position - 1, position), leaf.role, leaf.moved, self._rule.boundary
            )
        return node

    def _add_automaton(self) -> Iterator[tuple[int, int]]:
        """Add the nodes and edges, and give the positions at which the rule may end, with their nodes."""
        positions, draft = self._positions, self._draft
        groups: dict[tuple[str, bool], int] = {}
        distinct: dict[tuple[object, ...], tuple[int, int]] = {}
        nodes = []
        for position, leaf in enumerate(self._leaves):
            # Positions with the same future share a node, so a repeated choice of n words has 2n edges, not n * n.
            key = positions.follow[position], positions.last >> position & 1, leaf.role, leaf.moved
            if key not in distinct:
                group = groups.setdefault((leaf.role, leaf.moved), len(draft.nodes))
                distinct[key] = position, draft.new_node(leaf.role, leaf.moved, self._rule.boundary, group)
            nodes.append(distinct[key][1])
        for before, node in [(_START, ROOT), *distinct.values()]:
            for position in members(positions.first if before == _START else positions.follow[before]):
                draft.connect(node, *self._edge(before, position), nodes[position])
            if positions.may_be_empty if before == _START else positions.last >> before & 1:
                yield before, node


def _alternatives(rule: Rule) -> int:
    return len(rule.right.parts) if isinstance(rule.right, Alternatives) else 1


def _conjuncts(condition: Expression) -> Iterator[Expression]:
    """Each part of `a and b` runs as soon as its own daughters are there."""
    if isinstance(condition, ex.Operation) and condition.operator == "and":
        for operand in condition.operands:
            yield from _conjuncts(operand)
    else:
        yield condition
