"""What a meaning refers to, by name."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from gramkit.features.values import bits_of
from gramkit.rmrs.facts import Variable
from gramkit.rmrs.structure import Rmrs
from gramkit.world.reference import Reference, Status, Use, status_of


class Phrase(NamedTuple):
    variable: str
    predicates: tuple[str, ...]
    candidates: tuple[str, ...]
    status: Status
    is_aside: bool


class Resolution:
    """It fails if any phrase does, or if there is none yet. Otherwise its status is that of its `referents`."""

    def __init__(self, reference: Reference, rmrs: Callable[[], Rmrs]) -> None:
        self._reference = reference
        self._rmrs = rmrs
        self.status = reference.status
        self.referents = reference.predicates.named(reference.referents)

    @cached_property
    def phrases(self) -> tuple[Phrase, ...]:
        rmrs, found = self._rmrs(), []
        said: dict[str, list[str]] = {}
        for predication in rmrs.predications:
            said.setdefault(predication.about, []).append(predication.name)
        narrowed: dict[Variable, int] = {}
        for variable, phrase in sorted(self._reference.phrases.items()):
            candidates = phrase.candidates
            for use in phrase.users:
                candidates = self._serving(use, variable, candidates, narrowed) or candidates
            narrowed[variable], name = candidates, rmrs._names(variable)
            ids = self._reference.predicates.named(candidates)
            found.append(
                Phrase(name, tuple(dict.fromkeys(said.get(name, ()))), ids, status_of(candidates), phrase.is_aside)
            )
        return tuple(found)

    def _serving(self, use: Use, landmark: Variable, candidates: int, narrowed: dict[Variable, int]) -> int:
        """In "the cube on the block", only a block with a cube on it is meant."""
        reference = self._reference
        subjects = narrowed.get(reference.root(use.subject), 0)
        is_it = [isinstance(each, Variable) and reference.root(each) == landmark for each in use.others]

        def serves(bit: int) -> bool:
            operands = tuple(bit if mine else other for mine, other in zip(is_it, reference.operands(use), strict=True))
            return bool(reference.predicates.holding(use.name, subjects, operands))

        return sum(filter(serves, bits_of(candidates)))

    def __repr__(self) -> str:
        return f"<Resolution {self.status}: {', '.join(self.referents)}>"
