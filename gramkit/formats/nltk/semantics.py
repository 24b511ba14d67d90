"""Turns the feature SEM into a meaning.

NLTK keeps meanings in the chart, so no two readings share an entry. Here SEM stays a feature as well only if some rule
uses it to decide what parses.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from gramkit.features.values import SLASH
from gramkit.formats.nltk.structures import LOGIC
from gramkit.model import expressions as ex
from gramkit.model import rules as model
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.model.rules import Category, Daughter, Rule, leaves


def lift_meanings(rules: Sequence[Rule]) -> list[Rule]:
    with_sem = [rule for rule in rules if any(map(_sem, _categories(rule)))]
    records = any(isinstance(_sem(category), ex.Brackets) for rule in with_sem for category in _categories(rule)[1:])
    keep = any(_constrains(rule, records) for rule in with_sem)
    return [_lift(rule, keep) if any(category.features for category in _categories(rule)) else rule for rule in rules]


def _categories(rule: Rule) -> list[Category]:
    return [rule.mother, *(leaf.category for leaf in leaves(rule.right) if isinstance(leaf, Daughter))]


def _is_sem(feature: Feature) -> bool:
    return feature.name.text in ("SEM", "sem")


def _sem(category: Category) -> Expression | None:
    return next((feature.value for feature in category.features if _is_sem(feature)), None)


def _fields(value: Expression | None, path: tuple[Name, ...] = ()) -> Iterator[tuple[Expression, tuple[Name, ...]]]:
    if isinstance(value, ex.Brackets):
        for feature in value.features:
            if feature.name.text != SLASH:
                yield from _fields(feature.value, (*path, feature.name))
    elif value:
        yield value, path


def _constrains(rule: Rule, expects_records: bool) -> bool:
    mother, *daughters = _categories(rule)
    matched = [feature.value for category in daughters for feature in category.features]
    passed = [feature.value for feature in mother.features if not _is_sem(feature)]
    uses = Counter(variable.text for variable in ex.variables_in(*matched, *passed))
    fields = (value for daughter in daughters for value, _ in _fields(_sem(daughter)))
    is_no_record = not isinstance(_sem(mother), ex.Brackets | ex.Variable | None)
    return (expects_records and is_no_record) or any(
        not isinstance(each, ex.Variable) or uses[each.text] > 1 for each in fields
    )


def _lift(rule: Rule, keep: bool) -> Rule:
    sources: dict[str, Expression] = {}
    parts: list[model.RightSide] = []
    for leaf in leaves(rule.right):
        if isinstance(leaf, Daughter):
            fields = [(value, path) for value, path in _fields(_sem(leaf.category)) if isinstance(value, ex.Variable)]
            fields = [(variable, path) for variable, path in fields if variable.text not in sources]
            label = Name(fields[0][0].text, fields[0][0].span) if fields else None
            for variable, path in fields:
                assert label is not None
                sources[variable.text] = ex.Path(label, path, variable.span) if path else label
            leaf = Daughter(_as_features(leaf.category, keep), label)
        parts.append(leaf)
    lifted = replace(rule, mother=_as_features(rule.mother, keep), right=model.Sequence(tuple(parts)))
    sem = _sem(rule.mother)
    if sem is None:
        return lifted
    values = [feature.value for category in _categories(lifted) for feature in category.features]
    known = {*sources, *(variable.text for variable in ex.variables_in(*values))}
    if any(variable.text not in known for variable in ex.variables_in(sem)):
        return lifted
    return replace(lifted, clauses=replace(rule.clauses, meaning=_as_meaning(sem, sources)))


def _as_meaning(sem: Expression, sources: dict[str, Expression]) -> Expression:
    # A discourse referent is a new one each time its word is used.
    calls = (part for part in ex.walk(sem) if isinstance(part, ex.Call) and part.function.span.text == "DRS")
    referents = {
        each.text
        for call in calls
        if call.arguments
        for each in ex.parts(call.arguments[0])
        if isinstance(each, ex.Symbol)
    }

    def convert(part: Expression) -> Expression | None:
        match part:
            case ex.Variable(text):
                return sources.get(text)
            case ex.Symbol(text) if text in referents:
                return ex.Fresh(text, part.span)
            case ex.Operation(operator, operands) if operator in (LOGIC, "&"):
                return _rewrite(operands[-1], convert)
            case ex.Brackets(_, features) if any(feature.name.text == SLASH for feature in features):
                return _rewrite(replace(part, features=tuple(f for f in features if f.name.text != SLASH)), convert)
        return None

    return _rewrite(sem, convert)


def _as_features(category: Category, keep_sem: bool) -> Category:
    def convert(part: Expression) -> Expression | None:
        """A logic expression unifies with one that is written the same, once its variables are put in."""
        if not (isinstance(part, ex.Operation) and part.operator == LOGIC):
            return None
        if isinstance(part.operands[0], ex.Variable):
            return part.operands[0]
        variables = list(ex.variables_in(part))
        text = "".join(part.span.text.split())
        for variable in sorted(variables, key=lambda each: -len(each.text)):
            text = text.replace(variable.text, "_")
        written = ex.Literal(text, part.span)
        return ex.Operation(ex.LIST, (written, *variables), part.span) if variables else written

    kept = (feature for feature in category.features if keep_sem or not _is_sem(feature))
    return Category(category.name, tuple(Feature(feature.name, _rewrite(feature.value, convert)) for feature in kept))


def _rewrite(expression: Expression, convert: Callable[[Expression], Expression | None]) -> Expression:
    """Replace the outermost parts that `convert` has something for."""
    if converted := convert(expression):
        return converted
    match expression:
        case ex.Operation(_, operands):
            return replace(expression, operands=tuple(_rewrite(operand, convert) for operand in operands))
        case ex.Call(function, arguments, span):
            return ex.Call(_rewrite(function, convert), tuple(_rewrite(each, convert) for each in arguments), span)
        case ex.Binder():
            return replace(expression, body=_rewrite(expression.body, convert))
        case ex.Brackets(_, features):
            return replace(expression, features=tuple(Feature(f.name, _rewrite(f.value, convert)) for f in features))
    return expression
