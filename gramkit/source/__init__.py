"""The one way to read and write a user's file, and positions in it."""

from gramkit.source.decoding import clean, decode
from gramkit.source.files import (
    append_lines,
    open_binary,
    read_bytes,
    read_lines,
    read_lines_or_errors,
    read_source,
    write_atomically,
)
from gramkit.source.spans import Source, Span

__all__ = [
    "Source",
    "Span",
    "append_lines",
    "clean",
    "decode",
    "open_binary",
    "read_bytes",
    "read_lines",
    "read_lines_or_errors",
    "read_source",
    "write_atomically",
]
