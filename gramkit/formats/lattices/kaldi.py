"""Kaldi's text lattices, compact or not, alone or in an archive."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import groupby, islice
from pathlib import Path
from typing import TypeAlias

from gramkit.formats.lattices.links import USUAL_ACOUSTIC_SCALE, Links, fault, number, spoken
from gramkit.lattice import Lattice, Link
from gramkit.limits import Limits
from gramkit.source import Source, Span

_STATE = r"([0-9]{1,18})"
_COSTS = r"(?:\s+([-+.\deE]+|-?(?i:inf|infinity|nan)),([^\s,]*)(?:,[\d_]*)?)?"
_ARC = re.compile(rf"\s*{_STATE}\s+{_STATE}(?:\s+\d+(?=\s+[^\s,]+(?:\s|$)))?\s+(\S+){_COSTS}\s*")
_FINAL = re.compile(rf"\s*{_STATE}{_COSTS}\s*")
_END = "the end"

WordTable: TypeAlias = Mapping[str, str]


def is_kaldi(source: Source) -> bool:
    first = islice((line.text for line in source.lines() if line.text.strip()), 2)
    return any(_ARC.fullmatch(line) for line in first)


def read_kaldi(
    source: Source, limits: Limits, table: Callable[[], WordTable | None], acoustic_scale: float | None
) -> list[Lattice]:
    """The table is asked for only if all the words are numbers. Without one they stay numbers."""
    scale, words = USUAL_ACOUSTIC_SCALE if acoustic_scale is None else acoustic_scale, cache(table)
    return [_lattice(list(lines), limits, words, scale) for lines in _paragraphs(source)]


def read_word_table(source: Source) -> WordTable:
    words = {}
    for line in (each for each in source.lines() if each.text.strip()):
        match line.text.split():
            case [word, label] if label.isdigit():
                words[label] = word
            case _:
                raise fault(line, "expected a word and its number")
    return words


def _paragraphs(source: Source) -> Iterator[Iterator[Span]]:
    return (lines for has_text, lines in groupby(source.lines(), lambda line: bool(line.text.strip())) if has_text)


def _lattice(lines: list[Span], limits: Limits, table: Callable[[], WordTable | None], scale: float) -> Lattice:
    has_key = not _ARC.fullmatch(lines[0].text)
    name = lines[0].text.strip() if has_key else Path(lines[0].source.path).name.partition(".")[0]
    found = [(_ARC.fullmatch(line.text) or _FINAL.fullmatch(line.text), line) for line in lines[has_key:]]
    has_numbers = all(match[3].isdigit() for match, _ in found if match and match.re is _ARC)
    words, links = table() if has_numbers else None, Links(limits)
    for match, line in found:
        if match is None:
            raise fault(line, "expected 'FROM TO WORD GRAPH,ACOUSTIC' or a final state", "a blank line ends a lattice")
        language, acoustic = (0.0 if cost is None else -number(cost, line) for cost in match.groups()[-2:])
        target, label = (int(match[2]), match[3]) if match.re is _ARC else (_END, "")
        if has_numbers and label and (label := "" if label == "0" else (words or {label: label}).get(label)) is None:
            raise fault(line, f"the word table has no number {match[3]}")
        links.add(Link(int(match[1]), target, spoken(label), language + scale * acoustic), line)
    if all(link.target != _END for link, _ in links.lines):
        raise fault(lines[-1], f"the lattice {name!r} has no final state", "the file may be cut short")
    left = {link.source for link, _ in links.lines} | {_END}
    for link, line in links.lines:
        if link.target not in left:
            raise fault(line, f"nothing follows state {link.target}, and it is not final")
    return links.lattice(name)
