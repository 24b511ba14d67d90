"""The names that can be typed at a place. The line need not parse, so the text before the cursor decides."""

import re
from collections.abc import Iterable

from gramkit.language.syntax import CLAUSE_KEYWORDS, HEAD_KEYWORDS
from gramkit.model.grammar import Model
from gramkit.network.data import BUILT_IN_RELATIONS
from gramkit.workbench.editing.describing import features_of
from gramkit.workbench.editing.symbols import Symbol
from gramkit.workbench.editing.workspace import Snapshot

_NAME = r"\w+(?:-\w+)*"
_QUOTED = re.compile(r'"(?:\\.|[^"\\\n])*"')
_ASSIGNED = re.compile(rf"({_NAME})\s*=(?![=>])[^,\[]*$")
_COMPARED = re.compile(rf"\.({_NAME})\s*(?:[=!<]=|[&|-])[^.]*$")


def completions(snapshot: Snapshot, text_before: str) -> list[Symbol]:
    """The likeliest first."""
    start = max((match.start() for match in re.finditer(r"(?m)^[^\s#]", text_before)), default=0)
    declaration = re.sub(r"[\w-]*\Z", "", _QUOTED.sub('""', text_before[start:]))
    block, line = (declaration.split() or [""])[0], declaration.rpartition("\n")[2]
    if "#" in line or line.count('"') % 2:
        return []
    if not line:
        return [*_named(snapshot, "category"), *_keywords(HEAD_KEYWORDS)]
    if re.search("=>|⇒", line):
        return (
            _named(snapshot, "category", "macro", "constant")
            if block not in HEAD_KEYWORDS
            else _named(snapshot, "macro", "constant")
        )
    if found := _in_features(snapshot, declaration, line):
        return found
    if block in ("network", "transition"):
        built_in = (Symbol("relation", name) for name in BUILT_IN_RELATIONS)
        return [*_named(snapshot, "concept", "relation", *["transition"] * (block == "transition")), *built_in]
    if re.match(r"\s+(check|prefer)\s", line):
        return _named(snapshot, "category", "transition", "value", "concept")
    if "\n" not in declaration:
        return _named(snapshot, *{"feature": ["feature"], "macro": ["macro", "constant"]}.get(block, ["category"]))
    if block in ("words", "template"):
        return _named(snapshot, "template")
    return (
        [] if block in HEAD_KEYWORDS else _named(snapshot, "category") if line.strip() else _keywords(CLAUSE_KEYWORDS)
    )


def _in_features(snapshot: Snapshot, declaration: str, line: str) -> list[Symbol]:
    """Inside brackets, in a `set`, after a dot, or where a feature is compared."""
    code = re.sub(r"(?m)#.*", "", declaration)
    while (closed := re.sub(r"\[[^\[\]]*\]", "", code)) != code:
        code = closed
    outside, bracket, inside = code.rpartition("[")
    setting = re.match(r"\s+set\s(.*)", line)
    if owner := re.search(rf"({_NAME})\.$", line):
        labelled = re.search(rf"\b{re.escape(owner[1])}:\s*(?:moved\s+)?({_NAME})", declaration)
        return _features(snapshot, labelled[1] if labelled else owner[1])
    if bracket or setting:
        if assigned := _ASSIGNED.search(inside if bracket or not setting else setting[1]):
            return _values(snapshot.model, assigned[1])
        names = re.findall(_NAME, outside if bracket else declaration)
        is_entry = names[:1] == ["words"] and names[1:]
        return _features(snapshot, names[1] if is_entry else "".join(names[-1:] if bracket else names[:1]))
    compared = _COMPARED.search(line)
    return _values(snapshot.model, compared[1]) if compared and " and " not in compared[0] else []


def _features(snapshot: Snapshot, category: str) -> list[Symbol]:
    """Those that the category carries come first."""
    names = [*features_of(snapshot, category), *(each.name.text for each in snapshot.model.features)]
    return [Symbol("feature", name) for name in dict.fromkeys(names)]


def _values(model: Model, feature: str) -> list[Symbol]:
    declared = {each.name.text: each for each in model.features}
    while own := declared.pop(feature, None):
        if own.dimensions:
            return [Symbol("value", value.text, feature) for dimension in own.dimensions for value in dimension]
        feature = own.type[-1].text
    if feature == "category":
        return [Symbol("category", name) for name in dict.fromkeys(rule.mother.name.text for rule in model.rules)]
    concepts = (name.text for links in model.links for name in (*links.sources, *links.targets))
    return [Symbol("concept", name) for name in dict.fromkeys(concepts)] if feature == "concept" else []


def _named(snapshot: Snapshot, *kinds: str) -> list[Symbol]:
    found = (each for each in snapshot.symbols.occurrences if each.defines or each.symbol.kind == "constant")
    symbols = {each.symbol for each in found if each.symbol.kind in kinds}
    return sorted(symbols, key=lambda symbol: (kinds.index(symbol.kind), symbol.name))


def _keywords(words: Iterable[str]) -> list[Symbol]:
    return [Symbol("keyword", word) for word in words]
