"""The possibilities of a choice: plain values, or all combinations of several dimensions."""

from functools import cached_property
from math import prod

from gramkit.features.values import bits_of


class Domain:
    """Numbers the combinations, with the last dimension counting fastest."""

    def __init__(self, dimensions: tuple[tuple[str, ...], ...]) -> None:
        self.dimensions = dimensions
        self.size = prod(map(len, dimensions))
        self.everything = (1 << self.size) - 1

    @cached_property
    def places(self) -> dict[str, tuple[int, int]]:
        """Each value's dimension, and its index there."""
        return {name: (axis, index) for axis, names in enumerate(self.dimensions) for index, name in enumerate(names)}

    @cached_property
    def masks(self) -> dict[str, int]:
        return {name: self.mask(name) for name in self.places}

    def mask(self, name: str) -> int:
        """All combinations that hold this value."""
        axis, index = self.places[name]
        stride = prod(map(len, self.dimensions[axis + 1 :]))
        period = stride * len(self.dimensions[axis])
        block = ((1 << stride) - 1) << index * stride
        return sum(block << start for start in range(0, self.size, period))

    def is_open(self, mask: int) -> bool:
        """Whether it rules nothing out. The one value of a domain still says something."""
        return mask == self.everything and self.size > 1

    def members(self, mask: int) -> list[str]:
        return [" & ".join(self._combination(bit.bit_length() - 1)) for bit in bits_of(mask)]

    def describe(self, mask: int) -> str:
        """A short expression for a mask, such as `(nom | acc) & sg & fem | gen & pl`."""
        if len(self.dimensions) == 1 or not mask:
            return " | ".join(self.members(mask)) or "nothing"
        boxes, uncovered = [], mask
        while uncovered:
            box, covered = self._widest_box(next(bits_of(uncovered)), mask)
            boxes.append(box)
            uncovered &= ~covered
        return " | ".join(map(self._describe_box, boxes))

    def _combination(self, number: int) -> list[str]:
        names = []
        for dimension in reversed(self.dimensions):
            number, index = divmod(number, len(dimension))
            names.append(dimension[index])
        return names[::-1]

    def _widest_box(self, seed: int, within: int) -> tuple[list[list[str]], int]:
        """Widen one combination, a dimension at a time, for as long as it stays `within`."""
        box = [[name] for name in self._combination(seed.bit_length() - 1)]
        for axis in reversed(range(len(box))):
            others = self._box_mask(box[:axis] + box[axis + 1 :])
            box[axis] = [name for name in self.dimensions[axis] if not others & self.mask(name) & ~within]
        return box, self._box_mask(box)

    def _box_mask(self, box: list[list[str]]) -> int:
        mask = self.everything
        for names in box:
            mask &= sum(map(self.mask, names))
        return mask

    def _describe_box(self, box: list[list[str]]) -> str:
        narrowed = [names for names, dimension in zip(box, self.dimensions, strict=True) if len(names) < len(dimension)]
        if len(narrowed) == 1:
            return " | ".join(narrowed[0])
        return " & ".join(names[0] if len(names) == 1 else f"({' | '.join(names)})" for names in narrowed) or "_"
