"""A category without its features."""

from collections.abc import Iterator
from typing import NamedTuple

from gramkit.model.grammar import Model
from gramkit.model.rules import Category, Daughter, leaves


class Slot(NamedTuple):
    direction: str
    argument: "Shape"
    mode: str = ""
    """"." forbids composition, and "," only the crossed kind."""


class Shape(NamedTuple):
    """The last slot is the first to be filled."""

    result: str
    slots: tuple[Slot, ...] = ()

    @staticmethod
    def of(category: Category) -> "Shape":
        slots = (Slot(each.direction, Shape.of(each.argument), each.mode) for each in category.slashes)
        return Shape(category.name.text, tuple(slots))

    @property
    def applied(self) -> "Shape":
        return Shape(self.result, self.slots[:-1])

    @property
    def atoms(self) -> list[str]:
        """From left to right."""
        return [self.result, *(atom for slot in self.slots for atom in slot.argument.atoms)]

    def taking(self, slot: Slot) -> "Shape":
        return Shape(self.result, (*self.slots, slot))

    def __str__(self) -> str:
        text = self.result
        for at, (direction, argument, mode) in enumerate(self.slots):
            text = (
                (f"({text})" if at else text)
                + direction
                + mode
                + (f"({argument})" if argument.slots else argument.result)
            )
        return text


def atoms_of(category: Category) -> list[Category]:
    return [category, *(atom for slash in category.slashes for atom in atoms_of(slash.argument))]


def categories_in(model: Model) -> Iterator[Category]:
    for rule in model.rules:
        yield rule.mother
        yield from (leaf.category for leaf in leaves(rule.right) if isinstance(leaf, Daughter))
