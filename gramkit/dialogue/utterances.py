"""One reading of a turn, with the phrases that it mentions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from gramkit.dialogue.marks import features_in, mark, marker_of, remarked, unmarked
from gramkit.limits import Limits
from gramkit.meaning.reduction import normalise
from gramkit.meaning.terms import LAMBDA, Apply, Binder, Bound, Term, subterms
from gramkit.meaning.variables import opened, parts_of, uncalled
from gramkit.readings import Reading, Tree

MOODS = "whether", "state", "ask", "command", "reply"


@dataclass(frozen=True, eq=False)
class Mention:
    name: str
    tree: Tree
    features: Mapping[str, int]
    meaning: Term
    """That of the phrase alone."""

    @cached_property
    def noun_set(self) -> Term | None:
        """What its determiner applies to."""
        for part in subterms(self.meaning):
            name, arguments = uncalled(part)
            found = arguments[1] if name in ("the", "this") and arguments[1:] else None
            if (found := part.domain if isinstance(part, Binder) else found) is not None:
                name, arguments = uncalled(found)
                return (arguments[0] if name == "plural" else found) if _is_closed(found) else None
        return None


class Utterance:
    def __init__(self, reading: Reading, limits: Limits) -> None:
        assert reading.tree._term is not None
        self.reading = reading
        self._limits = limits
        self._skeleton = normalise(reading.tree._term, limits)
        """Reduced as far as the marks allow."""

    @cached_property
    def meaning(self) -> Term:
        return self.meaning_with({})

    @cached_property
    def mentions(self) -> dict[str, Mention]:
        """A phrase comes after those inside it, and otherwise in the order of the words."""
        trees = {
            marker.name: tree
            for tree in self.reading.tree.subtrees()
            if (marker := marker_of(tree._term)) and marker.name.startswith(f"{tree.start}:{tree.end}:")
        }
        found = [
            Mention(marker.name, trees[marker.name], features_in(marker), normalise(unmarked(part), self._limits))
            for part in subterms(self._skeleton)
            if (marker := marker_of(part)) and marker.name in trees
        ]
        return {each.name: each for each in sorted(found, key=lambda each: (each.tree.end, -each.tree.start))}

    @cached_property
    def marked(self) -> Term:
        """Opened, and with a mark on each argument that a phrase fills."""

        def on_argument(name: str, phrase: Term) -> Term:
            phrase = normalise(phrase, self._limits)
            if isinstance(phrase, Binder) and phrase.kind == LAMBDA:  # a quantifier
                marking = Binder(LAMBDA, "x", None, Apply(Bound(1), mark(name, Bound(0))))
                return Binder(LAMBDA, "P", None, Apply(phrase, marking))
            return mark(name, phrase)

        return opened(normalise(remarked(self._skeleton, on_argument), self._limits))

    def meaning_with(self, phrases: Mapping[str, Term]) -> Term:
        """If some mentions had other meanings."""
        return normalise(remarked(self._skeleton, lambda name, own: phrases.get(name, own)), self._limits)


def mood_of(meaning: Term) -> tuple[str, Term]:
    """With its content. A meaning without a mood has none."""
    name, arguments = uncalled(meaning)
    return (name, arguments[0]) if name in MOODS and len(arguments) == 1 else ("", meaning)


def _is_closed(term: Term) -> bool:
    pending = [(term, 0)]
    while pending:
        term, depth = pending.pop()
        if isinstance(term, Bound) and term.distance >= depth:
            return False
        if isinstance(term, Binder):
            pending += [(term.body, depth + 1), *([(term.domain, depth)] if term.domain else [])]
        else:
            pending += ((part, depth) for part in parts_of(term))
    return True
