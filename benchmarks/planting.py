"""Plants single faults in the bundled grammars and in their sentences.

Each fault starts from one of the grammar's own tests that has a reading. It changes something that the best reading
uses, and is kept only if the grammar still compiles and the sentence no longer parses.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import gramkit
from gramkit.library import library_root
from gramkit.workbench.anatomy import anatomy_of, production_of

_TRIES = 60
_NAME = re.compile(r"(?<![?.\w-])\w+(?:-\w+)*")


class Planted(NamedTuple):
    kind: str
    grammar: gramkit.Grammar
    sentence: str
    is_true_cause: Callable[..., bool]
    note: str


class Planter:
    """It edits a copy of the library in `folder`, and restores each file afterwards."""

    def __init__(self, name: str, folder: Path, random: Random) -> None:
        for section in ("grammars", "lexicon", "semnet"):
            for source in (path for path in (library_root() / section).rglob("*") if path.is_file()):
                target = folder / source.relative_to(library_root())
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_text(re.sub(r'use "(lexicon|semnet)/', r'use "../\1/', source.read_text()))
        self._main, self._random = folder / "grammars" / f"{name}.gk", random
        self._grammar = gramkit.load(self._main, cache=False)
        self._compiled = self._grammar._compiled
        self._tables = self._compiled.tables
        # A turn of a dialogue need not be a sentence.
        tests = (test for test in self._tables.tests if not (test.category or test.turn))
        self.sentences = [test.text for test in tests if test.count != "0"]
        self.kinds = {
            "wrong form of a word": self._wrong_form,
            "other word": self._other_word,
            "changed value in a word": self._value_in_word,
            "changed value in a rule": self._value_in_rule,
            "dropped link": self._dropped_link,
            "dropped rule": self._dropped_rule,
        }

    def plant(self, kind: str) -> Planted | None:
        for _ in range(_TRIES):
            tree = next(iter(self._grammar.parse(self._random.choice(self.sentences)))).tree
            for grammar, words, is_true_cause, note in self.kinds[kind](tree):
                result = grammar.parse(" ".join(words))
                if not result and not result.unknown:
                    return Planted(kind, grammar, " ".join(words), is_true_cause, note)
        return None

    def _wrong_form(self, tree: gramkit.Tree) -> Iterator[tuple]:
        yield from self._swap_word(tree, lambda own, other: other.place == own.place or other.meaning == own.meaning)

    def _other_word(self, tree: gramkit.Tree) -> Iterator[tuple]:
        yield from self._swap_word(tree, lambda own, other: other.meaning != own.meaning)

    def _swap_word(self, tree: gramkit.Tree, allowed: Callable[..., bool]) -> Iterator[tuple]:
        """True cause: one that blames the word."""
        leaf = self._random.choice([each for each in tree.subtrees() if _is_entry(each)] or [tree])
        own = production_of(leaf)
        sisters = anatomy_of(self._grammar).of_category[own.mother]
        others = [body.word for body in sisters if isinstance(body.word, str) and allowed(own, body.production)]
        if others and leaf.end - leaf.start == 1:
            words = [*tree.words[: leaf.start], self._random.choice(others), *tree.words[leaf.end :]]
            yield self._grammar, words, lambda cause: leaf.start in cause.words, f"was {leaf.words[0]}"

    def _value_in_word(self, tree: gramkit.Tree) -> Iterator[tuple]:
        """True cause: one that gives the entry as a source of the failing values."""
        leaf = self._random.choice([each for each in tree.subtrees() if _is_entry(each)] or [tree])
        place = production_of(leaf).place
        text = self._compiled.sources[place.file].text[place.start : place.end]
        features = re.search(r"\[.*\]|;.*;", text, re.DOTALL)
        if features and _is_entry(leaf):
            at = self._compiled.location(place)
            for grammar, note in self._change_value(place.file, *(place.start + end for end in features.span())):
                yield grammar, tree.words, lambda cause: _cites(cause.sources, at.file, [at.line]), note

    def _value_in_rule(self, tree: gramkit.Tree) -> Iterator[tuple]:
        """True cause: one that fails in that rule, or gives it as a source."""
        production = production_of(self._random.choice(_phrases(tree)))
        file, start, end, lines = self._declaration(production.rule)
        path = self._compiled.sources[file].path
        for grammar, note in self._change_value(file, start, end):
            yield grammar, tree.words, lambda cause: _cites([cause.location, *cause.sources], path, lines), note

    def _dropped_link(self, tree: gramkit.Tree) -> Iterator[tuple]:
        """True cause: a failed network test whose account names an end of the link."""
        (file,) = (at for at, source in enumerate(self._compiled.sources) if "semnet" in source.path)
        text = self._compiled.sources[file].text
        relation = r"is-a|role-of|value-of|has-property|natrel|case-relation"
        lines = list(re.finditer(rf"^    (?!if )([\w, -]+) ({relation}) ([\w, -]+)(\s*\[.*\])?$", text, re.MULTILINE))
        mentioned = {value for each in tree.subtrees() if _is_entry(each) for value in each.features.values()}
        lines = [line for line in lines if mentioned & set(re.split(r"[, ]+", f"{line[1]} {line[3]}"))] or lines
        line = self._random.choice(lines)
        sources, targets = line[1].split(", "), line[3].strip().split(", ")
        source = self._random.choice([each for each in sources if each in mentioned] or sources)
        target = self._random.choice([each for each in targets if each in mentioned] or targets)
        kept = [(a, b) for a in sources for b in targets if (a, b) != (source, target)]
        rest = "\n".join([f"    {source}, {target}", *(f"    {a} {line[2]} {b}{line[4] or ''}" for a, b in kept)])

        def is_true_cause(cause) -> bool:
            return cause.kind == "network" and bool({source, target} & set(_NAME.findall(cause.message)))

        for grammar in self._edited(file, *line.span(), rest):
            yield grammar, tree.words, is_true_cause, f"{source} {line[2]} {target}"

    def _dropped_rule(self, tree: gramkit.Tree) -> Iterator[tuple]:
        """True cause: a failure in another rule of its category, or a missing rule over words of the lost phrase and
        at most two others."""
        phrase = self._random.choice(_phrases(tree))
        production = production_of(phrase)
        file, start, end, _ = self._declaration(production.rule)
        spans = [each for each in _phrases(tree) if production_of(each).rule == production.rule]
        words = {at for each in spans for at in range(each.start, each.end)}
        sisters = anatomy_of(self._grammar).of_category[production.mother]
        rules = [self._declaration(body.production.rule) for body in sisters if body.production.rule]
        blank = "\n" * self._compiled.sources[file].text.count("\n", start, end)

        def is_true_cause(cause) -> bool:
            if cause.kind == "missing-rule":
                return bool(words & set(cause.words)) and len(set(cause.words) - words) <= 2
            paths = self._compiled.sources
            is_fault = cause.kind in ("clash", "check", "network")
            return is_fault and any(_cites([cause.location], paths[rule[0]].path, rule[3]) for rule in rules)

        for grammar in self._edited(file, start, end, blank):
            yield grammar, tree.words, is_true_cause, self._compiled.text(production.rule)[:90]

    def _declaration(self, head) -> tuple[int, int, int, range]:
        text = self._compiled.sources[head.file].text
        end = head.end + re.match(r".*(\n[ \t]+.*)*", text[head.end :]).end()
        first = text.count("\n", 0, head.start) + 1
        return head.file, head.start, end, range(first, first + text.count("\n", head.start, end) + 1)

    def _change_value(self, file: int, start: int, end: int) -> Iterator[tuple[gramkit.Grammar, str]]:
        text = self._compiled.sources[file].text
        dimensions = [dimension for domain in self._tables.domains for dimension in domain]
        code = re.sub(r"(#|=>|\b(name|subrule) ).*", lambda match: " " * len(match[0]), text[start:end])
        values = [name for name in _NAME.finditer(code) if any(name[0] in each for each in dimensions)]
        if values:
            old = self._random.choice(values)
            dimension = self._random.choice([each for each in dimensions if old[0] in each])
            new = self._random.choice([value for value in dimension if value != old[0]])
            for grammar in self._edited(file, start + old.start(), start + old.end(), new):
                yield grammar, f"{old[0]} to {new} in {' '.join(text[start:end].split())[:90]}"

    def _edited(self, file: int, start: int, end: int, new: str) -> Iterator[gramkit.Grammar]:
        source = self._compiled.sources[file]
        Path(source.path).write_text(source.text[:start] + new + source.text[end:])
        try:
            grammar = gramkit.load(self._main, cache=False)
        except gramkit.GrammarError:
            return
        finally:
            Path(source.path).write_text(source.text)
        yield grammar


def _is_entry(tree: gramkit.Tree) -> bool:
    production = production_of(tree)
    return production is not None and production.rule is None


def _phrases(tree: gramkit.Tree) -> list[gramkit.Tree]:
    return [each for each in tree.subtrees() if production_of(each) and not _is_entry(each)]


def _cites(locations, file: str, lines) -> bool:
    return any(at and at.file == file and at.line in lines for at in locations)
