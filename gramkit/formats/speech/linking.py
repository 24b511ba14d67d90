"""The files of one speech grammar, and the rule that each reference leads to."""

from collections.abc import Callable
from dataclasses import replace
from typing import Generic, TypeVar

from gramkit.diagnostics import GramkitError, did_you_mean
from gramkit.formats.speech.expansions import Definition, Document, Reference
from gramkit.model.expressions import Name
from gramkit.model.files import Files
from gramkit.source import Source, Span

# Looking for near spellings is slow, so it stops after this many candidates.
_MOST_COMPARED = 100_000

File = TypeVar("File", bound=Document)


class Links(Generic[File]):
    def __init__(self, main: File, files: Files, read: Callable[[Source], File]) -> None:
        self.documents = [main]
        """Grows as files are opened, so a loop over it meets each once, also in a cycle."""
        self.targets: dict[Reference, Definition] = {}
        self._files = files
        self._read = read
        self._by_source = {main.source: main}
        self._by_name: dict[tuple[Source, str], File | None] = {}
        self._compared = 0

    def open(self, user: File, name: Name, is_grammar: bool) -> File | None:
        """None if the file cannot be read, which is a fault at the first place that names it."""
        key = user.source, name.text
        if key not in self._by_name:
            self._by_name[key] = None
            try:
                source = self._files.open(name, is_grammar)
            except GramkitError as error:
                user.faults += (replace(each, location=name.span.location) for each in error.diagnostics)
                return None
            if source not in self._by_source:
                self._by_source[source] = self._read(source)
                self.documents.append(self._by_source[source])
            self._by_name[key] = self._by_source[source]
        return self._by_name[key]

    def rule(self, user: File, owner: File, name: str, span: Span) -> Definition | None:
        """The rule of that name in `owner`, if `user` may use it. Otherwise the fault is recorded."""
        rule = owner.rules.get(name)
        where = "" if owner is user else f" in {owner.source.path}"
        if rule and not (rule.is_public or owner is user):
            user.fault(span, "private-rule", f"rule {name!r}{where} is private", "make it public there")
            return None
        if rule is None and name not in owner.unread_names:
            self._compared += len(owner.rules)
            hint = did_you_mean(name, owner.rules) if self._compared < _MOST_COMPARED else ""
            user.fault(span, "unknown-rule", f"there is no rule {name!r}{where}", hint)
        return rule
