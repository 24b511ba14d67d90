"""Fills the grammar's answer patterns, with values and with the parts of the question."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from gramkit.database.evaluation import Found
from gramkit.dialogue.restating import Forms, fits
from gramkit.dialogue.utterances import Utterance
from gramkit.readings import Tree
from gramkit.tables.dialogue import DATE, Dialogue, Selection
from gramkit.tables.outputs import Gap, Piece, gaps_in

Values = Mapping[str, str | Callable[[], str | None]]
"""What is dear to work out is a function."""

_REST = "rest"


class Patterns:
    def __init__(self, dialogue: Dialogue, forms: Forms) -> None:
        self._dialogue = dialogue
        self._forms = forms

    def say(self, facts: Collection[str], values: Values, question: Utterance | None = None) -> str:
        """By the first pattern whose facts hold and whose gaps can be filled."""
        parts = _Parts(self._dialogue, self._forms, question, facts) if question else None
        known = {*facts, *(parts.present if parts else ())}
        for wording in (each for each in self._dialogue.wordings if known.issuperset(each.facts)):
            taken = parts.for_gaps([gap.name for gap in gaps_in(wording.pieces)]) if parts else {}
            if (text := _filled(wording.pieces, {**values, **taken})) is not None:
                starts_with_a_part = isinstance(first := next(iter(wording.pieces), ""), Gap) and first.name in taken
                return text[:1].upper() + text[1:] if starts_with_a_part else text
        return ""

    def listing(self, items: Sequence[str], conjunction: str) -> str:
        first, last = ", ".join(items[:-1]), "".join(items[-1:])
        return self.say([conjunction], {"first": first, "last": last}) if items[1:] else last

    def value(self, found: Found) -> str:
        text = f"{found.value:.12g}" if isinstance(found.value, float) else str(found.value)
        day = text.split("-")
        is_day = found.sort == DATE and len(day) == 3 and all(map(str.isdecimal, day))
        return self.say([DATE], dict(zip(("year", "month", "day"), day, strict=True))) if is_day else text


class _Parts:
    """Only those of the main clause count: nothing is looked for inside a mention."""

    def __init__(self, dialogue: Dialogue, forms: Forms, question: Utterance, facts: Collection[str]) -> None:
        tree = question.reading.tree
        self._mentioned = {id(each.tree) for each in question.mentions.values()}
        omitted = [each for each in dialogue.omissions if not each.name or each.name in facts]
        silent = _inside([each for each in tree.subtrees() if any(_selects(one, each) for one in omitted)])
        self._words = [(word, leaf) for word, leaf in forms.spelt(tree) if id(leaf) not in silent]
        self._parts = {part.name: _inside(list(self._outermost(part, tree))) for part in dialogue.parts}
        self.present = [name for name, inside in self._parts.items() if inside]

    def for_gaps(self, names: Sequence[str]) -> dict[str, str]:
        """Each word goes to the first part that has it, and the others make the rest."""
        texts: dict[str, list[str]] = {name: [] for name in (*names, _REST) if name in self._parts or name == _REST}
        for word, leaf in self._words:
            texts[next((name for name in texts if id(leaf) in self._parts.get(name, ())), _REST)].append(word)
        return {name: " ".join(words) for name, words in texts.items()}

    def _outermost(self, part: Selection, tree: Tree) -> Iterator[Tree]:
        if tree.end > tree.start and _selects(part, tree):
            yield tree
        elif id(tree) not in self._mentioned:
            yield from (
                each for child in tree.children if isinstance(child, Tree) for each in self._outermost(part, child)
            )


def _selects(selection: Selection, tree: Tree) -> bool:
    return any(fits(tree, category) for category in selection.categories)


def _inside(trees: Sequence[Tree]) -> set[int]:
    return {id(each) for tree in trees for each in tree.subtrees()}


def _filled(pieces: Sequence[Piece], values: Values) -> str | None:
    texts = []
    for piece in pieces:
        if isinstance(piece, Gap):
            value = values.get(piece.name)
            if not (text := value() if callable(value) else value):
                return None
            texts.append(text)
        else:
            texts.append(piece if isinstance(piece, str) else _filled(piece.pieces, values) or "")
    return "".join(texts)
