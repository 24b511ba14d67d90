"""Collects what the language cannot say, so that one refusal does not hide the next."""

from collections.abc import Iterator
from contextlib import contextmanager

from gramkit.diagnostics import Diagnostic, GrammarError
from gramkit.source import Span


class UnsayableError(Exception):
    """Raised where the rule is not known. `Refusals.within` adds it."""

    def __init__(self, what: str, hint: str) -> None:
        super().__init__(what)
        self.what, self.hint = what, hint


class Refusals:
    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}

    @contextmanager
    def within(self, subject: str, span: Span) -> Iterator[None]:
        try:
            yield
        except UnsayableError as error:
            message = f"{subject} has {error.what}, which .gk cannot say"
            self._found[span.fault("cannot-export", message, error.hint)] = None

    def raise_any(self) -> None:
        if self._found:
            raise GrammarError(*self._found)
