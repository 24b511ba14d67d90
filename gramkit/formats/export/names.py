"""Names that say what tells the variants of a category apart, such as `NP_nom_sg`."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from gramkit.chart.labels import Label
from gramkit.features.display import FeatureWriter
from gramkit.features.domains import Domain
from gramkit.features.values import Choice, Value, is_ground
from gramkit.formats.export.cfg import Cfg, Nonterminal

_MOST_WORDS_FOR_A_VALUE = 3
_MOST_WORDS = 6


def common_features(labels: Sequence[Label], domains: Sequence[Domain]) -> dict[str, str]:
    """What can be said of all the labels, for each feature where that is short."""
    common = {}
    for name in labels[0].by_name if labels else ():
        values = {label.by_name.get(name) for label in labels}
        if len(words := _describe(name, values, domains)) in range(1, _MOST_WORDS_FOR_A_VALUE + 1):
            common[name] = " ".join(words)
    return common


def _describe(feature: str, values: set[Value | None], domains: Sequence[Domain]) -> list[str]:
    choices = [value for value in values if isinstance(value, Choice)]
    if len(choices) == len(values) and len({choice.domain for choice in choices}) == 1:
        domain = domains[choices[0].domain]
        allowed_by_all = (
            [name for name in names if all(domain.masks[name] & choice.bits for choice in choices)]
            for names in domain.dimensions
        )
        return [names[0] for names in allowed_by_all if len(names) == 1]
    value = next(iter(values))
    if len(values) > 1 or value is None or not is_ground(value):
        return []
    if isinstance(value, bool):
        return [feature if value else f"not {feature}"]
    return re.findall(r"\w+", FeatureWriter(domains, {}).value(value))


def name_all(cfg: Cfg, spell: Callable[[str], str], reserved: Iterable[str]) -> dict[Nonterminal, str]:
    """`spell` makes a legal name of some words. A category that is not split keeps its own name."""
    variants: dict[tuple[str, str], list[Nonterminal]] = {}
    for mother in cfg:
        variants.setdefault((mother.category, mother.part), []).append(mother)
    wishes = {}
    for group in variants.values():
        counts = Counter(pair for mother in group for pair in mother.features.items())
        for mother in group:
            telling = [value for name, value in mother.features.items() if counts[name, value] < len(group)]
            gaps = ["less", *mother.gaps] * bool(mother.gaps)
            wishes[mother] = spell(" ".join([mother.category, *telling[:_MOST_WORDS], *gaps, mother.part]).strip())
    names: dict[Nonterminal, str] = {}
    taken, tries = set(reserved), Counter[str]()
    for mother in sorted(cfg, key=lambda mother: wishes[mother] != mother.category):
        name = wish = wishes[mother]
        while name in taken:
            tries[wish] += 1
            name = spell(f"{wish} {tries[wish] + 1}")
        names[mother] = name
        taken.add(name)
    return names
