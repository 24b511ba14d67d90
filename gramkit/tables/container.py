"""The `.gkc` file: a header, the grammar's sources, and its tables. It holds data and nothing that runs.

The header and the `Container` stay the same in every version. `VERSION` changes whenever the tables' layout or meaning
does, and a file of an older version is compiled again from the sources in it.
"""

import hashlib
import struct
import zlib
from typing import Any, Literal

import msgspec

from gramkit.diagnostics import Diagnostic, FileError
from gramkit.features.values import Mask
from gramkit.limits import Limits
from gramkit.tables.soundness import is_sound, most_combinations
from gramkit.tables.tables import Tables

VERSION = 1
_MAGIC = b"\x89GKC\r\n"
_HEADER = struct.Struct(f">{len(_MAGIC)}sH32s")
_TABLES_PER_SOURCE_BYTE = 10

Format = Literal["gk", "cfg", "fcfg", "ccg", "rubisc", "jsgf", "abnf", "srgs"]


class StoredFile(msgspec.Struct, frozen=True):
    name: str
    """Relative to the main file or to the library, so that the bytes do not depend on where the grammar was."""
    digest: bytes
    compressed_text: bytes


class Reference(msgspec.Struct, frozen=True):
    """File number `source` has a `use` or a word list of this name, which led to file number `target`."""

    source: int
    name: str
    is_grammar: bool
    target: int


class Container(msgspec.Struct, frozen=True):
    format: Format
    options: dict[str, str]
    files: tuple[StoredFile, ...]
    references: tuple[Reference, ...]
    standard: int | None
    compressed_tables: bytes


def digest(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()


def store_file(name: str, text: str) -> StoredFile:
    return StoredFile(name, digest(text), zlib.compress(text.encode()))


def stored_text(file: StoredFile, limits: Limits) -> str:
    return _decompress(file.compressed_text, file.name, limits, growth=3).decode(errors="replace")


def pack_tables(tables: Tables) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(tables, enc_hook=_mask_to_bytes), 3)


def unpack_tables(container: Container, name: str, limits: Limits) -> Tables:
    data = _decompress(container.compressed_tables, name, limits, _TABLES_PER_SOURCE_BYTE)
    try:
        return msgspec.msgpack.decode(data, type=Tables, dec_hook=_mask_from_bytes)
    except (msgspec.MsgspecError, ValueError, RecursionError):
        raise _damaged(name) from None


def unpack_foreign_tables(container: Container, name: str, limits: Limits) -> Tables:
    """For a file that came from anywhere but the cache."""
    tables = unpack_tables(container, name, limits)
    if not is_sound(tables, len(container.files)):
        raise _damaged(name)
    if most_combinations(tables) > limits.combinations:
        raise limits.exceeded("combinations", f"a feature in {name} has too many combinations")
    return tables


def pack(container: Container) -> bytes:
    body = msgspec.msgpack.encode(container)
    return _HEADER.pack(_MAGIC, VERSION, _checksum(VERSION, body)) + body


def unpack(data: bytes, name: str) -> tuple[int, Container]:
    """The file's version, and its content."""
    if not data.startswith(_MAGIC):
        raise FileError(Diagnostic("bad-gkc", f"{name} is not a compiled grammar", hint="'gramkit compile' writes one"))
    if len(data) < _HEADER.size:
        raise _damaged(name)
    _, version, checksum = _HEADER.unpack_from(data)
    body = data[_HEADER.size :]
    if checksum != _checksum(version, body):
        raise _damaged(name)
    if version > VERSION:
        message = f"{name} has format {version}, and this gramkit reads formats up to {VERSION}"
        raise FileError(Diagnostic("newer-gkc", message, hint="upgrade gramkit, or compile the grammar again"))
    try:
        container = msgspec.msgpack.decode(body, type=Container)
    except (msgspec.MsgspecError, ValueError, RecursionError):
        raise _damaged(name) from None
    named = {container.standard or 0, *(end for each in container.references for end in (each.source, each.target))}
    if not named <= set(range(len(container.files))):
        raise _damaged(name)
    return version, container


def _checksum(version: int, body: bytes) -> bytes:
    return hashlib.sha256(version.to_bytes(2) + body).digest()


def _decompress(data: bytes, name: str, limits: Limits, growth: int) -> bytes:
    decompressor = zlib.decompressobj()
    try:
        plain = decompressor.decompress(data, min(int(limits.file_size) * growth, 1 << 62))
    except zlib.error:
        raise _damaged(name) from None
    if decompressor.unconsumed_tail:
        raise limits.exceeded("file_size", f"{name} unpacks to too much")
    return plain


def _damaged(name: str) -> FileError:
    return FileError(Diagnostic("bad-gkc", f"{name} is damaged or cut short", hint="compile the grammar again"))


def _mask_to_bytes(mask: Mask) -> bytes:
    return mask.to_bytes((mask.bit_length() + 7) // 8, "little")


def _mask_from_bytes(_: type, data: Any) -> Mask:
    if not isinstance(data, bytes):
        raise ValueError("a mask is stored as bytes")
    return Mask.from_bytes(data, "little")
