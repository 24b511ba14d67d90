"""NLTK's feature structures: booleans, nesting, slash categories, shared values, tuples and logic."""

import re
from itertools import count

from gramkit.diagnostics import GrammarError
from gramkit.features.values import SLASH
from gramkit.formats.nltk.logic import read_logic
from gramkit.formats.nltk.scanner import Scanner
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name

LOGIC = "<>"
"""The operator that wraps a logic expression while it is still a feature's value."""

_CATEGORY = re.compile(r"\??(?:\w|-(?!>))+")
_PREFIX = re.compile(r"\??[\w-]+(?=\[)")
_FEATURE = re.compile(r"""[^\s()<>"'\-=\[\],+]+""")
_TAG = re.compile(r"\(\d+\)(?=\s*\??[\w-]*\[)")
_REFERENCE = re.compile(r"\(\d+\)")
_VARIABLE = re.compile(r"\?\w+")
_STRING = re.compile(r"""[uU]?[rR]?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')""")
_INTEGER = re.compile(r"-?[0-9]{1,18}(?!\w)")
_SYMBOL = re.compile(r"\w+")
_CONSTANTS = {"True": True, "False": False}


class StructureReader:
    """Reads the categories of one production."""

    def __init__(self, scanner: Scanner, has_slashes: bool) -> None:
        self._scanner = scanner
        self._has_slashes = has_slashes
        self._categories = count(1)
        self._category = 0
        self._tags: set[str] = set()

    def category(self) -> tuple[Name, tuple[Feature, ...]]:
        self._category, self._tags = next(self._categories), set()
        text = self._scanner.expect(_CATEGORY, "a category or a word in quotes")
        name = Name(text, self._scanner.last)
        if text[0] == "?":
            raise GrammarError(name.span.fault("unsupported", "a whole category cannot be a variable", "name it"))
        return name, self._features()

    def _features(self) -> tuple[Feature, ...]:
        scanner, features = self._scanner, []
        with scanner.nested():
            if (scanner.is_adjacent or scanner.last.text in "=,(+{/") and scanner.take("["):
                features = self._bracketed()
            if scanner.take("/"):
                slash = Name(SLASH, scanner.last)
                features.append(Feature(slash, self._structure(scanner.match(_CATEGORY))))
            elif self._has_slashes and all(feature.name.text != SLASH for feature in features):
                # In NLTK a category without a slash has none, where any other missing feature is open.
                features.append(Feature(Name(SLASH, scanner.last), ex.Literal(False, scanner.last)))
        return tuple(features)

    def _bracketed(self) -> list[Feature]:
        features = []
        while not self._scanner.take("]"):
            features.append(self._feature())
            if not self._scanner.sees("]"):
                self._scanner.expect(",", "',' or ']'")
        return features

    def _feature(self) -> Feature:
        scanner = self._scanner
        sign = scanner.last.text if scanner.take("+", "-") else ""
        text = scanner.expect(_FEATURE, "a feature")
        name = Name(SLASH if text == "*slash*" else text, scanner.last)
        if sign:
            return Feature(name, ex.Literal(sign == "+", name.span))
        if scanner.take("->"):
            tag = scanner.expect(_REFERENCE, "a tag such as (1)")
            if tag not in self._tags:
                raise GrammarError(scanner.last.fault("syntax", f"no value before this one is tagged {tag}"))
            return Feature(name, self._tagged(tag))
        scanner.expect("=")
        return Feature(name, self._value())

    def _tagged(self, tag: str) -> ex.Variable:
        """Tags count from 1 in each category, and variables hold for the whole production."""
        return ex.Variable(f"{tag}{self._category}", self._scanner.last)

    def _value(self) -> Expression:
        scanner = self._scanner
        if tag := scanner.match(_TAG):
            self._tags.add(tag)
            variable = self._tagged(tag)
            return ex.Operation("&", (variable, self._structure(scanner.match(_PREFIX))), variable.span)
        if (prefix := scanner.match(_PREFIX)) or scanner.sees("["):
            return self._structure(prefix)
        if scanner.take("<"):
            span = scanner.last
            return ex.Operation(LOGIC, (read_logic(scanner),), span.through(scanner.last))
        if scanner.take("(", "{"):
            return self._sequence(")" if scanner.last.text == "(" else "}")
        if text := scanner.match(_VARIABLE):
            return ex.Variable(text, scanner.last)
        if text := scanner.match(_STRING):
            return ex.Literal(re.sub(r"""\\(["'\\])""", r"\1", text.lstrip("uUrR")[1:-1]), scanner.last)
        if text := scanner.match(_INTEGER):
            return ex.Literal(int(text), scanner.last)
        text = scanner.expect(_SYMBOL, "a value")
        return ex.Literal(_CONSTANTS.get(text, text), scanner.last)

    def _structure(self, prefix: str | None) -> Expression:
        span = self._scanner.last
        category = None if prefix is None else ex.Variable(prefix, span) if prefix[0] == "?" else Name(prefix, span)
        if category is None:
            with self._scanner.nested():
                self._scanner.expect("[", "a category")
                features = self._bracketed()
            return ex.Brackets(None, (*features, *self._features()), span)
        return ex.Brackets(category, self._features(), span)

    def _sequence(self, closer: str) -> Expression:
        """A tuple or a set. With `+` between its parts, any tuples among them are spliced in."""
        scanner, items, joins = self._scanner, [], False
        span = scanner.last
        with scanner.nested():
            scanner.take("/")
            while not scanner.take(closer):
                items.append(self._value())
                if not scanner.sees(closer):
                    joins = scanner.expect(re.compile("[,+]"), f"',', '+' or '{closer}'") == "+" or joins
        if closer == "}" and not joins:
            items = [item for _, item in sorted({item.span.text.strip("'\""): item for item in items}.items())]
        span = span.through(scanner.last)
        joined: Expression = ex.Operation(ex.LIST, () if joins else tuple(items), span)
        for item in items if joins else ():
            joined = ex.Operation("+", (joined, item), span)
        return joined
