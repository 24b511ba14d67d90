"""The names that a grammar defines: categories, concepts, features and their values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Literal

from gramkit.compiler.pool import Pool
from gramkit.compiler.report import Report, error
from gramkit.diagnostics import GrammarError, listing
from gramkit.features.domains import Domain
from gramkit.features.values import EMPTY_LIST, Choice, Collection, Mask, Value
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.grammar import FeatureDeclaration, Model
from gramkit.network.data import CONCEPTS
from gramkit.source import Span


@dataclass(frozen=True, slots=True)
class Type:
    kind: Literal["choice", "collection", "category", "list", "truth", "any"]
    domain: int = -1
    element: "Type | None" = None

    @property
    def is_set(self) -> bool:
        return self.domain >= 0

    @property
    def member(self) -> "Type":
        """The type of what a collection or a list holds."""
        return Type("choice", self.domain) if self.is_set else self.element or ANY


ANY, TRUTH, CATEGORY_TYPE, CONCEPT = Type("any"), Type("truth"), Type("category"), Type("choice", CONCEPTS)
_BUILT_IN_TYPES = {"concept": CONCEPT, "category": CATEGORY_TYPE, "list": Type("list")}


class Vocabulary:
    def __init__(
        self, model: Model, report: Report, limits: Limits, values_seen: dict[Span, str] | None = None
    ) -> None:
        self.values_seen = values_seen
        """If it is wanted, the feature that each value belongs to. A concept has none."""
        self.report = report
        self.is_typed = not model.imported
        self._defined = _defined_categories(model)
        self.categories = Pool(sorted(self._defined))
        self.undefined: set[str] = set()
        concepts = {name.text for links in model.links for name in (*links.sources, *links.targets)}
        self.domains = [Domain((tuple(sorted(concepts)),))]
        self._links = model.links
        self._limits = limits
        self._masks: dict[tuple[int, str], int] = {}
        self._declarations = report.by_name(model.features, "feature")
        self._types: dict[str, Type] = {}
        for name in sorted(self._declarations):
            with report:
                self._declare(name, ())
        # Unlike a choice, a collection or a list is empty unless something sets it.
        self.defaults: dict[str, Value] = {
            name: self.default(type_) or EMPTY_LIST
            for name, type_ in self._types.items()
            if type_.kind in ("collection", "list")
        }

    def category(self, name: Name) -> int:
        if self.is_typed and name.text not in self._defined:
            otherwise = f'if it is a word, write "{name.text}"'
            raise self.report.unknown(
                name.span, name.text, "unknown-category", _undefined(name), self._defined, otherwise
            )
        return self.admit(name)

    def admit(self, name: Name) -> int:
        """Number a category, defined or not. In an imported grammar an undefined one is only a warning."""
        if name.text not in self.categories.numbers:
            self.undefined.add(name.text)
            if not self.is_typed:
                hint = self.report.suggest(name.text, self._defined, "rules that need it never apply")
                self.report.warn(name.span, "unknown-category", _undefined(name), hint)
        return self.categories.add(name.text)

    def feature(self, name: Name) -> Type:
        if not self.is_typed:
            return ANY
        if name.text in self._types:
            return self._types[name.text]
        if name.text in self._declarations:
            raise GrammarError  # its declaration has its own error
        message, otherwise = f"there is no feature {name.text!r}", f"declare it: feature {name.text} = a | b"
        raise self.report.unknown(name.span, name.text, "unknown-feature", message, self._declarations, otherwise)

    def value(self, text: str, span: Span, domain: int, feature: str = "") -> Choice:
        if self.values_seen is not None:
            self.values_seen[span] = "" if domain == CONCEPTS else self._owner(domain)
        if (domain, text) not in self._masks:
            values = self.domains[domain].places
            if text not in values and domain == CONCEPTS:
                message = f"{text!r} is not a concept of the network"
                raise self.report.unknown(span, text, "unknown-concept", message, values, "add it under 'network'")
            if text not in values:
                message = f"{text!r} is not a value of feature {feature or self._owner(domain)!r}"
                raise self.report.unknown(span, text, "unknown-value", message, values, f"expected {listing(values)}")
            self._masks[domain, text] = self.domains[domain].mask(text)
        return Choice(domain, Mask(self._masks[domain, text]))

    def kinds(self, concepts: Sequence[Name]) -> Choice:
        """These, and all that are one of them by `is-a`."""
        bits, found = 0, {each.text: each for each in concepts}
        for concept in (pending := list(found.values())):
            bits |= self.value(concept.text, concept.span, CONCEPTS).bits
            for kind in self._direct_kinds.get(concept.text, ()):
                if kind.text not in found:
                    found[kind.text] = kind
                    pending.append(kind)
        return Choice(CONCEPTS, Mask(bits))

    def type_of_value(self, name: Name) -> Type:
        """For a name that stands where nothing else says what type it has."""
        domains = [number for number, domain in enumerate(self.domains) if name.text in domain.places]
        if len(domains) > 1:
            owners = listing((repr(self._owner(domain)) for domain in domains), "and")
            hint = "combine it with a feature, or declare the list as 'list of FEATURE'"
            raise error(name.span, "ambiguous-value", f"{name.text!r} is a value of {owners}", hint)
        if domains:
            return Type("choice", domains[0])
        if name.text in self.categories.numbers:
            return CATEGORY_TYPE
        known = [value for domain in self.domains for value in domain.places]
        raise self.report.unknown(
            name.span, name.text, "unknown-value", f"no feature has the value {name.text!r}", known
        )

    def default(self, type_: Type) -> Value | None:
        """What a check reads where nothing was said."""
        if type_.kind == "choice":
            return self.everything(type_.domain)
        if type_.kind == "collection":
            return Collection(type_.domain, Mask(0))
        return EMPTY_LIST if type_.kind == "list" else None

    def everything(self, domain: int) -> Choice:
        return Choice(domain, Mask(self.domains[domain].everything))

    def describe(self, type_: Type) -> str:
        if type_.kind == "choice":
            return "a concept" if type_ == CONCEPT else f"a value of {self._owner(type_.domain)!r}"
        if type_.kind == "collection":
            return f"a set of {self._owner(type_.domain)!r}"
        if type_.element:
            return f"a list in which each item is {self.describe(type_.element)}"
        return {"category": "a category", "list": "a list", "truth": "a condition"}.get(type_.kind, "text or an item")

    @cached_property
    def _direct_kinds(self) -> dict[str, list[Name]]:
        kinds: dict[str, list[Name]] = {}
        for links in (each for each in self._links if each.relation and each.relation.text == "is-a"):
            for target in links.targets:
                kinds.setdefault(target.text, []).extend(links.sources)
        return kinds

    def _owner(self, domain: int) -> str:
        owners = (name for name, type_ in self._types.items() if type_.domain == domain)
        return next((name for name in owners if self._declarations[name].dimensions), "concept")

    def _declare(self, name: str, trail: tuple[str, ...]) -> Type:
        if name not in self._types:
            declaration = self._declarations[name]
            if name in trail or len(trail) > self._limits.nesting:
                raise error(declaration.name.span, "bad-type", f"feature {name!r} is defined in terms of itself")
            self._types[name] = self._choice(declaration) if declaration.dimensions else self._typed(declaration, trail)
            for value in (
                each for dimension in declaration.dimensions for each in dimension if self.values_seen is not None
            ):
                self.value(value.text, value.span, self._types[name].domain)
        return self._types[name]

    def _choice(self, declaration: FeatureDeclaration) -> Type:
        seen = set()
        for value in (value for dimension in declaration.dimensions for value in dimension):
            if value.text in seen:
                raise error(
                    value.span, "defined-twice", f"this feature already has the value {value.text!r}", "rename one"
                )
            seen.add(value.text)
        if prod(map(len, declaration.dimensions)) > self._limits.combinations:
            what = f"feature {declaration.name.text!r} has too many combinations"
            raise self._limits.exceeded("combinations", what, declaration.name.span.location)
        domain = Domain(tuple(tuple(value.text for value in dimension) for dimension in declaration.dimensions))
        # Features with the same values have the same type, so one variable can serve both.
        for number, other in enumerate(self.domains):
            if number != CONCEPTS and list(map(set, other.dimensions)) == list(map(set, domain.dimensions)):
                return Type("choice", number)
        self.domains.append(domain)
        return Type("choice", len(self.domains) - 1)

    def _typed(self, declaration: FeatureDeclaration, trail: tuple[str, ...]) -> Type:
        *container, name = declaration.type
        if name.text in self._declarations and name.text != declaration.name.text:
            inner = self._declare(name.text, (*trail, declaration.name.text))
        elif name.text in _BUILT_IN_TYPES:
            inner = _BUILT_IN_TYPES[name.text]
        else:
            hint = "expected concept, category, list, 'set of FEATURE', 'list of FEATURE' or another feature"
            known = {*_BUILT_IN_TYPES, *self._declarations} - {name.text}
            raise self.report.unknown(name.span, name.text, "bad-type", f"{name.text!r} is not a type", known, hint)
        if not container:
            return inner
        if container[0].text == "list":
            return Type("list", element=inner)
        if container[0].text == "set" and inner.kind == "choice":
            return Type("collection", inner.domain)
        hint = "a set holds the values of a choice or concepts; a list holds anything"
        raise error(container[0].span, "bad-type", f"there is no '{container[0].text} of {name.text}'", hint)


def _undefined(name: Name) -> str:
    return f"no rule or word defines the category {name.text!r}"


def _defined_categories(model: Model) -> set[str]:
    entries = [*model.entries, *(entry for template in model.templates for entry in template.entries)]
    return {rule.mother.name.text for rule in model.rules} | {each.category.text for each in entries if each.category}
