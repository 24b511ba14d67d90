"""How a grammar's regular expressions are read."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import regex


def compile_pattern(pattern: str, case_sensitive: bool) -> "regex.Pattern[str]":
    import regex  # slow to import, and most grammars have no patterns

    return regex.compile(pattern, 0 if case_sensitive else regex.IGNORECASE | regex.FULLCASE)
