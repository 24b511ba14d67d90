"""Formulas over the rows of tables. A null is a fact that is missing, so every formula is true or false."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, TypeAlias

Datum: TypeAlias = str | int | float | date


class Variable:
    @property
    def free(self) -> frozenset["Variable"]:
        return frozenset([self])


@dataclass(frozen=True)
class Given:
    value: Datum
    free = frozenset[Variable]()


@dataclass(frozen=True, eq=False)
class Computed:
    """Arithmetic, or the `day` or `month` of a date."""

    operator: str
    operands: tuple["Scalar", ...]

    @cached_property
    def free(self) -> frozenset[Variable]:
        return _free(self.operands)


@dataclass(frozen=True, eq=False)
class Range:
    """The different tuples that some scalars take wherever a formula holds."""

    variables: tuple[Variable, ...]
    formula: "Formula"
    outputs: tuple["Scalar", ...] = ()

    @cached_property
    def free(self) -> frozenset[Variable]:
        return _free([self.formula, *self.outputs]).difference(self.variables)


@dataclass(frozen=True, eq=False)
class Aggregate:
    """Over the last output. Each group is a union of ranges, and shares no tuple with another."""

    function: Literal["count", "sum", "avg", "max", "min"]
    groups: tuple[tuple[Range, ...], ...]
    rank: int = 1
    """With 3, `max` is the third largest, or the smallest if there are fewer."""

    @cached_property
    def free(self) -> frozenset[Variable]:
        return _free(each for group in self.groups for each in group)


Scalar: TypeAlias = Variable | Given | Computed | Aggregate


@dataclass(frozen=True, eq=False)
class Row:
    table: str
    cells: tuple[tuple[str, Scalar], ...]

    @cached_property
    def free(self) -> frozenset[Variable]:
        return _free(value for _, value in self.cells)


@dataclass(frozen=True, eq=False)
class Compare:
    operator: str
    left: Scalar
    right: Scalar

    @cached_property
    def free(self) -> frozenset[Variable]:
        return self.left.free | self.right.free


@dataclass(frozen=True, eq=False)
class Connective:
    operator: Literal["and", "or", "not"]
    operands: tuple["Formula", ...]

    @cached_property
    def free(self) -> frozenset[Variable]:
        return _free(self.operands)


Formula: TypeAlias = Row | Compare | Connective | Range
"""A range holds if it is not empty."""

TRUE, FALSE = Connective("and", ()), Connective("or", ())


def both(*formulas: Formula) -> Formula:
    needed = tuple(each for each in formulas if each is not TRUE)
    return Connective("and", needed) if needed[1:] else next(iter(needed), TRUE)


def either(*formulas: Formula) -> Formula:
    return formulas[0] if len(formulas) == 1 else Connective("or", formulas)


def negation(formula: Formula) -> Formula:
    if isinstance(formula, Connective) and formula.operator == "not":
        return formula.operands[0]
    return Connective("not", (formula,))


def _free(parts: Iterable[Scalar | Formula]) -> frozenset[Variable]:
    return frozenset[Variable]().union(*(part.free for part in parts))
