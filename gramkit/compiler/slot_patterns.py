"""Takes a slot pattern apart at its spaces, so that most of it becomes words to look up.

What is left between two spaces stays a regular expression, unless it has so few words that they can be listed.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from gramkit.compiler.report import check_regex, error
from gramkit.source import Span
from gramkit.tables import regexes
from gramkit.tables.patterns import compile_pattern

_MOST_LISTED = 64
_REFERENCE = r"\{(?:(?P<label>[^\W\d][\w-]*):)?(?P<name>[^\W\d][\w-]*)\}"
_SPACE = r"(?P<space>(?: |\\s)\+?+(?![*?]|\{\d))"
_CLASS = r"\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]"
_ATOM = re.compile("|".join((_SPACE, _REFERENCE, r"\\[pPN]\{[^}]*\}", r"\\.", _CLASS, ".")))
_OPENER = re.compile(r"\((?:\?:|\?P?<(?P<name>\w+)>|(?!\?))")
_QUANTIFIER = re.compile(r"(?:[?*+]|\{(?P<least>\d*)(?P<comma>,?)(?P<most>\d*)\})[?+]?")
_INSEPARABLE = re.compile(r"\\[1-9gK]|\(\?(?![:]|P?<\w+>)")


class Words(NamedTuple):
    """Any one of these."""

    spellings: tuple[str, ...]


class Stretch(NamedTuple):
    regex: str
    is_one_word: bool


class Reference(NamedTuple):
    name: str
    span: Span | None = None


class Capture(NamedTuple):
    name: str
    part: "Part"


class Group(NamedTuple):
    """Alternatives, each a series, so many times."""

    alternatives: tuple[tuple["Part", ...], ...]
    least: int = 1
    most: int | None = 1


Part: TypeAlias = Words | Stretch | Reference | Capture | Group


class _Atom(NamedTuple):
    span: Span
    """With its quantifier."""
    kind: str
    """A space, a reference, a group, or other."""
    name: str = ""
    inner: tuple[list["_Atom"], ...] = ()
    least: int = 1
    most: int | None = 1


def read_pattern(span: Span) -> Part:
    """`span` is what stands between the slashes."""
    _validate(span)
    if _INSEPARABLE.search(re.sub(r"\\\\|\\\(", "", span.text)):  # a look-around or a back-reference needs the whole
        if reference := next((match for match in _ATOM.finditer(span.text) if match["name"]), None):
            hint = "leave out the look-around, the back-reference or the flag"
            raise error(span.part(*reference.span()), "bad-pattern", "this pattern cannot hold a reference", hint)
        return Stretch(span.text, is_one_word=False)
    return _group(_Scanner(span).alternatives())


def _validate(span: Span) -> None:
    blanked = _ATOM.sub(lambda match: "x" * len(match[0]) if match["name"] else match[0], span.text)
    check_regex(blanked, span)


class _Scanner:
    def __init__(self, span: Span) -> None:
        self._span, self._text, self._at = span, span.text, 0

    def alternatives(self) -> tuple[list[_Atom], ...]:
        found: list[list[_Atom]] = [[]]
        while self._at < len(self._text) and self._text[self._at] != ")":
            if self._text[self._at] == "|":
                self._at += 1
                found.append([])
            else:
                found[-1].append(self._atom())
        return tuple(found)

    def _atom(self) -> _Atom:
        start, inner = self._at, tuple[list[_Atom], ...]()
        match = _OPENER.match(self._text, start) or _ATOM.match(self._text, start)
        assert match is not None
        self._at, name = match.end(), match["name"] or ""
        if match.re is _OPENER:
            kind, inner = "group", self.alternatives()
            self._at += 1
        elif name:
            kind, name = "reference", match["label"] or name
        else:
            kind = "space" if match["space"] else "other"
        least, most = self._quantifier()
        return _Atom(self._span.part(start, self._at), kind, name, inner, least, most)

    def _quantifier(self) -> tuple[int, int | None]:
        match = _QUANTIFIER.match(self._text, self._at)
        if match is None:
            return 1, 1
        self._at = match.end()
        if match[0][0] != "{":
            return int(match[0][0] == "+"), 1 if match[0][0] == "?" else None
        least = int(match["least"] or 0)
        return least, int(match["most"]) if match["most"] else None if match["comma"] else least


def _group(alternatives: tuple[list[_Atom], ...]) -> Group:
    series = [tuple(map(_piece, _pieces(atoms))) for atoms in alternatives]
    lone = [each[0] for each in series if len(each) == 1 and isinstance(each[0], Words)]
    merged = [(Words(tuple(word for each in lone for word in each.spellings)),)] if lone else []
    return Group((*merged, *(each for each in series if not (len(each) == 1 and isinstance(each[0], Words)))))


def _pieces(atoms: list[_Atom]) -> Iterator[list[_Atom]]:
    """A group that brings its own space, as in `nimm( mal)?`, is a piece by itself."""
    piece: list[_Atom] = []
    for atom in atoms:
        if atom.kind == "space" or _has_space_at(atom, 0):
            yield from [piece] * bool(piece)
            piece = []
        piece += [atom] * (atom.kind != "space" and atom.span.text not in "^$")
        if _has_space_at(atom, -1):
            yield from [piece] * bool(piece)
            piece = []
    yield from [piece] * bool(piece)


def _has_space_at(atom: _Atom, end: int) -> bool:
    if atom.span.text in ("{start}", "{end}"):  # which take no room, and so need no space
        return True
    ends = [each[end] for each in atom.inner if each]
    return bool(ends) and all(each.kind == "space" or (each.least and _has_space_at(each, end)) for each in ends)


def _piece(atoms: list[_Atom]) -> Part:
    first, span = atoms[0], atoms[0].span.through(atoms[-1].span)
    if len(atoms) == 1 and first.kind == "reference":
        name = span.text[1 : span.text.index("}")].rpartition(":")[2]
        return _repeated(Capture(first.name, Reference(name, span)), first)
    if (
        len(atoms) == 1
        and first.kind == "group"
        and (first.most == 1 or _has_space_at(first, 0) or _has_space_at(first, -1) or _refers(first))
    ):
        group = _group(first.inner)
        return _repeated(Capture(first.name, group) if first.name else group, first)
    if len(atoms) == 1 and span.text[0] == "." and first.most is None:
        return _repeated(Reference("text", span), first._replace(least=min(first.least, 1), most=1))
    if inside := next(filter(_refers, atoms), None):
        raise error(inside.span, "bad-pattern", "a reference stands for whole words", "put spaces around it")
    return _stretch(span.text)


def _refers(atom: _Atom) -> bool:
    return atom.kind == "reference" or any(_refers(inner) for each in atom.inner for inner in each)


def _repeated(part: Part, atom: _Atom) -> Part:
    return part if (atom.least, atom.most) == (1, 1) else Group(((part,),), atom.least, atom.most)


def _stretch(text: str) -> Part:
    analysed = regexes.analyse(text)
    compiled = compile_pattern(text, case_sensitive=True)
    listed = _listed(analysed) if analysed and not compiled.groupindex else None
    if listed is not None:
        series = [tuple(Words((word,)) for word in each.split()) for each in listed]
        return (
            Words(tuple(listed))
            if all(len(each) == 1 and " " not in text for each, text in zip(series, listed, strict=True))
            else Group(tuple(series))
        )
    stretch = Stretch(text, is_one_word=analysed is not None and not _takes_a_space(analysed))
    return Group(((stretch,),), least=0) if compiled.fullmatch("") else stretch


def _listed(part: regexes.Regex) -> list[str] | None:
    """All that it matches, if that is little."""
    match part:
        case regexes.Characters(ranges, negated):
            is_few = not negated and sum(ord(high) - ord(low) + 1 for low, high in ranges) < 10
            return [chr(code) for low, high in ranges for code in range(ord(low), ord(high) + 1)] if is_few else None
        case regexes.Loop(inner, least, most):
            if most is None or most > 3:
                return None
            return _listed(regexes.Either(tuple(regexes.Series((inner,) * times) for times in range(least, most + 1))))
    found = [""] if isinstance(part, regexes.Series) else []
    for inner_words in map(_listed, part[0]):
        if inner_words is None:
            return None
        found = (
            list(map("".join, product(found, inner_words))) if isinstance(part, regexes.Series) else found + inner_words
        )
        if len(found) > _MOST_LISTED:
            return None
    return list(dict.fromkeys(found))


def _takes_a_space(part: regexes.Regex) -> bool:
    if isinstance(part, regexes.Characters):
        return part.has(" ")
    return any(map(_takes_a_space, [part.part] if isinstance(part, regexes.Loop) else part[0]))
