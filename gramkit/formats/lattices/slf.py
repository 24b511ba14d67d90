"""HTK's Standard Lattice Format, which PocketSphinx and SRILM write too."""

import re
from collections import defaultdict
from collections.abc import Hashable
from math import e, log
from pathlib import Path

from gramkit.formats.lattices.links import USUAL_ACOUSTIC_SCALE, Links, fault, number, spoken
from gramkit.lattice import Lattice, Link
from gramkit.limits import Limits
from gramkit.source import Source, Span, clean
from gramkit.source.decoding import decode_narrow

_FIELD = re.compile(r"""\s*(\w+)=("(?:[^"\\]|\\.)*"(?!\S)|'(?:[^'\\=]|\\.)*'(?!\S)|(?:[^\s\\]|\\.?)*)|\s*(\S+)""")
_PLAIN = re.compile(r"""(?:\w=[^\s"'\\]*+\s*)++""")
_ESCAPE = re.compile(rb"\\([0-3][0-7]{2}|.)")
_SHORT = {"UTTERANCE": "U", "NODES": "N", "LINKS": "L", "time": "t", "WORD": "W", "START": "S", "END": "E"} | {
    "acoustic": "a",
    "language": "l",
    "posterior": "p",
}
_LEAST_PROBABILITY = 1e-12
_BEFORE_START = "before the start"

_Line = tuple[dict[str, str], Span]


def read_slf(source: Source, limits: Limits, acoustic_scale: float | None) -> Lattice:
    header: dict[str, tuple[str, Span]] = {}
    nodes: dict[Hashable, _Line] = {}
    arcs: list[_Line] = []
    last = Span(source, 0, 0)
    for line in (each for each in source.lines() if each.text.strip()[:1] not in ("", "#")):
        fields, last = _fields(line), line
        if "J" in fields:
            if len(arcs) >= limits.lattice:
                raise limits.exceeded("lattice", "the lattice has too many links", line.location)
            arcs.append((fields, line))
        elif "SUBLAT" in fields or {"I", "L"} <= fields.keys():
            raise fault(line, "sub-lattices are not read", "expand them with HLRescore")
        elif "I" not in fields:
            header |= {name: (value, line) for name, value in fields.items()}
        elif nodes.setdefault(_node(fields, "I", line), (fields, line))[1] is not line:
            raise fault(line, f"node {fields['I']} is defined twice", "a file holds one lattice")
    _check_size(header, {"N": ("nodes", len(nodes)), "L": ("links", len(arcs))}, last)
    links = _links(nodes, arcs, _Scales(header, acoustic_scale), limits)
    scale = number(*header["tscale"]) if "tscale" in header else 1.0
    times = {node: scale * number(fields["t"], line) for node, (fields, line) in nodes.items() if "t" in fields}
    return links.lattice(header["U"][0] if "U" in header else Path(source.path).name.partition(".")[0], times)


class _Scales:
    def __init__(self, header: dict[str, tuple[str, Span]], acoustic_scale: float | None) -> None:
        def value(name: str, default: float) -> float:
            return number(*header[name]) if name in header else default

        self._base = value("base", e)
        if self._base < 0 or self._base == 1:
            raise fault(header["base"][1], "this is no base of a logarithm", "0 stands for plain probabilities")
        language = value("lmscale", 1.0) or 1.0
        if acoustic_scale is None:
            is_stated = "acscale" in header or "lmscale" in header
            acoustic_scale = value("acscale", 1.0) / language if is_stated else USUAL_ACOUSTIC_SCALE
        self._weights = {"a": acoustic_scale, "l": 1.0, "r": value("prscale", 1.0) / language}
        self.word = self._natural(*header["wdpenalty"]) / language if "wdpenalty" in header else 0.0

    def score(self, fields: dict[str, str], line: Span) -> float:
        return sum(
            [weight * self._natural(fields[key], line) for key, weight in self._weights.items() if key in fields]
        )

    def _natural(self, text: str, line: Span) -> float:
        value = number(text, line)
        return value * log(self._base) if self._base else log(max(value, _LEAST_PROBABILITY))


def _from_posteriors(arcs: list[_Line], sources: list[int]) -> list[float]:
    """Without language scores, as from PocketSphinx, a link's share of the posteriors at its source stands in."""
    if not all("p" in fields and "l" not in fields for fields, _ in arcs):
        return [0.0] * len(arcs)
    posteriors = [max(number(fields["p"], line), _LEAST_PROBABILITY) for fields, line in arcs]
    leaving = defaultdict[int, float](float)
    for source, posterior in zip(sources, posteriors, strict=True):
        leaving[source] += posterior
    return [log(posterior) - log(leaving[source]) for source, posterior in zip(sources, posteriors, strict=True)]


def _links(nodes: dict[Hashable, _Line], arcs: list[_Line], scales: _Scales, limits: Limits) -> Links:
    ends = [(_node(fields, "S", line), _node(fields, "E", line)) for fields, line in arcs]
    links, shares = Links(limits), _from_posteriors(arcs, [source for source, _ in ends])
    for (source, target), (fields, line), share in zip(ends, arcs, shares, strict=True):
        if source not in nodes or target not in nodes:
            raise fault(line, f"there is no node {target if source in nodes else source}")
        word = spoken(fields.get("W", "")) or spoken(nodes[target][0].get("W", ""))
        links.add(Link(source, target, word, scales.score(fields, line) + share + scales.word * bool(word)), line)
    entered, left = {target for _, target in ends}, {source for source, _ in ends}
    for node, (fields, line) in nodes.items():
        if node not in entered and node not in left and len(nodes) > 1:
            raise fault(line, f"node {node} has no link")
        if node not in entered and len(entered) == len(nodes) - 1 and (word := spoken(fields.get("W", ""))):
            links.add(Link(_BEFORE_START, node, word), line)
    return links


def _check_size(header: dict[str, tuple[str, Span]], found: dict[str, tuple[str, int]], last: Span) -> None:
    if not found["N"][1]:
        raise fault(last, "the lattice has no nodes", "the file may be cut short")
    for key, (what, count) in found.items():
        if key in header and (expected := number(*header[key])) != count:
            message = f"the header promises {expected:.0f} {what}, and the file ends here with {count}"
            raise fault(last, message, "it may be cut short" * (count < expected))


def _fields(line: Span) -> dict[str, str]:
    if _PLAIN.fullmatch(text := line.text):  # nearly all are, and this is much faster
        return {field[0]: field[2:] for field in text.split()}
    fields = {}
    for name, value, other in _FIELD.findall(line.text):
        if other.startswith("#"):
            break
        if other:
            raise fault(line, f"expected NAME=VALUE, not {other[:40]!r}")
        if value[1:] and value[0] == value[-1] and value[0] in "\"'":
            value = value[1:-1]
        fields[_SHORT.get(name, name)] = _unescaped(value) if "\\" in value else value
    return fields


def _unescaped(value: str) -> str:
    """HTK writes each byte outside ASCII in octal."""
    data = _ESCAPE.sub(lambda each: bytes([int(each[1], 8)]) if each[1][1:] else each[1], value.encode())
    return clean(decode_narrow(data))


def _node(fields: dict[str, str], key: str, line: Span) -> int:
    text = fields.get(key, "")
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise fault(line, f"{key}= needs the number of a node", "the file may be cut short" * (not text))
    return int(text)
