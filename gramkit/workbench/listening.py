"""The beam parser's work on an utterance, told word by word."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from gramkit.beam.hypotheses import Hypothesis
from gramkit.beam.parser import BeamParser, Step
from gramkit.readings import Repair


class Loss(NamedTuple):
    """A derivation of the words before that this word has ended."""

    hypothesis: Hypothesis
    reason: str


class BeamStep(NamedTuple):
    word: str | None
    """None at the end of the utterance."""
    hypotheses: Sequence[Hypothesis]
    operations: Sequence[tuple[Repair, ...]]
    """What each of them has assumed at this word."""
    new: list[str]
    """The predications of the best one that the best one before did not have."""
    withdrawn: list[str]
    lost: list[Loss]


def beam_steps(parser: BeamParser) -> Iterator[BeamStep]:
    """One for each word that the parser has read, and one for the end."""
    steps = [*parser._steps, parser._end()]
    for before, after in pairwise(steps):
        old, new = _predications(before), _predications(after)
        operations = [each._operations(before.hypotheses[each._parent]._derivation) for each in after.hypotheses]
        grown = [_outline(each)[:-1] for each in new]
        withdrawn = [each for each in old - new if not any(other.startswith(_outline(each)[:-1]) for other in grown)]
        word = after.token.text if after.token else None
        yield BeamStep(
            word, after.hypotheses, operations, list((new - old).elements()), withdrawn, _lost(before, after)
        )


def _predications(step: Step) -> Counter[str]:
    rmrs = step.hypotheses[0].rmrs if step.hypotheses else None
    return Counter(rmrs.flattened() if rmrs else ())


def _outline(predication: str) -> str:
    """One that has only gained an argument or a sort is not withdrawn."""
    return re.sub(r"\b[xe](?=\d)", "u", predication)


def _lost(before: Step, after: Step) -> list[Loss]:
    continued = {each._parent for each in after.hypotheses}
    dead_end = "cannot take the word" if after.token else "is unfinished"
    return [
        Loss(
            each,
            ("fell out of the beam" + ", as it was demoted" * bool(each.demotion))
            if number in after.cut_off
            else dead_end,
        )
        for number, each in enumerate(before.hypotheses)
        if number not in continued
    ]
