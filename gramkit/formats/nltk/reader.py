"""Reads NLTK's productions, a line at a time."""

import re
from collections.abc import Iterator

from gramkit.diagnostics import GramkitError, GrammarError
from gramkit.formats.nltk.scanner import Scanner
from gramkit.formats.nltk.semantics import lift_meanings
from gramkit.formats.nltk.structures import StructureReader
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.grammar import Model
from gramkit.model.nesting import check_nesting
from gramkit.model.rules import Category, Clauses, Daughter, Rule, Sequence, Word
from gramkit.source import Source, Span

_NONTERMINAL = re.compile(r"[\w/](?:[\w/^<>]|-(?!>))*")
_TERMINAL = re.compile(r""""[^"]*"|'[^']*'|[“„][^“”]*[“”]|‘[^’]*’""")
_PROBABILITY = re.compile(r"\[\s*(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?\s*\]")
_START = re.compile(r"%\s*start\b")
_SLASH = re.compile(r"^[^#\n]*(?:[\w\]]\s*/|\*slash\*)", re.MULTILINE)
_UNWEIGHTED = Clauses()


def read_nltk(source: Source, has_features: bool, limits: Limits) -> Model:
    model = Model([source], imported=True)
    has_slashes = has_features and bool(_SLASH.search(source.text))
    for line in _logical_lines(source):
        scanner = Scanner(line, limits)
        reader = _LineReader(scanner, StructureReader(scanner, has_slashes) if has_features else None)
        try:
            if scanner.match(_START):
                model.starts[:] = [reader.start()]
            elif not scanner.at_end:
                rules = list(reader.rules(line))
                if has_features and ("<" in line.text or "(" in line.text or "{" in line.text):
                    check_nesting(tuple(rules), line, limits)
                model.rules += rules
        except GramkitError as error:
            model.faults += error.diagnostics
    if has_features:
        model.rules = lift_meanings(model.rules)
    if not model.starts:
        model.starts += [rule.mother for rule in model.rules[:1]]
    return model


def _logical_lines(source: Source) -> Iterator[Span]:
    """A line that ends in a backslash goes on, unless it is a comment."""
    first = None
    for line in source.lines():
        text = line.text.strip()
        if not text.endswith("\\") or (text.startswith("#") and not first):
            yield (first or line).through(line)
            first = None
        else:
            first = first or line
    if first:
        yield Span(source, first.start, source.text.rindex("\\"))


class _LineReader:
    def __init__(self, scanner: Scanner, structures: StructureReader | None) -> None:
        self._scanner = scanner
        self._structures = structures

    def start(self) -> Category:
        category = self._category()
        if not self._scanner.at_end:
            raise self._scanner.unexpected("the end of the line")
        return category

    def rules(self, line: Span) -> Iterator[Rule]:
        """Each alternative is a rule of its own."""
        scanner = self._scanner
        if scanner.take("%"):
            raise GrammarError(scanner.last.fault("syntax", "the only directive is %start"))
        mother = self._category()
        if not scanner.take("->", "→"):
            hint = (
                "'->'" if self._structures or not scanner.sees("[") else "'->'; a grammar with features ends in .fcfg"
            )
            raise scanner.unexpected(hint)
        while True:
            parts: list[Daughter | Word] = []
            clauses = _UNWEIGHTED
            while not (scanner.at_end or scanner.sees("|")):
                if word := scanner.match(_TERMINAL):
                    parts += (Word(piece, scanner.last) for piece in word[1:-1].split())
                elif weight := scanner.match(_PROBABILITY):
                    clauses = Clauses(weight=float(weight[1:-1][:300]))
                else:
                    parts.append(Daughter(self._category()))
            yield Rule(mother, Sequence(tuple(parts)), line, clauses)
            if not scanner.take("|"):
                return

    def _category(self) -> Category:
        if self._structures:
            return Category(*self._structures.category())
        text = self._scanner.expect(_NONTERMINAL, "a category or a word in quotes")
        return Category(Name(text, self._scanner.last))
