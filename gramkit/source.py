"""The one way to read and write a user's file, and positions in it."""

import codecs
import io
import os
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from gramkit.diagnostics import Diagnostic, FileError, Location, Severity
from gramkit.limits import DEFAULT_LIMITS, Limits

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r\r?\n|[\r\x85\u2028\u2029]")
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000\f\v]")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\xad\x1a]")
# The bytes of a command's argument that did not fit the locale.
_UNDECODED = re.compile("[\udc80-\udcff]+")
# Accented Latin letters and typographic punctuation in UTF-8. No text in a legacy code page looks like this.
_UTF8_SEQUENCE = re.compile(b"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")
_DECLARED_ENCODING = re.compile(
    rb"""\s*(?:#(?:JSGF|ABNF)[ \t]+V?1\.0[ \t]+|<\?xml\s[^>]*?encoding\s*=\s*["'])([\w.:-]+)""", re.IGNORECASE
)
_JAVA_ENCODINGS = {"jis": "iso2022_jp", "windows-31j": "cp932", "macroman": "mac_roman"}
# These are told from the bytes, which an editor changes without changing the declaration.
_DETECTED_ENCODINGS = ("utf-", "ascii", "cp1252")
_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}


@dataclass(frozen=True, eq=False)
class Source:
    """A file's clean text, under the path that messages show."""

    path: str
    text: str = field(repr=False)
    first_line: int = 1

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def location(self, start: int, end: int) -> Location:
        lines_before = bisect_right(self._line_starts, start) - 1
        line_start = self._line_starts[lines_before]
        line_end = self.text.find("\n", line_start)
        text = self.text[line_start : line_end if line_end >= 0 else None]
        return Location(self.path, self.first_line + lines_before, start - line_start + 1, max(1, end - start), text)

    def lines(self) -> Iterator["Span"]:
        start = 0
        for line in self.text.split("\n"):
            yield Span(self, start, start + len(line))
            start += len(line) + 1


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def location(self) -> Location:
        return self.source.location(self.start, self.end)

    def part(self, start: int, end: int) -> "Span":
        return Span(self.source, self.start + start, self.start + end)

    def through(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)

    def fault(self, code: str, message: str, hint: str = "", severity: Severity = "error") -> Diagnostic:
        return Diagnostic(code, message, self.location, hint, severity)


def read_source(path: Path, limits: Limits = DEFAULT_LIMITS) -> Source:
    return Source(str(path), decode(read_bytes(path, limits), str(path)))


def read_bytes(path: Path, limits: Limits = DEFAULT_LIMITS) -> bytes:
    with open_binary(path) as file:
        pieces, size = [], 0
        while piece := file.read(1 << 22):
            pieces.append(piece)
            size += len(piece)
            if size > limits.file_size:
                raise limits.exceeded("file_size", f"{path} is too large")
    return b"".join(pieces)


def open_binary(path: Path) -> io.BufferedReader:
    try:
        return path.open("rb")
    except (OSError, ValueError) as error:
        raise FileError(Diagnostic("unreadable-file", f"cannot read {path}: {_reason(error)}")) from None


def read_lines(stream: io.BufferedReader, name: str, limits: Limits = DEFAULT_LIMITS) -> Iterator[str]:
    """The clean lines of a stream, each as soon as it arrives."""
    wide = _wide_encoding(stream.peek(64)[:64])
    # Latin-1 keeps every byte, so that each line's own encoding can be told afterwards.
    text = io.TextIOWrapper(stream, wide or "latin-1", errors="replace")
    try:
        while line := text.readline(limits.file_size + 1):
            if len(line) > limits.file_size:
                raise limits.exceeded("file_size", f"a line of {name} is too long")
            line = line.removesuffix("\n")
            yield from clean(line if wide else _decode_narrow(line.encode("latin-1"))).split("\n")
    finally:
        if not stream.closed:
            text.detach()


def decode(data: bytes, name: str) -> str:
    """Clean text from bytes in UTF-8, UTF-16, UTF-32, Windows-1252, Latin-1 or the encoding that they declare."""
    wide = _wide_encoding(data[:64])
    try:
        text = _decode_as_declared(data, name) or data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise _undecodable(f"{name} starts as {wide.upper()}, but is damaged at byte {error.start:,}") from None
        if data.startswith(codecs.BOM_UTF8) or _UTF8_SEQUENCE.search(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise _undecodable(f"{name} is in UTF-8, but line {line} is in another encoding") from None
        text = _decode_narrow(data)
    if "\0" in text:
        raise _undecodable(f"{name} is not a text file")
    return clean(text)


def clean(text: str) -> str:
    """One kind of line ending, one kind of space and composed accents."""
    if text.isascii() and not any(char in text for char in "\r\f\v\x1a"):
        return text
    text = _UNDECODED.sub(lambda run: _decode_narrow(run[0].encode("ascii", "surrogateescape")), text)
    text = text.encode("utf-8", "replace").decode()  # any other lone surrogate could never be printed
    text = _INVISIBLE.sub("", _ODD_SPACE.sub(" ", _LINE_END.sub("\n", text)))
    return unicodedata.normalize("NFC", text)


def write_atomically(path: Path, data: bytes) -> None:
    """Replace a file so that an interruption leaves the old one whole."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device cannot be replaced
            return
        target = path.resolve()
        temporary = target.with_name(f".{target.name}.{os.urandom(6).hex()}.tmp")
        try:
            temporary.write_bytes(data)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise FileError(Diagnostic("unwritable-file", f"cannot write {path}: {_reason(error)}")) from None


def append_lines(path: Path, lines: Sequence[str]) -> None:
    """Add to a file in its own encoding and with its own line endings."""
    data = read_bytes(path) if path.exists() else b""
    encoding = _wide_encoding(data[:64]) or (
        "utf-8" if _decode_narrow(data) == data.decode("utf-8", "replace") else "cp1252"
    )
    if encoding in ("utf-16", "utf-32"):  # which would write another byte-order mark
        encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    old = data.decode(encoding, "replace")
    ending = "\r\n" if "\r\n" in old else "\r" if "\r" in old else "\n"
    new = ending * (old.strip("\ufeff")[-1:] not in ("", "\r", "\n")) + "".join(line + ending for line in lines)
    try:
        write_atomically(path, data + new.encode(encoding))
    except UnicodeEncodeError:
        raise _undecodable(f"{path} is in an encoding that cannot hold this text") from None


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as_declared(data: bytes, name: str) -> str | None:
    """The text of a JSGF, ABNF or XML file whose first line names an encoding that its bytes would not give away."""
    found = _DECLARED_ENCODING.match(data[:1000])
    if found is None:
        return None
    # ISO 2022 keeps to ASCII, and shifts with escapes. Any other file that is sound UTF-8 was saved as that.
    if b"\x1b" not in data and data.decode("utf-8", "ignore").encode() == data:
        return None
    declared = found[1].decode()
    try:
        encoding = codecs.lookup(_JAVA_ENCODINGS.get(declared.lower(), declared)).name
        return None if encoding == "iso8859-1" or encoding.startswith(_DETECTED_ENCODINGS) else data.decode(encoding)
    except LookupError:
        raise _undecodable(f"{name} declares the encoding {declared!r}, which is unknown") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise _undecodable(f"{name} declares the encoding {declared}, but line {line} is in another") from None


def _decode_narrow(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if _UTF8_SEQUENCE.search(data):
            return data.decode("utf-8", "replace")
        return data.decode("latin-1").translate(_WINDOWS_1252)


def _undecodable(message: str) -> FileError:
    return FileError(Diagnostic("bad-encoding", message, hint="save it as plain text in UTF-8"))


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
