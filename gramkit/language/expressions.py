"""Builds feature values, checks and meanings."""

from typing import Any

from lark import Token, Transformer, v_args

from gramkit.diagnostics import GrammarError
from gramkit.language.tokens import covering, name_of, span_of, unquoted
from gramkit.meaning.terms import LAMBDA, SUBSET
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name

_LONGEST_NUMBER = 18


@v_args(inline=True)
class ExpressionBuilder(Transformer[Token, Any]):
    def value_cell(self, expression: Expression) -> Expression:
        return expression

    term_cell = value_cell

    def name(self, token: Token) -> Expression:
        return ex.Wildcard(span_of(token)) if token == "_" else name_of(token)

    def constant(self, token: Token) -> Expression:
        return name_of(token)

    def variable(self, token: Token) -> ex.Variable:
        return ex.Variable(str(token), span_of(token))

    def string(self, token: Token) -> Expression:
        return ex.Literal(unquoted(token), span_of(token))

    def number(self, token: Token) -> Expression:
        is_whole = token.lstrip("-").isdigit()
        if (is_whole and len(token) > _LONGEST_NUMBER) or abs(float(token)) == float("inf"):
            raise GrammarError(span_of(token).fault("bad-number", "this number is too large", "write it as a string"))
        return ex.Literal(int(token) if is_whole else float(token), span_of(token))

    def fresh(self, token: Token) -> Expression:
        return ex.Fresh(token[1:], span_of(token))

    def placeholder(self, left: Token, name: Token, right: Token) -> Expression:
        return ex.Placeholder(str(name), span_of(left).through(span_of(right)))

    def path(self, base: Token, *fields: Token) -> Expression:
        steps = tuple(Name(field[1:], span_of(field).part(1, len(field))) for field in fields)
        start = self.variable(base) if base.type == "VARIABLE" else name_of(base)
        return ex.Path(start, steps, start.span.through(steps[-1].span))

    def nested_category(self, name: Token, features: tuple[Feature, ...]) -> Expression:
        return ex.Brackets(name_of(name), features, span_of(name))

    def call(self, name: Token, *arguments: Expression) -> Expression:
        return self.application(name_of(name), *arguments)

    def application(self, function: Expression, *arguments: Expression) -> Expression:
        return ex.Call(function, arguments, covering(function.span, arguments[-1].span))

    def prefix(self, operator: Token, operand: Expression) -> Expression:
        return ex.Operation(str(operator), (operand,), covering(span_of(operator), operand.span))

    def infix(self, left: Expression, operator: Token, right: Expression) -> Expression:
        return ex.Operation(str(operator), (left, right), covering(left.span, right.span))

    def chain(self, left: Expression, operator: Token, right: Expression) -> Expression:
        """`a | b | c` is one operation, so that a long choice is not deeply nested."""
        earlier = left.operands if isinstance(left, ex.Operation) and left.operator == operator else (left,)
        return ex.Operation(str(operator), (*earlier, right), covering(left.span, right.span))

    def collection(self, *parts: Any) -> Expression:
        return ex.Operation(ex.COLLECTION, parts[1:-1], span_of(parts[0]).through(span_of(parts[-1])))

    def list(self, *parts: Any) -> Expression:
        return ex.Operation(ex.LIST, parts[1:-1], span_of(parts[0]).through(span_of(parts[-1])))

    def record(self, *parts: Any) -> Expression:
        return ex.Brackets(None, parts[1:-1], span_of(parts[0]).through(span_of(parts[-1])))

    def subset(self, *parts: Any) -> Expression:
        left, name, _, domain, _, body, right = parts
        variable = self.variable(name) if name.type == "VARIABLE" else name_of(name)
        return ex.Binder(SUBSET, variable, domain, body, span_of(left).through(span_of(right)))

    filter = subset

    def abstraction(self, mark: Token, *parts: Any) -> Expression:
        body: Expression = parts[-1]
        for name in reversed(parts[:-1]):
            body = ex.Binder(LAMBDA, name_of(name), None, body, span_of(mark).through(body.span))
        return body

    def quantifier(self, kind: Token, name: Token, body: Expression) -> Expression:
        return ex.Binder(str(kind), name_of(name), None, body, span_of(kind).through(body.span))

    def restricted_quantifier(self, kind: Token, name: Token, _: Token, *parts: Expression) -> Expression:
        domain, body = parts
        return ex.Binder(str(kind), name_of(name), domain, body, span_of(kind).through(body.span))
