"""Writes a grammar in another tool's format."""

from collections.abc import Iterable
from dataclasses import dataclass

from gramkit.api.grammar import Grammar
from gramkit.collector import collector_paused
from gramkit.diagnostics import Diagnostic, UsageError, did_you_mean, listing

FORMATS = {
    "gk": (".gk",),
    "json": (".json",),
    "nltk": (".fcfg", ".cfg"),
    "pcfg": (".pcfg",),
    "jsgf": (".jsgf",),
    "srgs": (".grxml", ".xml", ".srgs"),
    "abnf": (".abnf", ".gram"),
    "gbnf": (".gbnf",),
}
"""Each with the endings of its files."""


@dataclass(frozen=True, slots=True)
class Export:
    text: str
    differences: tuple[Diagnostic, ...] = ()
    """Each way in which it accepts more or less than the grammar."""

    def __str__(self) -> str:
        return self.text


def export(
    grammar: Grammar,
    to: str,
    *,
    start: str | None = None,
    approximate: bool = False,
    ignore: Iterable[str] | None = None,
    language: str | None = None,
) -> Export:
    """What the format cannot say is an error, unless it is to `approximate` that. `ignore` names features to drop."""
    if to not in FORMATS:
        hint = did_you_mean(to, FORMATS, f"expected {listing(FORMATS)}")
        raise UsageError(Diagnostic("unknown-format", f"there is no format {to!r} to export to", hint=hint))
    compiled = grammar._compiled
    if to in ("gk", "json") and (start is not None or ignore):
        raise UsageError(Diagnostic("bad-option", f"{to} holds the whole grammar, with its own start and all features"))
    with collector_paused(), compiled.limits.guarding_the_stack():
        if to == "gk":
            from gramkit.formats.gk.writer import write_gk

            return Export(
                write_gk(
                    compiled.expanded_model() if compiled.container.format == "ccg" else compiled.read_model(),
                    compiled.container.options,
                )
            )
        if to == "json":
            from gramkit.formats.json import write_json

            return Export(write_json(compiled.expanded_model(), compiled.tables))
        if to == "nltk" and compiled.container.format == "fcfg" and start is None and not ignore:
            return Export(compiled.sources[0].text)
        from gramkit.workbench.expanding import Expansion

        return Export(*Expansion(grammar, to, start, approximate).write(ignore, language))
