"""Writes the model's rules. The meaning of a rule is the list of the tags that it passes, in order."""

from collections import Counter
from collections.abc import Collection
from itertools import count

from gramkit.formats.speech.expansions import Tag
from gramkit.formats.speech.ways import Way, normalised, through
from gramkit.model.expressions import LIST, Expression, Literal, Name, Operation
from gramkit.model.grammar import Model
from gramkit.model.helpers import helper_name, is_helper
from gramkit.model.rules import (
    Alternatives,
    Category,
    Clauses,
    Daughter,
    Entry,
    Pattern,
    RightSide,
    Rule,
    Sequence,
    Word,
)
from gramkit.source import Span

GARBAGE = "GARBAGE"


class Productions:
    def __init__(self, model: Model, categories: Collection[str], tagged: Collection[str]) -> None:
        self._model = model
        self._categories = set(categories)
        self._tagged = set(tagged)
        """The categories that have a meaning."""
        self._helpers: Counter[str] = Counter()

    def has_tags(self, way: Way) -> bool:
        return any(isinstance(part, Tag) or self._tagged_category(part) for part in way.parts)

    def add(self, mother: Name, ways: list[Way]) -> None:
        """Without ways the category needs itself, so that it is defined and yet matches nothing."""
        ways = normalised(ways or [through(mother)])
        heaviest = max(way.weight for way in ways)
        for way in ways:
            right, meaning = self._with_meaning(way) if mother.text in self._tagged else (way.right, None)
            if is_helper(mother.text) and len(right.parts) == 1 and isinstance(right.parts[0], Word):
                right = Sequence((Alternatives(right.parts),))  # or the lexicon would list it as a word of the helper
            clauses = Clauses(weight=way.weight / heaviest, meaning=meaning)
            self._model.rules.append(Rule(Category(mother), right, way.span, clauses))

    def helper(self, owner: str, ways: list[Way]) -> Name:
        """A new category, which has tags if these ways do."""
        self._helpers[owner] += 1
        name = helper_name(owner, self._helpers[owner])
        if any(map(self.has_tags, ways)):
            self._tagged.add(name)
        return Name(name, ways[0].span)

    def garbage(self, span: Span) -> Name:
        name = Name(GARBAGE, span)
        if not self._model.entries:
            self._model.entries.append(Entry(name, (Pattern(r"\S+", False, span),), (), None, None, span))
        return name

    def _tagged_category(self, part: RightSide | Tag) -> Name | None:
        return part.category.name if isinstance(part, Daughter) and part.category.name.text in self._tagged else None

    def _with_meaning(self, way: Way) -> tuple[Sequence, Expression]:
        uses = Counter(name.text for name in map(self._tagged_category, way.parts) if name)
        labels = (text for text in map("part{}".format, count(1)) if text not in self._categories)
        parts: list[RightSide] = []
        lists: list[Expression] = []
        for part in way.parts:
            if isinstance(part, Tag):
                lists.append(Operation(LIST, (Literal(part.text, part.span),), part.span))
            elif name := self._tagged_category(part):
                label = Name(next(labels), name.span) if uses[name.text] > 1 else None
                parts.append(Daughter(Category(name), label))
                lists.append(label or name)
            else:
                parts.append(part)
        return Sequence(tuple(parts)), _joined(lists, way.span)


def _joined(lists: list[Expression], span: Span) -> Expression:
    """In halves, so that a long rule does not make a deep term."""
    if len(lists) < 2:
        return lists[0] if lists else Operation(LIST, (), span)
    half = len(lists) // 2
    return Operation("+", (_joined(lists[:half], span), _joined(lists[half:], span)), span)
