"""Times and money in the user's units. Times become the whole steps that the model counts in."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from skillevo.files.sheets.cells import (
    CellError,
    Quantity,
    clock_time,
    fold,
    is_date,
    not_a_number,
)
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.settings import Settings
from skillevo.files.sheets.table import Table
from skillevo.files.sheets.vocabulary import money_unit, time_unit
from skillevo.model.schema import quote
from skillevo.model.units import MOST_STEPS
from skillevo.model.validation import LARGEST_NUMBER, LONGEST_DURATION

_FINE_STEPS = 100  # for times that no step divides
_NO_DATE = (
    "this is a date, but a deadline is the time allowed for each aircraft, in the unit of the "
    "durations; type that number instead"
)


class Times:
    """Reads durations, deadlines and experience, in one unit and one step for the whole line."""

    def __init__(self, book: Sheets, settings: Settings) -> None:
        self.book, self.settings = book, settings
        activities, sequence = book.tables["Activities"], book.tables["Sequence"]
        columns = [
            (activities, activities.columns["duration"]),
            (sequence, sequence.columns["deadline"]),
        ]
        headed = [unit for t, c in columns if (unit := time_unit(t.units.get(c, "")))]
        typed = Counter(found.unit for _, _, found in self._cells(columns) if found.unit)
        self.name = settings.time_unit or next(iter([*headed, *dict(typed.most_common(1))]), "")
        self.unit = time_unit(self.name) or self.name
        self.bare_is_clear = bool(settings.time_unit) or len({*headed, *typed}) <= 1
        self.bare_is_clear |= bool(time_unit(activities.units.get(columns[0][1], "")))
        if typed and not (settings.time_unit or headed):
            book.notes.add(f"All times were read in the unit {self.name}, as some cells show it")

        exact = set()
        for table, column, found in self._cells(columns):
            with suppress(CellError):
                exact.add(self._converted(found, table, column))
        self.steps = _steps(exact, settings.steps_per_time_unit or 1)
        if self.steps > max(1, settings.steps_per_time_unit):
            book.notes.add(
                f"Some times are not whole, so plans are timed in steps of 1/{self.steps} "
                f"{self.name or 'time unit'}"
            )

    def duration(self, cell: Any, table: Table, column: int) -> int:
        return self._whole(self._needed(cell, table, column), LONGEST_DURATION, math.ceil)

    def deadline(self, cell: Any, table: Table, column: int, needed: bool) -> int | None:
        if is_date(cell):
            raise CellError(_NO_DATE)
        value = self._needed(cell, table, column) if needed else self._value(cell, table, column)
        return None if value is None else self._whole(value, LARGEST_NUMBER, math.floor)

    def experience(self, cell: Any, table: Table, column: int) -> float | None:
        value = self._value(cell, table, column)
        return float(f"{value * self.steps:.15g}") if value and self.steps > 1 else value

    def _cells(self, columns: list[tuple[Table, int]]) -> Iterator[tuple[Table, int, Quantity]]:
        for table, column in columns:
            for row in table.rows:
                with suppress(CellError):
                    if found := self._parsed(table.cell(row, column)):
                        yield table, column, found

    def _parsed(self, cell: Any) -> Quantity | None:
        if clock := clock_time(cell):
            return clock
        found = self.book.quantity(cell)
        if not found or not found.unit:
            return found
        if found.unit == fold(self.settings.time_unit):
            return Quantity(found.value, time_unit(found.unit) or self.settings.time_unit)
        if not (unit := time_unit(found.unit)):
            raise CellError(
                f"expected a time, such as 8, 1.5 or 8:00, and {quote(found.unit)} is not a unit "
                "of time"
            )
        return Quantity(found.value, unit)

    def _value(self, cell: Any, table: Table, column: int) -> float | None:
        found = self._parsed(cell)
        return self._converted(found, table, column) if found else None

    def _needed(self, cell: Any, table: Table, column: int) -> float:
        if (value := self._value(cell, table, column)) is None:
            raise CellError("a number is needed here")
        return value

    def _converted(self, found: Quantity, table: Table, column: int) -> float:
        unit = found.unit or time_unit(table.units.get(column, ""))
        if not unit and not self.bare_is_clear:
            raise CellError(
                "this time has no unit, and the others have several; add the setting 'time unit', "
                "which then holds for every plain number"
            )
        if not unit or unit == self.unit:
            return found.value
        if not self.unit:
            raise CellError(
                f"this time has the unit {unit}, and the durations have none; add the setting "
                "'time unit' to name theirs"
            )
        self.book.notes.add(f"Units of time that were converted to {self.name}", unit)
        return found.value * self._ratio(unit, self.unit)

    def _ratio(self, unit: str, wanted: str) -> float:
        """How many of the wanted unit make one of another. A working day is the user's to give."""
        chain = ["s", "min", "h", "days", "weeks"]
        factors = [60, 60, self.settings.hours_per_day, self.settings.days_per_week]
        if not {unit, wanted} <= {*chain}:
            raise CellError(f"the unit {unit} cannot be converted; give this time in {wanted}")
        low, high = sorted([chain.index(unit), chain.index(wanted)])
        keys = ["hours per day"] * (low <= 2 < high) + ["days per week"] * (high == 4)
        if not (ratio := math.prod(factors[low:high])):
            raise CellError(
                f"this time has the unit {unit}, and others have {wanted}; add "
                f"{' and '.join(map(repr, keys))} to Settings, or give it in {wanted}"
            )
        return ratio if chain.index(unit) == high else 1 / ratio

    def _whole(self, value: float, most: int, rounded: Callable[[float], int]) -> int:
        steps = value * self.steps
        if not 0 <= steps <= most:
            raise CellError(f"this time must be from 0 to {most // self.steps:,}, not {value:g}")
        if math.isclose(steps, round(steps), rel_tol=1e-13, abs_tol=1e-6):
            return round(steps)
        self.book.notes.add("Durations were rounded up to a whole step, and deadlines down")
        return rounded(steps)


def _steps(times: set[float], least: int) -> int:
    """The fewest steps to a unit that make every time whole, or else fine ones."""
    steps = least
    for time in (time for time in times if 0 < time <= LARGEST_NUMBER and time % 1):
        fraction = Fraction(time).limit_denominator(MOST_STEPS)
        steps = math.lcm(steps, fraction.denominator)
        if steps > MOST_STEPS or abs(fraction - time) * steps > 1e-6:
            return max(least, _FINE_STEPS)
    return steps


class Money:
    """Reads wages, which must all be in one currency."""

    def __init__(self, book: Sheets, settings: Settings) -> None:
        self.book, self.name = book, settings.currency

    def read(self, cell: Any, table: Table, column: int | None) -> float | None:
        if not (found := self.book.quantity(cell)):
            return None
        text = found.unit or table.units.get(column or 0, "")
        if text and text != fold(self.name):
            if not (unit := money_unit(text)):
                raise not_a_number(cell) if found.unit else CellError(f"{text} is not a currency")
            self.name = self.name or unit
            if unit != money_unit(self.name):
                raise CellError(f"this wage is in {unit}; give it in {self.name}, as the others")
        return found.value
