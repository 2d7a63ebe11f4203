"""The workbook for a re-plan, in the columns and the units of the sheets that it came from.

A number that the user types into it must mean what it meant in their own sheets.
"""

from collections import Counter
from pathlib import Path
from typing import Any

from skillevo.files.kinds import is_workbook
from skillevo.files.text import read_bytes
from skillevo.model.instance import Instance
from skillevo.spreadsheets import csv_folder, layout, reading, workbook
from skillevo.spreadsheets.cells import Unreadable, is_blank
from skillevo.spreadsheets.context import Sheets
from skillevo.spreadsheets.header import NO_SKILLS, meaning
from skillevo.spreadsheets.layout import Rows
from skillevo.spreadsheets.measures import Times
from skillevo.spreadsheets.settings import read_settings
from skillevo.spreadsheets.table import Table
from skillevo.spreadsheets.vocabulary import time_unit


def replan_sheets(
    line: Instance, origin: str, like: Path | None, encoding: str | None
) -> dict[str, Rows]:
    """A line's sheets, with its ``origin`` as a setting, and laid out ``like`` the user's own."""
    sheets = layout.to_sheets(line)
    if like and (like.is_dir() or is_workbook(like, read_bytes(like))):
        if like.is_dir():
            grids = csv_folder.read_grids(like, encoding)[0]
        else:
            grids = workbook.read_grids(like, [])
        own = Sheets(like, grids, [], literal=False)
        reading.open_tables(own)
        chosen = read_settings(own)
        calendar = {"hours per day": chosen.hours_per_day, "days per week": chosen.days_per_week}
        sheets["Settings"][2:2] = [[key, value] for key, value in calendar.items() if value]
        _learning_as_typed(sheets["Workers"], own.tables["Workers"])
        times = Times(own, chosen)
        for title, rows in sheets.items():
            _headings_as_typed(rows, own.tables[title], times)
            _add_unread_columns(rows, own.tables[title])
    sheets["Settings"].insert(2, ["came from", origin])
    sheets["Settings"][-1] = ["version", layout.VERSION]
    return sheets


def _learning_as_typed(rows: Rows, own: Table) -> None:
    """A curve of 0.8 and a rate of 0.8 are far apart, so the user keeps their own column."""
    if "learning curve" not in own.columns:
        return
    column = rows[0].index("learning rate")
    rows[0][column] = "learning curve"
    for row in rows[1:]:
        row[column] = round(2 ** -row[column], 12)
    if "learning rate" in own.columns:
        for row in rows:
            row.insert(column + 1, "learning rate" if row is rows[0] else None)


def _headings_as_typed(rows: Rows, own: Table, times: Times) -> None:
    """Use the user's wording for each heading, and give each time in the unit that it names."""
    for index, heading in enumerate(rows[0]):
        column = own.columns.get(heading, own.skills.get(heading))
        if column is None or (column in own.name_columns and len(own.name_columns) > 1):
            continue  # The parts of a name now share one column, which keeps our heading.
        rows[0][index] = own.wordings[column]
        unit = time_unit(own.units.get(column, ""))
        is_time = own.title == "Experience" or heading in ("duration", "deadline")
        if is_time and unit and times.unit and unit != times.unit:
            for row in (row for row in rows[1:] if row[index] is not None):
                row[index] = float(f"{row[index] / times.ratio(unit, times.unit):.15g}")


def _add_unread_columns(rows: Rows, own: Table) -> None:
    """Carry along columns such as a staff number, for each row whose name is there just once."""
    if own.title in ("Sequence", "Levels", "Settings") or not own.header:
        return
    uses = Counter(map(own.label, own.rows))
    by_name = {own.label(row): row for row in own.rows if uses[own.label(row)] == 1}
    label = own.layout.headings.index(own.layout.label)
    # A column that we know may change its meaning once the others around it have been rewritten.
    columns = {c: text for c, text in own.extra.items() if not meaning(text, own.layout, NO_SKILLS)}
    for row in rows[1:]:
        source = by_name.get(row[label], 0)
        row += [_as_written(own.cell(source, column)) for column in columns]
        if "notes" in own.columns:
            row[1] = _as_written(own.cell(source, "notes"))
    rows[0] += columns.values()


def _as_written(cell: Any) -> Any:
    if isinstance(cell, Unreadable):
        return str(cell.moment or "").removesuffix(" 00:00:00") or None
    if is_blank(cell):
        return None
    return cell if isinstance(cell, int | float) else str(cell)
