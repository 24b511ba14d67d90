"""One SRGS file, and what its two forms must both obey."""

import re
from dataclasses import dataclass, field

from gramkit.formats.speech.expansions import SPECIAL_RULES, Document, Expansion, Reference, Repetition
from gramkit.model.expressions import Name
from gramkit.source import Span

ABNF_TYPE, XML_TYPE = "application/srgs", "application/srgs+xml"

_REPEAT = re.compile(r"\s*([0-9]+)\s*(?:(-)\s*([0-9]+)?\s*)?")
_PROBABILITY = re.compile(r"\s*(?:0*1(?:\.0*)?|0+\.?[0-9]*|\.[0-9]+)\s*")
_LONGEST_NUMBER = 18


@dataclass(eq=False)
class SrgsFile(Document):
    media_type: str = ABNF_TYPE
    header: dict[str, Name] = field(default_factory=dict)
    """The declarations, under their names in ABNF."""
    meta_base: str = ""

    @property
    def mode(self) -> str:
        return self.header["mode"].text if "mode" in self.header else "voice"

    @property
    def base(self) -> str:
        return self.header["base"].text if "base" in self.header else self.meta_base

    def check_header(self, span: Span, how_to_name_language: str) -> None:
        if self.mode not in ("voice", "dtmf"):
            self.fault(self.header["mode"].span, "bad-header", f"there is no mode {self.mode!r}", "use voice or dtmf")
        elif self.mode == "voice" and "language" not in self.header and not self.is_damaged:
            self.fault(span, "bad-header", "a voice grammar must name its language", how_to_name_language)

    def reference(self, uri: str, media_type: str, span: Span) -> Reference:
        file, _, rule = uri.strip().partition("#")
        if not file and rule in SPECIAL_RULES:
            self.fault(
                span, "reserved-name", f"{rule} is a special rule", f'write special="{rule}", or ${rule} in ABNF'
            )
            self.unread_names.add(rule)
        return Reference(rule, span, file, media_type.strip())

    def repetition(self, part: Expansion, times: str, probability: str | None, span: Span) -> Expansion:
        if probability is not None and not _PROBABILITY.fullmatch(probability):
            self.fault(span, "bad-repeat", f"{probability!r} is not a probability", "write a number from 0 to 1")
            probability = None
        found = _REPEAT.fullmatch(times)
        if found is None:
            self.fault(span, "bad-repeat", f"{times!r} is not a number of repeats", "write it as 3, 1-3 or 1-")
            return part
        least = _number(found[1])
        most = _number(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            self.fault(span, "bad-repeat", f"this repeat runs from {least} down to {most}", "put the smaller first")
            return part
        whole = part.span.through(span) if span.end > part.span.end else part.span
        return Repetition(part, least, most, whole, None if probability is None else float(probability))


def _number(digits: str) -> int:
    """A longer one is past every limit anyway, and `int` would refuse it."""
    return int(digits.lstrip("0")[:_LONGEST_NUMBER] or "0")
