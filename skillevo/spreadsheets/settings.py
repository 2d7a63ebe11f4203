"""Reading the sheet Settings."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from skillevo.files.text import fold
from skillevo.model.errors import InputError
from skillevo.model.schema import quote, unreadable_version
from skillevo.model.units import LAST_FIRST_PROJECT, MOST_STEPS
from skillevo.spreadsheets import cells, layout
from skillevo.spreadsheets.cells import CellError, one_line, text_of
from skillevo.spreadsheets.context import Sheets
from skillevo.spreadsheets.vocabulary import closeness, time_unit

_TEXTS = {"name": ("name",), "time unit": ("units", "time"), "currency": ("units", "money")}
_WHOLE = {"steps per time unit": MOST_STEPS, "first project": LAST_FIRST_PROJECT}
_NUMBERS = {"hours per day": 24, "days per week": 7, **_WHOLE}
KEYS = (*_TEXTS, *_NUMBERS, "came from", "format", "version")


@dataclass(frozen=True)
class LineSettings:
    """What the sheet Settings says of a line. Whatever it leaves out is empty, or 0."""

    name: str = ""
    time_unit: str = ""
    currency: str = ""
    hours_per_day: float = 0
    days_per_week: float = 0
    steps_per_time_unit: int = 0
    first_project: int = 0


def read_settings(sheets: Sheets) -> LineSettings:
    """Read the sheet. An unknown version stops all reading at once."""
    table = sheets.tables["Settings"]
    rows: dict[str, int] = {}
    unknown = {}
    for row in table.rows:
        text = table.read(row, "setting", text_of, "")
        key = next((key for key in KEYS if closeness(text, key) is not None), None)
        if key is None:
            unknown[row] = text
        elif rows.setdefault(key, row) != row:
            table.report(row, None, f"the setting {quote(key)} is given twice")
    if "version" in rows:
        version = table.read(
            rows["version"], "value", lambda c: cells.needed(sheets.number(c)), 1.0
        )
        if version not in range(1, layout.VERSION + 1):
            where = table.grid.place(rows["version"], table.columns["value"])
            raise InputError(f"{where}: layout {unreadable_version(version, layout.VERSION)}")
    elif table.header:
        message = f"the setting 'version' is missing; it is {layout.VERSION}"
        table.report(table.header, None, message)
    for row, text in unknown.items():
        table.report(row, None, f"unknown setting {quote(text)}; use {', '.join(KEYS)}")

    values: dict[str, Any] = {}
    for key, row in rows.items():
        if key == "format" and fold(table.read(row, "value", text_of, "")) != layout.FORMAT:
            table.report(row, "value", f"the format must be {layout.FORMAT!r}")
        elif key in _TEXTS and not cells.is_blank(table.cell(row, "value")):
            values[key] = cells.unquoted(table.read(row, "value", one_line, "", _TEXTS[key]))
        elif key == "came from":
            sheets.notes.add("This line came from", table.read(row, "value", one_line, ""))
        elif key in _NUMBERS:
            values[key] = table.read(row, "value", partial(_amount, sheets, key), 0)
    return LineSettings(**{key.replace(" ", "_"): value for key, value in values.items()})


def _amount(sheets: Sheets, key: str, cell: Any) -> float:
    """A setting's number, or 0 for a blank. It may repeat its unit, as "8 h" for hours per day."""
    found = cells.clock_time(cell) or sheets.quantity(cell)
    if not found:
        return 0
    whole = key in _WHOLE
    repeats_unit = not whole and time_unit(found.unit) == time_unit(key.split()[0])
    value = found.value if repeats_unit else cells.needed(sheets.number(cell))
    if not 0 < value <= _NUMBERS[key] or (whole and value % 1):
        kind = "a whole number" if whole else "a number"
        raise CellError(f"{key} must be {kind} above 0 and at most {_NUMBERS[key]:,}")
    return int(value) if whole else value
