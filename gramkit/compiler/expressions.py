"""Type-checks feature expressions and compiles them. A bare value gets its type from where it stands."""

from collections.abc import Mapping, Sequence

from gramkit.compiler.report import error
from gramkit.compiler.scope import Scope, is_compatible
from gramkit.compiler.vocabulary import ANY, CATEGORY_TYPE, CONCEPT, TRUTH, Type
from gramkit.diagnostics import plural
from gramkit.features.values import CATEGORY, NO_CATEGORY, Collection, Mask, Value, is_ground, structure
from gramkit.features.values import Variable as Register
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression
from gramkit.tables.code import Code, Compute, Constant, Filter, Query, Read
from gramkit.tables.evaluation import Evaluator

Signatures = Mapping[str, Sequence[int]]
"""The domains of each transition's parameters."""

_KINDS = "kinds"
_SET_OPERATORS = ("&", "|", "+", "-", "~")
_FOLDER = Evaluator(lambda transition, arguments: frozenset())


class ExpressionCompiler:
    def __init__(self, scope: Scope, signatures: Signatures) -> None:
        self.scope = scope
        self.vocabulary = scope.vocabulary
        self._signatures = signatures

    def condition(self, expression: Expression) -> Code:
        if isinstance(expression, ex.Name):
            hint = (
                f"name one of its features: {expression.text}.FEATURE"
                if self.scope.has_daughter(expression.text)
                else ""
            )
            message = f"{expression.text!r} alone is not a condition"
            raise error(expression.span, "type-mismatch", message, hint or "compare it with a daughter's feature")
        return self.value(expression, self._infer(expression) or self._guess(expression))

    def assigned(self, expression: Expression, type_: Type, feature: str = "") -> Code:
        """Code whose value has exactly this type, so that a feature can hold it."""
        if type_.kind == "list":
            return _compute("join", self._list_part(expression, type_))
        code = self.value(expression, type_, feature)
        return _compute(type_.kind, code) if type_.is_set else code

    def value(self, expression: Expression, type_: Type, feature: str = "") -> Code:
        """A choice and a collection of the same values pass for each other here."""
        found = self._infer(expression)
        if found and not is_compatible(
            found.member if found.is_set else found, type_.member if type_.is_set else type_
        ):
            raise self._mismatch(expression, type_, found)
        if type_ == ANY and self.vocabulary.is_typed:
            type_ = found or self._guess(expression)
        match expression:
            case ex.Name() | ex.Literal() | ex.Wildcard():
                return Constant(self._atom(expression, type_, feature))
            case ex.Variable() | ex.Path():
                return self._read(expression, type_)
            case ex.Brackets():
                return Constant(self._nested(expression))
            case ex.Call(_, concepts) if self._is_kinds(expression):
                return Constant(self.vocabulary.kinds([self._concept(each) for each in concepts]))
            case ex.Call():
                return self.query(expression)
            case ex.Binder(_, ex.Variable() as variable, source, body) if source and type_.is_set:
                return self._filter(variable, source, body, type_)
            case ex.Operation():
                return self._operation(expression, type_, feature)
        raise self._mismatch(expression, type_)

    def query(self, call: ex.Call, outputs: frozenset[str] = frozenset()) -> Query:
        """The variables in `outputs` have no value yet, and stand for anything."""
        arguments = []
        for argument, domain in zip(call.arguments, self.signature(call), strict=True):
            is_output = isinstance(argument, ex.Variable) and argument.text in outputs
            arguments.append(self.value(ex.Wildcard(argument.span) if is_output else argument, Type("choice", domain)))
        return Query(call.function.span.text, tuple(arguments))

    def signature(self, call: ex.Call) -> Sequence[int]:
        name, span = call.function.span.text, call.function.span
        if name not in self._signatures:
            message, otherwise = f"there is no transition {name!r}", 'define it, or add: use "standard"'
            raise self.vocabulary.report.unknown(span, name, "unknown-transition", message, self._signatures, otherwise)
        domains = self._signatures[name]
        if len(domains) != len(call.arguments):
            message = f"{name!r} takes {plural(len(domains), 'argument')}, not {len(call.arguments)}"
            raise error(call.span, "wrong-arity", message, "write _ for an argument that does not matter")
        return domains

    def _infer(self, expression: Expression) -> Type | None:
        """The type that an expression has wherever it stands."""
        match expression:
            case ex.Variable():
                self.scope.variable(expression)
                return self.scope.types[expression.text]
            case ex.Path(_, steps):
                return self.vocabulary.feature(steps[-1])
            case ex.Brackets():
                return CATEGORY_TYPE
            case ex.Binder(_, _, source) if source:
                return self._infer(source)
            case ex.Operation(ex.LIST):
                return Type("list")
            case ex.Operation(operator, operands) if operator in (*_SET_OPERATORS, ex.COLLECTION):
                types = [type_ for operand in operands if (type_ := self._infer(operand)) and type_ != ANY]
                widest = max(types, key=lambda each: (each.kind == "list", each.kind == "collection"), default=None)
                return (
                    Type("collection", widest.domain)
                    if widest and widest.is_set and operator == ex.COLLECTION
                    else widest
                )
            case ex.Call() if self._is_kinds(expression):
                return CONCEPT
            case ex.Call() | ex.Operation():
                return TRUTH
        return None

    def _is_kinds(self, call: ex.Call) -> bool:
        return call.function.span.text == _KINDS and _KINDS not in self._signatures

    def _concept(self, expression: Expression) -> ex.Name:
        if not isinstance(expression, ex.Name):
            raise error(expression.span, "type-mismatch", f"{_KINDS}() takes the names of concepts")
        return expression

    def _guess(self, expression: Expression) -> Type:
        name = next((part for part in ex.walk(expression) if isinstance(part, ex.Name)), None)
        return self.vocabulary.type_of_value(name) if name else ANY

    def _atom(self, atom: ex.Name | ex.Literal | ex.Wildcard, type_: Type, feature: str) -> Value:
        match atom:
            case ex.Wildcard() if type_.is_set:
                return self.vocabulary.everything(type_.domain)
            case ex.Wildcard():
                return Register(self.scope.new_register())
            case ex.Name(text) | ex.Literal(str(text)) if type_.is_set:
                return self.vocabulary.value(text, atom.span, type_.domain, feature)
            case ex.Name(text) if type_ == CATEGORY_TYPE:
                return NO_CATEGORY if text == NO_CATEGORY else self._nested(ex.Brackets(atom, (), atom.span))
            case ex.Literal(str(value) | int(value)) if type_ == ANY:
                return value
        raise self._mismatch(atom, type_)

    def _read(self, expression: ex.Variable | ex.Path, wanted: Type) -> Read:
        base, steps = (expression, ()) if isinstance(expression, ex.Variable) else (expression.base, expression.steps)
        if isinstance(base, ex.Variable):
            register, type_ = self.scope.variable(base), self.scope.types[base.text]
        else:
            register, type_ = self.scope.read(base, steps[0].text), self.vocabulary.feature(steps[0])
            steps = steps[1:]
        for step in steps:
            if not is_compatible(type_, CATEGORY_TYPE):
                raise error(step.span, "type-mismatch", f"{self.vocabulary.describe(type_)} has no features")
            type_ = self.vocabulary.feature(step)
        return Read(
            register, tuple(step.text for step in steps), self.vocabulary.default(wanted if type_ == ANY else type_)
        )

    def _nested(self, brackets: ex.Brackets) -> Value:
        """A nested category outside brackets, where it cannot compute its features."""
        features: dict[str, Value] = {}
        if isinstance(brackets.category, ex.Name):
            self.vocabulary.category(brackets.category)
            features[CATEGORY] = brackets.category.text
        for feature in brackets.features:
            type_ = self.vocabulary.feature(feature.name)
            if isinstance(feature.value, ex.Variable):
                features[feature.name.text] = Register(self.scope.declare(feature.value, type_))
            elif isinstance(code := self.assigned(feature.value, type_, feature.name.text), Constant):
                features[feature.name.text] = code.value
            else:
                hint = "use a variable, or build this category in the mother's brackets"
                raise error(feature.value.span, "computed-value", "a nested category cannot compute a value here", hint)
        return structure(features)

    def _filter(self, variable: ex.Variable, source: Expression, body: Expression, type_: Type) -> Code:
        scope, members = self.scope, self.value(source, type_)
        outer = scope.variables, scope.types
        register = scope.new_register()
        scope.variables, scope.types = outer[0] | {variable.text: register}, outer[1] | {variable.text: type_.member}
        try:
            return Filter(register, members, self.condition(body))
        finally:
            scope.variables, scope.types = outer

    def _operation(self, operation: ex.Operation, type_: Type, feature: str) -> Code:
        operator, operands = operation.operator, operation.operands
        if operator in ("and", "or", "not"):
            return Compute(operator, tuple(map(self.condition, operands)))
        if operator in ("==", "!=", "<=", "in"):
            test = self._comparison(operation, "==" if operator == "!=" else operator, *operands)
            return Compute("not", (test,)) if operator == "!=" else test
        if operator in ("<", ">", ">="):
            raise error(
                operation.span,
                "type-mismatch",
                f"features cannot be compared with '{operator}'",
                "use ==, !=, <= or in",
            )
        if operator == ex.LIST:
            return _compute("list", *(self.assigned(item, type_.member) for item in operands))
        if operator in ("+", "|") and (type_.kind == "list" or not self.vocabulary.is_typed):
            return _compute("join", *(self._list_part(part, type_) for part in operands))
        if not type_.is_set:
            raise error(
                operation.span, "type-mismatch", f"'{operator}' does not apply to {self.vocabulary.describe(type_)}"
            )
        codes = [self.value(operand, type_, feature) for operand in operands]
        if operator == ex.COLLECTION:
            return _compute("collection", Constant(Collection(type_.domain, Mask(0))), *codes)
        if operator == "~":
            return _compute("-", Constant(self.vocabulary.everything(type_.domain)), *codes)
        return _compute("|" if operator == "+" else operator, *codes)

    def _list_part(self, part: Expression, type_: Type) -> Code:
        found = self._infer(part)
        is_list = found is not None and found.kind == "list"
        return (
            self.value(part, type_) if is_list or isinstance(part, ex.Wildcard) else self.assigned(part, type_.member)
        )

    def _comparison(self, whole: Expression, operator: str, left: Expression, right: Expression) -> Code:
        left_type, right_type = self._infer(left), self._infer(right)
        if operator == "in" and right_type and right_type.kind == "list":
            return Compute("has", (self.assigned(left, right_type.member), self.value(right, right_type)))
        if operator == "in" and left_type and left_type.kind == "collection":
            raise error(left.span, "type-mismatch", "a collection cannot be a member", "for a subset, write '<='")
        type_ = next((each for each in (left_type, right_type) if each and each != ANY), None) or self._guess(whole)
        operands = self.value(left, type_), self.value(right, type_)
        if type_.is_set:
            return Compute(operator, operands)
        if operator == "==":
            return Compute("same", operands)
        raise error(whole.span, "type-mismatch", f"'{operator}' does not apply to {self.vocabulary.describe(type_)}")

    def _mismatch(self, expression: Expression, wanted: Type, found: Type | None = None) -> Exception:
        describe = self.vocabulary.describe
        message = f"expected {describe(wanted)}" + (f", but this is {describe(found)}" if found else " here")
        return error(expression.span, "type-mismatch", message)


def _compute(operator: str, *operands: Code) -> Code:
    """Fold what is already known."""
    code = Compute(operator, operands)
    if all(isinstance(operand, Constant) and is_ground(operand.value) for operand in operands):
        value = _FOLDER.value(code)({})
        assert value is not None
        return Constant(value)
    return code
