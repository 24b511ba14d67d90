"""Turns a fuzzer's input into a `.gkc` file with a right checksum, which would otherwise stop every mutation.

Most changes to packed bytes do not even unpack, so an input can also be a list of edits to the unpacked values.
"""

import struct
import zlib
from functools import cache

from msgspec import msgpack
from msgspec.structs import replace

import gramkit
from gramkit.tables import container
from tests.support import SAMPLES

PARTS = "body", "tables", "body-edits", "table-edits"
_EDIT = struct.Struct(">HB")
_MOST_EDITS = 8


def samples():
    whole, edit = container.pack(_stored()), _EDIT.pack(300, 2)
    packed = [whole[container._HEADER.size :], zlib.decompress(_stored().compressed_tables)]
    return [("gkc", whole), *zip(PARTS, [*packed, edit, edit], strict=True)]


def forged(part, data):
    match part:
        case "body":
            return _sealed(data, container.VERSION)
        case "tables":
            return container.pack(replace(_stored(), compressed_tables=zlib.compress(data, 1)))
        case "body-edits":  # an older version is compiled from the sources
            return _sealed(_edited(msgpack.encode(_stored()), data), container.VERSION - len(data) % 2)
        case "table-edits":
            return forged("tables", _edited(zlib.decompress(_stored().compressed_tables), data))
    return data


@cache
def _stored():
    return gramkit.load(SAMPLES / "grammar-v1.gk", cache=False)._compiled.container


def _sealed(body, version):
    return container._HEADER.pack(container._MAGIC, version, container._checksum(version, body)) + body


def _edited(packed, edits):
    whole = msgpack.decode(packed)
    places = list(_places(whole))
    for place, choice in _EDIT.iter_unpack(edits[: min(len(edits) // _EDIT.size, _MOST_EDITS) * _EDIT.size]):
        holder, key = places[place % len(places)]
        others = _others(holder[key])
        holder[key] = others[choice % len(others)]
    return msgpack.encode(whole)


def _places(value):
    for key, inner in value.items() if type(value) is dict else enumerate(value) if type(value) is list else ():
        yield value, key
        yield from _places(inner)


def _others(value):
    """Of the same type, so that the file still unpacks."""
    match value:
        case bool():
            return [not value]
        case int():
            return [0, -1, value + 1, -value, 1000, 1 << 40]
        case str():
            return ["", "(", value[:-1]]
        case bytes() | list():
            return [value[:0], value[:-1], value[1:], value * 2]
        case dict():
            return [{}, dict(list(value.items())[1:])]
    return [None, 0, float("inf"), float("nan")]
