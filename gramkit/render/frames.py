"""Frames and chunks as plain text and as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from gramkit.slots.chunker import Chunk
from gramkit.slots.frames import Frame, write_fillings
from gramkit.workbench.chunking import SlotStep
from gramkit.workbench.explaining.chunks import cite


def frame_lines(frames: Sequence[Frame]) -> Iterator[str]:
    for frame in frames:
        yield frame.name + ", complete" * frame.complete
        yield from (f"  {write_fillings({slot: filling})}" for slot, filling in frame.fillings.items())
    if not frames:
        yield "no frame"


def step_lines(steps: Iterable[SlotStep]) -> Iterator[str]:
    words: list[str] = []

    def bracketed(chunk: Chunk) -> str:
        return f"[{' '.join(words[chunk.start : chunk.end])}]"

    for number, (word, chunk, revised, frame) in enumerate(steps, 1):
        words.append(word)
        yield f"{number:>2} {word}" if word else "   (end)"
        yield from (f"     undone   {bracketed(each)}" for each in revised)
        if chunk:
            yield f"     chunk    {bracketed(chunk)} {write_fillings(chunk.fillings)}".rstrip() + f" ({cite(chunk)})"
            if chunk.blocked_by:
                yield f"     blocked  by {chunk.blocked_by}"
            elif frame and chunk.fillings:
                yield f"     {'complete' if chunk.ends_utterance else 'frame   '} {frame}"


def frames_object(text: str, frames: Sequence[Frame]) -> dict[str, Any]:
    spans = [
        {slot: {"text": each.text, "start": each.start, "end": each.end} for slot, each in frame.fillings.items()}
        for frame in frames
    ]
    return {
        "text": text,
        "frames": list(map(dict, frames)),
        "block": frames[0].name if frames else None,
        "spans": spans,
    }


def step_objects(steps: Iterable[SlotStep]) -> list[dict[str, Any]]:
    return [
        {
            "word": word,
            "chunk": chunk and [chunk.start, chunk.end],
            "blocked_by": chunk and chunk.blocked_by,
            "frame": dict(frame or {}),
        }
        for word, chunk, _, frame in steps
    ]
