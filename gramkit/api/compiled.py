"""A grammar's tables together with its sources, and the ways to come by both."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from msgspec.structs import replace

from gramkit.api.files import DiskFiles, ReadSource, StoredFiles
from gramkit.collector import collector_paused
from gramkit.diagnostics import Location
from gramkit.limits import Limits
from gramkit.source import Source, read_source
from gramkit.tables import container as gkc
from gramkit.tables.code import Place
from gramkit.tables.container import Container, Format, Reference
from gramkit.tables.tables import Tables

if TYPE_CHECKING:
    from gramkit.model.files import Files
    from gramkit.model.grammar import Model


@dataclass(slots=True)
class Compiled:
    tables: Tables
    container: Container
    limits: Limits
    _sources: Sequence[Source] = field(default=(), repr=False)
    may_be_cached: bool = False

    @property
    def sources(self) -> Sequence[Source]:
        """Those of a `.gkc` are unpacked only when a message needs them."""
        self._sources = self._sources or _stored_sources(self.container, self.limits)
        return self._sources

    def location(self, place: Place) -> Location:
        return self.sources[place.file].location(place.start, place.end)

    def text(self, place: Place) -> str:
        return " ".join(self.sources[place.file].text[place.start : place.end].split())

    def read_model(self) -> Model:
        files = StoredFiles(self.container, self.sources)
        return read_model(self.sources[0], files, self.container.format, self.limits)

    def expanded_model(self) -> Model:
        """With plain rules in place of its combinators and relaxations."""
        from gramkit.compiler.grammar import expanded

        return expanded(self.read_model(), self.container.options, self.limits)


def compile_source(
    main: Source, format_: Format, options: Mapping[str, str], limits: Limits, read: ReadSource = read_source
) -> Compiled:
    files = DiskFiles(main, limits, read)
    model, tables = _compile(main, files, format_, options, limits)
    number = model.sources.index
    container = Container(
        format_,
        dict(sorted(options.items())),
        tuple(gkc.store_file(files.portable_name(source), source.text) for source in model.sources),
        tuple(
            Reference(number(user), name, is_grammar, number(used)) for user, name, is_grammar, used in files.references
        ),
        number(model.standard) if model.standard else None,
        gkc.pack_tables(tables),
    )
    return Compiled(tables, container, limits, model.sources)


def open_compiled(data: bytes, name: str, limits: Limits) -> Compiled:
    version, container = gkc.unpack(data, name)
    if version == gkc.VERSION:
        return Compiled(gkc.unpack_foreign_tables(container, name, limits), container, limits)
    sources = _stored_sources(container, limits)
    _, tables = _compile(sources[0], StoredFiles(container, sources), container.format, container.options, limits)
    return Compiled(tables, replace(container, compressed_tables=gkc.pack_tables(tables)), limits, sources)


def with_stored_words(compiled: Compiled, values: Mapping[tuple[str, str], Sequence[str | int | float]]) -> Tables:
    """Compiled again, with the values of each table and column in its place."""
    from gramkit.compiler.grammar import compile_grammar
    from gramkit.compiler.mapping import with_values

    with collector_paused(), compiled.limits.guarding_the_stack():
        model = with_values(compiled.read_model(), values, compiled.tables)
        return compile_grammar(model, compiled.container.options, compiled.limits)


def _stored_sources(container: Container, limits: Limits) -> list[Source]:
    return [Source(file.name, gkc.stored_text(file, limits)) for file in container.files]


def _compile(
    main: Source, files: Files, format_: Format, options: Mapping[str, str], limits: Limits
) -> tuple[Model, Tables]:
    from gramkit.compiler.grammar import compile_grammar

    with collector_paused(), limits.guarding_the_stack():
        model = read_model(main, files, format_, limits)
        return model, compile_grammar(model, options, limits)


def read_model(main: Source, files: Files, format_: Format, limits: Limits) -> Model:
    # Imported here, so that a compiled grammar needs neither the readers nor Lark.
    if format_ == "gk":
        from gramkit.language.reader import read_grammar

        return read_grammar(main, files, limits)
    if format_ == "rubisc":
        from gramkit.formats.rubisc import read_rubisc

        return read_rubisc(main)
    if format_ == "ccg":
        from gramkit.formats.nltk.ccg import read_ccg

        return read_ccg(main, limits)
    if format_ == "jsgf":
        from gramkit.formats.jsgf.reader import read_jsgf

        return read_jsgf(main, files, limits)
    if format_ in ("abnf", "srgs"):
        from gramkit.formats.srgs.reader import read_srgs

        return read_srgs(main, format_ == "srgs", files, limits)
    from gramkit.formats.nltk.reader import read_nltk

    return read_nltk(main, format_ == "fcfg", limits)
