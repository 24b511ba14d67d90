"""From a name, a path or a string to a grammar."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from gramkit.api import cache as compiled_cache
from gramkit.api.compiled import compile_source, open_compiled, read_model
from gramkit.api.files import DiskFiles
from gramkit.api.grammar import Grammar
from gramkit.collector import collector_paused
from gramkit.diagnostics import Diagnostic, FileError, UsageError, did_you_mean, listing
from gramkit.library import bundled_grammars
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.source import Source, clean, read_bytes, read_source
from gramkit.tables.container import Format

if TYPE_CHECKING:
    from gramkit.model.grammar import Model

_FORMATS: dict[str, Format] = {
    "gk": "gk",
    "cfg": "cfg",
    "pcfg": "cfg",
    "fcfg": "fcfg",
    "ccg": "ccg",
    "rubisc": "rubisc",
    "jsgf": "jsgf",
    "gram": "jsgf",
    "abnf": "abnf",
    "grxml": "srgs",
    "srgs": "srgs",
    "xml": "srgs",
}
_SPEECH_HEADERS: dict[str, Format] = {"#JSGF": "jsgf", "#ABNF": "abnf", "<?XML": "srgs"}


def load(
    grammar: str | os.PathLike[str],
    *,
    options: Mapping[str, str | bool] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    cache: bool = True,
) -> Grammar:
    """Load a bundled grammar by its name, or a file by its path. `options` override the grammar's own."""
    name, overrides = os.fspath(grammar), _as_text(options)
    path = _locate(name)
    with collector_paused():
        if path.suffix.lower() == ".gkc":
            if overrides:
                hint = "give the option when you compile it"
                raise UsageError(Diagnostic("bad-option", "the options of a compiled grammar are fixed", hint=hint))
            return Grammar(name, replace(open_compiled(read_bytes(path, limits), name, limits), may_be_cached=cache))
        main = read_source(path, limits)
        compiled = compiled_cache.find(main, overrides, limits) if cache else None
        if compiled is None:
            compiled = compile_source(main, _format_of(main, path.suffix), overrides, limits)
            if cache:
                compiled_cache.keep(main, compiled)
        return Grammar(name, replace(compiled, may_be_cached=cache))


def loads(
    text: str, *, format: str = "gk", options: Mapping[str, str | bool] | None = None, limits: Limits = DEFAULT_LIMITS
) -> Grammar:
    """Load a grammar from a string. The files that it names are looked for in the current folder."""
    if format not in _FORMATS:
        raise UsageError(
            Diagnostic("unknown-format", f"there is no format {format!r}", hint=f"use {listing(_FORMATS)}")
        )
    if len(text) > limits.file_size:
        raise limits.exceeded("file_size", "the grammar is too large")
    main = Source("<string>", clean(text))
    return Grammar(main.path, compile_source(main, _format_of(main, format), _as_text(options), limits))


def load_model(
    grammar: Grammar | str | os.PathLike[str], options: Mapping[str, str | bool] | None, limits: Limits
) -> tuple["Model", Mapping[str, str]]:
    """A grammar as it was written, even if it does not compile, and the options that it was loaded with."""
    if not isinstance(grammar, Grammar):
        path = _locate(os.fspath(grammar))
        if path.suffix.lower() != ".gkc":
            main = read_source(path, limits)
            return read_model(main, DiskFiles(main, limits), _format_of(main, path.suffix), limits), _as_text(options)
        grammar = load(path, limits=limits)
    return grammar._compiled.read_model(), grammar._compiled.container.options | _as_text(options)


def _format_of(main: Source, suffix: str) -> Format:
    """Speech grammars share their suffixes, so among them the header decides."""
    format_, header = _FORMATS[suffix.lower().removeprefix(".")], main.text[:1000].lstrip()[:5].upper()
    return _SPEECH_HEADERS.get(header, format_) if format_ in _SPEECH_HEADERS.values() else format_


def _locate(name: str) -> Path:
    path = Path(name)
    if path.suffix.lower()[1:] in (*_FORMATS, "gkc"):
        return path
    bundled = bundled_grammars()
    if name in bundled:
        return bundled[name]
    nearby = [other for other in (f"{name}.gk", f"{path / 'grammar.gk'}") if os.path.isfile(other)]  # noqa: PTH113
    kinds = f"give {listing(bundled)}, or a file that ends in {listing(f'.{suffix}' for suffix in (*_FORMATS, 'gkc'))}"
    hint = f"did you mean {nearby[0]!r}?" if nearby else did_you_mean(name, bundled, kinds)
    raise FileError(
        Diagnostic("unknown-grammar", f"{name!r} is neither a bundled grammar nor a grammar file", hint=hint)
    )


def _as_text(options: Mapping[str, str | bool] | None) -> dict[str, str]:
    return {name: str(value).lower() for name, value in (options or {}).items()}
