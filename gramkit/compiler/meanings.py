"""Resolves the names in a meaning: a bound variable first, then a daughter, then a macro, and else a constant."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from gramkit.compiler.report import Report, error
from gramkit.compiler.scope import Scope
from gramkit.diagnostics import did_you_mean, listing
from gramkit.limits import Limits
from gramkit.meaning import terms
from gramkit.meaning.reduction import fill, normalise
from gramkit.meaning.terms import Hole, Term
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression
from gramkit.model.grammar import Macro
from gramkit.model.rules import Daughter
from gramkit.rmrs.facts import MOTHER
from gramkit.rmrs.templates import BadStatementError, read_meaning
from gramkit.tables.macros import expand_macros


class MeaningCompiler:
    def __init__(self, macros: Sequence[Macro], report: Report, rmrs_limits: Limits | None = None) -> None:
        """With `rmrs_limits`, the meanings of rules and words are RMRS statements."""
        self._rmrs_limits = rmrs_limits
        self._definitions = report.by_name(macros, "macro")
        self.macros: dict[str, Term] = {name: terms.Constant(name) for name in sorted(self._definitions)}
        self._compile_macros(report)

    def compile(
        self, meaning: Expression, scope: Scope | None = None, placeholders: Mapping[str, Term] | None = None
    ) -> Term:
        """Without a scope, as in a macro or a test, the term may have no holes but for macros."""
        term = _Resolver(self.macros, scope, placeholders or {}, bool(self._rmrs_limits)).term(meaning, ())
        if scope and self._rmrs_limits:
            try:
                read_meaning(term, self._stand_in, self._rmrs_limits)
            except BadStatementError as fault:
                raise error(meaning.span, "bad-rmrs", *fault.args) from None
        return term

    def closed(self, meaning: Expression, limits: Limits, has_rows: bool = False) -> Term:
        """Reduced, with its macros written out."""
        resolver = _Resolver(self.macros, None, {}, bool(self._rmrs_limits), has_rows)
        term = fill(resolver.term(meaning, ()), self._stand_in)
        assert term is not None
        return normalise(term, limits)

    def _stand_in(self, hole: Hole) -> Term:
        return self._expanded[hole.name] if hole.kind == "macro" else terms.Constant(hole.name)

    @cached_property
    def _expanded(self) -> dict[str, Term]:
        return expand_macros(self.macros)

    def _compile_macros(self, report: Report) -> None:
        compiled = dict(self.macros)
        for name, macro in self._definitions.items():
            with report:
                compiled[name] = self.compile(macro.body)
        uses = {
            name: [part.name for part in terms.subterms(term) if isinstance(part, Hole)]
            for name, term in compiled.items()
        }
        try:
            self.macros = {name: compiled[name] for name in TopologicalSorter(uses).static_order()}
        except CycleError as cycle:
            names = cycle.args[1][::-1]
            hint = f"{' uses '.join(names)}; a constant needs a name that no macro has"
            report.add(
                self._definitions[names[0]].name.span, "recursive-macro", f"macro {names[0]!r} uses itself", hint
            )


@dataclass
class _Resolver:
    _macros: Mapping[str, Term]
    _scope: Scope | None
    _placeholders: Mapping[str, Term]
    _is_rmrs: bool
    _has_rows: bool = False

    def term(self, expression: Expression, bound: tuple[str, ...]) -> Term:
        """`bound` holds the variables in scope, innermost first."""
        match expression:
            case ex.Name():
                return self._name(expression, bound)
            case ex.Symbol(text):
                return terms.Constant(text)
            case ex.Literal(value):
                return terms.Datum(value)
            case ex.Call(function, arguments):
                term = self.term(function, bound)
                for argument in arguments:
                    term = terms.Apply(term, self.term(argument, bound))
                return term
            case ex.Binder(kind, variable, domain, body):
                inner = self.term(body, (variable.text, *bound))
                return terms.Binder(kind, variable.text, self.term(domain, bound) if domain else None, inner)
            case ex.Operation(operator, operands):
                inner_terms = tuple(self.term(operand, bound) for operand in operands)
                return terms.Operation(terms.LIST if operator == ex.LIST else operator, inner_terms)
            case ex.Brackets(ex.Name(table), cells):
                if not self._has_rows:
                    hint = "write a constant here, and translate it in a mapping"
                    raise error(expression.span, "bad-meaning", "only a mapping can speak of a table's rows", hint)
                values = tuple(self.term(cell.value, bound) for cell in cells)
                return terms.Operation(terms.ROW, values, (table, *(cell.name.text for cell in cells)))
            case ex.Brackets(_, features):
                fields = {feature.name.text: self.term(feature.value, bound) for feature in features}
                if len(fields) < len(features):
                    raise error(expression.span, "defined-twice", "this record has a field twice", "keep one of them")
                return terms.Operation(
                    terms.RECORD, tuple(fields[name] for name in sorted(fields)), tuple(sorted(fields))
                )
        return self._hole(expression, bound)

    def _name(self, name: ex.Name, bound: tuple[str, ...]) -> Term:
        if name.text in bound:
            return terms.Bound(bound.index(name.text))
        if self._scope and self._scope.has_daughter(name.text):
            return self._daughter(self._scope, name, ())
        return Hole("macro", name.text) if name.text in self._macros else terms.Constant(name.text)

    def _daughter(self, scope: Scope, name: ex.Name, path: tuple[str, ...]) -> Hole:
        if self._is_rmrs and scope.positions and (positions := scope.positions.named(name.text)):
            leaf = scope.positions.leaves[positions.bit_length() - 1]
            if isinstance(leaf, Daughter) and leaf.label and leaf.label.text != name.text:
                raise error(
                    name.span, "bad-rmrs", "in an RMRS a daughter goes by its label", f"write {leaf.label.text}"
                )
            return Hole("daughter" if scope.positions.occurrences(positions) == (1, 1) else "each", name.text, path)
        scope.daughter(name)
        return Hole("daughter", name.text, path)

    def _hole(self, expression: Expression, bound: tuple[str, ...]) -> Term:
        match expression:
            case ex.Placeholder(text) if text in self._placeholders:
                return self._placeholders[text]
            case ex.Placeholder(text):
                known = [f"{{{name}}}" for name in self._placeholders]
                hint = did_you_mean(f"{{{text}}}", known, f"expected {listing(known)}" if known else "")
                raise error(expression.span, "unknown-placeholder", f"there is no {{{text}}} here", hint)
            case ex.Path(ex.Name() as base, steps) if base.text in bound or (self._is_rmrs and base.text == MOTHER):
                holder = self._name(base, bound)
                for step in steps:
                    holder = terms.Operation(terms.FIELD, (holder,), (step.text,))
                return holder
            case ex.Path(ex.Name() as base, steps) if self._scope:
                return self._daughter(self._scope, base, tuple(step.text for step in steps))
            case ex.Variable(text) if self._scope:
                self._scope.variable(expression)
                return Hole("variable", text)
            case ex.Fresh(text) if self._scope:
                return Hole("fresh", text)
        hint = "it belongs to the meaning of a rule or a word; a macro can take it as an argument"
        raise error(expression.span, "bad-meaning", f"{expression.span.text!r} means nothing here", hint)
