"""How a reader gets at the other files that a grammar names."""

from typing import Protocol

from gramkit.model.expressions import Name
from gramkit.source import Source


class Files(Protocol):
    def open(self, name: Name, is_grammar: bool) -> Source:
        """The used grammar or the word list that `name` means where it stands. One file is always the same object."""

    def is_standard(self, source: Source) -> bool:
        """Whether this is the standard library."""
