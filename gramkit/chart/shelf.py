"""The discipline of the shelf: of two items of one category, the later is taken first."""

from operator import attrgetter

from gramkit.chart.labels import Fillers


def in_order(fillers: Fillers) -> Fillers:
    return tuple(sorted(fillers, key=attrgetter("symbol")))


def take(shelf: Fillers, wanted: Fillers) -> tuple[Fillers, Fillers] | None:
    """What stays on the shelf, and what must come from further out. None if another item is in the way."""
    left, outward = list(shelf), []
    for filler in wanted:
        top = next((item for item in left if item.symbol == filler.symbol), None)
        if top is None:
            outward.append(filler)
        elif top is filler:
            left.remove(top)
        else:
            return None
    return tuple(left), tuple(outward)


def lies_within(wanted: Fillers, shelf: Fillers) -> bool:
    """Whether `wanted` could be taken in one go, once the items above it are gone."""
    for symbol in {filler.symbol for filler in wanted}:
        run = [filler for filler in wanted if filler.symbol == symbol]
        pile = [filler for filler in shelf if filler.symbol == symbol]
        if not any(pile[start : start + len(run)] == run for start in range(len(pile))):
            return False
    return True
