"""Which rules, subrules and words the tests never use."""

import os
from dataclasses import dataclass
from typing import Literal

from gramkit.api.grammar import Grammar
from gramkit.chart.forest import bottom_up
from gramkit.chart.labels import Analysis
from gramkit.diagnostics import Location
from gramkit.model.helpers import owner_of
from gramkit.tables.code import Place
from gramkit.workbench.anatomy import anatomy_of
from gramkit.workbench.suites import results, tests_of

Kind = Literal["rule", "subrule", "word", "slot rule"]


@dataclass(frozen=True, slots=True)
class Part:
    kind: Kind
    name: str
    location: Location
    used: bool
    """In some reading of some test. A word counts as used if any form of its entry is."""


def coverage(grammar: Grammar, *suites: str | os.PathLike[str]) -> list[Part]:
    used = {
        id(right.production)
        for _, result in results(grammar, *suites)
        for node in bottom_up(result._forest)[0]
        for _, right in node.ways
        if isinstance(right, Analysis)
    }
    parts: dict[tuple[Kind, Place, object], tuple[str, bool]] = {}

    def note(key: tuple[Kind, Place, object], name: str, is_used: bool) -> None:
        first_name, was_used = parts.get(key, (name, False))
        parts[key] = first_name, was_used or is_used

    for body in anatomy_of(grammar).bodies:
        production, is_used = body.production, id(body.production) in used
        category, word = owner_of(grammar._compiled.tables.categories[production.mother]), body.word
        if production.rule is None:
            name = word if isinstance(word, str) else grammar._compiled.text(production.place)[:40]
            note(("word", production.place, None), f"{name} ({category})", is_used)
        elif production.rule != production.place:
            note(("rule", production.rule, None), production.name.rpartition("/")[0] or category, is_used)
            note(("subrule", production.place, None), production.name or category, is_used)
        else:  # in NLTK's formats, each alternative of a line is a rule
            kind: Kind = "word" if isinstance(word, str) else "rule"
            note(
                (kind, production.place, body.number),
                f"{word} ({category})" if word else production.name or category,
                is_used,
            )
    matched = set()
    for test in (test for test in tests_of(grammar, *suites) if test.frame is not None):
        chunker = grammar.chunker(frame=test.category or None)
        chunker.add(test.text)
        matched |= {chunk.location for chunk in chunker.chunks(at_end=True)}
    for block in grammar._compiled.tables.slots:
        for rule in block.rules:
            note(("slot rule", rule.place, None), f"of {block.name}", grammar._compiled.location(rule.place) in matched)
    ordered = sorted(parts.items(), key=lambda pair: (pair[0][1].file, pair[0][1].start))
    return [
        Part(kind, name, grammar._compiled.location(place), is_used) for (kind, place, _), (name, is_used) in ordered
    ]
