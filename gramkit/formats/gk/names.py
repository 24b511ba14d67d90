"""Legal names for what other formats call anything they like."""

from collections.abc import Iterable
from itertools import count

from gramkit.meaning.names import NAME


class Names:
    """One namespace. A name that is legal and not reserved stays as it is."""

    def __init__(self, originals: Iterable[str], reserved: Iterable[str] = (), fallback: str = "x") -> None:
        self._taken = {"_", *reserved}
        self._fallback = fallback
        originals = list(dict.fromkeys(originals))
        kept = {text for text in originals if NAME.fullmatch(text)} - self._taken
        self._taken |= kept
        self.given = {text: text if text in kept else self.fresh(text) for text in originals}

    def __getitem__(self, original: str) -> str:
        return self.given[original]

    def fresh(self, wish: str) -> str:
        """A name like this one that nothing else has."""
        name = stem = "_".join(NAME.findall(wish)) or self._fallback
        numbers = count(2)
        while name in self._taken:
            name = f"{stem}_{next(numbers)}"
        self._taken.add(name)
        return name
