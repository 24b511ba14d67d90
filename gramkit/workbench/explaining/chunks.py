"""Tells which slot rules matched, and which slot blocked one."""

from collections.abc import Sequence
from pathlib import Path

from gramkit.slots.chunker import Chunk, Chunker
from gramkit.slots.frames import write_fillings
from gramkit.workbench.explaining.case import Cause, quote


def chunk_causes(chunker: Chunker) -> list[Cause]:
    """Blocked rules come first, since they are what surprises."""
    words, chunks = chunker.words, chunker.chunks(at_end=True)
    causes = [_cause(chunk, chunks[:at], words) for at, chunk in enumerate(chunks)]
    matched = {at for chunk in chunks for at in range(chunk.match_start, chunk.end)}
    if idle := tuple(at for at in range(len(words)) if at not in matched):
        causes.append(Cause("unmatched", f"no rule matches {quote(words[at] for at in idle)}", idle))
    return sorted(causes, key=lambda cause: cause.kind != "blocked")


def cite(chunk: Chunk) -> str:
    return f"{Path(chunk.location.file).name}:{chunk.location.line}"


def _cause(chunk: Chunk, earlier: Sequence[Chunk], words: Sequence[str]) -> Cause:
    span = tuple(range(chunk.match_start, chunk.end))
    what = f"{quote(words[chunk.match_start : chunk.end])} matches the rule at {cite(chunk)}"
    if chunk.blocked_by is None:
        sets = f", which sets {write_fillings(chunk.fillings)}" if chunk.fillings else ""
        return Cause("matched", what + sets + " and ends the utterance" * chunk.ends_utterance, span, chunk.location)
    slot = chunk.blocked_by
    holders = [each for each in earlier if slot in each.fillings and not each.blocked_by][-1:]
    lines = [f"{what}, but the slot {slot!r} blocks it", f"it would set {write_fillings(chunk.fillings)}"]
    for holder in holders:
        held = holder.fillings[slot]
        lines.append(f"{quote([held.text])} has set {write_fillings({slot: held})} ({cite(holder)})")
    return Cause("blocked", "\n  ".join(lines), span, chunk.location, tuple(each.location for each in holders))
