"""Parses one line with the Lark grammar in `dsl/`, and says in plain words why a line does not parse."""

import re
import unicodedata
from functools import cache
from typing import Any, Literal, get_args

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from gramkit.diagnostics import Diagnostic, GrammarError, did_you_mean, listing
from gramkit.language.builder import Builder
from gramkit.language.tokens import current_line
from gramkit.library import library_root
from gramkit.limits import Limits
from gramkit.model.nesting import check_nesting
from gramkit.source import Span, read_source

LineKind = Literal[
    "head",
    "clause",
    "entry",
    "links",
    "horn_clause",
    "test",
    "slot_line",
    "frame_test",
    "output_line",
    "mapping_line",
    "reference_line",
    "move",
    "answer_line",
    "value_cell",
    "term_cell",
]

BODY_LINES: dict[str, LineKind] = {
    **{"rule": "clause", "words": "entry", "template": "entry", "network": "links", "transition": "horn_clause"},
    **{"tests": "test", "slots": "slot_line", "output": "output_line", "mapping": "mapping_line"},
    **{"reference": "reference_line", "dialogue": "move", "answers": "answer_line"},
}
"""What stands under each kind of declaration."""

HEAD_KEYWORDS = (
    *("use", "start", "option", "feature", "relation", "macro", "predicate"),
    *("template", "words", "network", "transition", "slots", "pattern", "tests"),
    *("scenery", "output", "raise", "relax", "mapping", "reference", "dialogue", "answers"),
)
CLAUSE_KEYWORDS = "name", "weight", "boundary", "check", "set", "mention", "subrule"
_KEYWORDS = {
    "head": HEAD_KEYWORDS,
    "clause": CLAUSE_KEYWORDS,
    "reference_line": ("check", "prefer"),
    "horn_clause": ("if",),
    "slot_line": ("fields", "complete", "option", "negation", "/pattern/"),
}
_TERMINALS = {
    "$END": "the end of the line",
    "NAME": "a name",
    "VARIABLE": "a ?variable",
    "SLOT": "a slot",
    "SLOT_VALUE": "a value",
    "NUMBER": "a number",
    "STRING": "text in quotes",
    "FORM": "a word",
    "REGEX": "a /pattern/",
    "SENTENCE": "a sentence",
    "_BUILDS": "'->'",
    "_MEANS": "'=>'",
    "LAMBDA": "'\\'",
}
_CLOSERS = {"RSQB": "]", "RPAR": ")", "RBRACE": "}"}
_NEXT_TOKEN = re.compile(r"\w+(-\w+)*|[-=!<>]+|\S")


@cache
def _parser() -> Lark:
    definition = read_source(library_root() / "dsl" / "gramkit.lark").text
    return Lark(definition, parser="lalr", start=list(get_args(LineKind)), transformer=Builder(), regex=True)


def parse_line(span: Span, kind: LineKind, limits: Limits) -> Any:
    """What the `Builder` makes of the line."""
    reset = current_line.set(span)
    try:
        parsed = _parser().parse(span.text, start=kind)
    except UnexpectedInput as error:
        raise GrammarError(_explain(error, span, kind)) from None
    finally:
        current_line.reset(reset)
    check_nesting(parsed, span, limits)
    return parsed


def tokens_of(span: Span, kind: LineKind) -> list[Token]:
    """None at all if the line does not parse."""
    reset = current_line.set(span)
    try:
        return list(_parser().parse_interactive(span.text, start=kind).iter_parse())
    except (UnexpectedInput, GrammarError):
        return []
    finally:
        current_line.reset(reset)


def _explain(error: UnexpectedInput, span: Span, kind: LineKind) -> Diagnostic:
    text = span.text
    accepted = _acceptable(error)
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    found = None if at_end else _NEXT_TOKEN.search(text, error.pos_in_stream or 0)
    if found is None:
        end = (error.token.end_pos or 0) if isinstance(error, UnexpectedToken) else len(text)
        return span.part(end, end + 1).fault("syntax", "this line ends too soon", _expectation(accepted))
    first = _NEXT_TOKEN.search(text)
    assert first is not None
    # A misspelt keyword at the head of a declaration passes for a category, until no arrow follows.
    if kind in _KEYWORDS and (found.start() == 0 or (kind == "head" and "_BUILDS" in accepted)):
        keywords = _KEYWORDS[kind]
        hint = did_you_mean(first[0], keywords) if "->" not in text else ""
        if hint or found.start() == 0:
            what = {
                "head": "a declaration",
                "clause": "a clause of a rule",
                "slot_line": "a line of a slots block",
                "reference_line": "a reference rule",
            }.get(kind, "a clause of a transition")
            hint = hint or ("a rule starts in column 0" if "->" in text else f"expected {listing(map(repr, keywords))}")
            return span.part(*first.span()).fault("syntax", f"{first[0]!r} does not start {what}", hint)
    hint = _advice(found[0], accepted, kind) or _expectation(accepted)
    return span.part(*found.span()).fault("syntax", f"unexpected {_describe(found[0])}", hint)


def _acceptable(error: UnexpectedInput) -> set[str]:
    """The terminals that really can come next. LALR's own look-ahead sets are wider than that."""
    trial = error.interactive_parser.copy(deepcopy_values=False)  # type: ignore[no-untyped-call]
    accepted: set[str] = trial.accepts()
    return accepted


def _describe(token: str) -> str:
    return repr(token) if token.isascii() or len(token) > 1 else f"{token!r} ({unicodedata.name(token, '?').lower()})"


def _advice(token: str, accepted: set[str], kind: LineKind) -> str:
    if token in "\"'“„‘" and "STRING" in accepted:
        return "this quote is never closed"
    if token in "–—−" and "MINUS" in accepted:
        return "write a plain '-'"
    if token == "=" and "COMPARISON" in accepted and kind == "clause":
        return "to compare, write '=='"
    if token in ("==", ":") and "EQUAL" in accepted:
        return "write 'feature = value'"
    if kind == "entry" and token[0].isalnum() and "LSQB" in accepted and "COMMA" in accepted:
        return 'put a comma between two forms, and a form of several words in "quotes"'
    return ""


def _expectation(accepted: set[str]) -> str:
    closers = [closer for terminal, closer in _CLOSERS.items() if terminal in accepted]
    if closers and "NAME" not in accepted:
        return f"expected {listing(map(repr, [','] * ('COMMA' in accepted) + closers))}"
    patterns = {terminal.name: terminal.pattern for terminal in _parser().terminals}
    named = [description for terminal, description in _TERMINALS.items() if terminal in accepted]
    literal = sorted(repr(patterns[name].value) for name in accepted - {"$END"} if patterns[name].type == "str")
    return f"expected {listing(named + literal, most=6)}"
