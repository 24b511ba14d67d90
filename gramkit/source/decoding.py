"""From bytes to clean text, however a file was saved."""

import codecs
import re
import unicodedata

from gramkit.diagnostics import Diagnostic, FileError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r\r?\n|[\r\x85\u2028\u2029]")
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000\f\v\x1c-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\xad\x1a]")
# The bytes of a command's argument that did not fit the locale.
_UNDECODED = re.compile("[\udc80-\udcff]+")
# Accented Latin letters and typographic punctuation in UTF-8. No text in a legacy code page looks like this.
_UTF8_SEQUENCE = re.compile(b"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")
_DECLARED_ENCODING = re.compile(
    rb"""\s*(?:#(?:JSGF|ABNF)[ \t]+V?1\.0[ \t]+|<\?xml\s[^>]*?encoding\s*=\s*["'])([\w.:-]+)""", re.IGNORECASE
)
_JAVA_ENCODINGS = {"jis": "iso2022_jp", "windows-31j": "cp932", "macroman": "mac_roman"}
_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}


def decode(data: bytes, name: str) -> str:
    """Clean text from bytes in UTF-8, UTF-16, UTF-32, Windows-1252, Latin-1 or the encoding that they declare."""
    wide = wide_encoding(data[:64])
    try:
        text = _decode_as_declared(data, name) or data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise undecodable(f"{name} starts as {wide.upper()}, but is damaged at byte {error.start:,}") from None
        if data.startswith(codecs.BOM_UTF8) or _UTF8_SEQUENCE.search(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise undecodable(f"{name} is in UTF-8, but line {line} is in another encoding") from None
        text = decode_narrow(data)
    if "\0" in text:
        raise undecodable(f"{name} is not a text file")
    return clean(text)


def clean(text: str) -> str:
    """One kind of line ending, one kind of space and composed accents."""
    if text.isascii() and not any(char in text for char in "\r\f\v\x1a\x1c\x1d\x1e\x1f"):
        return text
    text = _UNDECODED.sub(lambda run: decode_narrow(run[0].encode("ascii", "surrogateescape")), text)
    text = text.encode("utf-8", "replace").decode()  # any other lone surrogate could never be printed
    text = _INVISIBLE.sub("", _ODD_SPACE.sub(" ", _LINE_END.sub("\n", text)))
    return unicodedata.normalize("NFC", text)


def encoding_to_append(data: bytes) -> str:
    encoding = wide_encoding(data[:64]) or (
        "utf-8" if decode_narrow(data) == data.decode("utf-8", "replace") else "cp1252"
    )
    if encoding in ("utf-16", "utf-32"):  # which would write another byte-order mark
        encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    return encoding


def wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode_narrow(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if _UTF8_SEQUENCE.search(data):
            return data.decode("utf-8", "replace")
        return data.decode("latin-1").translate(_WINDOWS_1252)


def undecodable(message: str) -> FileError:
    return FileError(Diagnostic("bad-encoding", message, hint="save it as plain text in UTF-8"))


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
        if encoding in ("iso8859-1", "cp1252"):  # which are what any other bytes are read as
            return None
        # A file in a wide encoding would not have matched.
        return data.decode("utf-8" if encoding.startswith(("utf-16", "utf-32")) else encoding)
    except LookupError:
        raise undecodable(f"{name} declares the encoding {declared!r}, which is unknown") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise undecodable(f"{name} declares the encoding {declared}, but line {line} is in another") from None
