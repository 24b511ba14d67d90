"""Rids an expansion of what the model cannot say: VOID, and repeats that count."""

from dataclasses import replace

from gramkit.formats.speech.expansions import Choice, Expansion, Repetition, Series, Tag, leaves
from gramkit.limits import Limits
from gramkit.source import Span


class Simplifier:
    """One serves a whole grammar, because the copies that repeats make add up."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._copied = 0

    @property
    def is_exhausted(self) -> bool:
        return self._copied > self._limits.word_forms

    def simplify(self, expansion: Expansion) -> Expansion | None:
        """None if nothing can match. Every repetition that is left is one of `?`, `*` and `+`."""
        match expansion:
            case Series(parts, span):
                kept = list(filter(None, map(self.simplify, parts)))
                return _series(kept, span) if len(kept) == len(parts) else None
            case Choice(parts, weights, span):
                live = [(part, weight) for part, weight in zip(map(self.simplify, parts), weights, strict=True) if part]
                if len(live) < 2:
                    return live[0][0] if live else None
                return Choice(tuple(part for part, _ in live), tuple(weight for _, weight in live), span)
            case Repetition(part, least, most, span):
                inner = self.simplify(part) if most != 0 else None
                if inner is None:
                    return None if least else Series((), span)
                return self._write_out(replace(expansion, part=inner))
        return expansion

    def _write_out(self, repetition: Repetition) -> Expansion:
        part, least, most, span = repetition.part, repetition.least, repetition.most, repetition.span
        if all(isinstance(leaf, Tag) for leaf in leaves(part)):  # SRGS counts a repeated tag once
            return part
        self._count_copies(part, max(least, most or 1), span)
        if most is None:
            return _series([*[part] * (least - 1), Repetition(part, min(least, 1), None, span)], span)
        # Optional runs of 1, 2, 4, ... copies add up to any number, with no deep nesting and with few edges.
        parts, spare, run = [part] * least, most - least, 1
        while spare:
            parts.append(Repetition(_series([part] * run, span), 0, 1, span))
            spare -= run
            run = min(2 * run, spare)
        return _series(parts, span)

    def _count_copies(self, part: Expansion, copies: int, span: Span) -> None:
        if copies == 1:
            return
        # A copy that can be empty gets an edge to every later one.
        length = _length(part) * copies * (copies if _may_be_empty(part) else 1)
        if length > self._limits.words:
            raise self._limits.exceeded("words", "this repeat is too long when it is written out", span.location)
        self._copied += sum(1 for _ in leaves(part)) * copies
        if self.is_exhausted:
            raise self._limits.exceeded("word_forms", "the repeats of this grammar are too large", span.location)


def _series(parts: list[Expansion], span: Span) -> Expansion:
    flat = [inner for part in parts for inner in spine(part)]
    return flat[0] if len(flat) == 1 else Series(tuple(flat), span)


def spine(expansion: Expansion) -> tuple[Expansion, ...]:
    """The parts that every match of a simplified expansion goes through, in order."""
    return expansion.parts if isinstance(expansion, Series) else (expansion,)


def _length(expansion: Expansion) -> int:
    match expansion:
        case Series(parts):
            return sum(map(_length, parts))
        case Choice(parts):
            return max(map(_length, parts))
        case Repetition(part):
            return _length(part)
    return 1


def _may_be_empty(expansion: Expansion) -> bool:
    match expansion:
        case Series(parts):
            return all(map(_may_be_empty, parts))
        case Choice(parts):
            return any(map(_may_be_empty, parts))
        case Repetition(part, least):
            return not least or _may_be_empty(part)
    return isinstance(expansion, Tag)
