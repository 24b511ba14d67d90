"""When two spellings are the same word."""

import unicodedata

_APOSTROPHES = str.maketrans("’ʼ", "''")


def word_key(word: str, case_sensitive: bool) -> str:
    """The form under which the tables list a word."""
    if word.isascii():
        return word if case_sensitive else word.lower()
    word = unicodedata.normalize("NFC", word).translate(_APOSTROPHES)
    return word if case_sensitive else unicodedata.normalize("NFC", word.casefold())
