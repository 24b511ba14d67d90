"""Reads within the limits, and writes so that nothing is lost."""

import io
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from gramkit.diagnostics import Diagnostic, FileError, LimitError
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.source.decoding import clean, decode, decode_narrow, encoding_to_append, undecodable, wide_encoding
from gramkit.source.spans import Source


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
    for line in read_lines_or_errors(stream, name, limits):
        if isinstance(line, LimitError):
            raise line
        yield line


def read_lines_or_errors(stream: io.BufferedReader, name: str, limits: Limits) -> Iterator[str | LimitError]:
    """It goes on after a line that is too long."""
    wide = wide_encoding(stream.peek(64)[:64])
    # Latin-1 keeps every byte, so that each line's own encoding can be told afterwards.
    text = io.TextIOWrapper(stream, wide or "latin-1", errors="replace")
    try:
        while line := text.readline(limits.file_size + 1):
            if len(line) > limits.file_size:
                yield limits.exceeded("file_size", f"a line of {name} is too long")
                while line and not line.endswith("\n"):
                    line = text.readline(1 << 20)
            else:
                line = line.removesuffix("\n")
                yield from clean(line if wide else decode_narrow(line.encode("latin-1"))).split("\n")
    finally:
        if not stream.closed:
            text.detach()


def write_atomically(path: Path, data: bytes) -> None:
    """Replace a file so that an interruption leaves the old one whole. It keeps its permissions."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device cannot be replaced
            return
        target = path.resolve()
        temporary = target.with_name(f".{target.name}.{os.urandom(6).hex()}.tmp")
        try:
            with temporary.open("wb") as file:
                if target.exists():
                    temporary.chmod(target.stat().st_mode)
                file.write(data)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise FileError(Diagnostic("unwritable-file", f"cannot write {path}: {_reason(error)}")) from None


def append_lines(path: Path, lines: Sequence[str]) -> None:
    """Add to a file in its own encoding and with its own line endings."""
    data = read_bytes(path) if path.exists() else b""
    encoding = encoding_to_append(data)
    old = data.decode(encoding, "replace")
    ending = "\r\n" if "\r\n" in old else "\r" if "\r" in old else "\n"
    new = ending * (old.strip("\ufeff")[-1:] not in ("", "\r", "\n")) + "".join(line + ending for line in lines)
    try:
        write_atomically(path, data + new.encode(encoding))
    except UnicodeEncodeError:
        raise undecodable(f"{path} is in an encoding that cannot hold this text") from None


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
