"""The second stage: a formula over rows as a query. Every value in it is a bound parameter."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import Any, TypeAlias

import sqlalchemy as sql

from gramkit.database.calculus import (
    FALSE,
    Aggregate,
    Compare,
    Computed,
    Connective,
    Formula,
    Given,
    Range,
    Scalar,
    Variable,
)
from gramkit.database.joins import Join, joins
from gramkit.database.schema import Table
from gramkit.limits import Limits

_Expression: TypeAlias = sql.ColumnElement[Any]
_Bound: TypeAlias = Mapping[Variable, _Expression]
_Select: TypeAlias = "sql.Select[Any]"
Query: TypeAlias = "sql.Select[Any] | sql.CompoundSelect[Any]"

_OPERATORS: dict[str, Callable[..., Any]] = {
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"+": operator.add, "-": operator.sub, "*": operator.mul},
    "/": lambda a, b: sql.cast(a, sql.Float) / sql.cast(sql.func.nullif(b, 0), sql.Float),
    "day": lambda moment: sql.extract("day", moment),
    "month": lambda moment: sql.extract("month", moment),
}
_ONE, _ZERO, _ALL = (sql.literal_column(each, sql.Integer) for each in ("1", "0", "-1"))
_NO_TEXT = sql.literal_column("''", sql.String)


class Writer:
    """Writes one query."""

    def __init__(self, tables: Callable[[str], Table], limits: Limits, is_sqlite: bool) -> None:
        self._is_sqlite = is_sqlite
        self._tables = tables
        self._limits = limits
        self._size = 0

    def truth(self, formula: Formula) -> Query:
        return sql.select(sql.case((self._condition(formula, {}), _ONE), else_=_ZERO))

    def named(self, ranges: Sequence[Range], thing: Sequence[Variable], name: Scalar) -> Query:
        """The union, and after each tuple its name, which is worked out from the variables of `thing`."""
        found = self.union(ranges, {}).subquery()
        return sql.select(*found.c, self._scalar(name, dict(zip(thing, found.c, strict=True))).label("name"))

    def union(self, ranges: Sequence[Range], bound: _Bound, is_distinct: bool = True) -> Query:
        found = [(join, each.outputs) for each in ranges for join in self._joins(each)]
        nothing = Join(set(), filters=[FALSE]), (Given(0),) * len(ranges[0].outputs)
        (join, outputs), *others = found or [nothing]
        first = self._select(join, outputs, bound)
        if others:
            return (sql.union if is_distinct else sql.union_all)(
                first, *(self._select(*each, bound) for each in others)
            )
        if not (is_distinct and join.has_duplicates(outputs, self._keys)):
            return first
        # To save a sort for DISTINCT, SQLite would walk a whole table in order. An OFFSET keeps the join apart from it.
        return (
            sql.select(first.limit(_ALL).offset(_ZERO).subquery()).distinct() if self._is_sqlite else first.distinct()
        )

    def _keys(self, table: str) -> Sequence[str]:
        return self._tables(table).key

    def _joins(self, range_: Range) -> Iterable[Join]:
        for join in joins(range_, self._keys):
            self._size += 1 + len(join.rows) + len(join.filters)
            if self._size > self._limits.query_size:
                raise self._limits.exceeded("query_size", "the query grows too large")
            yield join

    def _select(self, join: Join, outputs: Sequence[Scalar], outer: _Bound) -> _Select:
        aliases, conditions, bound = self._clauses(join, outer)
        columns: list[_Expression] = [self._scalar(each, bound).label(f"v{at}") for at, each in enumerate(outputs)]
        return (
            sql.select(*columns or [_ONE]).select_from(*aliases).where(*conditions).correlate_except(*aliases or [None])
        )

    def _clauses(self, join: Join, outer: _Bound) -> tuple[list[Any], list[_Expression], _Bound]:
        """The tables of a join, its conditions, and the value of each variable."""
        tables = [self._tables(name) for name, _ in join.rows]
        aliases = [
            sql.table(table.name, *(sql.column(table.column(name)) for name in cells), schema=table.schema).alias()
            for table, (_, cells) in zip(tables, join.rows, strict=True)
        ]
        bound = {variable: value for variable, value in outer.items() if variable not in join.variables}

        def bind_equals() -> None:
            equals = ((each, join.resolve(each)) for each in join.same if each not in bound)
            bound.update({each: self._scalar(same, bound) for each, same in equals if same.free <= bound.keys()})

        for variable, source in join.sources.items():
            if isinstance(source, tuple):
                bound[variable] = aliases[source[0]].c[tables[source[0]].column(source[1])]
            else:
                bind_equals()
                bound[variable] = self._scalar(source, bound)
        bind_equals()
        cells = [
            (at, name, join.resolve(value)) for at, (_, row) in enumerate(join.rows) for name, value in row.items()
        ]
        conditions = []
        for at, name, value in cells:
            column = aliases[at].c[tables[at].column(name)]
            if not (isinstance(value, Variable) and join.sources.get(value) == (at, name)):
                conditions.append(column == self._scalar(value, bound))
            elif sum(value is other for _, _, other in cells) == 1:
                conditions += self._has_a_value(column, tables[at], name)
        return aliases, conditions + [self._condition(each, bound) for each in join.filters], bound

    def _has_a_value(self, column: _Expression, table: Table, name: str) -> list[_Expression]:
        """SQLite lets a column of numbers or dates hold an empty text, as after an import. Numbers sort before it."""
        own = table.columns[table.column(name)]
        if self._is_sqlite and own.kind in ("number", "date") and (own.name,) != table.key:
            return [column < _NO_TEXT if own.kind == "number" else column > _NO_TEXT]
        return [column.is_not(None)] * own.is_nullable

    def _condition(self, formula: Formula, bound: _Bound) -> _Expression:
        match formula:
            case Compare(name, left, right):
                compared: _Expression = _OPERATORS[name](self._scalar(left, bound), self._scalar(right, bound))
                return compared
            case Connective("not", (operand,)):
                return sql.not_(self._condition(operand, bound))
            case Connective(name, operands):
                conditions = [self._condition(each, bound) for each in operands]
                return sql.and_(sql.true(), *conditions) if name == "and" else sql.or_(sql.false(), *conditions)
        found = self._joins(Range((), formula))
        return sql.or_(
            sql.false(),
            *(
                self._select(join, (), bound).exists()
                if join.rows
                else sql.and_(sql.true(), *self._clauses(join, bound)[1])
                for join in found
            ),
        )

    def _scalar(self, scalar: Scalar, bound: _Bound) -> _Expression:
        match scalar:
            case Variable():
                return bound[scalar]
            case Given(value):
                return sql.literal(value)
            case Computed(name, operands):
                computed: _Expression = _OPERATORS[name](*(self._scalar(each, bound) for each in operands))
                return computed
        return self._aggregate(scalar, bound)

    def _aggregate(self, aggregate: Aggregate, bound: _Bound) -> _Expression:
        name, is_extreme = aggregate.function, aggregate.function in ("max", "min") and aggregate.rank == 1
        groups = [self.union(group, bound, not is_extreme).subquery() for group in aggregate.groups]
        if name == "count" or not groups:
            counts = (sql.select(sql.func.count()).select_from(each).scalar_subquery() for each in groups)
            return reduce(operator.add, counts) if groups else _ZERO
        source = sql.union_all(*(sql.select(_last(each)) for each in groups)).subquery() if groups[1:] else groups[0]
        if aggregate.rank > 1:
            order = _last(source).desc() if name == "max" else _last(source)
            source = sql.select(_last(source)).order_by(order).limit(aggregate.rank).subquery()
            name = "min" if name == "max" else "max"
        total = getattr(sql.func, name)(_last(source))
        return sql.select(sql.func.coalesce(total, _ZERO) if name == "sum" else total).scalar_subquery()


def _last(source: sql.Subquery) -> _Expression:
    return list(source.c)[-1]
