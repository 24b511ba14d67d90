"""A database, opened for reading only, with a limit on each query's time."""

import os
import re
import sqlite3
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

import sqlalchemy as sql

from gramkit.database.schema import Column, Table, match_name
from gramkit.database.sql import Query
from gramkit.diagnostics import DatabaseError, Diagnostic
from gramkit.library import is_file
from gramkit.limits import Limits
from gramkit.source import read_source

_STEPS_BETWEEN_LOOKS = 20_000
_SECONDS_TO_CONNECT = 10
_SESSION = {
    "postgresql": ("SET TRANSACTION READ ONLY", "SET LOCAL statement_timeout = {milliseconds}"),
    "mysql": ("SET SESSION max_execution_time = {milliseconds}", "START TRANSACTION READ ONLY"),
    "mariadb": ("SET SESSION max_statement_time = {seconds}", "START TRANSACTION READ ONLY"),
}


class Database:
    def __init__(self, place: str | os.PathLike[str], limits: Limits, is_script: bool = False) -> None:
        """`place` is an SQLite file or a URL. A script is run in memory, and only the library has one."""
        self._limits = limits
        self._secrets: list[str] = []
        self._tables: dict[str, Table | None] = {}
        self.name = os.fspath(place)
        if is_script:
            self._engine = _sqlite(":memory:", read_source(Path(place), limits).text)
        else:
            self._engine = self._open(self.name) if "://" in self.name else _sqlite_file(Path(place))

    @property
    def is_sqlite(self) -> bool:
        return self._engine.dialect.name == "sqlite"

    def close(self) -> None:
        self._engine.dispose()

    @cached_property
    def table_names(self) -> list[str]:
        return self._names_in(None)

    def view_names(self) -> list[str]:
        with self._reading() as connection:
            return sql.inspect(connection).get_view_names()

    def find(self, name: str) -> Table | None:
        """A name with a dot may be that of a table in another schema."""
        if name not in self._tables:
            schema, found = None, match_name(name, self.table_names)
            if found is None and "." in name:
                schema, inner = name.split(".", 1)
                found = match_name(inner, self._names_in(schema))
            self._tables[name] = self._reflect(found, schema) if found else None
        return self._tables[name]

    def table(self, name: str) -> Table:
        found = self.find(name)
        assert found is not None, "the mapping has been checked"
        return found

    def rows(self, query: Query, most: int) -> list[tuple[Any, ...]]:
        with self._reading() as connection:
            return list(map(tuple, connection.execute(query.limit(most))))

    def values_of(self, table_name: str, column_name: str, most: int) -> list[Any]:
        table = self.table(table_name)
        column = sql.table(table.name, sql.column(table.column(column_name)), schema=table.schema).c[0]
        return [plain(value) for (value,) in self.rows(sql.select(column).where(column.is_not(None)).distinct(), most)]

    def statement(self, queries: Sequence[Query]) -> tuple[str | None, dict[str, Any]]:
        """As text, with named parameters. A later query's have its number after their names."""
        texts, parameters, dialect = [], dict[str, Any](), copy(self._engine.dialect)
        dialect.paramstyle, dialect.positional = "named", False
        for number, query in enumerate(queries):
            compiled, suffix = query.compile(dialect=dialect), f"_{number + 1}" * bool(number)
            texts.append(re.sub(r":param_\d+", rf"\g<0>{suffix}", str(compiled)).replace(" \n", " ").replace("\n", ""))
            parameters |= {name + suffix: plain(value) for name, value in compiled.params.items()}
        return ";\n".join(texts) or None, parameters

    def _open(self, text: str) -> sql.Engine:
        try:
            url = sql.make_url(text)
        except (sql.exc.ArgumentError, ValueError):
            raise _failure("this is no database URL", "it looks like postgresql://user@host/name") from None
        hidden = [name for name in url.query if any(word in name.lower() for word in ("pass", "pwd", "token", "odbc"))]
        self._secrets = [each for each in (url.password, *(str(url.query[name]) for name in hidden)) if each]
        if "@" in (url.host or "") + (url.database or "") and url.get_backend_name() != "sqlite":
            raise _failure("this database URL has a second '@'", "in a password, write it as %40")
        self.name = url.difference_update_query(hidden).render_as_string(hide_password=True)
        if url.get_backend_name() == "sqlite":
            if url.host:
                raise _failure(f"there is no database file {self.name}", "the URL has three slashes: sqlite:///FILE")
            return _sqlite_file(Path((url.database or "").removeprefix("file:")))
        waits = url.get_driver_name().startswith("psycopg") if url.get_backend_name() == "postgresql" else False
        patience = {"connect_timeout": _SECONDS_TO_CONNECT} if waits and "connect_timeout" not in url.query else {}
        try:
            return sql.create_engine(url, enable_from_linting=False, connect_args=patience, pool_pre_ping=True)
        except (ImportError, sql.exc.NoSuchModuleError) as error:
            raise _failure(
                f"there is no driver for {self.name}: {error}", "install one, and name it in the URL"
            ) from None
        except (sql.exc.SQLAlchemyError, ValueError, TypeError) as error:
            raise self._refusal(error) from None

    @contextmanager
    def _reading(self) -> Iterator[sql.Connection]:
        """One transaction, which is rolled back."""
        seconds = min(self._limits.query_time, 2e6)
        deadline = time.monotonic() + seconds
        try:
            with self._engine.connect() as connection:
                if isinstance(driver := connection.connection.driver_connection, sqlite3.Connection):
                    driver.set_progress_handler(lambda: time.monotonic() > deadline, _STEPS_BETWEEN_LOOKS)
                for setting in _SESSION.get(self._engine.dialect.name, ()):
                    connection.exec_driver_sql(setting.format(seconds=seconds, milliseconds=int(seconds * 1000) or 1))
                yield connection
        except (sql.exc.SQLAlchemyError, OverflowError) as error:
            is_interrupted = any(word in str(getattr(error, "orig", "")) for word in ("interrupted", "cancel"))
            if is_interrupted and time.monotonic() > deadline:
                raise self._limits.exceeded("query_time", "the query takes too long") from None
            if is_interrupted and self.is_sqlite:  # which swallows the exception itself
                raise KeyboardInterrupt from None
            raise self._refusal(error) from None

    def _refusal(self, error: Exception) -> DatabaseError:
        reason = str(getattr(error, "orig", None) or error).strip().split("\n")[0]
        for secret in self._secrets:
            reason = reason.replace(secret, "***")
        return _failure(f"{self.name}: {reason}")

    def _names_in(self, schema: str | None) -> list[str]:
        with self._reading() as connection:
            inspector = sql.inspect(connection)
            if schema and schema not in inspector.get_schema_names():
                return []
            return sorted([*inspector.get_table_names(schema), *inspector.get_view_names(schema)])

    def _reflect(self, name: str, schema: str | None) -> Table:
        with self._reading() as connection, warnings.catch_warnings(action="ignore", category=sql.exc.SAWarning):
            inspector = sql.inspect(connection)
            columns = inspector.get_columns(name, schema)
            key = tuple(inspector.get_pk_constraint(name, schema)["constrained_columns"])
            foreign = [each for each in inspector.get_foreign_keys(name, schema) if len(each["referred_columns"]) == 1]
        return Table(
            name,
            schema,
            {
                each["name"]: _column(each["name"], each["type"], each["nullable"] and (each["name"],) != key)
                for each in columns
            },
            key,
            {each["constrained_columns"][0]: (each["referred_table"], each["referred_columns"][0]) for each in foreign},
        )


def _sqlite_file(path: Path) -> sql.Engine:
    if not is_file(path):
        name = "this" if any(sign in str(path) for sign in "@=") else str(path)  # a mistyped URL may hold a password
        raise _failure(
            f"there is no database file {name}", "give an SQLite file, or a URL such as postgresql://host/name"
        )
    return _sqlite(f"{path.absolute().as_uri()}?mode=ro")


def _sqlite(uri: str, script: str = "") -> sql.Engine:
    def connect() -> sqlite3.Connection:
        connection = sqlite3.connect(uri, uri=True, check_same_thread=False)
        connection.executescript(f"{script}; PRAGMA query_only = ON")
        return connection

    return sql.create_engine("sqlite://", creator=connect, poolclass=sql.StaticPool, enable_from_linting=False)


def _column(name: str, type_: object, is_nullable: bool) -> Column:
    if isinstance(type_, sql.Integer | sql.Numeric | sql.Float):
        return Column(name, "number", is_nullable)
    if isinstance(type_, sql.Date | sql.DateTime):
        return Column(name, "date", is_nullable)
    return Column(name, "text" if isinstance(type_, sql.String) else "other", is_nullable)


def plain(value: object) -> object:
    """The same from every driver, and fit for JSON."""
    if isinstance(value, Decimal):
        return int(value) if value.is_finite() and value == value.to_integral_value() else float(value)
    if isinstance(value, bytes | memoryview):
        return value.hex()
    return value if value is None or isinstance(value, str | int | float) else str(value)


def _failure(message: str, hint: str = "") -> DatabaseError:
    return DatabaseError(Diagnostic("database", message, hint=hint))
