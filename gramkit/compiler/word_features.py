"""The brackets of words. A lexicon has few different ones, so each is compiled once."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from gramkit.compiler.brackets import Brackets
from gramkit.compiler.draft import NEVER, Draft
from gramkit.compiler.expressions import ExpressionCompiler
from gramkit.compiler.scope import Scope
from gramkit.features.values import Choice, Structure, Value, structure
from gramkit.model import expressions as ex
from gramkit.model.expressions import Feature
from gramkit.tables import code
from gramkit.tables.tables import PLAIN_STEP

T = TypeVar("T")


class WordFeatures:
    def __init__(self, draft: Draft, is_imported: bool) -> None:
        self._draft = draft
        self._vocabulary = draft.vocabulary
        self._is_imported = is_imported
        self._known: dict[object, Any] = {}
        self._keys: dict[int, tuple[Feature, object]] = {}
        """By identity. The feature is kept so that no other can get its address."""

    def compile(self, features: Sequence[Feature]) -> tuple[Structure, int]:
        """With the step that finishes them."""
        if self._is_imported:
            return self._together(features)
        return self._once(("all", *map(self._key, features)), partial(self._one_by_one, features))

    def combine(self, callers: Sequence[Feature], own: Sequence[Feature]) -> tuple[Feature, ...] | None:
        """Choices intersect, and otherwise the template's line decides. None if an intersection is empty."""
        merged = {feature.name.text: feature for feature in callers}
        for feature in own:
            other = merged.get(feature.name.text)
            both: Feature | None = feature
            if other and self._vocabulary.feature(feature.name).kind == "choice":
                key = "&", self._key(other), self._key(feature)
                both = self._once(key, partial(self._intersection, other, feature, key))
            if both is None:
                return None
            merged[feature.name.text] = both
        return tuple(merged.values())

    def _one_by_one(self, features: Sequence[Feature]) -> tuple[Structure, int]:
        names, values = {each.name.text for each in features}, dict[str, Value]()
        for feature in features:
            constant = self._once(("one", self._key(feature)), partial(self._constant, feature))
            if constant is None or len(names) < len(features):
                return self._together(features)
            values |= constant
        empties = {name: empty for name, empty in self._vocabulary.defaults.items() if name not in names}
        return structure(empties | values), PLAIN_STEP

    def _constant(self, feature: Feature) -> dict[str, Value] | None:
        """None if it must be compiled together with the others."""
        if any(ex.variables_in(feature.value)):
            return None
        scope = Scope(self._vocabulary)
        values = Brackets(ExpressionCompiler(scope, self._draft.signatures)).features([feature])
        return None if scope.depends_on or scope.is_impossible else values

    def _together(self, features: Sequence[Feature]) -> tuple[Structure, int]:
        scope = Scope(self._vocabulary)
        brackets = Brackets(ExpressionCompiler(scope, self._draft.signatures))
        compiled = brackets.mother(features)
        actions: list[code.Action] = [code.Unify(tuple(brackets.pending))] if brackets.pending else []
        return compiled, self._draft.step(actions=[NEVER] if scope.is_impossible else actions)

    def _intersection(self, callers: Feature, own: Feature, key: object) -> Feature | None:
        both = Feature(own.name, ex.Operation("&", (callers.value, own.value), callers.value.span))
        self._keys[id(both)] = both, key
        type_ = self._vocabulary.feature(own.name)
        compiled = ExpressionCompiler(Scope(self._vocabulary), {}).value(both.value, type_, own.name.text)
        value = compiled.value if isinstance(compiled, code.Constant) else None
        return None if isinstance(value, Choice) and not value.bits else both

    def _key(self, feature: Feature) -> object:
        """Its text, unless the span does not hold all of it or an editor wants to hear of every place."""
        if id(feature) not in self._keys:
            is_nested = any(isinstance(each, ex.Brackets) for each in ex.walk(feature.value))
            is_text = not is_nested and self._vocabulary.values_seen is None
            self._keys[id(feature)] = feature, (feature.name.text, feature.value.span.text) if is_text else id(feature)
        return self._keys[id(feature)][1]

    def _once(self, key: object, work: Callable[[], T]) -> T:
        """What has a fault is done again, so that each place gets its message."""
        if key not in self._known:
            before = self._draft.report.findings
            found = work()
            if self._draft.report.findings != before:
                return found
            self._known[key] = found
        known: T = self._known[key]
        return known
