"""Numbers the things that recur in the tables."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class Pool(Generic[T]):
    def __init__(self, first: Iterable[T] = ()) -> None:
        self.items: list[T] = []
        self.numbers: dict[T, int] = {}
        for item in first:
            self.add(item)

    def add(self, item: T) -> int:
        number = self.numbers.setdefault(item, len(self.items))
        if number == len(self.items):
            self.items.append(item)
        return number
