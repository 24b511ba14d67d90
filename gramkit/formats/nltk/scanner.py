"""A cursor over one production. NLTK's notation changes its tokens from place to place, so it is read by descent."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from gramkit.diagnostics import GrammarError
from gramkit.limits import Limits
from gramkit.source import Span

_SPACE = re.compile(r"(?:\s|\\[ \t]*\n)*")


class Scanner:
    def __init__(self, line: Span, limits: Limits) -> None:
        self._source, self._at, self._end = line
        self._text = line.source.text
        self._limits = limits
        self._depth = 0
        self.last = line.part(0, 0)
        """What was read last."""
        self._skip_space()

    @property
    def at_end(self) -> bool:
        return self._at >= self._end or self._text[self._at] == "#"

    @property
    def is_adjacent(self) -> bool:
        """Whether no space follows what was read last."""
        return self._at == self.last.end

    def sees(self, *texts: str) -> bool:
        return self._text.startswith(texts, self._at, self._end)

    def take(self, *texts: str) -> bool:
        for text in texts:
            if self._text.startswith(text, self._at, self._end):
                self._advance(self._at + len(text))
                return True
        return False

    def match(self, pattern: re.Pattern[str]) -> str | None:
        found = pattern.match(self._text, self._at, self._end)
        if found is None:
            return None
        self._advance(found.end())
        return found[0]

    def expect(self, wanted: str | re.Pattern[str], description: str = "") -> str:
        if self.take(wanted) if isinstance(wanted, str) else self.match(wanted) is not None:
            return self.last.text
        raise self.unexpected(description or repr(wanted))

    def unexpected(self, description: str) -> GrammarError:
        message = "this line ends too soon" if self._at >= self._end else f"unexpected {self._text[self._at]!r}"
        hint = (
            "this quote is never closed" if self.sees("'", '"') and "word" in description else f"expected {description}"
        )
        return GrammarError(Span(self._source, self._at, self._at + 1).fault("syntax", message, hint))

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > self._limits.nesting:
            raise self._limits.exceeded("nesting", "this line is nested too deeply", self.last.location)
        yield
        self._depth -= 1

    def _advance(self, end: int) -> None:
        self.last = Span(self._source, self._at, end)
        self._at = end
        self._skip_space()

    def _skip_space(self) -> None:
        space = _SPACE.match(self._text, self._at, self._end)
        assert space is not None
        self._at = space.end()
