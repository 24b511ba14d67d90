"""A rule's meaning: the list of its tags and those of its daughters, in order. Tags are text, and never run."""

from collections import Counter
from collections.abc import Callable, Container, Sequence

from gramkit.formats.speech.expansions import Expansion, Reference, Tag, leaves
from gramkit.model.expressions import LIST, Expression, Literal, Name, Operation
from gramkit.source import Span

UNLISTED = "..."
"""Stands for tags inside a part that may be absent or repeated, which no meaning can read."""


def tag_list(
    parts: Sequence[Expansion], span: Span, tagged_category: Callable[[Expansion], str | None], taken: Container[str]
) -> tuple[Expression, dict[int, Name]]:
    """The meaning, and by position the labels that it needs for daughters of one category."""
    fixed = Counter(map(tagged_category, parts))
    loose = {tagged_category(leaf) for part in parts if not isinstance(part, Reference) for leaf in leaves(part)}
    pieces: list[Expression] = []
    labels: dict[int, Name] = {}
    is_in_gap = False
    for position, part in enumerate(parts):
        category = tagged_category(part)
        if isinstance(part, Tag):
            pieces.append(_listed(part.text, part.span))
        elif category and category not in loose:
            name = Name(category, part.span)
            if fixed[category] > 1:
                name = labels[position] = Name(unused(f"{category}-{len(labels) + 1}", taken), part.span)
            pieces.append(name)
        elif any(isinstance(leaf, Tag) or tagged_category(leaf) for leaf in leaves(part)):
            pieces += [] if is_in_gap else [_listed(UNLISTED, part.span)]
            is_in_gap = True
            continue
        else:
            continue
        is_in_gap = False
    return _joined(pieces, span), labels


def unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "_"
    return name


def _listed(text: str, span: Span) -> Expression:
    return Operation(LIST, (Literal(text, span),), span)


def _joined(lists: Sequence[Expression], span: Span) -> Expression:
    """By halves, so that a long rule does not make a deep term."""
    if len(lists) < 2:
        return lists[0] if lists else Operation(LIST, (), span)
    half = len(lists) // 2
    return Operation("+", (_joined(lists[:half], span), _joined(lists[half:], span)), span)
