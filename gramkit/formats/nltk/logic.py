"""The logic expressions that NLTK writes between < and >, with its discourse representation structures."""

import re

from gramkit.formats.nltk.scanner import Scanner
from gramkit.meaning.terms import LAMBDA
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression

_NAME = re.compile(r"""[?@]?[^\s(){}\[\],.\\<>=!&|^+\-"']+""")
_QUOTED = re.compile(r'"[^"]*"' r"|'[^']*'")
_QUANTIFIER = re.compile(r"(exists|exist|some|all|forall|iota)\b(?=\s+[\w@])")
_NEGATION = re.compile(r"-(?!>)|!(?!=)|not\b")
_QUANTIFIERS = {"exists": "exists", "exist": "exists", "some": "exists", "all": "all", "forall": "all"}
# Loosest first, as in NLTK.
_CONNECTIVES = (
    ("iff", re.compile(r"<->|<=>|iff\b")),
    ("implies", re.compile(r"->|=>|implies\b")),
    ("or", re.compile(r"\||or\b")),
    ("and", re.compile(r"[&^]|and\b")),
    ("+", re.compile(r"\+")),
    ("!=", re.compile(r"!=")),
    ("==", re.compile(r"==|=(?!>)")),
)
_QUANTIFIER_BODY = 4
"""A quantifier's body holds no connective unless it is in brackets. A lambda's holds no operator at all."""


def read_logic(scanner: Scanner, closer: str = ">") -> Expression:
    """Read up to and including the closer."""
    expression = _Logic(scanner).expression(0)
    scanner.expect(closer)
    return expression


class _Logic:
    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self._bound: list[str] = []

    def expression(self, loosest: int) -> Expression:
        with self._scanner.nested():
            left = self._unary()
            while (level := self._connective(loosest)) is not None:
                right = self.expression(level + 1)
                operator, span = _CONNECTIVES[level][0], left.span.through(right.span)
                if operator == "iff":
                    left = ex.Call(ex.Symbol("iff", span), (left, right), span)
                else:
                    left = ex.Operation(operator, (left, right), span)
            return left

    def _connective(self, loosest: int) -> int | None:
        return next(
            (level for level in range(loosest, len(_CONNECTIVES)) if self._scanner.match(_CONNECTIVES[level][1])), None
        )

    def _unary(self) -> Expression:
        scanner = self._scanner
        if scanner.match(_NEGATION):
            span = scanner.last
            return ex.Operation("not", (self.expression(len(_CONNECTIVES)),), span)
        if scanner.take("\\"):
            return self._binder(LAMBDA, len(_CONNECTIVES))
        if keyword := scanner.match(_QUANTIFIER):
            return self._binder(keyword, _QUANTIFIER_BODY)
        function = self._atom()
        while scanner.take("("):
            arguments = self._sequence(")")
            # The book's grammars write app(f, x) for f(x).
            if isinstance(function, ex.Symbol) and function.text == "app" and len(arguments) == 2:
                function, arguments = arguments[0], arguments[1:]
            function = ex.Call(function, arguments, function.span.through(scanner.last))
        return function

    def _binder(self, keyword: str, tightness: int) -> Expression:
        scanner = self._scanner
        names: list[ex.Name] = []
        while not names or not scanner.take("."):
            names.append(ex.Name(scanner.expect(_NAME, "a variable or '.'"), scanner.last))
        self._bound += (name.text for name in names)
        body = self.expression(tightness)
        del self._bound[-len(names) :]
        for name in reversed(names):
            body = ex.Binder(_QUANTIFIERS.get(keyword, LAMBDA), name, None, body, name.span.through(body.span))
            if keyword == "iota":
                body = ex.Call(ex.Symbol(keyword, name.span), (body,), body.span)
        return body

    def _atom(self) -> Expression:
        scanner = self._scanner
        if scanner.take("("):
            inner = self.expression(0)
            scanner.expect(")")
            return inner
        if scanner.take("["):
            span = scanner.last
            return ex.Operation(ex.LIST, self._sequence("]"), span)
        if quoted := scanner.match(_QUOTED):
            return ex.Literal(quoted[1:-1], scanner.last)
        name, span = scanner.expect(_NAME, "an expression"), scanner.last
        if name in self._bound:
            return ex.Name(name, span)
        if name[0] in "?@":
            return ex.Variable(name, span) if name[0] == "?" else ex.Fresh(name[1:], span)
        return ex.Symbol(name, span)

    def _sequence(self, closer: str) -> tuple[Expression, ...]:
        items: list[Expression] = []
        while not self._scanner.take(closer):
            if items:
                self._scanner.expect(",", f"',' or '{closer}'")
            items.append(self.expression(0))
        return tuple(items)
