"""Reads lattices and n-best lists as recognisers write them. The content tells the format."""

import os
import re
import zlib
from pathlib import Path

from gramkit.diagnostics import Diagnostic, FileError, UsageError
from gramkit.formats.lattices.kaldi import is_kaldi, read_kaldi, read_word_table
from gramkit.formats.lattices.nbest import read_nbest
from gramkit.formats.lattices.slf import read_slf
from gramkit.lattice import Lattice
from gramkit.library import is_file
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.source import Source, Span, decode, read_bytes, read_source

_GZIP = b"\x1f\x8b"
_SLF = re.compile(r"(?:[ \t]*(?:#.*)?\n)*+[ \t]*[A-Za-z]+=")


def load_lattices(
    path: str | os.PathLike[str],
    *,
    words: str | os.PathLike[str] | None = None,
    acoustic_scale: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Lattice]:
    """One, or all of a Kaldi archive. Its table of `words` is `words.txt` beside it, unless one is named."""
    if acoustic_scale is not None and not 0 <= acoustic_scale < float("inf"):
        raise UsageError(Diagnostic("bad-option", "the acoustic scale is a number from 0 up"))
    file = Path(path)
    data = _unzipped(read_bytes(file, limits), str(file), limits)
    if re.match(rb"\S* \0B|\xd6\xfd\xb2\x7e", data):
        hint = "write it as text: lattice-copy ark:IN ark,t:OUT"
        raise FileError(Diagnostic("bad-lattice", f"{file} is in Kaldi's binary format", hint=hint))
    source = Source(str(file), decode(data, str(file)))
    table = Path(words) if words else beside if is_file(beside := file.with_name("words.txt")) else None
    return read_lattices(source, limits, table, acoustic_scale)


def read_lattices(source: Source, limits: Limits, table: Path | None, acoustic_scale: float | None) -> list[Lattice]:
    if not source.text.strip():
        raise FileError(Span(source, 0, 0).fault("bad-lattice", "this file is empty"))
    if _SLF.match(source.text):
        return [read_slf(source, limits, acoustic_scale)]
    if is_kaldi(source):
        return read_kaldi(
            source, limits, lambda: read_word_table(read_source(table, limits)) if table else None, acoustic_scale
        )
    return [read_nbest(source, limits)]


def _unzipped(data: bytes, name: str, limits: Limits) -> bytes:
    if not data.startswith(_GZIP):
        return data
    plain = bytearray()
    while data.startswith(_GZIP):  # files may have been joined
        unzipper = zlib.decompressobj(wbits=31)
        try:
            plain += unzipper.decompress(data, min(int(limits.file_size), 1 << 62) + 1 - len(plain))
        except zlib.error:
            raise FileError(Diagnostic("bad-lattice", f"{name} is a damaged gzip file")) from None
        if len(plain) > limits.file_size:
            raise limits.exceeded("file_size", f"{name} unpacks to too much")
        if not unzipper.eof:
            line = plain.count(b"\n") + 1
            raise FileError(Diagnostic("bad-lattice", f"{name} is cut short, in line {line} of what it unpacks to"))
        data = unzipper.unused_data
    return bytes(plain)
