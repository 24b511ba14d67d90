"""Collects faults, so that one does not hide the next."""

from collections.abc import Collection, Iterable
from types import TracebackType
from typing import Protocol, TypeVar

from gramkit.diagnostics import Diagnostic, GramkitError, GrammarError, did_you_mean
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.source import Span
from gramkit.tables.code import Place
from gramkit.tables.patterns import fault_in
from gramkit.tables.tables import Finding

# Looking for near spellings is slow, so it stops after this many letters times candidates.
_MOST_COMPARED = 400_000


class _Named(Protocol):
    @property
    def name(self) -> Name: ...


Definition = TypeVar("Definition", bound=_Named)


def error(span: Span, code: str, message: str, hint: str = "") -> GrammarError:
    return GrammarError(span.fault(code, message, hint))


def check_regex(regex: str, span: Span, offset: int = 0, case_sensitive: bool = True) -> None:
    """It begins `offset` letters into the span."""
    if fault := fault_in(regex, case_sensitive):
        at, message = offset + fault[0], fault[1]
        raise error(span.part(at, at + 1), "bad-pattern", message, "escape a special character with \\")


class Report:
    """`with report:` records an error from inside the block, and goes on after it."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._files = {source.path: number for number, source in enumerate(model.sources)}
        self._errors = dict.fromkeys(model.faults)
        self._warnings: dict[Finding, None] = {}
        self._compared = 0
        self.interruptions = 0

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, raised: BaseException | None, traceback: TracebackType | None) -> bool:
        if isinstance(raised, GramkitError):
            self._errors.update(dict.fromkeys(raised.diagnostics))
            self.interruptions += 1
        return isinstance(raised, GramkitError)

    @property
    def findings(self) -> int:
        return len(self._errors) + len(self._warnings) + self.interruptions

    @property
    def errors(self) -> tuple[Diagnostic, ...]:
        return in_file_order(self._errors, self._model)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(self._warnings)

    def add(self, span: Span, code: str, message: str, hint: str = "") -> None:
        self._errors[span.fault(code, message, hint)] = None

    def warn(self, span: Span, code: str, message: str, hint: str = "") -> None:
        self._warnings[Finding(code, message, hint, self.place(span))] = None

    def unknown(
        self, span: Span, name: str, code: str, message: str, known: Collection[str], otherwise: str = ""
    ) -> GrammarError:
        """The error for an undefined name. It says nothing if a declaration that could not be read may define it."""
        if self._model.is_incomplete or name in self._model.unread_names:
            return GrammarError()
        return error(span, code, message, self.suggest(name, known, otherwise))

    def suggest(self, name: str, known: Collection[str], otherwise: str) -> str:
        self._compared += len(known) * len(name)
        return did_you_mean(name, known, otherwise) if self._compared < _MOST_COMPARED else otherwise

    def by_name(self, definitions: Iterable[Definition], what: str) -> dict[str, Definition]:
        """A name may be defined once, except that the standard library gives way."""
        found: dict[str, Definition] = {}
        for definition in definitions:
            name = definition.name
            first = found.setdefault(name.text, definition).name
            if first is name or name.span.source is self._model.standard:
                continue
            if first.span.source is self._model.standard:
                found[name.text] = definition
            else:
                hint = f"it is also defined at {first.span.location}"
                self.add(name.span, "defined-twice", f"{what} {name.text!r} is defined twice", hint)
        return found

    def place(self, span: Span) -> Place:
        return Place(self._files[span.source.path], span.start, span.end)


def in_file_order(faults: Iterable[Diagnostic], model: Model) -> tuple[Diagnostic, ...]:
    files = {source.path: number for number, source in enumerate(model.sources)}

    def position(fault: Diagnostic) -> tuple[int, int, int]:
        at = fault.location
        return (files.get(at.file, 0), at.line, at.column) if at else (0, 0, 0)

    return tuple(sorted(dict.fromkeys(faults), key=position))
