"""Cuts a file into declarations, and those into lines, by indentation alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gramkit.source import Source, Span

_CLAUSE = re.compile(r"(name|weight|boundary|check|set|mention|subrule)\b(?!-)")
_SINGLE_LINE = re.compile(r"(feature|macro|predicate|scenery|raise|relax|relation|pattern)\s")
_QUOTED = re.compile(r""""(?:\\.|[^"\\])*"|(?<!\w)'[^\w\s]'|(?<![^\s,])/(?:\\.|[^/\\])+/|#.*""")
_BUILDS = "->|[→⟶]|[–—]>"
_BREAKS_OFF = re.compile(rf"([,=|&.:⇒]|=>|{_BUILDS}|\s(and|or|implies|-|\+))$")
_CARRIES_ON = re.compile(r"[|&+⇒\[]|=>|(and|or|implies|-)\s")


@dataclass(slots=True)
class Line:
    """One or more lines of the file that are read as one."""

    span: Span
    indentation: str
    code: str
    """The last of those lines, without its comment and without what is quoted."""
    open_brackets: int


@dataclass(slots=True)
class Declaration:
    head: Line
    body: list[Line] = field(default_factory=list)


def declarations(source: Source) -> Iterator[Declaration]:
    """A declaration starts in column 0. Indented lines before the first one come as a declaration of their own."""
    current: Declaration | None = None
    for line in lines(source):
        if current is None or not line.indentation:
            if current:
                yield current
            current = Declaration(line)
            continue
        previous = current.body[-1] if current.body else current.head
        if _continues(previous, line, current):
            previous.span, previous.code = previous.span.through(line.span), line.code
            previous.open_brackets += line.open_brackets
        else:
            current.body.append(line)
    if current:
        yield current


def lines(source: Source) -> Iterator[Line]:
    """The lines that are neither blank nor comments."""
    for span in source.lines():
        text = span.text
        content = text.strip()
        if content and not content.startswith("#"):
            start = text.index(content)
            code = _QUOTED.sub(lambda match: "" if match[0][0] == "#" else "_", content).rstrip()
            open_brackets = sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
            yield Line(span.part(start, start + len(content)), text[:start], code, open_brackets)


def is_deeper(line: Line, other: Line) -> bool:
    """A file may mix tabs and spaces, and a tab may have been meant as four columns or as eight."""
    return any(len(line.indentation.expandtabs(tab)) > len(other.indentation.expandtabs(tab)) for tab in (4, 8))


def _continues(previous: Line, line: Line, declaration: Declaration) -> bool:
    if not is_deeper(line, previous):
        return False
    if previous is declaration.head:
        head = previous.span.text
        if _SINGLE_LINE.match(head):
            return True
        if _CLAUSE.match(line.code) and "=" not in line.code.split()[1:2]:
            return False
        if not re.search(_BUILDS, head):
            return previous.open_brackets > 0
        if previous.code.endswith("+"):  # a repeat, not a sum
            return previous.open_brackets > 0 or bool(_CARRIES_ON.match(line.code))
    elif previous.span.text.startswith("subrule"):
        return False
    return previous.open_brackets > 0 or bool(_BREAKS_OFF.search(previous.code) or _CARRIES_ON.match(line.code))
