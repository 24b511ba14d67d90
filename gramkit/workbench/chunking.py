"""What the slot rules did with an utterance, told word by word and as the outcome of a test."""

from collections.abc import Iterator
from typing import NamedTuple

from gramkit.api.grammar import Grammar
from gramkit.diagnostics import plural
from gramkit.slots.chunker import Chunk, Chunker
from gramkit.slots.frames import Frame, as_text, write_value
from gramkit.tables.tables import Test


class SlotStep(NamedTuple):
    word: str
    """Empty for the end of the utterance."""
    chunk: Chunk | None
    """The one that this word completed."""
    revised: list[Chunk]
    frame: Frame | None


def slot_steps(chunker: Chunker, text: str) -> Iterator[SlotStep]:
    """The chunker is left with all the words read."""
    before: list[Chunk] = []
    for word in [*text.split(), ""]:
        chunker.add(word)
        now, frames = chunker.chunks(at_end=not word), chunker.frames if word else chunker.finish()
        if word or now != before:
            new = now[-1] if now and now[-1] not in before else None
            kept = {(chunk.match_start, chunk.end) for chunk in now if chunk is not new}
            revised = [chunk for chunk in before if (chunk.match_start, chunk.end) not in kept]
            yield SlotStep(word, new, revised, frames[-1] if frames else None)
        before = now


def wrong_frames(grammar: Grammar, test: Test) -> str:
    frames = grammar.slots(test.text, frame=test.category or None)
    found = f"{frames[-1]}" if frames else "no frame"
    if str(len(frames)) != test.count if test.count else not frames:
        number = plural(int(test.count), "frame") if test.count and test.count.isdigit() else "a frame"
        return f"expected {number}, found {len(frames) or 'none'}" + f": {found}" * bool(frames)
    wanted = {setting.field: set(map(as_text, setting.constants)) for setting in test.frame or ()}
    if wanted and wanted != {
        slot: set(map(as_text, each.values)) for frame in frames[-1:] for slot, each in frame.fillings.items()
    }:
        expected = ", ".join(
            f"{each.field} = {' | '.join(map(write_value, each.constants))}" for each in test.frame or ()
        )
        return f"the last frame is not the one expected\n  expected  {expected}\n  found     {found}"
    return ""
