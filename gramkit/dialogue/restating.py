"""Says a sentence or a phrase again with another meaning. The grammar itself finds the right forms.

Each word gets its other forms as rivals in a lattice, and each changed phrase the words of its new determiner. The best
reading with the meaning that is wanted is the one with the fewest changes.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from gramkit.api.grammar import Grammar
from gramkit.diagnostics import edit_distance
from gramkit.dialogue.utterances import Mention, Utterance, mood_of
from gramkit.features.unification import unify
from gramkit.features.values import Structure
from gramkit.lattice import Lattice, Link
from gramkit.meaning.reduction import fill, normalise
from gramkit.meaning.terms import Constant, Term, shape
from gramkit.meaning.variables import call
from gramkit.readings import Tree
from gramkit.speech.model import GRAMMAR, RECOGNISER, LinearModel
from gramkit.speech.settings import Speech
from gramkit.tables.bodies import listed_words
from gramkit.tables.tables import Production

_FEWEST_CHANGES = Speech(width=None, model=LinearModel({RECOGNISER: 1.0, GRAMMAR: 0.001}))
_MOST_READINGS, _MOST_FORMS = 60, 8
_LONGEST_DETERMINER = 2
_CHANGE, _LETTER = 1.0, 0.02


class Change(NamedTuple):
    """What a phrase is to mean, and the words or the meanings of words that may now begin it."""

    meaning: Term
    openers: Sequence[Term | str] = ()
    is_whole: bool = False
    """Whether one of them is the whole phrase."""


class _Form(NamedTuple):
    text: str
    number: int
    """Of its production. The forms of one tense are listed together, so a near number is a near form."""


class Forms:
    """The lexicon, from meanings to words."""

    def __init__(self, grammar: Grammar) -> None:
        self._engine = grammar._engine
        self._tables = tables = grammar._compiled.tables
        self._kin: dict[tuple[int, int | None], list[_Form]] = defaultdict(list)
        self._own: dict[int, _Form] = {}
        for body, text in listed_words(tables):
            self._own[id(body.production)] = form = _Form(text, body.number)
            self._kin[body.production.mother, body.production.meaning].append(form)

    def with_meaning(self, meaning: Term) -> list[str]:
        return list(dict.fromkeys(self._by_meaning.get(shape(meaning), ())))

    def name_for(self, constant: str) -> str | None:
        return next(iter(self.with_meaning(Constant(constant))), None)

    def spelt(self, tree: Tree) -> Iterator[tuple[str, Tree]]:
        """Its words as the lexicon spells them, each with the tree just above it. A word of several is one."""
        own = self._own.get(id(_production(tree)))
        for child in [own.text] if own else tree.children:
            if isinstance(child, Tree):
                yield from self.spelt(child)
            else:
                key = self._engine.lexicon.key(child)
                yield child if own or key not in self._tables.rule_words else self._tables.rule_words[key][1], tree

    def text(self, tree: Tree) -> str:
        return " ".join(word for word, _ in self.spelt(tree))

    def rivals(self, leaf: Tree) -> dict[str, float]:
        """The nearest other forms of a word, each with what it costs."""
        production = _production(leaf)
        if production is None or (own := self._own.get(id(production))) is None:
            return {}
        kin = sorted(self._kin[production.mother, production.meaning], key=lambda each: abs(each.number - own.number))
        costs: dict[str, float] = {}
        for other in (each for each in kin[: 2 * _MOST_FORMS] if each.text != own.text):
            distance = edit_distance(own.text, other.text) + abs(other.number - own.number)
            costs.setdefault(other.text, _CHANGE + _LETTER * min(distance, 20))
        return dict(sorted(costs.items(), key=lambda each: each[1])[:_MOST_FORMS])

    @cached_property
    def _by_meaning(self) -> dict[object, list[str]]:
        found, macros = defaultdict[object, list[str]](list), self._engine.decorator.macros
        for (_, meaning), forms in self._kin.items():
            template = None if meaning is None else self._tables.meanings[meaning]
            if template and (
                term := fill(template, lambda hole: macros.get(hole.name) if hole.kind == "macro" else None)
            ):
                found[shape(normalise(term, self._engine.limits))] += (form.text for form in forms)
        return found


class Restater:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._limits = grammar._compiled.limits
        self.forms = Forms(grammar)

    def determined(self, mention: Mention, determiner: Term, *more: Term | str) -> Change | None:
        """The phrase with this determiner, for which a word may have that meaning, or be one of the others."""
        if mention.noun_set is None:
            return None
        return Change(self.reduced(determiner, mention.noun_set), [self.reduced(determiner), *more])

    def reduced(self, function: Term | str, *arguments: Term) -> Term:
        """A string names a macro."""
        known = self._grammar._engine.decorator.macros[function] if isinstance(function, str) else function
        return normalise(call(known, *arguments), self._limits)

    def sentence(self, utterance: Utterance, changes: Mapping[Mention, Change]) -> Utterance | None:
        """Its mood may change."""
        wanted = shape(mood_of(utterance.meaning_with({each.name: changes[each].meaning for each in changes}))[1])
        lattice = self._lattice(utterance.reading.tree, list(utterance.mentions.values()), changes)
        return self._find(lattice, None, lambda each: shape(mood_of(each.meaning)[1]) == wanted)

    def phrase(self, mention: Mention, change: Change, category: tuple[str, Structure]) -> str | None:
        def is_right(found: Utterance) -> bool:
            return fits(found.reading.tree, category) and shape(found.meaning) == shape(change.meaning)

        found = self._find(self._lattice(mention.tree, [], {mention: change}), category[0], is_right)
        return self.forms.text(found.reading.tree) if found else None

    def _find(self, lattice: Lattice, start: str | None, is_right: Callable[[Utterance], bool]) -> Utterance | None:
        result = self._grammar.parse(lattice, start=start, engine=_FEWEST_CHANGES)
        readings = islice(result._best_first(by_meaning=True), _MOST_READINGS)
        return next(filter(is_right, (Utterance(each, self._limits) for each in readings if each.tree._term)), None)

    def _lattice(self, tree: Tree, mentions: Sequence[Mention], changes: Mapping[Mention, Change]) -> Lattice:
        """Word number n leads from node 2n + 1 to node 2n + 2. Before it, a determiner may be added."""
        words = list(self.forms.spelt(tree))
        places = {mention: _positions(words, mention.tree) for mention in {*mentions, *changes}}
        links: list[Link] = []
        for at, (word, leaf) in enumerate(words):
            around = [each for each in places if at in places[each]]
            innermost = min(around, key=lambda each: len(places[each]), default=None)
            rivals = self.forms.rivals(leaf) if innermost is None or innermost in changes else {}
            links += [Link(2 * at, 2 * at + 1, None), Link(2 * at + 1, 2 * at + 2, word)]
            links += (Link(2 * at + 1, 2 * at + 2, rival, -cost) for rival, cost in rivals.items())
        for mention, change in changes.items():
            first, last = 2 * places[mention][0], 2 * places[mention][-1]
            texts = (text for each in change.openers for text in self._texts(each))
            for number, text in enumerate(dict.fromkeys(texts)):
                ends = [last + 2] if change.is_whole else [first + 1, first + 2]
                links += (Link(first, end, text, -_CHANGE - number * _LETTER / 10) for end in ends)
            droppable = () if change.is_whole else places[mention][:_LONGEST_DETERMINER]
            links += (Link(2 * at, 2 * at + 2, None, -_CHANGE) for at in droppable)
        return Lattice(links)

    def _texts(self, opener: Term | str) -> list[str]:
        return [opener] if isinstance(opener, str) else self.forms.with_meaning(opener)


def fits(tree: Tree, category: tuple[str, Structure]) -> bool:
    if tree.category != category[0] or tree._analysis is None:
        return False
    return unify(category[1], tree._analysis.label.features, dict(tree._analysis.label.shared)) is not None


def _production(tree: Tree) -> Production | None:
    production: Production | None = tree._analysis and tree._analysis.production
    return production


def _positions(words: Sequence[tuple[str, Tree]], phrase: Tree) -> list[int]:
    inside = set(map(id, phrase.subtrees()))
    return [at for at, (_, leaf) in enumerate(words) if id(leaf) in inside]
