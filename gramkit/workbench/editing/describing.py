"""What to say about a symbol, and the outline of a file."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gramkit.features.domains import Domain
from gramkit.features.values import Choice, Collection, Value
from gramkit.language.layout import declarations
from gramkit.language.syntax import HEAD_KEYWORDS
from gramkit.source import Source, Span
from gramkit.workbench.editing.symbols import Symbol
from gramkit.workbench.editing.workspace import Snapshot

_MOST_LINES, _LONGEST_VALUE = 8, 100


class Heading(NamedTuple):
    name: str
    kind: str
    detail: str
    whole: Span
    first_line: Span


def describe(snapshot: Snapshot, symbol: Symbol) -> list[str]:
    """In the language's own notation."""
    if symbol.kind == "category":
        carried = (f"    {name}{values}" for name, values in features_of(snapshot, symbol.name).items())
        return [f"category {symbol.name}", *carried]
    found = [each for each in snapshot.symbols.of(symbol) if each.defines or symbol.kind == "concept"]
    in_network = {name.span for links in snapshot.model.links for name in (*links.sources, *links.targets)}
    lines = (each.span.location.line_text.strip() for each in found if each.defines or each.span in in_network)
    return list(dict.fromkeys(lines))[:_MOST_LINES] or [f"{symbol.kind} {symbol.name}"]


def features_of(snapshot: Snapshot, category: str) -> dict[str, str]:
    """Those that some rule or word gives it, each with its values if they are all given outright."""
    tables = snapshot.compilation.tables
    mother = tables.categories.index(category) if category in tables.categories else None
    given: dict[str, list[Value]] = {}
    for number in {each.structure for each in tables.productions if each.mother == mother}:
        for name, value in tables.structures[number].items():
            given.setdefault(name, []).append(value)
    declared = {each.name.text: each for each in snapshot.model.features}
    carried = {}
    for name, values in sorted(given.items()):
        if name in declared and any(not isinstance(each, Collection) or each.bits for each in values):
            choices = [each for each in values if isinstance(each, Choice)]
            text = " : " + " of ".join(each.text for each in declared[name].type) if declared[name].type else ""
            if len(choices) == len(values):
                bits = sum({1 << at for each in choices for at in range(each.bits.bit_length()) if each.bits >> at & 1})
                text = f" = {Domain(tables.domains[choices[0].domain]).describe(bits)}"
            carried[name] = text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"
    return carried


def outline(source: Source) -> Iterator[Heading]:
    """From the layout alone, so a line with a fault is in it too."""
    for declaration in declarations(source):
        head = declaration.head.span
        whole = head.through(declaration.body[-1].span if declaration.body else head)
        text = " ".join(re.sub(r"(?m)\s#.*", "", head.text).split())
        keyword, _, rest = text.partition(" ")
        if keyword in HEAD_KEYWORDS:
            name = re.match(r'"[^"]*"|[\w-]*', rest)
            yield Heading((name and name[0]) or keyword, keyword, keyword, whole, head)
        else:
            named = (line.code.split()[1:] for line in declaration.body if line.code.startswith("name "))
            bare = re.sub(r"\[[^\]]*\]", "", re.split("=>|⇒", text)[0]).strip()
            yield Heading(bare or text, "rule", " ".join(next(named, ())), whole, head)
