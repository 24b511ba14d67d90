"""What a term can stand for: things of a sort, and values that take their sort from where they stand."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import MAXYEAR, date, timedelta
from typing import NamedTuple, TypeAlias

from gramkit.database.calculus import (
    TRUE,
    Compare,
    Computed,
    Formula,
    Given,
    Range,
    Scalar,
    Variable,
    both,
    negation,
)

_LAST_SHORT_YEAR_OF_THIS_CENTURY = 68


class UntranslatableError(Exception):
    """The mapping cannot say this. `subject` is the constant or the name that it fails at, if there is one."""

    def __init__(self, reason: str, subject: str = "", is_unknown_name: bool = False) -> None:
        super().__init__(reason)
        self.reason, self.subject, self.is_unknown_name = reason, subject, is_unknown_name


@dataclass(frozen=True)
class Thing:
    sort: str | None
    """None fits every sort that is a single value."""
    parts: tuple[Scalar, ...]


@dataclass(frozen=True)
class Name:
    text: str
    constant: str = ""
    """The constant without a translation that it was taken from."""


@dataclass(frozen=True)
class Period:
    """A date of which some parts are not given."""

    day: int | None
    month: int | None
    year: int | None

    def compare(self, moment: Scalar, operator: str) -> Formula:
        """A moment is equal to the period if it lies within it. Without a year, each is taken in its own year."""
        if operator == "!=":
            return negation(self.compare(moment, "=="))
        if self.year is None and (self.month or self.day):
            month, day = (Computed(part, (moment,)) for part in ("month", "day"))
            if not (self.month and self.day):
                return Compare(operator, month if self.month else day, Given(self.month or self.day or 0))
            within_year = Computed("+", (Computed("*", (month, Given(100))), day))
            return Compare(operator, within_year, Given(100 * self.month + self.day))
        if self.year is None:
            return TRUE
        if self.day and not self.month:
            return both(
                *(
                    each.compare(moment, operator)
                    for each in (Period(self.day, None, None), Period(None, None, self.year))
                )
            )
        first, after = map(Given, self._ends(self.year))
        if operator == "==":
            return both(Compare(">=", moment, first), Compare("<", moment, after))
        return Compare(">=" if ">" in operator else "<", moment, after if operator in (">", "<=") else first)

    def _ends(self, year: int) -> tuple[date, date]:
        """Its first day, and the day after its last."""
        if 0 <= year < 100:
            year += 2000 if year <= _LAST_SHORT_YEAR_OF_THIS_CENTURY else 1900
        month = self.month or 1
        try:
            first = date(min(year, MAXYEAR - 1), month, self.day or 1)
        except (ValueError, OverflowError):
            raise UntranslatableError(f"there is no date {year}-{month}-{self.day or 1}") from None
        if self.day:
            return first, first + timedelta(days=1)
        return first, date(first.year + month // 12, month % 12 + 1, 1) if self.month else date(first.year + 1, 1, 1)


class Anything:
    """Fills a place about which nothing is said."""


Value: TypeAlias = Thing | Name | Period | Anything


class Member(NamedTuple):
    """Some of what a term stands for: the value, for all values of the variables that make the formula true."""

    value: Value
    variables: tuple[Variable, ...] = ()
    formula: Formula = TRUE

    def where(self, *formulas: Formula) -> "Member":
        return Member(self.value, self.variables, both(self.formula, *formulas))

    def given(self, others: Iterable["Member"]) -> "Member":
        """With the variables and the formulas of others too."""
        members = [*others, self]
        variables = tuple(variable for each in members for variable in each.variables)
        return Member(self.value, variables, both(*(each.formula for each in members)))

    def range(self, *outputs: Scalar) -> Range:
        return Range(self.variables, self.formula, outputs)


def new_thing(sort: str | None, parts: int = 1) -> Member:
    variables = tuple(Variable() for _ in range(parts))
    return Member(Thing(sort, variables), variables)
