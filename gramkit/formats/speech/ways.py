"""The ways through an expansion. Each becomes one rule, since only a whole rule has a weight and a meaning."""

from collections.abc import Iterable
from typing import NamedTuple

from gramkit.formats.speech.expansions import Tag
from gramkit.model.expressions import Name
from gramkit.model.rules import Alternatives, Category, Daughter, Repeat, RightSide, Sequence, Word
from gramkit.source import Span


class Way(NamedTuple):
    """No option, choice or repeat among its parts hides a tag or a weight."""

    parts: tuple[RightSide | Tag, ...]
    span: Span
    weight: float = 1.0

    @property
    def right(self) -> Sequence:
        return Sequence(tuple(part for part in self.parts if not isinstance(part, Tag)))

    @property
    def may_be_empty(self) -> bool:
        return _may_be_empty(self.right)


def through(category: Name, weight: float = 1.0) -> Way:
    return Way((Daughter(Category(category)),), category.span, weight)


def scaled(ways: Iterable[Way], factor: float) -> list[Way]:
    return [Way(way.parts, way.span, way.weight * factor) for way in ways]


def normalised(ways: list[Way]) -> list[Way]:
    total = sum(way.weight for way in ways)
    return [Way(way.parts, way.span, way.weight / total if total else 1 / len(ways)) for way in ways]


def merged(ways: list[Way]) -> list[Way]:
    """Equal ways would give each of their readings twice."""
    if len(ways) < 2:
        return ways
    distinct: dict[object, Way] = {}
    for way in ways:
        twin = distinct.get(key := tuple(map(_outline, way.parts)))
        distinct[key] = twin._replace(weight=twin.weight + way.weight) if twin else way
    return list(distinct.values())


def spoken(way: Way) -> Way:
    """The same way, which has more than tags in it, without its empty match."""
    if not way.may_be_empty:
        return way
    return way._replace(parts=(_not_empty(way.right), *(part for part in way.parts if isinstance(part, Tag))))


def _outline(part: RightSide | Tag) -> object:
    """A part without its places."""
    match part:
        case Word(text) | Tag(text):
            return type(part), text
        case Daughter(category):
            return category.name.text
        case Sequence(parts) | Alternatives(parts):
            return type(part), *map(_outline, parts)
        case Repeat(inner, optional, repeated):
            return _outline(inner), optional, repeated


def _may_be_empty(part: RightSide) -> bool:
    match part:
        case Sequence(parts):
            return all(map(_may_be_empty, parts))
        case Alternatives(parts):
            return any(map(_may_be_empty, parts))
        case Repeat(inner, optional):
            return optional or _may_be_empty(inner)
    return False


def _not_empty(part: RightSide) -> RightSide:
    match part:
        case Sequence((only,)):
            return _not_empty(only)
        case Sequence(parts) if _may_be_empty(part):  # by halves, so that it is copied only a few times
            first, second = Sequence(parts[: len(parts) // 2]), Sequence(parts[len(parts) // 2 :])
            return Alternatives((Sequence((_not_empty(first), second)), _not_empty(second)))
        case Alternatives(parts):
            return Alternatives(tuple(_not_empty(each) for each in parts if each != Sequence(())))
        case Repeat(inner, _, repeated):
            return Repeat(_not_empty(inner), optional=False, repeated=True) if repeated else _not_empty(inner)
    return part
