"""An advisor that knows what has been said."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from gramkit.advice.protocol import Advice, Phrase
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.meaning.terms import Constant, subterms
from gramkit.readings import Meaning, Reading, Tree

CLASSIFIERS = ("simple", "complex")
_UTTERANCES = 10
_PROBABILITIES = {
    "match": 0.9,
    "no match": 0.3,
    "name": 0.95,
    "focus": 0.95,
    "recent": 0.85,
    "earlier": 0.7,
    "several": 0.4,
}


class _Entity(NamedTuple):
    tree: Tree
    concepts: frozenset[str]


class Discourse:
    """The entities of the last ten utterances, and some names that are always known.

    The `simple` classifier says only whether anything matches. The `complex` one tells a name, the focus, one match
    from the last utterance or from an earlier one, and several matches apart.
    """

    def __init__(self, names: Iterable[str] = (), *, classifier: str = "simple", category: str = "NP") -> None:
        if classifier not in CLASSIFIERS:
            raise UsageError(Diagnostic("bad-option", f"the classifier is simple or complex, not {classifier!r}"))
        self._names = {" ".join(name.casefold().split()) for name in names}
        self._is_simple = classifier == "simple"
        self._category = category
        self._utterances: deque[list[_Entity]] = deque(maxlen=_UTTERANCES)

    @property
    def focus(self) -> Tree | None:
        """The first entity of the last utterance that had any."""
        return self._utterances[0][0].tree if self._utterances else None

    def remember(self, reading: Reading) -> None:
        phrases = [tree for tree in reading.tree.subtrees() if tree.category == self._category and tree.meaning]
        entities = [_Entity(tree, _concepts(tree.meaning, widened=True)) for tree in phrases]
        if entities := [each for each in entities if "pronoun" not in each.concepts]:
            self._utterances.appendleft(entities)

    def advise(self, phrase: Phrase) -> Advice | None:
        if phrase.category != self._category:
            return None
        is_pronoun, wanted = "pronoun" in phrase.kind, _concepts(phrase.meaning, widened=False)
        matches: dict[frozenset[str], tuple[int, Tree]] = {}
        for age, entities in enumerate(self._utterances):
            for tree, concepts in (each for each in entities if is_pronoun or (wanted and wanted <= each.concepts)):
                matches.setdefault(concepts, (age, tree))  # another mention of the same thing is no other match
        trees = [tree for _, tree in matches.values()]
        referents = [" ".join(tree.words) for tree in trees]
        if is_pronoun:
            return Advice("match" if trees else "no match", None, referents, trees)
        verdict = self._verdict(" ".join(phrase.words).casefold() in self._names, list(matches.values()))
        return Advice(verdict, _PROBABILITIES[verdict], referents)

    def _verdict(self, is_name: bool, matches: list[tuple[int, Tree]]) -> str:
        if self._is_simple or not (is_name or matches):
            return "match" if is_name or matches else "no match"
        if is_name or len(matches) > 1:
            return "name" if is_name else "several"
        age, tree = matches[0]
        return "focus" if tree is self.focus else "earlier" if age else "recent"


def _concepts(meaning: Meaning | None, widened: bool) -> frozenset[str]:
    """An entity is `widened` by the concepts above its own, so that "the vehicle" finds a bus."""
    if meaning and (root := meaning.root):
        return frozenset([*(node.proposition for node in root.walk()), *(root.kinds if widened else ())])
    return frozenset(part.name for part in (subterms(meaning._term) if meaning else ()) if isinstance(part, Constant))
