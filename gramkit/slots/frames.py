"""Frames, and how a chunk's values go into one."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from gramkit.display import Displayed
from gramkit.meaning.notation import quoted
from gramkit.slots.matcher import Match
from gramkit.slots.readers import Value
from gramkit.tables.slots import SlotRule

_AROUND_A_VALUE = ' .,;:!?"“”„«»'


class Filling(NamedTuple):
    values: tuple[Value, ...]
    """Several while alternatives are open."""
    text: str
    """The words that it came from, as they were typed."""
    start: int
    end: int


class Frame(Displayed, Mapping[str, Value | list[Value]]):
    """Maps each filled slot to its value, or to the list of its open alternatives."""

    def __init__(self, name: str, fillings: Mapping[str, Filling], complete: bool) -> None:
        self.name = name
        self.fillings = fillings
        self.complete = complete

    def __getitem__(self, slot: str) -> Value | list[Value]:
        values = self.fillings[slot].values
        return values[0] if len(values) == 1 else list(values)

    def __iter__(self) -> Iterator[str]:
        return iter(self.fillings)

    def __len__(self) -> int:
        return len(self.fillings)

    def __str__(self) -> str:
        return write_fillings(self.fillings)

    def __repr__(self) -> str:
        return f"<Frame {self.name}: {self}>"


def write_fillings(fillings: Mapping[str, Filling]) -> str:
    """In the notation of a rule or a test."""
    return ", ".join(f"{slot} = {' | '.join(map(write_value, each.values))}" for slot, each in fillings.items())


def write_value(value: Value) -> str:
    is_plain = not isinstance(value, str) or value.removeprefix("-").replace("-", "").replace("_", "").isalnum()
    return str(value) if is_plain else quoted(str(value))


def fillings_of(rule: SlotRule, match: Match, words: Sequence[str]) -> dict[str, Filling]:
    """A slot whose capture took no part in the match is left alone."""
    captures = _captures(match, words) if match.events else {}
    fillings = {}
    for setting in rule.settings:
        found = [captures[name] for name in setting.captures if name in captures] if setting.captures else ()
        if len(found) == 1 and not setting.constants:
            fillings[setting.field] = found[0]
        elif found:
            fillings[setting.field] = found[0]._replace(
                values=(*setting.constants, *(each.values[0] for each in found))
            )
        elif setting.constants:
            start = match.thread.start
            fillings[setting.field] = Filling(setting.constants, " ".join(words[start : match.end]), start, match.end)
    return fillings


def unified(
    frame: Mapping[str, Filling], new: Mapping[str, Filling], replaceable: Collection[str]
) -> dict[str, Filling] | str:
    """The frame with all the new values, or else the slot that refuses."""
    if not frame:
        return dict(new)
    result = dict(frame)
    for slot, filling in new.items():
        old = frame.get(slot)
        if old is not None:
            offered = set(map(as_text, filling.values))
            common = tuple(value for value in old.values if as_text(value) in offered)
            if common:
                filling = (old if len(common) == len(old.values) else filling)._replace(values=common)
            elif slot not in replaceable:
                return slot
        result[slot] = filling
    return result


def as_text(value: object) -> str:
    """Values compare in this form."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).casefold()


def _captures(match: Match, words: Sequence[str]) -> dict[str, Filling]:
    opened: dict[str, int] = {}
    typed: dict[tuple[int, int], Value] = {}
    found: dict[str, Filling] = {}
    skipped = match.thread.skipped
    for marks, at in match.events:
        for kind, content in marks:
            if kind == "open":
                opened[content] = at
            elif kind == "value":
                typed[at, content[1]] = content[0]
            elif kind == "group":
                found[content[0]] = Filling((content[1],), content[1], at, content[2])
            elif kept := [each for each in range(opened[content], at) if each not in skipped]:
                start, end = kept[0], kept[-1] + 1
                text = " ".join([words[each] for each in kept] if skipped else words[start:end])
                text = text if text[0].isalnum() and text[-1].isalnum() else _trimmed(text) or text
                found[content] = Filling((typed.get((start, end), text),), text, start, end)
    return found


def _trimmed(text: str) -> str:
    """Brackets stay where they belong to the text, as in "Help (live)"."""
    text = text.strip(_AROUND_A_VALUE)
    inner = text.removeprefix("(").removesuffix(")")
    return text if "(" in inner or ")" in inner else inner.strip(_AROUND_A_VALUE)
