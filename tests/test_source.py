"""However a file was saved, it gives the same text."""

import io
import os
import unicodedata

import pytest

import gramkit
from gramkit.source import clean, decode, read_lines, write_atomically

_TEXT = "S -> „Höge“ €\n    name größe\n"
_SAVED = {
    "bom": _TEXT.encode("utf-8-sig"),
    "utf-16": _TEXT.encode("utf-16"),
    "utf-16-be without a mark": _TEXT.encode("utf-16-be"),
    "utf-32": _TEXT.encode("utf-32"),
    "windows-1252": _TEXT.encode("cp1252"),
    "crlf": _TEXT.replace("\n", "\r\n").encode(),
    "cr": _TEXT.replace("\n", "\r").encode(),
    "no-break spaces": _TEXT.replace(" ", "\u00a0").encode(),
    "decomposed": unicodedata.normalize("NFD", _TEXT).encode(),
}


@pytest.mark.parametrize("saved", _SAVED.values(), ids=_SAVED)
def test_files_and_streams_give_the_clean_text(saved):
    assert decode(saved, "f") == _TEXT
    assert list(read_lines(io.BufferedReader(io.BytesIO(saved)), "f")) == _TEXT.splitlines()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("ö\n".encode() + "ö\n".encode("latin-1"), "f is in UTF-8, but line 2 is in another encoding"),
        (b"PK\x03\x04\x00\x00\x00\x00 zipped", "f is not a text file"),
        ("ab".encode("utf-16")[:-1], "starts as UTF-16, but is damaged"),
    ],
)
def test_an_ambiguous_file_is_refused_with_the_reason(data, message):
    with pytest.raises(gramkit.FileError, match=message):
        decode(data, "f")


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_an_argument_that_does_not_fit_the_locale_is_decoded(encoding):
    assert clean("Größe".encode(encoding).decode("ascii", "surrogateescape")) == "Größe"


def test_a_stray_byte_in_a_stream_spoils_only_itself():
    assert list(read_lines(io.BufferedReader(io.BytesIO("Höge ".encode() + b"\xeb")), "f")) == ["Höge \ufffd"]


def test_an_interrupted_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    path = tmp_path / "kept"
    path.write_text("old")
    monkeypatch.setattr(os, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(path, b"new")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept", "old")]
