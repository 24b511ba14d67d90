"""Feature values in the notation of a grammar."""

from collections.abc import Mapping, Sequence

from gramkit.features.domains import Domain
from gramkit.features.unification import Bindings
from gramkit.features.values import (
    BUILT_BY,
    CATEGORY,
    EMPTY_LIST,
    FIRST,
    REST,
    SLASH,
    Choice,
    Collection,
    Structure,
    Value,
    Variable,
    is_list,
)


class FeatureWriter:
    """Writes the values of one constituent. Shared ones are called ?1, ?2 and so on."""

    def __init__(self, domains: Sequence[Domain], shared: Bindings) -> None:
        self._domains = domains
        self._shared = shared
        self._names: dict[int, str] = {}

    def features(self, features: Structure) -> dict[str, str]:
        """Those features that say something."""
        return {name: self.value(value) for name, value in features.items() if not self._is_default(name, value)}

    def value(self, value: Value | None) -> str:
        match value:
            case None:
                return "_"
            case bool():
                return "+" if value else "-"
            case Choice(domain, bits):
                return self._domains[domain].describe(bits)
            case Collection(domain, bits):
                return "{" + ", ".join(self._domains[domain].members(bits)) + "}"
            case Variable(number):
                return self._variable(number)
            case Structure():
                return self._list(value) if is_list(value) else self._category(value)
        return str(value)

    def is_open(self, value: Value | None) -> bool:
        return isinstance(value, Choice) and self._domains[value.domain].is_open(value.bits)

    def _is_default(self, name: str, value: Value) -> bool:
        if name.startswith(BUILT_BY) or self.is_open(value):
            return True
        if isinstance(value, Collection):
            return not value.bits
        return value == EMPTY_LIST or (name, value) == (SLASH, False)

    def _variable(self, number: int) -> str:
        if number in self._names:
            return self._names[number]
        name = self._names[number] = f"?{len(self._names) + 1}"
        if number not in self._shared:
            return name
        known = self.value(self._shared[number])
        return f"{name} & ({known})" if " | " in known else f"{name} & {known}"

    def _category(self, value: Structure) -> str:
        features = self.features(value)
        name = features.pop(CATEGORY, "")
        return name + bracketed(features) if features or name else "[]"

    def _list(self, value: Value | None) -> str:
        items = []
        while type(value) is Structure:
            items.append(self.value(value.get(FIRST)))
            value = value.get(REST)
        return f"[{', '.join(items)}]" + ("" if value == EMPTY_LIST else f" + {self.value(value)}")


def bracketed(features: Mapping[str, str]) -> str:
    pairs = [value + name if value in ("+", "-") else f"{name} = {value}" for name, value in features.items()]
    return f"[{', '.join(pairs)}]" if pairs else ""
