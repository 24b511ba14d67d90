"""Rules that let spoken input through, at a price. Misspelt and misheard words are left to the lexicon."""

from collections.abc import Iterator, Sequence
from math import log

from gramkit.compiler.ccg.features import PLAIN, TAGS, Features
from gramkit.compiler.ccg.shapes import Shape
from gramkit.compiler.draft import Draft
from gramkit.compiler.report import Report, error
from gramkit.diagnostics import did_you_mean, listing
from gramkit.model.ccg import Relaxation
from gramkit.model.expressions import Expression, Name
from gramkit.model.grammar import Model
from gramkit.model.rules import Category, Clauses, Daughter, Rule
from gramkit.model.rules import Sequence as Daughters
from gramkit.tables.tables import Correction

_OF_WORDS = ("spelling", "misrecognition")
_DEFAULT_WEIGHT = 0.01

_OF_RULES = ("filler", "repetition", "correction", "missing", "fragment")
_INNER = TAGS[:-1]


def relaxation_rules(model: Model, start: Category | None, features: Features, report: Report) -> list[Rule]:
    lines = (*model.entries, *(line for template in model.templates for line in template.entries))
    lexical = list(dict.fromkeys(Shape(entry.category.text) for entry in lines if entry.category))
    rules: list[Rule] = []
    for relaxation in model.relaxations:
        with report:
            _check(relaxation)
            writer = _Writer(relaxation, features)
            for shape in map(Shape.of, relaxation.categories if relaxation.kind.text in _OF_RULES else ()):
                rules += writer.rules(shape, lexical, Shape(start.name.text) if start else None)
    return rules


def corrections(model: Model, draft: Draft) -> tuple[Correction, ...]:
    found = []
    for relaxation in (each for each in model.relaxations if each.kind.text in _OF_WORDS):
        with draft.report:
            symbols = tuple(draft.vocabulary.category(each.name) for each in relaxation.categories)
            name, score = relaxation.kind.text, log(relaxation.weight or _DEFAULT_WEIGHT)
            found.append(Correction(name, name == "misrecognition", score, symbols))
    return tuple(found)


def _check(relaxation: Relaxation) -> None:
    kind, kinds = relaxation.kind, (*_OF_RULES, *_OF_WORDS)
    if kind.text not in kinds:
        hint = did_you_mean(kind.text, kinds, f"expected {listing(kinds)}")
        raise error(kind.span, "bad-relaxation", f"there is no relaxation {kind.text!r}", hint)
    for is_wrong, message, hint in (
        (
            kind.text in _OF_RULES and not relaxation.categories,
            "this needs its categories",
            f"relax {kind.text} NP, PP",
        ),
        (
            bool(relaxation.editor) != (kind.text == "correction"),
            "a correction, and nothing else, has 'by'",
            "relax correction NP by Editor",
        ),
        (
            relaxation.meaning and kind.text not in ("missing", "fragment"),
            "only a missing word and a fragment take a meaning",
            "leave it out",
        ),
        ((relaxation.weight or 0) > 1, "a relaxation cannot be likelier than none", "its weight is at most 1"),
    ):
        if is_wrong:
            raise error(relaxation.span, "bad-relaxation", message, hint)


class _Writer:
    def __init__(self, relaxation: Relaxation, features: Features) -> None:
        self._relaxation = relaxation
        self._features = features
        self._span = relaxation.span

    def rules(self, shape: Shape, lexical: Sequence[Shape], start: Shape | None) -> Iterator[Rule]:
        relaxation, kept = self._relaxation, Name("kept", self._span)
        match relaxation.kind.text:
            case "filler":
                fillers = list(map(Shape.of, relaxation.categories))
                for word in (each for each in lexical if each not in fillers):
                    yield self._rule(word, PLAIN, [self._dropped(shape), self._kept(word, [PLAIN])], kept)
                if start:
                    yield self._rule(start, "final", [self._kept(start, TAGS), self._dropped(shape)], kept)
            case "repetition" | "correction":
                editor = [self._dropped(Shape(relaxation.editor.text))] if relaxation.editor else []
                yield self._rule(shape, PLAIN, [self._dropped(shape), *editor, self._kept(shape, [PLAIN])], kept)
            case "missing":
                yield self._bare(Category(Name(str(shape), self._span)), [], relaxation.meaning)
            case "fragment" if start:
                mother = Category(Name(str(start), self._span), tuple(self._features.tagged(["final"], self._span)))
                yield self._bare(mother, [self._dropped(shape)], relaxation.meaning)

    def _kept(self, shape: Shape, tags: Sequence[str]) -> Daughter:
        return Daughter(self._shared(shape, tags), Name("kept", self._span))

    def _dropped(self, shape: Shape) -> Daughter:
        return Daughter(Category(Name(str(shape), self._span), tuple(self._features.tagged(_INNER, self._span))))

    def _shared(self, shape: Shape, tags: Sequence[str]) -> Category:
        return self._features.shared(shape, [f"kept{at}" for at in range(len(shape.atoms))], self._span, tags)

    def _rule(self, mother: Shape, tag: str, daughters: list[Daughter], meaning: Expression) -> Rule:
        return self._bare(self._shared(mother, [tag]), daughters, meaning)

    def _bare(self, mother: Category, daughters: list[Daughter], meaning: Expression | None) -> Rule:
        relaxation = self._relaxation
        clauses = Clauses(
            relaxation.kind.text, relaxation.weight or _DEFAULT_WEIGHT, meaning=meaning, origin="relaxation"
        )
        return Rule(mother, Daughters(tuple(daughters)), self._span, clauses)
