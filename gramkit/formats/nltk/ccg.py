"""Reads the lexicons of `nltk.ccg`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from gramkit.compiler.ccg.shapes import Shape, atoms_of
from gramkit.diagnostics import GramkitError, GrammarError, did_you_mean
from gramkit.formats.nltk.logic import read_logic
from gramkit.formats.nltk.scanner import Scanner
from gramkit.limits import Limits
from gramkit.model.ccg import Raising
from gramkit.model.expressions import Expression, Feature, Literal, Name
from gramkit.model.grammar import Model, Option
from gramkit.model.rules import Category, Clauses, Rule, Sequence, Slash, Word
from gramkit.source import Source, Span

_LINE = re.compile(
    r"\s*(?P<name>\S*?[^\s=-])\s*(?P<sign>::|[-=]+>)\s*(?P<category>[^{}#]*[^\s{}#])\s*(\{(?P<meaning>[^}]+\}))?\s*(#.*)?"
)
_NAME = re.compile(r"[A-Za-z]+")
_SLASH = re.compile(r"[\\/][.,_]{0,2}")
_ANY = "var"
_MOST_SLOTS_OF_ANY = 2


def read_ccg(source: Source, limits: Limits) -> Model:
    model, reader = Model([source], imported=True), _Reader(limits)
    for line in source.lines():
        try:
            reader.read(line)
        except GramkitError as error:
            model.faults += error.diagnostics
    model.rules = [each for rule in reader.rules for each in reader.closed(rule)]
    for start in list(reader.primitives.values())[:1]:
        model.starts.append(Category(start))
        sentences = (rule.mother for rule in model.rules if rule.mother.name.text == start.text)
        arguments = {
            slash.argument.name.text for each in sentences for slash in each.slashes if not slash.argument.slashes
        }
        model.raisings += (
            Raising(Category(reader.primitives[name]), (Category(start),), start.span)
            for name in sorted(arguments - {start.text})
        )
        model.options.append(Option(Name("combinators", start.span), Name("composition, backward-crossed", start.span)))
    return model


class _Reader:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._families: dict[str, Category] = {}
        self._features: dict[str, dict[str, None]] = {}
        self.primitives: dict[str, Name] = {}
        self.rules: list[Rule] = []

    def read(self, line: Span) -> None:
        text = line.text.partition("#")[0].strip()
        if text.startswith(":-"):
            names = re.finditer(r"[^\s,]+", line.text.partition("#")[0].replace(":-", "  "))
            self.primitives |= {each[0]: Name(each[0], line.part(*each.span())) for each in names}
        elif match := _LINE.fullmatch(line.text) if text else None:
            scanner = Scanner(line.part(*match.span("category")), self._limits)
            category = self._category(scanner)
            if not scanner.at_end:
                raise scanner.unexpected("a slash")
            if match["sign"] == "::":
                self._families[match["name"]] = category
                return
            meaning = self._meaning(line.part(*match.span("meaning"))) if match["meaning"] else None
            word = Word(match["name"], line.part(*match.span("name")))
            self.rules.append(Rule(category, Sequence((word,)), line, Clauses(meaning=meaning)))
        elif text:
            hint = "expected ':- S, NP', 'Family :: category' or 'word => category {meaning}'"
            raise GrammarError(line.fault("syntax", "this is no line of a CCG lexicon", hint))

    def closed(self, rule: Rule) -> Iterator[Rule]:
        """A result lacks the features that it does not name, and `var` is each category that a phrase can have."""
        mother = rule.mother
        if all(atom.name.text != _ANY for atom in atoms_of(mother)):
            named = {feature.name.text for feature in mother.features}
            lacking = (name for name in self._features.get(mother.name.text, ()) if name not in named)
            denied = (Feature(Name(name, rule.span), Literal(False, rule.span)) for name in lacking)
            yield replace(rule, mother=replace(mother, features=(*mother.features, *denied)))
            return
        plain = (each.mother for each in self.rules if all(atom.name.text != _ANY for atom in atoms_of(each.mother)))
        parts = {Shape.of(part): part for each in plain for part in _partial_results(each)}
        composed = (
            replace(functor, slashes=(*functor.slashes[:-1], other.slashes[-1]))
            for (outer, functor), (inner, other) in product(parts.items(), repeat=2)
            if outer.slots and inner.slots and outer.slots[-1].argument == inner.applied
            if outer.slots[-1].direction == inner.slots[-1].direction
        )
        arguments = (slash.argument for each in self.rules for slash in each.mother.slashes)
        wanted = (_bare(each, len(each.slashes)) for each in arguments if _ANY not in Shape.of(each).atoms)
        for category in {Shape.of(each): each for each in (*parts.values(), *composed, *wanted)}.values():
            yield replace(rule, mother=_with(mother, category))

    def _meaning(self, span: Span) -> Expression:
        return read_logic(Scanner(span, self._limits), "}")

    def _category(self, scanner: Scanner) -> Category:
        with scanner.nested():
            category = self._operand(scanner)
            while slash := scanner.match(_SLASH):
                span, mode = scanner.last, "." if "." in slash else "," if "," in slash else ""
                added = Slash(slash[0], self._operand(scanner), span.through(scanner.last), mode)
                category = replace(category, slashes=(*category.slashes, added))
            return category

    def _operand(self, scanner: Scanner) -> Category:
        if scanner.take("("):
            inner = self._category(scanner)
            scanner.expect(")")
            return inner
        name = Name(scanner.expect(_NAME, "a category"), scanner.last)
        if name.text in self._families:
            return self._families[name.text]
        if name.text not in (*self.primitives, _ANY):
            hint = did_you_mean(name.text, [*self.primitives, *self._families], "list it after ':-'")
            raise GrammarError(
                name.span.fault("unknown-category", f"{name.text!r} is no primitive and no family", hint)
            )
        features: list[Feature] = []
        while scanner.take("," if features else "["):
            features.append(
                Feature(Name(scanner.expect(_NAME, "a feature"), scanner.last), Literal(True, scanner.last))
            )
            self._features.setdefault(name.text, {})[features[-1].name.text] = None
        if features:
            scanner.expect("]")
        return Category(name, tuple(features))


def _partial_results(category: Category) -> list[Category]:
    return [_bare(category, slots) for slots in range(min(len(category.slashes), _MOST_SLOTS_OF_ANY) + 1)]


def _bare(category: Category, slots: int) -> Category:
    slashes = (
        replace(each, argument=_bare(each.argument, len(each.argument.slashes))) for each in category.slashes[:slots]
    )
    return Category(category.name, (), tuple(slashes))


def _with(category: Category, value: Category) -> Category:
    slashes = tuple(replace(each, argument=_with(each.argument, value)) for each in category.slashes)
    base = value if category.name.text == _ANY else replace(category, slashes=())
    return replace(base, slashes=base.slashes + slashes)
