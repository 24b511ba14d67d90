"""Reads XML into elements that know their places. No DTD is read and no entity is expanded."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from xml.parsers import expat

from gramkit.diagnostics import GrammarError
from gramkit.limits import Limits
from gramkit.source import Source, Span, clean

_TAG = re.compile(r"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_ATTRIBUTE = re.compile(r"""([^\s=<]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_OWN_ENTITY = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos);)[^;]*;")
_NO_ENTITIES = "write the text itself, or a character reference such as &#233;"


@dataclass(slots=True)
class Text:
    """Character data. It comes in pieces, since a comment or a reference such as `&amp;` shifts the positions."""

    source: Source
    pieces: list[str] = field(default_factory=list)
    _starts: list[int] = field(default_factory=list)
    _places: list[int] = field(default_factory=list)

    def add(self, piece: str, place: int) -> None:
        self._starts.append(self._starts[-1] + len(self.pieces[-1]) if self.pieces else 0)
        self._places.append(place)
        self.pieces.append(piece)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def span(self, start: int, end: int) -> Span:
        return Span(self.source, self._place(start), self._place(end - 1) + 1)

    def _place(self, at: int) -> int:
        piece = bisect_right(self._starts, at) - 1
        return self._places[piece] + at - self._starts[piece]


@dataclass(slots=True)
class Element:
    namespace: str
    name: str
    attributes: dict[str, str]
    """The name of one in a namespace is that namespace, a space and its own name."""
    start_tag: Span
    span: Span
    children: list["Element | Text"] = field(default_factory=list)

    def span_of(self, attribute: str) -> Span:
        """Where an attribute's value stands."""
        own_name = attribute.rpartition(" ")[2]
        for found in _ATTRIBUTE.finditer(self.start_tag.text):
            if found[1].rpartition(":")[2] == own_name:
                return self.start_tag.part(*found.span(found.lastindex or 0))
        return self.start_tag


def read_elements(source: Source, limits: Limits) -> Element:
    return _ElementReader(source, limits).read()


class _ElementReader:
    def __init__(self, source: Source, limits: Limits) -> None:
        self._source = source
        self._limits = limits
        content = source.text.lstrip()
        self._data = content.encode()
        self._byte, self._character = 0, len(source.text) - len(content)
        nowhere = Span(source, 0, 0)
        self._open = [Element("", "", {}, nowhere, nowhere)]
        # The text is decoded already, whatever encoding it declares.
        self._parser = parser = expat.ParserCreate("utf-8", " ")
        parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
        parser.specified_attributes = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._entity_declaration
        parser.SkippedEntityHandler = self._unknown_entity

    def read(self) -> Element:
        try:
            self._parser.Parse(self._data, True)
        except expat.ExpatError as error:
            at, innermost = self._position(self._parser.ErrorByteIndex), self._open[-1]
            reason = expat.ErrorString(error.code).removeprefix("not well-formed (").removesuffix(")")
            hint = f"<{innermost.name}> of line {innermost.span.location.line} is open" if innermost.name else ""
            if reason == "no element found" and innermost.name:
                reason, at = "the file ends too soon", len(self._source.text.rstrip())
            message = f"this is not well-formed XML: {reason}"
            raise GrammarError(Span(self._source, at, at + 1).fault("syntax", message, hint)) from None
        root = self._open[0].children[0]
        assert isinstance(root, Element)
        return root

    def _position(self, byte: int) -> int:
        """Expat counts bytes. It only goes forward, so each is decoded once."""
        if byte > self._byte:
            self._character += len(self._data[self._byte : byte].decode(errors="ignore"))
            self._byte = byte
        return self._character

    def _here(self) -> Span:
        at = self._position(self._parser.CurrentByteIndex)
        return Span(self._source, at, at + 1)

    def _tag(self) -> Span:
        here = self._here()
        found = _TAG.match(self._source.text, here.start)
        return Span(self._source, *found.span()) if found else here

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = self._tag()
        if len(self._open) > self._limits.nesting:
            raise self._limits.exceeded("nesting", "this element is nested too deeply", tag.location)
        # In a file that names a DTD, expat drops an unknown entity from an attribute without a word.
        if entity := _OWN_ENTITY.search(tag.text):
            raise _unknown(entity[0], tag.part(*entity.span()))
        namespace, _, own_name = name.rpartition(" ")
        element = Element(namespace, own_name, {key: clean(value) for key, value in attributes.items()}, tag, tag)
        self._open[-1].children.append(element)
        self._open.append(element)

    def _end(self, name: str) -> None:
        element = self._open.pop()
        if not element.start_tag.text.endswith("/>"):
            element.span = element.start_tag.through(self._tag())

    def _text(self, piece: str) -> None:
        children = self._open[-1].children
        if not (children and isinstance(text := children[-1], Text)):
            children.append(text := Text(self._source))
        text.add(piece, self._position(self._parser.CurrentByteIndex))

    def _entity_declaration(self, name: str, *details: object) -> None:
        message = f"the file declares the entity {name!r}, and gramkit expands none"
        raise GrammarError(self._here().fault("xml-entity", message, _NO_ENTITIES))

    def _unknown_entity(self, name: str, is_parameter: bool) -> None:
        raise _unknown(f"&{name};", self._here())


def _unknown(entity: str, span: Span) -> GrammarError:
    return GrammarError(span.fault("xml-entity", f"XML has no entity {entity}, and no DTD is read", _NO_ENTITIES))
