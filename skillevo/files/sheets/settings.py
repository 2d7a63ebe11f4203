"""Reading the sheet Settings."""

from dataclasses import dataclass
from typing import Any

from skillevo.files.sheets import layout
from skillevo.files.sheets.cells import (
    CellError,
    clock_time,
    fold,
    is_blank,
    one_line,
    text_of,
    unquoted,
)
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.vocabulary import closeness, time_unit
from skillevo.model.errors import InputError
from skillevo.model.schema import quote, unreadable_version
from skillevo.model.units import MOST_STEPS

_TEXTS = {"name": ("name",), "time unit": ("units", "time"), "currency": ("units", "money")}
_NUMBERS = {"hours per day": 24, "days per week": 7, "steps per time unit": MOST_STEPS}
KEYS = (*_TEXTS, *_NUMBERS, "format", "version")


@dataclass(frozen=True)
class Settings:
    """Whatever the sheet leaves out is empty, or 0."""

    name: str = ""
    time_unit: str = ""
    currency: str = ""
    hours_per_day: float = 0
    days_per_week: float = 0
    steps_per_time_unit: int = 0


def read_settings(book: Sheets) -> Settings:
    table = book.tables["Settings"]
    column, rows, unknown = table.columns.get("value"), dict[str, int](), {}
    for row in table.rows:
        text = table.read(row, table.columns["setting"], text_of, "")
        key = next((key for key in KEYS if closeness(text, key) is not None), None)
        if key is None:
            unknown[row] = text
        elif rows.setdefault(key, row) != row:
            table.report(row, None, f"the setting {quote(key)} is given twice")
    if "version" in rows:
        version = table.read(rows["version"], column, book.needed, 1.0)
        if version not in (1, layout.VERSION):
            where = table.grid.place(rows["version"], column)
            raise InputError(f"{where}: layout {unreadable_version(version, layout.VERSION)}")
    elif table.header:
        message = f"the setting 'version' is missing; it is {layout.VERSION}"
        table.report(table.header, None, message)
    for row, text in unknown.items():
        table.report(row, None, f"unknown setting {quote(text)}; use {', '.join(KEYS)}")

    values: dict[str, Any] = {}
    for key, row in rows.items():
        if key == "format" and fold(table.read(row, column, text_of, "")) != layout.FORMAT:
            table.report(row, column, f"the format must be {layout.FORMAT!r}")
        elif key in _TEXTS and not is_blank(table.cell(row, column)):
            values[key] = unquoted(book.take(table, row, column, _TEXTS[key], one_line, ""))
        elif key in _NUMBERS:
            values[key] = table.read(row, column, lambda c, k=key: _amount(book, c, k), None) or 0
    return Settings(**{key.replace(" ", "_"): value for key, value in values.items()})


def _amount(book: Sheets, cell: Any, key: str) -> float:
    found, whole = clock_time(cell) or book.quantity(cell), key.startswith("steps")
    in_its_unit = found and found.unit and time_unit(found.unit) == time_unit(key.split()[0])
    value = found.value if found and in_its_unit and not whole else book.number(cell)
    if value is not None and not (0 < value <= _NUMBERS[key] and (value % 1 == 0 or not whole)):
        kind = "a whole number" if whole else "a number"
        raise CellError(f"{key} must be {kind} above 0 and at most {_NUMBERS[key]:,}")
    return int(value) if value and whole else value or 0
