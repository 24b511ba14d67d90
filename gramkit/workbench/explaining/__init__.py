"""Why a sentence has no reading, or several. This is a second pass, so a plain parse pays nothing for it."""

from dataclasses import dataclass
from math import inf

from gramkit.api.grammar import Grammar
from gramkit.chart.results import Result
from gramkit.collector import collector_paused
from gramkit.dialogue.conversation import Dialogue
from gramkit.dialogue.turns import Turn
from gramkit.readings import Tree
from gramkit.slots.frames import Frame
from gramkit.workbench.decisions import Decision, decisions
from gramkit.workbench.explaining.ambiguity import tell_cycle, tell_decision
from gramkit.workbench.explaining.case import Case, Cause
from gramkit.workbench.explaining.chunks import chunk_causes
from gramkit.workbench.explaining.failures import causes_of_failure
from gramkit.workbench.explaining.fragments import Fragments
from gramkit.workbench.messages import unknown_words

_MOST_CAUSES = 5


@dataclass(frozen=True, slots=True)
class Explanation:
    result: Result | None
    """None for slot rules."""
    causes: tuple[Cause, ...]
    """Likeliest first. For an ambiguous sentence, one for each of the `decisions`."""
    fragments: tuple[Tree, ...] = ()
    """Without a reading, the fewest constituents that cover the words."""
    decisions: tuple[Decision, ...] = ()
    frames: tuple[Frame, ...] = ()


def why(grammar: Grammar, text: str, *, start: str | None = None, frame: str | None = None) -> Explanation:
    """With a `frame`, or for a grammar that has only slot rules, it tells what those did."""
    if frame is not None or grammar._wants_slots(start):
        chunker = grammar.chunker(frame=frame)
        chunker.add(text)
        return Explanation(None, tuple(chunk_causes(chunker)), frames=tuple(chunker.finish()))
    return explain(grammar, grammar.parse(text, start=start), start)


def explain(grammar: Grammar, result: Result, start: str | None) -> Explanation:
    case = Case(grammar, result.words, start)
    with collector_paused():
        if result.count == inf:
            return Explanation(result, (tell_cycle(case, result),))
        if result:
            found = tuple(decisions(result))
            return Explanation(result, tuple(tell_decision(case, result, each) for each in found), decisions=found)
        fragments = Fragments(case)
        return Explanation(result, tuple(causes_of_failure(case, fragments)[:_MOST_CAUSES]), tuple(fragments.trees()))


def nearest_causes(grammar: Grammar, result: Result, start: str | None) -> list[str]:
    """What to say in passing about a result: its unknown words, or else the likeliest reason that it has no reading."""
    if result or result.unknown or result.is_cut_short:
        return unknown_words(grammar, result)
    return [f"nearest: {explain(grammar, result, start).causes[0].message}"]


def causes_of_decline(dialogue: Dialogue, turn: Turn) -> list[str]:
    if turn.reason is None:
        return []
    return nearest_causes(dialogue.grammar, dialogue.grammar.parse(turn.text), None) or [turn.reason]
