"""N-best lists: a hypothesis on each line, or JSON."""

import re
from collections.abc import Iterator
from pathlib import Path

import msgspec

from gramkit.formats.lattices.links import fault, number, spoken
from gramkit.lattice import Lattice, LatticeError
from gramkit.limits import Limits
from gramkit.source import Source, Span

# A whole number counts only after a minus sign or beside a tab, since it may be a word.
_SCORE = r"(?P<score>-\d[\d.eE+-]*|\d*\.\d[\d.eE+-]*|(?<=\t)\d+|\d+(?=\t))"
_LAYOUTS = [re.compile(rf"(?P<words>.*?)(?<!\S){_SCORE}"), re.compile(rf"{_SCORE}(?P<words>\s.*|)")]
_JSON = re.compile(r'\s*(\{|\[\s*["\[\]])')

Hypotheses = list[str | tuple[str, float]]


class _Row(msgspec.Struct):
    nbest: Hypotheses


def read_nbest(source: Source, limits: Limits) -> Lattice:
    whole = Span(source, 0, 0)
    try:
        lattice = lattice_of(_from_json(whole) if _JSON.match(source.text) else list(_from_lines(source)), source.path)
    except LatticeError:
        raise fault(whole, "the scores are too large") from None
    if len(lattice.links) > limits.lattice:
        raise limits.exceeded("lattice", f"{source.path} has too many words")
    return lattice


def lattice_of(hypotheses: Hypotheses, path: str = "") -> Lattice:
    scored = ((each, 0.0) if isinstance(each, str) else each for each in hypotheses)
    cleaned = ((" ".join(filter(None, map(spoken, text.split()))), score) for text, score in scored)
    return Lattice.of_hypotheses(cleaned, Path(path).name.partition(".")[0])


def _from_json(whole: Span) -> Hypotheses:
    try:
        found: Hypotheses | _Row = msgspec.json.decode(whole.source.text, type=Hypotheses | _Row)
    except (msgspec.MsgspecError, RecursionError) as error:
        raise fault(whole, f"this is no n-best list: {error}", 'expected [["words", score], ...]') from None
    return found.nbest if isinstance(found, _Row) else found


def _from_lines(source: Source) -> Iterator[str | tuple[str, float]]:
    """If most lines have a score, all must, and in the same place."""
    lines = [line for line in source.lines() if line.text.strip()]
    layout = next(
        (each for each in _LAYOUTS if 2 * sum(bool(each.fullmatch(line.text.strip())) for line in lines) >= len(lines)),
        None,
    )
    for line in lines:
        if layout is None:
            yield line.text
        elif match := layout.fullmatch(line.text.strip()):
            yield match["words"], number(match["score"], line)
        else:
            raise fault(line, "this hypothesis has no score, though others have one", "the file may be cut short")
