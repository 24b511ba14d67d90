"""How a grammar's regular expressions are read."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import regex


def compile_pattern(pattern: str, case_sensitive: bool) -> "regex.Pattern[str]":
    import regex  # slow to import, and most grammars have no patterns

    return regex.compile(pattern, 0 if case_sensitive else regex.IGNORECASE | regex.FULLCASE)


def fault_in(pattern: str, case_sensitive: bool = True) -> tuple[int, str] | None:
    """Where it fails to be a regular expression, and why."""
    import regex

    try:
        compile_pattern(pattern, case_sensitive)
    except (regex.error, ValueError, OverflowError, RecursionError) as fault:
        return getattr(fault, "pos", None) or 0, f"this is not a regular expression: {getattr(fault, 'msg', fault)}"
    return None
