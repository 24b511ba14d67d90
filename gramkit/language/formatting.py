"""Lays a `.gk` file out in one way. It keeps the comments, and where the author broke the lines."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence

from lark import Token

from gramkit.diagnostics import Diagnostic, GramkitError, GrammarError
from gramkit.language.layout import Declaration, Line, declarations, is_deeper
from gramkit.language.syntax import BODY_LINES, LineKind, parse_line, tokens_of
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.source import Source, Span, clean

_INDENT = "    "
_PLAIN = {"_BUILDS": "->", "_MEANS": "=>", "LAMBDA": "\\"}
_SPACED = {"_BUILDS", "_MEANS", "EQUAL", "COMPARISON", "BAR", "AMPERSAND", "PLUS", "MINUS", "STAR"}
_OPENING, _CLOSING = {"LPAR", "LSQB", "LBRACE", "TILDE", "LAMBDA"}, {"RPAR", "RSQB", "RBRACE", "COMMA"}
_MEANS = re.compile("=>|⇒|⟹")


def format_text(text: str, *, limits: Limits = DEFAULT_LIMITS) -> str:
    return format_source(Source("<string>", clean(text)), limits)


def format_source(source: Source, limits: Limits) -> str:
    """A file with a syntax error is refused, since its layout may be the error."""
    laid_out: dict[int, str] = {}
    faults: list[Diagnostic] = []
    for declaration in declarations(source):
        try:
            laid_out.update(_declaration(declaration, limits))
        except GramkitError as error:
            faults += error.diagnostics
    if faults:
        raise GrammarError(*faults)
    lines = _with_comments(source.text.split("\n"), laid_out)
    return re.sub(r"\n{3,}", "\n\n", "".join(f"{line}\n" for line in lines)).strip("\n") + "\n" * any(lines)


def _declaration(declaration: Declaration, limits: Limits) -> Iterator[tuple[int, str]]:
    """Its lines of code, by their numbers from 0."""
    head = declaration.head
    kind = parse_line(head.span, "head", limits).kind
    if head.indentation or (declaration.body and kind not in BODY_LINES):
        stray = head if head.indentation else declaration.body[0]
        raise GrammarError(stray.span.fault("syntax", "this indented line belongs to nothing"))
    yield from _line(head, "head", 0, is_rule=kind == "rule")
    subrule: Line | None = None
    for line in declaration.body:
        own = _kind_of(line, BODY_LINES[kind], limits)
        opens = own == "clause" and parse_line(line.span, own, limits).kind == "subrule"
        subrule = subrule if subrule and is_deeper(line, subrule) and not opens else None
        yield from _line(line, own, 2 if subrule else 1)
        subrule = line if opens else subrule


def _kind_of(line: Line, kind: LineKind, limits: Limits) -> LineKind:
    """Whether a test is one of slots may depend on another file."""
    try:
        parse_line(line.span, kind, limits)
    except GrammarError as error:
        if kind != "test":
            raise
        try:
            return _kind_of(line, "frame_test", limits)
        except GrammarError:
            raise error from None
    return kind


def _line(line: Line, kind: LineKind, level: int, is_rule: bool = False) -> Iterator[tuple[int, str]]:
    """The rest of a rule's first line stands deeper than its clauses, and its meaning among them.

    A line that the author has indented further than those before it stays one step deeper.
    """
    tokens = tokens_of(line.span, kind)
    spaced = "".join(_respaced(line.span.text, tokens))
    is_same = _essence(tokens) == _essence(tokens_of(Span(Source("", spaced), 0, len(spaced)), kind))
    first, *others = (spaced if is_same else line.span.text).split("\n")
    number = line.span.location.line - 1
    yield number, _INDENT * level + first.rstrip()
    code = [(at, text) for at, text in enumerate(others, 1) if text.strip()[:1] not in ("", "#")]
    has_meaning, outer = not is_rule or bool(_MEANS.search(first.partition("#")[0])), None
    for at, text in code:
        if not has_meaning and _MEANS.match(text.strip()):
            has_meaning, outer = True, None
        margin = len(text.expandtabs(4)) - len(text.expandtabs(4).lstrip())
        outer = margin if outer is None else min(outer, margin)
        yield number + at, _INDENT * (level + 1 + (not has_meaning) + (margin > outer)) + text.strip()


def _respaced(text: str, tokens: Sequence[Token]) -> Iterator[str]:
    """Where no rule says otherwise, a space stays if there was one."""
    before, end = "", 0
    for token in tokens:
        gap = text[end : token.start_pos]
        if "\n" in gap or not before:
            yield _before_comment(gap)
        elif before in _OPENING or token.type in _CLOSING:
            yield ""
        else:
            yield " " * bool(gap or {before, token.type} & _SPACED or before == "COMMA")
        written = token.rstrip() if token.type == "SENTENCE" else str(token)
        yield _PLAIN.get(token.type, written)
        before, end = token.type, (token.start_pos or 0) + len(written)
    yield _before_comment(text[end:])


def _before_comment(gap: str) -> str:
    """At least two spaces. More are kept, since comments are often lined up."""
    return re.sub(r"\A[ \t]*(?=#)", lambda match: " " * max(2, len(match[0].expandtabs(4))), gap)


def _essence(tokens: Sequence[Token]) -> list[tuple[str, str]]:
    return [(token.type, _PLAIN.get(token.type, token.rstrip())) for token in tokens]


def _with_comments(lines: Sequence[str], laid_out: dict[int, str]) -> list[str]:
    """An indented comment lines up with the indented code after it, or else with that before it."""
    result, code = [], sorted(laid_out)
    for number, line in enumerate(lines):
        if number in laid_out or not (line.strip() and line[0].isspace()):
            result.append(laid_out.get(number, line.rstrip()))
            continue
        at = bisect(code, number)
        near = (laid_out[each] for each in (*code[at : at + 1], *code[max(at - 1, 0) : at]))
        margin = next(filter(None, (each[: len(each) - len(each.lstrip())] for each in near)), "")
        result.append(margin + line.strip())
    return result
