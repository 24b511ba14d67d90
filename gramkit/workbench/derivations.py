"""One analysis of a sentence, told word by word."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gramkit.api.grammar import Grammar
from gramkit.chart.parser import Parser
from gramkit.chart.results import Result
from gramkit.readings import Reading, Tree


class OpenRule(NamedTuple):
    """A constituent that has begun: the daughters that it has, and those that it still needs."""

    category: str
    found: tuple[str, ...]
    needed: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Step:
    word: str
    completed: tuple[Tree, ...]
    """Daughters before mothers. A moved constituent goes onto the shelf here, and a trace takes one down."""
    open: tuple[OpenRule, ...]
    """Innermost first."""
    shelf: tuple[Tree, ...]


@dataclass(frozen=True, slots=True)
class Derivation:
    """A reading or, if there is none, an analysis of as many words as could begin a sentence."""

    words: tuple[str, ...]
    tree: Tree | None

    @property
    def words_read(self) -> int:
        return self.tree.end if self.tree else 0

    def steps(self) -> Iterator[Step]:
        if self.tree is None:
            return
        completed: list[list[Tree]] = [[] for _ in range(self.words_read)]
        for part, entering in self.tree.walk():
            if not entering and isinstance(part, Tree) and not part.wants and completed:
                completed[max(part.end - 1, 0)].append(part)
        shelf: dict[int, Tree] = {}
        for read, trees in enumerate(completed, 1):
            for tree in trees:
                if tree.index is not None and shelf.pop(tree.index, None) is None:
                    shelf[tree.index] = tree
            yield Step(self.words[read - 1], tuple(trees), _open_rules(self.tree, read), tuple(shelf.values()))


def derive(grammar: Grammar, text: str, *, start: str | None = None) -> Derivation:
    """The derivation of the best reading, or else of the longest beginning that could still become a sentence."""
    return derivation_of(grammar, grammar.parse(text, start=start), start)


def derivation_of(grammar: Grammar, result: Result, start: str | None) -> Derivation:
    for reading in result:
        return of_reading(reading)
    parser = grammar.parser(start=start)
    for word in result.words:
        parser.add(word)
    return Derivation(result.words, _back_off(parser))


def of_reading(reading: Reading) -> Derivation:
    return Derivation(reading.tree.words, reading.tree)


def _back_off(parser: Parser) -> Tree | None:
    while parser.words:
        if tree := parser.analysis():
            return tree
        parser.revoke()
    return None


def expected_words(parser: Parser) -> list[str]:
    expected = parser.expected()
    return sorted(expected, key=lambda word: (word.casefold(), word)) + [f"/{regex}/" for regex in expected.patterns]


def _open_rules(root: Tree, read: int) -> tuple[OpenRule, ...]:
    rules = []
    tree: Tree | None = root
    while tree and tree.start < read and (tree.end > read or tree.wants):
        found: list[str] = []
        needed: list[str] = []
        inner, position = None, tree.start
        for child in tree.children:
            position = position + 1 if isinstance(child, str) else child.end
            if isinstance(child, str):
                (found if position <= read else needed).append(f'"{child}"')
            elif position <= read and not child.wants:
                found.append(child.label)
            else:
                needed.append(child.label)
                inner = inner or child
        last = tree.children[-1] if tree.children else None
        if tree.wants and not (isinstance(last, Tree) and last.wants):
            needed.append(" | ".join(tree.wants))
        rules.append(OpenRule(tree.category, tuple(found), (*needed, *("…",) * bool(tree.wants))))
        tree = inner
    return tuple(reversed(rules))
