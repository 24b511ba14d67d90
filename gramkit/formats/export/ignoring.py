"""A grammar without some of its features. It accepts all that it did, and perhaps more."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gramkit.model import expressions as ex
from gramkit.model.dialogue import Dialogue
from gramkit.model.expressions import Expression, Feature
from gramkit.model.grammar import Model
from gramkit.model.rules import Category, Clauses, Daughter, Entry, Repeat, RightSide, Rule, Word, leaves


def feature_names(model: Model) -> list[str]:
    if not model.imported:
        return [declaration.name.text for declaration in model.features]
    brackets = (category.features for rule in model.rules for category in (rule.mother, *_daughters(rule)))
    return list(dict.fromkeys(feature.name.text for features in brackets for feature in _at_any_depth(features)))


def ignoring(model: Model, features: Iterable[str]) -> tuple[Model, list[str]]:
    """Also gives all the features that went: one whose value would be a guess could fail a check that ought to hold."""
    eraser = _Eraser(dict.fromkeys(features), model)
    while True:
        count = len(eraser.ignored)
        erased = replace(
            model,
            starts=list(map(eraser.category, model.starts)),
            rules=list(map(eraser.rule, model.rules)),
            entries=list(map(eraser.entry, model.entries)),
            templates=[replace(each, entries=tuple(map(eraser.entry, each.entries))) for each in model.templates],
            slots=[],
            sub_patterns=[],
            dialogue=Dialogue(),
            tests=[],
        )
        if len(eraser.ignored) == count:
            return erased, list(eraser.ignored)


class _Eraser:
    def __init__(self, ignored: dict[str, None], model: Model) -> None:
        self.ignored = ignored
        self._has_checks = not model.imported
        self._containers = [
            each.name.text for each in model.features if {"category", "list"} & {name.text for name in each.type}
        ]
        self._unknown: set[str] = set()
        """The variables of the current rule that an ignored feature would have narrowed."""

    def rule(self, rule: Rule) -> Rule:
        read = [feature for category in _daughters(rule) for feature in category.features]
        shared = _variables(feature for feature in rule.mother.features if feature.name.text not in self.ignored)
        self._unknown = self._lost_variables(read) | (self._lost_variables(rule.mother.features) & shared)
        return replace(
            rule,
            mother=self.category(rule.mother),
            right=self._right(rule.right),
            clauses=self._clauses(rule.clauses),
            subrules=tuple(replace(each, clauses=self._clauses(each.clauses)) for each in rule.subrules),
        )

    def entry(self, entry: Entry) -> Entry:
        self._unknown = self._lost_variables(entry.features)
        return replace(entry, features=self._features(entry.features), meaning=None)

    def category(self, category: Category) -> Category:
        return replace(category, features=self._features(category.features))

    def _right(self, right: RightSide) -> RightSide:
        match right:
            case Word():
                return right
            case Daughter(category):
                return replace(right, category=self.category(category))
            case Repeat(part):
                return replace(right, part=self._right(part))
        return type(right)(tuple(map(self._right, right.parts)))

    def _clauses(self, clauses: Clauses) -> Clauses:
        checks = tuple(filter(None, map(self._weakened, clauses.checks)))
        return replace(clauses, checks=checks, sets=self._features(clauses.sets), meaning=None, mentions=())

    def _weakened(self, check: Expression) -> Expression | None:
        """What can still be asked. None if nothing can."""
        match check:
            case ex.Operation("and" | "or" as connective, operands):
                known = tuple(filter(None, map(self._weakened, operands)))
                if not known or (connective == "or" and len(known) < len(operands)):
                    return None
                return known[0] if len(known) == 1 else replace(check, operands=known)
            case ex.Call(_, arguments):  # the network can cope with an unknown argument
                open_ = (ex.Wildcard(each.span) if self._is_unknown(each) else each for each in arguments)
                return replace(check, arguments=tuple(open_))
        return None if self._is_unknown(check) else check

    def _features(self, features: Sequence[Feature]) -> tuple[Feature, ...]:
        for feature in features if self._has_checks else ():
            if self._is_unknown(feature.value):
                self.ignored[feature.name.text] = None
        kept = (feature for feature in features if feature.name.text not in self.ignored)
        return tuple(Feature(feature.name, self._value(feature.value)) for feature in kept)

    def _value(self, value: Expression) -> Expression:
        if isinstance(value, ex.Operation):
            return replace(value, operands=tuple(map(self._value, value.operands)))
        if not isinstance(value, ex.Brackets):
            return value
        features = self._features(value.features)
        if len(features) < len(value.features):  # two such values might now be equal, and were not
            self.ignored.update(dict.fromkeys(self._containers))
        return replace(value, features=features)

    def _is_unknown(self, expression: Expression) -> bool:
        return any(
            part.text in self._unknown
            if isinstance(part, ex.Variable)
            else isinstance(part, ex.Path) and any(step.text in self.ignored for step in part.steps)
            for part in ex.walk(expression)
        )

    def _lost_variables(self, features: Sequence[Feature]) -> set[str]:
        return _variables(feature for feature in _at_any_depth(features) if feature.name.text in self.ignored)


def _daughters(rule: Rule) -> list[Category]:
    return [leaf.category for leaf in leaves(rule.right) if isinstance(leaf, Daughter)]


def _at_any_depth(features: Sequence[Feature]) -> list[Feature]:
    nested = (part for part in ex.walk(*(feature.value for feature in features)) if isinstance(part, ex.Brackets))
    return [*features, *(feature for brackets in nested for feature in brackets.features)]


def _variables(features: Iterable[Feature]) -> set[str]:
    return {variable.text for variable in ex.variables_in(*(feature.value for feature in features))}
