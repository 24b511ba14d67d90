"""An advisor that knows the right reading, to measure what advice could do."""

from collections import Counter
from collections.abc import Iterable
from random import Random

from gramkit.advice.mediator import Consultation
from gramkit.advice.protocol import Advice, Phrase
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.readings import Tree


class Oracle:
    """Says whether the tree has a phrase of this category over these words, and errs on a share of them."""

    def __init__(
        self, tree: Tree, *, kind: str = "", error_rate: float = 0.0, seed: int = 0, category: str = "NP"
    ) -> None:
        if not 0 <= error_rate <= 1:
            raise UsageError(Diagnostic("bad-option", "the error rate lies between 0 and 1"))
        self._spans = _spans(tree)
        self._kind = set(kind.split())
        self._error_rate = error_rate
        self._seed = seed
        self._category = category

    def advise(self, phrase: Phrase) -> Advice | None:
        if phrase.category != self._category or not self._kind <= set(phrase.kind.split()):
            return None
        errs = Random(f"{self._seed} {phrase.start} {phrase.words}").random() < self._error_rate
        is_good = ((phrase.category, phrase.start, phrase.end) in self._spans) != errs
        return Advice("good" if is_good else "bad", float(is_good))


def train_advice(examples: Iterable[tuple[Iterable[Consultation], Tree]]) -> dict[tuple[str, str], float]:
    """For each verdict and kind of phrase, how likely such a phrase is to be in the right tree, with its meaning.

    An example is the `advice` of a result, and the right tree of that sentence.
    """
    seen, right = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for consultations, tree in examples:
        spans = _spans(tree)
        meanings = {(each.category, each.start, each.end, str(each.meaning)) for each in tree.subtrees()}
        for phrase, advice, _, _ in consultations:
            span = phrase.category, phrase.start, phrase.end
            for _, each in advice:
                seen[each.verdict, phrase.kind] += 1
                # A pronoun's meaning in the right tree is that of what it stands for.
                is_right = span in spans if each.replacements else (*span, str(phrase.meaning)) in meanings
                right[each.verdict, phrase.kind] += is_right
    return {key: (right[key] + 0.5) / (count + 1) for key, count in sorted(seen.items())}


def _spans(tree: Tree) -> set[tuple[str, int, int]]:
    return {(each.category, each.start, each.end) for each in tree.subtrees()}
