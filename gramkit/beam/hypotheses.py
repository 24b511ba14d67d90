"""A derivation as its user sees it. Everything is worked out only when it is asked for."""

from functools import cached_property

from gramkit.beam.composing import Composed, Composer
from gramkit.beam.derivations import Derivation, Insert, Leaf, Words
from gramkit.beam.trees import tree_of
from gramkit.chart.decorator import Decorator
from gramkit.readings import Repair, Tree
from gramkit.rmrs.structure import Rmrs
from gramkit.world.reference import Reference
from gramkit.world.resolution import Resolution


class Hypothesis:
    def __init__(
        self, derivation: Derivation, words: Words, decorator: Decorator, composer: Composer | None, parent: int
    ) -> None:
        self._derivation = derivation
        self._words = words
        self._decorator = decorator
        self._composer = composer
        self._parent = parent
        self.demotion = 0.0
        """What its failure to refer has added to its score."""

    @property
    def score(self) -> float:
        return self._derivation.score + self.demotion

    @property
    def stack(self) -> tuple[str, ...]:
        """The categories that have begun and not ended, innermost first."""
        return tuple(
            self._decorator.symbols[each.position.mother] for each in self._derivation.frames() if each.position
        )

    @cached_property
    def tree(self) -> Tree | None:
        return tree_of(self._derivation, self._decorator)

    @property
    def operations(self) -> tuple[Repair, ...]:
        return self._operations(None)

    @cached_property
    def rmrs(self) -> Rmrs | None:
        return self._composed.rmrs(self._words.latest()) if self._composed else None

    @cached_property
    def resolution(self) -> Resolution | None:
        """None without a scene."""
        composed, words = self._composed, self._words
        if composed is None or composed.reference is None:
            return None
        return Resolution(composed.reference, lambda: composed.rmrs(words.latest()))

    @property
    def _composed(self) -> Composed | None:
        return self._composer.composed(self._derivation, self._words) if self._composer else None

    @property
    def _reference(self) -> Reference:
        composed = self._composed
        assert composed is not None and composed.reference is not None
        return composed.reference

    def _operations(self, since: Derivation | None) -> tuple[Repair, ...]:
        found = []
        for action in self._derivation.actions(since):
            if isinstance(action, Insert):
                found.append(Repair("inserted", action.at, action.text, None))
            elif isinstance(action, Leaf) and action.operation:
                found.append(
                    Repair(action.operation, action.at, action.text, self._decorator.symbols[action.want.symbol])
                )
        return tuple(found)

    def __repr__(self) -> str:
        return f"<Hypothesis {self.score:.2f} {self.tree}>"
