"""Ties a grammar to a database: checks the mapping against the schema, and reads the names."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from gramkit.api import cache
from gramkit.api.compiled import Compiled, with_stored_words
from gramkit.database.schema import misfits
from gramkit.diagnostics import DatabaseError, Diagnostic, Location, UsageError
from gramkit.library import bundled_database, library_root
from gramkit.limits import Limits
from gramkit.tables.code import Place
from gramkit.tables.tables import Tables

if TYPE_CHECKING:
    from gramkit.database.connection import Database

Address: TypeAlias = str | os.PathLike[str]
"""An SQLite file, or a URL as SQLAlchemy takes it."""


def open_database(address: Address, limits: Limits, is_script: bool = False) -> "Database":
    try:
        from gramkit.database.connection import Database
    except ModuleNotFoundError:
        hint = 'install it: pip install "gramkit-workbench[db]"'
        raise DatabaseError(Diagnostic("database", "a database needs SQLAlchemy", hint=hint)) from None
    return Database(address, limits, is_script)


def sample_for(compiled: Compiled) -> Path | None:
    """A file of the library is stored under its name there, also in a `.gkc`."""
    return bundled_database(library_root() / file.name for file in compiled.container.files)


def database_for(name: str, compiled: Compiled, address: Address | None) -> "Database":
    if address is not None:
        return open_database(address, compiled.limits)
    if sample := sample_for(compiled):
        return open_database(sample, compiled.limits, is_script=True)
    raise UsageError(Diagnostic("no-database", f"{name} comes with no database", hint="name one with --db"))


def faults_against(database: "Database", tables: Tables, locate: Callable[[Place], Location]) -> list[Diagnostic]:
    return list(misfits(tables.dialogue.columns, database.find, database.table_names, locate))


def with_names(compiled: Compiled, database: "Database") -> Compiled:
    if faults := faults_against(database, compiled.tables, compiled.location):
        raise DatabaseError(*faults)
    limits, values = compiled.limits, {}
    for use in (each for each in compiled.tables.dialogue.columns if each.holds_words):
        found = database.values_of(use.table, use.column, limits.word_forms + 1)
        if len(found) > limits.word_forms:
            raise limits.exceeded("word_forms", "this column has too many values", compiled.location(use.place))
        values[use.table, use.column] = sorted(found, key=repr)
    return cache.derived(compiled, values, lambda: with_stored_words(compiled, values)) if values else compiled
