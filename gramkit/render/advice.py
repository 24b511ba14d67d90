"""Each piece of advice and what it changed, as text and as JSON."""

from collections.abc import Collection, Iterator
from typing import Any

from gramkit.advice.mediator import Consultation
from gramkit.advice.parser import AdvisedResult
from gramkit.advice.protocol import Advice
from gramkit.chart.results import Result
from gramkit.diagnostics import listing, plural
from gramkit.readings import Tree

_MOST_SHOWN, _MOST_REFERENTS = 40, 6


def advice_lines(result: Result) -> Iterator[tuple[str, str]]:
    """Each with the name of its style. Of very many, those that changed something come first."""
    advice = result.advice if isinstance(result, AdvisedResult) else ()
    shown = sorted(sorted(range(len(advice)), key=lambda at: advice[at].effect == "kept")[:_MOST_SHOWN])
    categories = {each.phrase.category for each in advice}
    if advice:
        yield "advice", "word"
    for each in (advice[at] for at in shown):
        yield f"  {each.phrase.category} {_grouped(each.phrase.tree, categories)}", "category"
        said = "; ".join(f"{name}: {_verdict(given)}" for name, given in each.advice)
        yield f"      {said} → {each.effect}", "aside" if each.effect == "kept" else "features"
    if len(advice) > len(shown):
        yield f"  and {plural(len(advice) - len(shown), 'more phrase')}", "aside"


def limit_lines(result: Result) -> Iterator[str]:
    if isinstance(result, AdvisedResult) and result.is_cut_short:
        yield f"stopped at {plural(result.work, 'constituent')}" + "; the best fragments are" * (not result)
        yield from (f"  {tree}" for tree in (() if result else result.fragments))


def advice_object(result: Result, with_steps: bool) -> dict[str, Any]:
    if not isinstance(result, AdvisedResult):
        return {}
    return (
        {"work": result.work}
        | ({"fragments": list(map(str, result.fragments))} if result.is_cut_short else {})
        | ({"advice": list(map(_consultation, result.advice))} if with_steps else {})
    )


def _consultation(each: Consultation) -> dict[str, Any]:
    return {
        "tree": str(each.phrase.tree),
        "start": each.phrase.start,
        "end": each.phrase.end,
        "said": [
            {"advisor": name, "verdict": given.verdict, "referents": given.referents} for name, given in each.advice
        ],
        "effect": each.effect,
    }


def _verdict(advice: Advice) -> str:
    return advice.verdict + f" ({listing(advice.referents, 'and', _MOST_REFERENTS)})" * bool(advice.referents)


def _grouped(tree: Tree, categories: Collection[str]) -> str:
    """Its words, with brackets round the inner phrases, which is what tells two analyses apart."""
    pieces = []
    for part, entering in tree.walk():
        if isinstance(part, str):
            pieces.append(part)
        elif part.category in categories and 1 < part.end - part.start < tree.end - tree.start:
            pieces.append("[" if entering else "]")
    return " ".join(pieces).replace("[ ", "[").replace(" ]", "]")
