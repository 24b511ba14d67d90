"""Comments that silence a finding: `# lint: allow CODE` at or above its line, and `# lint: allow-everywhere CODE`."""

import re
from collections.abc import Collection, Iterable

from gramkit.diagnostics import Diagnostic, did_you_mean
from gramkit.source import Source, Span

_COMMENT = re.compile(r"#.*?\blint: *(allow|allow-everywhere) +([\w-]+(?:, *[\w-]+)*)")


class Silence:
    def __init__(self, sources: Iterable[Source], codes: Collection[str]) -> None:
        self._everywhere: set[str] = set()
        self._here: set[tuple[str, int, str]] = set()
        self.faults: list[Diagnostic] = []
        for source in sources:
            for comment in _COMMENT.finditer(source.text) if "lint:" in source.text else ():
                for code in re.finditer(r"[\w-]+", comment[2]):
                    span = Span(source, *comment.span(2)).part(*code.span())
                    self._allow(span, comment[1] == "allow-everywhere", codes)

    def covers(self, finding: Diagnostic) -> bool:
        at = finding.location
        return finding.code in self._everywhere or (at is not None and (at.file, at.line, finding.code) in self._here)

    def _allow(self, code: Span, everywhere: bool, codes: Collection[str]) -> None:
        at = code.location
        if code.text not in codes:
            hint = did_you_mean(code.text, codes, "a code stands in brackets at the start of each finding")
            self.faults.append(
                code.fault("unknown-lint-code", f"no warning has the code {code.text!r}", hint, "warning")
            )
        elif everywhere:
            self._everywhere.add(code.text)
        else:
            self._here.add((at.file, at.line + at.line_text.lstrip().startswith("#"), code.text))
