"""What the writers of all context-free notations share."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import floor, log10
from typing import ClassVar, NamedTuple

from gramkit.formats.export.cfg import Cfg, Nonterminal, Rule, Symbol, Terminal, start_of
from gramkit.formats.export.names import name_all

WIDTH = 120


class Heading(NamedTuple):
    name: str
    language: str
    notes: Sequence[str]


class Branch(NamedTuple):
    """Some symbols, and then one of the other branches if there are any. One without symbols is the empty choice."""

    symbols: tuple[Symbol, ...]
    share: float
    then: list["Branch"]


def factored(rules: Sequence[Rule]) -> list[Branch]:
    """The rules, with each beginning that they share said once."""
    groups: dict[tuple[Symbol, ...], list[Rule]] = {}
    for rule in rules:
        groups.setdefault(rule.right[:1], []).append(rule)
    total, branches = sum(rule.weight for rule in rules), []
    for group in groups.values():
        columns = zip(*(rule.right for rule in group), strict=False)
        length = sum(1 for _ in takewhile(lambda column: len(set(column)) == 1, columns))
        then = factored([rule._replace(right=rule.right[length:]) for rule in group]) if len(group) > 1 else []
        branches.append(Branch(group[0].right[:length], sum(rule.weight for rule in group) / total, then))
    return branches


class Writer:
    title: ClassVar[str]
    reserved: ClassVar[tuple[str, ...]] = ()
    has_weights: ClassVar[bool] = False
    needs_weights: ClassVar[bool] = False
    has_patterns: ClassVar[bool] = False
    takes_left_recursion: ClassVar[bool] = False
    is_finite_state: ClassVar[bool] = False

    def __init__(self, cfg: Cfg, heading: Heading, weighted: bool) -> None:
        self.cfg = cfg
        self.heading = heading
        self.weighted = weighted
        self.names = name_all(cfg, self.spell, self.reserved)
        self.start = start_of(cfg)

    @staticmethod
    def can_say(word: str) -> bool:
        return word.isprintable()

    @staticmethod
    def spell(words: str) -> str:
        name = "_".join(re.findall(r"\w+", words))
        return name if name[:1].isalpha() or name[:1] == "_" else f"r{name}"

    def lines(self) -> Iterator[str]:
        raise NotImplementedError

    def comment(self, mark: str) -> list[str]:
        return [f"{mark} {line}" for note in self.heading.notes for line in textwrap.wrap(note, WIDTH - 4)]

    def shows_weights(self, branches: Sequence[Branch]) -> bool:
        return self.weighted and len({decimal(branch.share) for branch in branches}) > 1


class TextWriter(Writer):
    """For the notations with `|`, groups and optional parts."""

    nothing: ClassVar[str]
    space: ClassVar[str] = " "

    def word(self, word: Terminal) -> str:
        raise NotImplementedError

    def reference(self, name: str) -> str:
        raise NotImplementedError

    def optional(self, alternatives: Sequence[str]) -> str:
        return f"[{' | '.join(alternatives)}]"

    def alternatives(self, branches: Sequence[Branch]) -> list[str]:
        texts = list(map(self._branch, branches))
        if self.shows_weights(branches):
            return [f"/{decimal(branch.share)}/ {text}" for branch, text in zip(branches, texts, strict=True)]
        return texts

    def _branch(self, branch: Branch) -> str:
        parts = (
            self.reference(self.names[each]) if isinstance(each, Nonterminal) else self.word(each)
            for each in branch.symbols
        )
        text = self.space.join(parts) or self.nothing
        if not branch.then:
            return text
        spoken = [each for each in branch.then if each.symbols]
        # Brackets mean one time in two, so they serve a weighted grammar only if that is right.
        has_even_odds = len(branch.then) == 2 and not self.shows_weights(branch.then)
        if len(spoken) < len(branch.then) and (has_even_odds or not self.weighted):
            return f"{text} {self.optional(self.alternatives(spoken))}"
        return f"{text}{self.space}({' | '.join(self.alternatives(branch.then))})"


def filled(alternatives: Sequence[str], indent: str) -> Iterator[str]:
    """Lines that hold as many single words as fit, or one longer alternative."""
    line, is_list = f"{indent}  {alternatives[0]}", _is_short(alternatives[0])
    for each in alternatives[1:]:
        if is_list and _is_short(each) and len(line) + len(each) + 4 <= WIDTH:
            line += f" | {each}"
        else:
            yield line
            line, is_list = f"{indent}| {each}", _is_short(each)
    yield line


def decimal(share: float) -> str:
    """Never with an exponent, and never zero: not every consumer reads the one, and the other would drop the rule."""
    share = max(share, 1e-9)
    return f"{share:.{5 - floor(log10(share))}f}".rstrip("0").rstrip(".")


def _is_short(alternative: str) -> bool:
    return alternative.count(" ") <= alternative.startswith("/")
