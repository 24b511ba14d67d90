"""The beam after each word, as text and as JSON."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import exp
from typing import Any

from gramkit.beam.hypotheses import Hypothesis
from gramkit.diagnostics import plural
from gramkit.render.resolutions import describe_failure, describe_resolution, resolution_object
from gramkit.workbench.listening import BeamStep

_MOST_SHOWN, _MOST_LOSSES = 3, 2
_DEEPEST_STACK, _DEEPEST_LOST_STACK, _MOST_DIFFERENCES = 6, 3, 3


def step_lines(steps: Iterable[BeamStep]) -> Iterator[tuple[str, str]]:
    """Each with the name of its style."""
    for number, step in enumerate(steps, 1):
        yield f"{number:>2} {step.word}" if step.word else "   (end)", "word"
        yield from _rows("best", list(_best(step)), len(step.hypotheses), "category")
        yield from _rows("new", [" ".join(step.new)] * bool(step.new), 0, "meaning")
        yield from _rows("undone", [" ".join(step.withdrawn)] * bool(step.withdrawn), 0, "shelf")
        if step.hypotheses and (resolution := step.hypotheses[0].resolution):
            yield from _rows("refers", [describe_resolution(resolution)], 0, "features")
        demoted = [each for each in step.hypotheses if each.demotion]
        yield from _rows("demoted", list(map(_demotion, demoted[:_MOST_LOSSES])), len(demoted), "aside")
        losses = [f"{_derivation(each, _DEEPEST_LOST_STACK)}: {reason}" for each, reason in step.lost[:_MOST_LOSSES]]
        yield from _rows("pruned", losses, len(step.lost), "aside")


def step_objects(steps: Iterable[BeamStep]) -> list[dict[str, Any]]:
    return [
        {
            "word": step.word,
            "derivations": [
                {"score": each.score, "stack": each.stack, "demoted": bool(each.demotion)}
                for each in step.hypotheses[:_MOST_SHOWN]
            ],
            "new": step.new,
            "pruned": len(step.lost),
            **resolution_object(step.hypotheses[0].resolution if step.hypotheses else None),
        }
        for step in steps
    ]


def _demotion(hypothesis: Hypothesis) -> str:
    assert hypothesis.resolution is not None
    return f"{_derivation(hypothesis, _DEEPEST_LOST_STACK)}: {describe_failure(hypothesis.resolution)}"


def _best(step: BeamStep) -> Iterator[str]:
    shown = step.hypotheses[:_MOST_SHOWN]
    for each, operations in zip(shown, step.operations, strict=False):
        is_promoted = each is shown[0] and any(other.score > each.score for other in shown)
        remark = "first, as its referent is unique" if is_promoted else _difference(each, shown[0])
        yield "  ".join(filter(None, [_derivation(each, _DEEPEST_STACK), *map(str, operations), remark]))


def _difference(hypothesis: Hypothesis, best: Hypothesis) -> str:
    """The predicates that it has or lacks, since derivations with one stack would otherwise look the same."""
    own, usual = (
        Counter(predication.name for predication in (each.rmrs.predications if each.rmrs else ()))
        for each in (hypothesis, best)
    )
    marks = [*(f"+{name}" for name in own - usual), *(f"-{name}" for name in usual - own)]
    return " ".join(marks[:_MOST_DIFFERENCES] + ["…"] * (len(marks) > _MOST_DIFFERENCES))


def _derivation(hypothesis: Hypothesis, depth: int) -> str:
    stack = hypothesis.stack if len(hypothesis.stack) <= depth else (*hypothesis.stack[: depth - 1], "…")
    probability = f"{exp(hypothesis.score):.1e}" if hypothesis.score > -700 else f"e^{hypothesis.score:.0f}"
    state = f"[{' '.join(stack)}]" if stack else "complete" if hypothesis._derivation.stack is None else "not begun"
    return f"{probability}  {state}"


def _rows(title: str, rows: Sequence[str], total: int, style: str) -> Iterator[tuple[str, str]]:
    for at, row in enumerate(rows):
        yield f"     {'' if at else title:8} {row}", style
    if total > len(rows):
        yield f"     {'':8} and {plural(total - len(rows), 'other')}", "aside"
