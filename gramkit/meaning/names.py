"""Which names the notation of terms can hold."""

import regex

# The same package as the reader's, since `re` has another idea of \w.
NAME = regex.compile(r"\w+(?:-\w+)*")
_NOT_A_TERM = regex.compile(r"(?:not|all|exists|λ|[0-9]+(?:[eE]-?[0-9]+)?)$|λ[A-Za-z]")


def is_term_name(text: str) -> bool:
    """Whether a meaning reads this as a name, and not as a keyword, a number or a lambda."""
    return bool(NAME.fullmatch(text)) and not _NOT_A_TERM.match(text)
