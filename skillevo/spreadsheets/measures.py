"""Times and money in the user's units. Times become the whole steps that the model counts in."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from skillevo.files.text import fold
from skillevo.model.schema import quote
from skillevo.model.units import MOST_STEPS
from skillevo.model.validation import LARGEST_NUMBER, LONGEST_DURATION
from skillevo.spreadsheets import cells
from skillevo.spreadsheets.cells import CellError, Quantity, needed
from skillevo.spreadsheets.context import Sheets
from skillevo.spreadsheets.settings import LineSettings
from skillevo.spreadsheets.vocabulary import money_unit, time_unit

_FINE_STEPS = 100  # A unit gets this many steps if no step divides every time.


class Times:
    """Reads durations, deadlines and experience, in one unit and one step for the whole line.

    ``name`` is that unit as it is shown, or "" if there is none, and ``steps`` make one of it.
    """

    def __init__(self, sheets: Sheets, settings: LineSettings) -> None:
        self.sheets, self.settings = sheets, settings
        self.duration_unit = time_unit(sheets.tables["Activities"].unit("duration"))
        self.deadline_unit = time_unit(sheets.tables["Sequence"].unit("deadline"))
        times = [*self._column("Activities", "duration"), *self._column("Sequence", "deadline")]
        in_cells = Counter(time.unit for time, _ in times if time.unit)
        stated = settings.time_unit or self.duration_unit or self.deadline_unit
        self.name = stated or max(in_cells, key=in_cells.__getitem__, default="")
        self.unit = time_unit(self.name) or self.name
        if in_cells and not stated:
            sheets.notes.add(f"All times were read in the unit {self.name}, as some cells show it")
        several_units = len({self.deadline_unit, *in_cells} - {""}) > 1
        self.needs_unit = several_units and not (settings.time_unit or self.duration_unit)

        exact = set()
        for time, heading_unit in times:
            with suppress(CellError):  # The fault is reported when its row is read.
                exact.add(self._converted(time, heading_unit))
        self.steps = _steps(exact, settings.steps_per_time_unit or 1)
        if self.steps > max(1, settings.steps_per_time_unit):
            sheets.notes.add(
                f"Some times are not whole, so plans are timed in steps of 1/{self.steps} "
                f"{self.name or 'time unit'}"
            )

    def duration(self, cell: Any) -> int:
        """A duration in steps, rounded up."""
        value = needed(self._value(cell, self.duration_unit))
        return self._whole(value, LONGEST_DURATION, math.ceil)

    def deadline(self, cell: Any, default: int | None) -> int:
        """A deadline in steps, rounded down. A blank is a fault unless there is a default."""
        if cells.is_date(cell):
            raise CellError(
                "this is a date, but a deadline is the time allowed for each aircraft, in the unit "
                "of the durations; type that number instead"
            )
        value = self._value(cell, self.deadline_unit)
        if value is None and default is not None:
            return default
        return self._whole(needed(value), LARGEST_NUMBER, math.floor)

    def experience(self, cell: Any, heading_unit: str) -> float | None:
        """An experience in steps, which need not be whole, or None for a blank."""
        value = self._value(cell, time_unit(heading_unit))
        return float(f"{value * self.steps:.15g}") if value and self.steps > 1 else value

    def _column(self, title: str, heading: str) -> Iterator[tuple[Quantity, str]]:
        """Each readable time under a heading, with that heading's unit."""
        table = self.sheets.tables[title]
        heading_unit = time_unit(table.unit(heading))
        for row in table.rows:
            with suppress(CellError):
                if time := self._parsed(table.cell(row, heading)):
                    yield time, heading_unit

    def _parsed(self, cell: Any) -> Quantity | None:
        if clock := cells.clock_time(cell):
            return clock
        found = self.sheets.quantity(cell)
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

    def _value(self, cell: Any, heading_unit: str) -> float | None:
        found = self._parsed(cell)
        return self._converted(found, heading_unit) if found else None

    def _converted(self, found: Quantity, heading_unit: str) -> float:
        unit = found.unit or heading_unit
        if not unit and self.needs_unit:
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
        self.sheets.notes.add(f"Units of time that were converted to {self.name}", unit)
        return found.value * self.ratio(unit, self.unit)

    def ratio(self, unit: str, wanted: str) -> float:
        """How many of the wanted unit make one of another. Settings defines days and weeks."""
        chain = ["s", "min", "h", "days", "weeks"]
        factors = [60, 60, self.settings.hours_per_day, self.settings.days_per_week]
        if not {unit, wanted} <= {*chain}:
            raise CellError(f"the unit {unit} cannot be converted; give this time in {wanted}")
        low, high = sorted([chain.index(unit), chain.index(wanted)])
        ratio = math.prod(factors[low:high])
        if not ratio:
            keys = [None, None, "'hours per day'", "'days per week'"][low:high]
            raise CellError(
                f"this time has the unit {unit}, and others have {wanted}; add "
                f"{' and '.join(filter(None, keys))} to Settings, or give it in {wanted}"
            )
        return ratio if chain.index(unit) == high else 1 / ratio

    def _whole(self, value: float, most: int, rounded: Callable[[float], int]) -> int:
        steps = value * self.steps
        if not 0 <= steps <= most:
            raise CellError(f"this time must be from 0 to {most // self.steps:,}, not {value:g}")
        if math.isclose(steps, round(steps), rel_tol=1e-13, abs_tol=1e-6):
            return round(steps)
        self.sheets.notes.add("Durations were rounded up to a whole step, and deadlines down")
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

    def __init__(self, sheets: Sheets, settings: LineSettings) -> None:
        self.sheets, self.name = sheets, settings.currency

    def read(self, cell: Any, heading_unit: str) -> float | None:
        """A wage, or None for a blank. The first currency that is seen becomes ``name``."""
        found = self.sheets.quantity(cell)
        if not found:
            return None
        text = found.unit or heading_unit
        if text and text != fold(self.name):
            unit = money_unit(text)
            if not unit and found.unit:
                raise cells.not_a_number(cell)
            if not unit:
                raise CellError(f"{text} is not a currency")
            self.name = self.name or unit
            if unit != money_unit(self.name):
                raise CellError(f"this wage is in {unit}; give it in {self.name}, as the others")
        return found.value
