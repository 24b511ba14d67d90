"""Finds the features that make an expansion too large."""

from gramkit.features.values import CATEGORY, SLASH, Structure, Value
from gramkit.formats.export.variants import Variants

_SURELY_GROWING = 10


def costly_features(variants: Variants, category: str) -> dict[str, int]:
    """Each feature that varies, with its number of values. Those of the category come first, the most varied first."""
    tables = variants.automaton.tables
    values: dict[tuple[bool, str], set[Value]] = {}
    for label in variants.labels:
        for name, value in label.features.items():
            if name not in (CATEGORY, SLASH):
                values.setdefault((tables.categories[label.symbol] != category, name), set()).add(value)
    costs: dict[str, int] = {}
    for (_, name), distinct in sorted(values.items(), key=lambda item: (item[0][0], -len(item[1]), item[0][1])):
        if len(distinct) > 1:
            costs.setdefault(name, len(distinct))
    return costs


def growing_feature(variants: Variants) -> str | None:
    """One whose values are nested more deeply than anybody writes them, if any."""
    heights = (
        (value.height, name)
        for label in variants.labels
        for name, value in label.features.items()
        if isinstance(value, Structure)
    )
    height, name = max(heights, default=(0, None))
    return name if height > _SURELY_GROWING else None
