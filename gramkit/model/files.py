"""How a reader gets at the other files that a grammar names."""

from typing import Protocol

from gramkit.model.expressions import Name
from gramkit.source import Source, Span


class Files(Protocol):
    def open(self, name: Name, is_grammar: bool) -> Source:
        """The used grammar or the word list that `name` means where it stands. One file is always the same object."""

    def is_standard(self, source: Source) -> bool:
        """Whether this is the standard library."""


def jsgf_grammar(name: str, span: Span) -> Name:
    """What to open for a JSGF import. The angle brackets tell a dotted name from the path that `use` takes."""
    return Name(f"<{name}>", span)
