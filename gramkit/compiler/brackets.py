"""Compiles what stands in brackets into patterns, which unify."""

from collections.abc import Sequence

from gramkit.compiler.expressions import ExpressionCompiler
from gramkit.compiler.report import error
from gramkit.compiler.vocabulary import ANY, CATEGORY_TYPE, Type
from gramkit.features.values import CATEGORY, EMPTY_LIST, Choice, Structure, Value, make_list, structure
from gramkit.features.values import Variable as Register
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature
from gramkit.tables.code import Code, Constant


class Brackets:
    """The brackets of one daughter, which is at `position`, or of the mother, which has none."""

    def __init__(self, expressions: ExpressionCompiler, position: int = 0) -> None:
        self._expressions = expressions
        self._scope = expressions.scope
        self._vocabulary = expressions.vocabulary
        self._position = position
        self.pending: list[tuple[int, Code]] = []
        """What a pattern cannot say: registers in it, each with a value to unify with."""

    def features(self, features: Sequence[Feature]) -> dict[str, Value]:
        values, seen = {}, set()
        for feature in features:
            with self._vocabulary.report:
                name = feature.name
                if name.text in seen:
                    raise error(name.span, "defined-twice", f"{name.text!r} is given twice", "combine the two with '&'")
                seen.add(name.text)
                if (value := self._pattern(feature.value, self._vocabulary.feature(name), name.text)) is not None:
                    values[name.text] = value
        return values

    def mother(self, features: Sequence[Feature], sets: Sequence[Feature] = ()) -> Structure:
        values = self.features(features)
        for feature in sets:
            with self._vocabulary.report:
                name = feature.name.text
                value = self._pattern(feature.value, self._vocabulary.feature(feature.name), name, shares=False)
                if value is not None:
                    values[name] = self._both(values[name], value) if name in values else value
        mentioned = {feature.name.text for feature in (*features, *sets)}
        return structure(
            values | {name: empty for name, empty in self._vocabulary.defaults.items() if name not in mentioned}
        )

    def _pattern(self, expression: Expression, type_: Type, feature: str, shares: bool = True) -> Value | None:
        """None matches anything. Without `shares`, a variable must have its value already."""
        match expression:
            case ex.Wildcard():
                return None
            case ex.Variable() if shares:
                return Register(self._scope.declare(expression, type_, self._position))
            case ex.Brackets() if type_ in (CATEGORY_TYPE, ANY):
                return self._nested(expression)
            case ex.Operation(ex.LIST, items) if type_.kind in ("list", "any"):
                return make_list([self._pattern(item, type_.member, "", shares) for item in items], EMPTY_LIST)
            case ex.Operation("+", (ex.Operation(ex.LIST, items), ex.Variable() | ex.Wildcard() as rest)) if (
                self._position and type_.kind == "list"
            ):
                return make_list(
                    [self._pattern(item, type_.member, "") for item in items], self._pattern(rest, type_, "")
                )
            case ex.Operation("&", operands) if self._unifies(operands, type_, feature):
                first, *others = (self._pattern(operand, type_, feature) for operand in operands)
                for other in others:
                    first = other if first is None else first if other is None else self._both(first, other)
                return first
            case ex.Operation("-", (kept, *removed)) if self._position and type_.kind == "choice":
                complements = (ex.Operation("~", (each,), each.span) for each in removed)
                return self._pattern(ex.Operation("&", (kept, *complements), expression.span), type_, feature)
        return self._computed(expression, type_, feature)

    def _unifies(self, operands: Sequence[Expression], type_: Type, feature: str) -> bool:
        """`?a & sg` narrows the variable, except in the mother's choices, where it is worked out from the variable.

        An argument of her slashes, whose features have names like `NP.agr`, counts as a daughter that is yet to come.
        """
        is_daughters = self._position or "." in feature
        has_variable = any(ex.variables_in(*operands))
        return has_variable and (type_.kind == "choice" if is_daughters and type_.is_set else not type_.is_set)

    def _computed(self, expression: Expression, type_: Type, feature: str) -> Value | None:
        if self._position and any(isinstance(part, ex.Variable | ex.Path) for part in ex.walk(expression)):
            hint = "bind a variable here, and test it in a check"
            raise error(expression.span, "computed-value", "a daughter's brackets cannot compute a value", hint)
        code = self._expressions.assigned(expression, type_, feature)
        if not isinstance(code, Constant):
            register = self._scope.new_register()
            self.pending.append((register, code))
            return Register(register)
        if isinstance(code.value, Choice) and not code.value.bits:
            hint = "'&' means both at once; for either, write '|'"
            self._vocabulary.report.warn(expression.span, "impossible-value", "nothing has this value", hint)
            self._scope.is_impossible = True
        is_open = type_.kind == "choice" and code.value == self._vocabulary.everything(type_.domain)
        return None if is_open and self._vocabulary.domains[type_.domain].size > 1 else code.value

    def _nested(self, brackets: ex.Brackets) -> Value:
        values = self.features(brackets.features)
        if isinstance(brackets.category, ex.Variable):
            values[CATEGORY] = Register(self._scope.declare(brackets.category, ANY, self._position))
        elif brackets.category:
            if self._vocabulary.is_typed:
                self._vocabulary.category(brackets.category)
            values[CATEGORY] = brackets.category.text
        return structure(values)

    def _both(self, a: Value, b: Value) -> Value:
        register = self._scope.new_register(self._position)
        self.pending += [(register, Constant(a)), (register, Constant(b))]
        return Register(register)
