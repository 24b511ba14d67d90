"""A right side as an automaton with one state for each daughter or word in it (Glushkov's construction).

Options and repeats become edges, so they need no helper categories. A set of positions is a mask.
"""

from functools import cached_property

from gramkit.features.values import members
from gramkit.model.rules import Alternatives, Daughter, Repeat, RightSide, Sequence, Word
from gramkit.tables.closure import propagate


class Positions:
    def __init__(self, right: RightSide) -> None:
        self.leaves: list[Daughter | Word] = []
        self.follow: list[int] = []
        self.is_linear = True
        self._right = right
        self.may_be_empty, self.first, self.last = self._visit(right)

    @cached_property
    def future(self) -> list[int]:
        """For each position, all that can come after it."""
        return propagate(self.follow, [list(members(mask)) for mask in self.follow])

    def names(self) -> set[str]:
        daughters = [leaf for leaf in self.leaves if isinstance(leaf, Daughter)]
        return {name.text for each in daughters for name in (each.label, each.category.name) if name}

    def named(self, name: str) -> int:
        """A category names a labelled daughter only if nothing else has that name."""
        by_role = by_category = 0
        for position, leaf in enumerate(self.leaves):
            if isinstance(leaf, Daughter):
                by_role |= ((leaf.label or leaf.category.name).text == name) << position
                by_category |= (leaf.category.name.text == name) << position
        return by_role or by_category

    def occurrences(self, positions: int) -> tuple[int, int]:
        """How few and how many of these positions one analysis can pass. A repeat counts as two."""
        numbers = iter(range(len(self.leaves)))

        def visit(part: RightSide) -> tuple[int, int]:
            match part:
                case Sequence(parts):
                    ranges = list(map(visit, parts))
                    return sum(fewest for fewest, _ in ranges), sum(most for _, most in ranges)
                case Alternatives(parts):
                    ranges = list(map(visit, parts))
                    return min(fewest for fewest, _ in ranges), max(most for _, most in ranges)
                case Repeat(inner, optional, repeated):
                    fewest, most = visit(inner)
                    return 0 if optional else fewest, 2 * most if repeated else most
            here = positions >> next(numbers) & 1
            return here, here

        return visit(self._right)

    def _visit(self, part: RightSide) -> tuple[bool, int, int]:
        """Whether the part can be empty, and its first and last positions."""
        match part:
            case Daughter() | Word():
                self.leaves.append(part)
                self.follow.append(0)
                here = 1 << len(self.leaves) - 1
                return False, here, here
            case Sequence(parts):
                empty, first, last = True, 0, 0
                for next_empty, next_first, next_last in map(self._visit, parts):
                    self._link(last, next_first)
                    first |= next_first if empty else 0
                    last = next_last | (last if next_empty else 0)
                    empty = empty and next_empty
                return empty, first, last
            case Alternatives(parts):
                self.is_linear = False
                empties, firsts, lasts = zip(*map(self._visit, parts), strict=True)
                return any(empties), sum(firsts), sum(lasts)
            case Repeat(inner, optional, repeated):
                self.is_linear = False
                empty, first, last = self._visit(inner)
                if repeated:
                    self._link(last, first)
                return empty or optional, first, last

    def _link(self, last: int, first: int) -> None:
        for position in members(last):
            self.follow[position] |= first
