"""Turns expansions into ways.

The model has options, choices and repeats, but no place in them for a weight or a tag. So whatever holds one is
multiplied out. Only where that would give too many ways, or never end, does it get a helper category.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from gramkit.formats.speech.expansions import Choice, Expansion, Garbage, Reference, Repetition, Series, Tag
from gramkit.formats.speech.productions import Productions
from gramkit.formats.speech.ways import Way, merged, normalised, scaled, spoken, through
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.rules import Alternatives, Repeat, RightSide, Sequence, Word
from gramkit.source import Span

_MOST_WAYS = 32
_EVEN_ODDS = 0.5


class Lowering:
    """One serves a whole grammar, because the copies that repeats make add up."""

    def __init__(self, targets: Mapping[Reference, str], productions: Productions, limits: Limits) -> None:
        self._targets = targets
        self._productions = productions
        self._limits = limits
        self._owner = ""
        self._copied = 0

    @property
    def is_exhausted(self) -> bool:
        return self._copied > self._limits.word_forms

    def rules(self, owner: str, expansion: Expansion, span: Span) -> list[Way]:
        """Each alternative at the top stays apart, so that it has a place and shares its prefix with others."""
        self._owner, expansion = owner, _ungrouped(expansion)
        if isinstance(expansion, Choice):
            return self._branches(expansion)
        return [way._replace(span=span) for way in self._ways(expansion)]

    def _ways(self, expansion: Expansion) -> list[Way]:
        """Their weights add up to 1."""
        span = expansion.span
        match expansion:
            case Word() | Tag():
                return [Way((expansion,), span)]
            case Reference() if expansion in self._targets:
                return [through(Name(self._targets[expansion], span))]
            case Reference():  # a fault already, and as a word it causes no others
                return [Way((Word(span.text, span),), span)]
            case Garbage():
                return [through(self._productions.garbage(span))]
            case Series(parts):
                return self._series(list(map(self._ways, parts)), span)
            case Choice():
                ways = self._branches(expansion)
                is_plain = len({way.weight for way in ways}) == 1 and not any(map(self._productions.has_tags, ways))
                ways = merged(ways)
                return [Way((Alternatives(tuple(way.right for way in ways)),), span)] if is_plain and ways[1:] else ways
            case Repetition():
                return self._repetition(_flattened(expansion))

    def _branches(self, choice: Choice) -> list[Way]:
        heaviest = max(choice.weights, default=0.0)  # the sum of the weights themselves may overflow
        ways = []
        for part, weight in zip(choice.parts, choice.weights, strict=True):
            ways += scaled(self._ways(part), weight / heaviest if heaviest else 1.0)
        return normalised(ways)

    def _series(self, factors: list[list[Way]], span: Span) -> list[Way]:
        ways = [Way((), span)]
        for factor in factors:
            if len(ways) * len(factor) > _MOST_WAYS:
                ways, factor = self._packed(ways), self._packed(factor)
            ways = [Way(way.parts + then.parts, span, way.weight * then.weight) for way in ways for then in factor]
            ways = merged(ways) if factor[1:] else ways
        return ways

    def _packed(self, ways: list[Way]) -> list[Way]:
        """Two at most. An empty way stays outside the helper, where a repeat can see it."""
        filled = [way for way in ways if way.parts]
        if len(filled) < 2:
            return ways
        helper = self._productions.helper(self._owner, filled)
        self._productions.add(helper, filled)
        return [through(helper, sum(way.weight for way in filled)), *(way for way in ways if not way.parts)]

    def _repetition(self, repetition: Repetition) -> list[Way]:
        least, most, span = repetition.least, repetition.most, repetition.span
        nothing, has_tags = Way((), span), self._productions.has_tags
        if most == 0 or not (ways := self._ways(repetition.part)):
            return [] if least else [nothing]
        if not any(way.right.parts for way in ways):  # SRGS counts a repeated tag once
            return ways
        self._count_copies(repetition, any(way.may_be_empty for way in ways))
        if repetition.probability is None and len(ways) == 1 and not has_tags(ways[0]):
            return [Way(tuple(_copies(ways[0].right, least, most)), span)]
        again = _EVEN_ODDS if repetition.probability is None else repetition.probability

        def optional(ways: list[Way]) -> list[Way]:
            return [*scaled([nothing], 1 - again), *scaled(ways, again)]

        if any(way.may_be_empty and not has_tags(way) for way in ways):
            # A turn that leaves no trace could stand anywhere among the others, so the repeat ends there instead.
            empty = sum(way.weight for way in ways if not way.parts)
            least, again = 0, max(1 - empty, 0.0) * (1.0 if least and empty else again)
            ways = normalised([way if has_tags(way) else spoken(way) for way in ways if way.parts])
        once = ways if most == 1 else self._packed(ways)
        rest = [nothing]
        if most is None:
            if any(way.may_be_empty for way in ways):  # tags without words would never end
                ways = self._packed(normalised([spoken(way) for way in ways if way.right.parts]))
            else:
                ways = once
            rest = optional([self._loop(ways[0], again)])
        for _ in range(least, most or 0):
            rest = optional(self._series([once, rest], span))
        return self._series([*[once] * least, rest], span)

    def _loop(self, turn: Way, again: float) -> Way:
        """One turn or more, by left recursion, which the chart parses in linear time."""
        helper = self._productions.helper(self._owner, [turn])
        further = Way(through(helper).parts + turn.parts, turn.span, again)
        self._productions.add(helper, [turn._replace(weight=1 - again), further])
        return through(helper)

    def _count_copies(self, repetition: Repetition, may_be_empty: bool) -> None:
        copies, span = max(repetition.least, repetition.most or 1), repetition.span
        if copies == 1:
            return
        length, size = _written_out(repetition.part)
        # A copy that can be empty gets an edge to every later one.
        if length * copies * (copies if may_be_empty else 1) > self._limits.words:
            raise self._limits.exceeded("words", "this repeat is too long when it is written out", span.location)
        self._copied += size * copies
        if self.is_exhausted:
            raise self._limits.exceeded("word_forms", "the repeats of this grammar are too large", span.location)


def _ungrouped(expansion: Expansion) -> Expansion:
    while isinstance(expansion, Series) and len(expansion.parts) == 1:
        expansion = expansion.parts[0]
    return expansion


def _flattened(outer: Repetition) -> Repetition:
    """A repeat of a repeat as one, where that is the same, so that the turns cannot be grouped in several ways."""
    while isinstance(inner := _ungrouped(outer.part), Repetition) and inner.least < 2:
        if (outer.probability, inner.probability) != (None, None):
            break
        most = 0 if 0 in (outer.most, inner.most) else outer.most and inner.most and outer.most * inner.most
        outer = replace(outer, part=inner.part, least=outer.least * inner.least, most=most)
    return outer


def _copies(part: Sequence, least: int, most: int | None) -> Iterator[RightSide]:
    """Optional runs that halve in length give every count with few edges and no nesting: 0 to 7 is 4, 2 and 1."""
    if most is None:
        yield from part.parts * (least - 1)
        yield Repeat(part, optional=not least, repeated=True)
        return
    yield from part.parts * least
    spare = most - least
    while spare:
        yield Repeat(Sequence(part.parts * (spare - spare // 2)), optional=True, repeated=False)
        spare //= 2


def _written_out(expansion: Expansion) -> tuple[int, int]:
    """How many items its longest way has, and how many it has in all."""
    match expansion:
        case Series(parts) | Choice(parts) if parts:
            lengths, sizes = zip(*map(_written_out, parts), strict=True)
            return sum(lengths) if isinstance(expansion, Series) else max(lengths), sum(sizes)
        case Repetition(part, least, most):
            length, size = _written_out(part)
            copies = max(least, 1) if most is None else most
            return length * copies, size * copies
    return 1, 1
