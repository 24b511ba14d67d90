"""Takes tables through all the steps to the rules that one consumer can use, and notes each difference."""

from collections import defaultdict
from collections.abc import Iterator
from math import exp
from typing import Literal, NamedTuple

from gramkit.chart.engine import Engine
from gramkit.formats.export import finite, patterns, simplifying
from gramkit.formats.export.cfg import Cfg, Nonterminal, Rule, Terminal, start_of, too_large, trimmed, unfold
from gramkit.formats.export.finite import Bound
from gramkit.formats.export.left_corner import without_left_recursion
from gramkit.formats.export.phrases import group_labels
from gramkit.formats.export.unshelving import Unshelving
from gramkit.formats.export.variants import Variants, without_meanings
from gramkit.formats.export.weights import normalised
from gramkit.formats.export.writer import Writer
from gramkit.limits import Limits
from gramkit.tables.code import Place
from gramkit.tables.regexes import analyse
from gramkit.tables.tables import Tables, WordPattern

# For a finite-state consumer, the most faithful first.
_BOUNDS = (Bound(2, False), Bound(1, False), Bound(2, True))
_COPIES_PER_RULE = 5
_LEAST_SHARE = 0.4


class Difference(NamedTuple):
    accepts: Literal["more", "less"]
    cause: str
    effect: str
    place: Place | None = None


class Fitting:
    def __init__(self, tables: Tables, limits: Limits, start: int, target: type[Writer]) -> None:
        self._engine = engine = Engine(without_meanings(tables), limits)
        self._start = start
        self._target = target
        self._most = engine.limits.export
        self.weighted = target.has_weights and _has_weights(engine.tables)
        self.variants = Variants(engine.automaton, start)
        self.differences: dict[Difference, None] = {}

    def rules(self, approximate: bool) -> Cfg:
        """If they differ from the grammar, and are not to `approximate` it, they serve only to find the differences."""
        cfg, empty = simplifying.without_empties(self._with_sayable_words(self._expanded()))
        cfg = simplifying.without_duplicates(simplifying.without_cycles(cfg), self.weighted)
        if not self._target.takes_left_recursion:
            cfg, _ = simplifying.without_empties(without_left_recursion(cfg, self._most))
        if self._target.is_finite_state and self._note_embedding(cfg) and approximate:
            cfg = self._finite(cfg)
        cfg = simplifying.with_few_helpers(cfg)
        cfg = cfg if empty is None else simplifying.with_empty_sentence(cfg, empty)
        return normalised(cfg) if self.weighted or self._target.needs_weights else cfg

    def _expanded(self) -> Cfg:
        for correction in self._engine.tables.corrections:
            cause = f"{self._target.title} cannot take a word for a similar one"
            self.differences[Difference("less", cause, f"there is no {correction.name}")] = None
        self.variants.close()
        sentences = sum(
            bit for label, bit in self.variants.bits.items() if self._engine.is_sentence(label, self._start)
        )
        phrases = group_labels(self.variants, self._start, sentences, self.weighted)
        unshelving = Unshelving(self.variants, phrases, self.weighted)
        cfg = trimmed(unshelving.rules())
        for place in unshelving.overflows:
            cause = "this rule can put any number of items on the shelf"
            self.differences[Difference("less", cause, f"the shelf holds at most {unshelving.room}", place)] = None
        return cfg

    def _with_sayable_words(self, cfg: Cfg) -> Cfg:
        def rules_of(mother: Nonterminal) -> Iterator[Rule]:
            for rule in cfg[mother]:
                first = rule.right[0] if rule.right else None
                if first is None or isinstance(first, Nonterminal):
                    yield rule
                else:
                    words = self._sayable(first, rule.place)
                    yield from (Rule((word, *rule.right[1:]), rule.weight / len(words), rule.place) for word in words)

        return unfold(start_of(cfg), rules_of, self._most)

    def _sayable(self, word: Terminal, place: Place | None) -> list[Terminal]:
        if isinstance(word, WordPattern):
            return self._for_pattern(word, place)
        if self._target.can_say(word):
            return [word]
        self.differences[Difference("less", f"{self._target.title} cannot quote {word!r}", "it is left out", place)] = (
            None
        )
        return []

    def _for_pattern(self, pattern: WordPattern, place: Place | None) -> list[Terminal]:
        def note(accepts: Literal["more", "less"], cause: str, effect: str) -> None:
            self.differences[Difference(accepts, f"{self._target.title} {cause}", effect, place)] = None

        regex, written = analyse(pattern.regex), f"/{pattern.regex}/"
        if regex is None:
            note("less", f"cannot say {written}, which needs more than choices and repeats", "it is left out")
            return []
        is_exact = patterns.is_exact(regex) and "\\p" not in pattern.regex
        words = patterns.all_words(regex) if is_exact else None
        if words is not None and (pattern.unknown_only or not self._target.has_patterns):
            fitting = (word for word in words if not (pattern.unknown_only and self._engine.lexicon.knows(word)))
            return [each for word in fitting for each in self._sayable(word, place)]
        if not self._target.has_patterns:
            note("less", f"has no patterns, and {written} has over {patterns.MOST_WORDS:,} words", "it is left out")
            return []
        if not is_exact:
            note("less", f"has no classes of letters for {written}", "it takes only Latin letters")
        if pattern.unknown_only:
            note("more", f"cannot keep {written} to unknown words", "it takes known ones too")
        return [pattern] if patterns.as_a_word(regex) else []

    def _note_embedding(self, cfg: Cfg) -> bool:
        embedding = finite.embedding_rules(cfg)
        for mother, rule in embedding:
            self.differences[self._embedding(mother, rule)] = None
        return bool(embedding)

    def _embedding(self, mother: Nonterminal, rule: Rule) -> Difference:
        cause = f"{self._target.title} has no centre embedding, which this rule gives {mother.category!r}"
        return Difference("less", cause, "", rule.place)

    def _finite(self, cfg: Cfg) -> Cfg:
        weights = defaultdict[Place | None, float](float)
        for production in self._engine.tables.productions:
            weights[production.rule or production.place] += exp(production.score)
        for bound in _BOUNDS:
            shallow = finite.unrolled(cfg, bound, self._most * (bound.depth + 1), weights)
            if fits := finite.fits_when_copied(shallow, self._most * _COPIES_PER_RULE):
                break
        effect = f"{'all recursion' if bound.is_for_all else 'embedding'} is limited to depth {bound.depth}"
        self.differences = {each._replace(effect=each.effect or effect): None for each in self.differences}
        if not fits:
            shallow, share = finite.likeliest_part(shallow, self._most * _COPIES_PER_RULE, weights)
            if share < _LEAST_SHARE:
                raise too_large(cfg)
            cause = "a recogniser copies a rule for each use of it, and the copies would be too many"
            effect = f"the rarest constructions are left out: about {max(0.01, 1 - share):.0%} of random sentences"
            self.differences[Difference("less", cause, effect)] = None
        return shallow


def _has_weights(tables: Tables) -> bool:
    """Whether some category prefers one of its rules."""
    scores = {(production.mother, round(production.score, 9)) for production in tables.productions}
    return len(scores) > len({mother for mother, _ in scores})
