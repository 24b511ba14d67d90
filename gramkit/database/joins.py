"""Flattens a range into joins, each of which becomes one SELECT."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from gramkit.database.calculus import Compare, Connective, Formula, Given, Range, Row, Scalar, Variable
from gramkit.database.values import UntranslatableError

_MOST_JOINS = 16
"""A union can use the indexes that a filter with `or` cannot, but it repeats all else."""

Keys = Callable[[str], Sequence[str]]


@dataclass
class Join:
    variables: set[Variable]
    rows: list[tuple[str, dict[str, Scalar]]] = field(default_factory=list)
    filters: list[Formula] = field(default_factory=list)
    same: dict[Variable, Scalar] = field(default_factory=dict)
    """The variables that only stand for something else."""
    sources: dict[Variable, tuple[int, str] | Scalar] = field(default_factory=dict)
    """Where each of the others gets its value, in an order that works: a row's column, or a computation."""

    def resolve(self, scalar: Scalar) -> Scalar:
        while isinstance(scalar, Variable) and scalar in self.same:
            scalar = self.same[scalar]
        return scalar

    def open_in(self, parts: Iterable[Scalar | Formula]) -> set[Variable]:
        """The variables that nothing gives a value yet."""
        used = (self.resolve(variable) for part in parts for variable in part.free)
        return {each for each in used if isinstance(each, Variable) and each in self.variables} - self.sources.keys()

    def has_duplicates(self, outputs: Iterable[Scalar], keys: Keys) -> bool:
        """It cannot if the outputs settle the key of every row."""
        settled, rows = set(map(self.resolve, outputs)), self.rows

        def is_settled(scalar: Scalar | None) -> bool:
            known = scalar and self.resolve(scalar)
            return known in settled or (isinstance(known, Given | Variable) and known not in self.variables)

        while rows:
            found = [row for row in rows if keys(row[0]) and all(is_settled(row[1].get(key)) for key in keys(row[0]))]
            if not found:
                return True
            settled.update(self.resolve(value) for _, cells in found for value in cells.values())
            rows = [row for row in rows if not any(row is each for each in found)]
        return False

    def _equate(self, left: Scalar, right: Scalar) -> None:
        left, right = self.resolve(left), self.resolve(right)
        for own, other in (left, right), (right, left):
            if isinstance(own, Variable) and own in self.variables and isinstance(other, Variable | Given):
                if own is not other:
                    self.same[own] = other
                return
        if left != right:
            self.filters.append(Compare("==", left, right))

    def _merge_rows(self, keys: Keys) -> None:
        """Two rows of a table with the same key are one."""
        while True:
            merged: dict[object, tuple[str, dict[str, Scalar]]] = {}
            for table, cells in self.rows:
                has_key = keys(table) and all(key in cells for key in keys(table))
                identity = (table, *(self.resolve(cells[key]) for key in keys(table))) if has_key else object()
                known = merged.setdefault(identity, (table, cells))[1]
                for column, value in cells.items() if known is not cells else ():
                    self._equate(known.setdefault(column, value), value)
            if len(merged) == len(self.rows):
                return
            self.rows = list(merged.values())

    def _find_sources(self) -> None:
        for number, (_, cells) in enumerate(self.rows):
            for column, value in cells.items():
                if isinstance(variable := self.resolve(value), Variable) and variable in self.variables:
                    self.sources.setdefault(variable, (number, column))
        while definition := next(self._definitions(), None):
            equation, variable, self.sources[variable] = definition
            self.filters.remove(equation)

    def _definitions(self) -> Iterator[tuple[Compare, Variable, Scalar]]:
        for each in self.filters:
            if isinstance(each, Compare) and each.operator == "==":
                for own, other in (each.left, each.right), (each.right, each.left):
                    variable = self.resolve(own)
                    if isinstance(variable, Variable) and self.open_in([variable]) and not self.open_in([other]):
                        yield each, variable, other


def joins(range_: Range, keys: Keys, room: int = _MOST_JOINS) -> Iterator[Join]:
    """Their union is the range. With no `room`, only an `or` that gives a variable its values is split."""
    variables = set(range_.variables)
    conjuncts = list(_conjuncts(range_.formula, variables))
    join = _join(conjuncts, variables, keys)
    cells = (value for _, row in join.rows for value in row.values())
    unknown = join.open_in([*join.filters, *range_.outputs, *cells])
    choices = [each for each in conjuncts if isinstance(each, Connective) and each.operator == "or"]
    needed = (each for each in choices if join.open_in([each]))
    useful = (each for each in choices if len(each.operands) <= room and all(map(_has_row, each.operands)))
    if choice := next(needed if unknown else useful, None):
        others = [each for each in conjuncts if each is not choice]
        for operand in choice.operands:
            part = Range(tuple(variables), Connective("and", (*others, operand)), range_.outputs)
            yield from joins(part, keys, room // len(choice.operands))
    elif unknown:
        raise UntranslatableError("no table says which values a variable can take")
    else:
        yield join


def _join(conjuncts: Sequence[Formula], variables: set[Variable], keys: Keys) -> Join:
    join = Join(variables)
    for each in conjuncts:
        if isinstance(each, Row):
            cells: dict[str, Scalar] = {}
            join.rows.append((each.table, cells))
            for column, value in each.cells:
                join._equate(cells.setdefault(column, value), value)
        elif isinstance(each, Compare) and each.operator == "==":
            join._equate(each.left, each.right)
        else:
            join.filters.append(each)
    join._merge_rows(keys)
    join._find_sources()
    return join


def _conjuncts(formula: Formula, variables: set[Variable]) -> Iterator[Formula]:
    if isinstance(formula, Range):
        variables.update(formula.variables)
        yield from _conjuncts(formula.formula, variables)
    elif isinstance(formula, Connective) and formula.operator == "and":
        for operand in formula.operands:
            yield from _conjuncts(operand, variables)
    else:
        yield formula


def _has_row(formula: Formula) -> bool:
    return any(isinstance(each, Row) for each in _conjuncts(formula, set()))
