"""The slots blocks of one grammar, ready to run."""

from collections.abc import Callable, Mapping

from gramkit.chart.engine import Engine
from gramkit.diagnostics import Diagnostic, Location, UsageError, did_you_mean, listing
from gramkit.slots.chunker import Chunker
from gramkit.slots.matcher import Matcher
from gramkit.slots.readers import Readers
from gramkit.tables.code import Place

_SWITCHES = ("unification", "robustness", "overlap")


class Blocks:
    def __init__(self, grammar_name: str, engine: Engine, locate: Callable[[Place], Location]) -> None:
        self._grammar_name = grammar_name
        self._limits = engine.limits
        self._locate = locate
        readers = Readers(engine, locate)
        self._matchers = [Matcher(block, readers) for block in engine.tables.slots]

    def chunker(self, frame: str | None, switches: Mapping[str, bool]) -> Chunker:
        if switches and (unknown := switches.keys() - _SWITCHES):
            message = f"there is no switch {min(unknown)!r}"
            raise UsageError(Diagnostic("bad-option", message, hint=f"expected {listing(_SWITCHES)}"))
        matchers = self._matchers if frame is None else [each for each in self._matchers if each.block.name == frame]
        if not matchers:
            names = [each.block.name for each in self._matchers]
            message = f"{self._grammar_name} has no slots block" + f" {frame!r}" * (frame is not None)
            hint = did_you_mean(frame or "", names, f"it has {listing(names, 'and')}" if names else "")
            raise UsageError(Diagnostic("unknown-frame", message, hint=hint))
        return Chunker(matchers, switches, self._limits, self._locate)
