"""The beam after each word, as text and as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from math import exp
from typing import Any

from gramkit.beam.hypotheses import Hypothesis
from gramkit.diagnostics import plural
from gramkit.readings import Referring, Repair
from gramkit.workbench.listening import BeamStep

_MOST_SHOWN, _MOST_LOSSES, _MOST_REFERENTS = 3, 2, 12


def step_lines(steps: Iterable[BeamStep]) -> Iterator[tuple[str, str]]:
    """Each with the name of its style."""
    for number, step in enumerate(steps, 1):
        yield f"{number:>2} {step.word}" if step.word else "   (end)", "word"
        shown = zip(step.hypotheses[:_MOST_SHOWN], step.operations, strict=False)
        yield from _rows("best", [_derivation(*each) for each in shown], len(step.hypotheses), "category")
        yield from _rows("new", [" ".join(step.new)] * bool(step.new), 0, "meaning")
        yield from _rows("undone", [" ".join(step.withdrawn)] * bool(step.withdrawn), 0, "shelf")
        if step.hypotheses and (resolution := step.hypotheses[0].resolution):
            yield from _rows("refers", [describe_resolution(resolution)], 0, "features")
        demoted = [each for each in step.hypotheses if each.demotion]
        yield from _rows("demoted", list(map(_demotion, demoted[:_MOST_LOSSES])), len(demoted), "aside")
        losses = [f"{_derivation(each)}: {reason}" for each, reason in step.lost[:_MOST_LOSSES]]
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


def resolution_object(resolution: Referring | None) -> dict[str, Any]:
    return {"status": resolution.status, "referents": resolution.referents} if resolution else {}


def describe_resolution(resolution: Referring) -> str:
    if resolution.status == "fails":
        return f"fails: {_failure(resolution)}"
    names = resolution.referents
    more = f" and {len(names) - _MOST_REFERENTS} more" * (len(names) > _MOST_REFERENTS)
    return f"{resolution.status}: {', '.join(names[:_MOST_REFERENTS])}{more}"


def _failure(resolution: Referring) -> str:
    """The last phrase that fails is the cause, since those before it may only depend on it."""
    failing = [each for each in resolution.phrases if not (each.candidates or each.is_aside)]
    return (
        f"nothing fits {failing[-1].variable} ({', '.join(failing[-1].predicates)})" if failing else "no phrase refers"
    )


def _demotion(hypothesis: Hypothesis) -> str:
    assert hypothesis.resolution is not None
    return f"{_derivation(hypothesis)}: {_failure(hypothesis.resolution)}"


def _derivation(hypothesis: Hypothesis, operations: Sequence[Repair] = ()) -> str:
    stack = hypothesis.stack if len(hypothesis.stack) <= 8 else (*hypothesis.stack[:6], "…", hypothesis.stack[-1])
    probability = f"{exp(hypothesis.score):.1e}" if hypothesis.score > -700 else f"e^{hypothesis.score:.0f}"
    state = f"[{' '.join(stack)}]" if stack else "complete" if hypothesis._derivation.stack is None else "not begun"
    return "  ".join([probability, state, *map(str, operations)])


def _rows(title: str, rows: Sequence[str], total: int, style: str) -> Iterator[tuple[str, str]]:
    for at, row in enumerate(rows):
        more = f"  (and {plural(total - len(rows), 'other')})" * (at == len(rows) - 1 and total > len(rows))
        yield f"     {'' if at else title:8} {row}{more}", style
