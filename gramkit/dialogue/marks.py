"""Marks where each mentioned phrase ends up in the meaning of its sentence. A plain parse makes no marks."""

from collections.abc import Callable, Iterator, Sequence

from gramkit.api.grammar import Grammar
from gramkit.chart.decorator import Decorator, LastWords
from gramkit.chart.engine import Engine
from gramkit.chart.labels import Analysis
from gramkit.features.unification import resolve
from gramkit.features.values import Choice, Collection
from gramkit.meaning.terms import Apply, Hole, HoleKind, Term
from gramkit.meaning.variables import with_parts
from gramkit.readings import Meaning
from gramkit.tables.dialogue import mention_variable

_KIND: HoleKind = "fresh"


def mark(name: str, term: Term, features: tuple[str, ...] = ()) -> Term:
    return Apply(Hole(_KIND, name, features), term)


def marker_of(term: Term | None) -> Hole | None:
    """Its name tells the phrase, and its path holds the phrase's features."""
    match term:
        case Apply(Hole(kind) as marker) if kind == _KIND:
            return marker
    return None


def features_in(marker: Hole) -> dict[str, int]:
    """What two rules say about one feature must both hold."""
    features: dict[str, int] = {}
    for name, _, bits in (each.rpartition("=") for each in marker.path):
        features[name] = features.get(name, -1) & int(bits, 16)
    return features


def remarked(term: Term, change: Callable[[str, Term], Term]) -> Term:
    """With something else for each mark and its term, from the inside out."""
    if isinstance(term, Apply) and (marker := marker_of(term)):
        return change(marker.name, remarked(term.argument, change))
    return with_parts(term, lambda part: remarked(part, change))


def unmarked(term: Term) -> Term:
    return remarked(term, lambda _, inner: inner)


class MarkingGrammar(Grammar):
    def _fresh_engine(self) -> Engine:
        engine = super()._fresh_engine()
        if not isinstance(vars(engine).get("decorator"), _Marker):
            engine.decorator = _Marker(engine.automaton)
        return engine


class _Marker(Decorator):
    def meaning(
        self,
        analysis: Analysis,
        daughters: Sequence[tuple[str, str, Term | None]],
        words: LastWords | Sequence[str],
        start: int,
        numbers: Iterator[int] | None = None,
    ) -> Term | None:
        mentions = analysis.production.mentions if analysis.production else ()
        if any(mentions):
            daughters = [
                (
                    role,
                    category,
                    _with_features(term, analysis, [each for each in (role, category) if each in mentions]),
                )
                for role, category, term in daughters
            ]
        term = super().meaning(analysis, daughters, words, start, numbers)
        if term is None or "" not in mentions:
            return term
        label, stated = analysis.label, _stated(analysis, "")
        own = {name: resolve(value, dict(label.shared)) for name, value in label.features.items()}
        bits = {name: value.bits for name, value in own.items() if isinstance(value, Choice | Collection)}
        return mark(f"{start}:{start + len(words)}:{label.symbol}", term, _written(bits | stated))

    def interpret(self, term: Term) -> Meaning:
        return super().interpret(unmarked(term))


def _with_features(term: Term | None, analysis: Analysis, names: Sequence[str]) -> Term | None:
    """They count for the phrase whose meaning the daughter passes on."""
    if isinstance(term, Apply) and (marker := marker_of(term)) and any(names):
        return mark(marker.name, term.argument, marker.path + _written(_stated(analysis, max(names))))
    return term


def _stated(analysis: Analysis, daughter: str) -> dict[str, int]:
    prefix = mention_variable(daughter, "")
    kept = ((name, value) for name, value in analysis.values if name.startswith(prefix))
    return {name.removeprefix(prefix): value.bits for name, value in kept if isinstance(value, Collection)}


def _written(features: dict[str, int]) -> tuple[str, ...]:
    return tuple(f"{name}={bits:x}" for name, bits in features.items())
