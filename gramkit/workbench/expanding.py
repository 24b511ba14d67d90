"""Exports to the context-free formats: exactly, or as nearly as the user allows."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from gramkit.api.grammar import Grammar
from gramkit.compiler.grammar import compile_grammar
from gramkit.compiler.settings import check_option
from gramkit.diagnostics import (
    Diagnostic,
    GramkitError,
    GrammarError,
    LimitError,
    Location,
    UsageError,
    did_you_mean,
    listing,
    printable,
)
from gramkit.formats.export.blame import costly_features, growing_feature
from gramkit.formats.export.cfg import Cfg, TooLargeError, start_of
from gramkit.formats.export.fitting import Difference, Fitting
from gramkit.formats.export.gbnf import Gbnf
from gramkit.formats.export.ignoring import feature_names, ignoring
from gramkit.formats.export.nltk import Nltk, Pcfg
from gramkit.formats.export.speech import Abnf, Jsgf, Srgs
from gramkit.formats.export.writer import Heading, Writer
from gramkit.model.grammar import Model
from gramkit.tables.code import Place

_WRITERS: dict[str, type[Writer]] = {"nltk": Nltk, "pcfg": Pcfg, "jsgf": Jsgf, "srgs": Srgs, "abnf": Abnf, "gbnf": Gbnf}
_FEATURES_NAMED = 4


class Expansion:
    def __init__(self, grammar: Grammar, to: str, start: str | None, approximate: bool) -> None:
        self._name = Path(grammar.name).stem
        self._compiled = grammar._compiled
        self._start = self._compiled.tables.categories[grammar._start_symbol(start)]
        self._writer = _WRITERS[to]
        self._approximate = approximate

    def write(self, ignore: Iterable[str] | None, language: str | None) -> tuple[str, tuple[Diagnostic, ...]]:
        options = self._compiled.tables.options
        if language is not None:
            check_option("language", language)
        ignored = self._known_features(options["export-ignores"] if ignore is None else ignore)
        cfg, fitting, ignored = self._fit(ignored)
        if fitting.differences and not self._approximate:
            raise GrammarError(*map(self._refusal, fitting.differences))
        if not cfg[start_of(cfg)]:
            hint = "nothing is left without what the format cannot say" if fitting.differences else "try 'gramkit lint'"
            raise GrammarError(Diagnostic("cannot-export", "the grammar has no sentence", hint=hint))
        dropped = Difference("more", f"it ignores {_features(ignored)}", "")
        general_first = sorted([*[dropped] * bool(ignored), *fitting.differences], key=lambda each: bool(each.place))
        warnings = tuple(map(self._warning, general_first))
        notes = [
            f"Exported from {self._name} by gramkit.",
            *(f"{each.message[0].upper()}{each.message[1:]}." for each in warnings),
        ]
        heading = Heading(self._name, language or options["language"], list(dict.fromkeys(map(printable, notes))))
        return "\n".join(self._writer(cfg, heading, fitting.weighted).lines()) + "\n", warnings

    @cached_property
    def _model(self) -> Model:
        return self._compiled.expanded_model()

    def _known_features(self, names: Iterable[str]) -> list[str]:
        names = names.replace(",", " ").split() if isinstance(names, str) else list(names)
        known = feature_names(self._model) if names else []
        for name in names:
            if name not in known:
                hint = did_you_mean(name, known, f"the grammar has {listing(known, 'and') or 'none'}")
                raise UsageError(Diagnostic("unknown-feature", f"there is no feature {name!r} to ignore", hint=hint))
        return names

    def _fit(self, ignored: list[str]) -> tuple[Cfg, Fitting, list[str]]:
        """An approximation that is too large ignores the costliest feature, then two more, then four."""
        compiled, batch = self._compiled, 1
        while True:
            tables = compiled.tables
            if ignored:
                model, ignored = ignoring(self._model, ignored)
                tables = compile_grammar(model, compiled.container.options, compiled.limits)
            fitting = Fitting(tables, compiled.limits, tables.categories.index(self._start), self._writer)
            try:
                return fitting.rules(self._approximate), fitting, ignored
            except TooLargeError as blame:
                costs = costly_features(fitting.variants, blame.category)
                growing = growing_feature(fitting.variants)
                if not (self._approximate and costs):
                    raise self._too_large(blame, costs, growing) from None
                ignored, batch = [*ignored, *([growing] if growing else islice(costs, batch))], batch * 2

    def _too_large(self, blame: TooLargeError, costs: dict[str, int], growing: str | None) -> GramkitError:
        location = self._location(blame.place)
        if growing:
            message = f"feature {growing!r} can grow without end, which {self._writer.title} cannot say"
            hint = f"--ignore {growing}, or --approximate, gives a result that accepts more"
            return GrammarError(Diagnostic("cannot-export", message, location, hint))
        worst = [f"{name} ({count:,} values)" for name, count in islice(costs.items(), _FEATURES_NAMED)]
        what = f"{blame.category!r} multiplies out to too many rules" + f", by {listing(worst, 'and')}" * bool(worst)
        (found,) = self._compiled.limits.exceeded("export", what, location).diagnostics
        hint = f"drop features with --ignore or --approximate, or {found.hint}" if costs else found.hint
        return LimitError(replace(found, hint=hint))

    def _refusal(self, difference: Difference) -> Diagnostic:
        hint = f"--approximate gives a result that accepts {difference.accepts}"
        location = self._location(difference.place)
        return Diagnostic("cannot-export", difference.cause, location, hint)

    def _warning(self, difference: Difference) -> Diagnostic:
        accepts, cause, effect, place = difference
        message = f"the export accepts {accepts} than the grammar: {cause}" + f", so {effect}" * bool(effect)
        return Diagnostic(f"accepts-{accepts}", message, self._location(place), severity="warning")

    def _location(self, place: Place | None) -> Location | None:
        return self._compiled.location(place) if place else None


def _features(names: Sequence[str]) -> str:
    return f"the feature{'s' * (len(names) > 1)} {listing(names, 'and', most=len(names))}"
