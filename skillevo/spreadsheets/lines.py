"""The way in: a line from a workbook or a folder of CSV files, and back."""

from pathlib import Path

from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.spreadsheets import cells, csv_folder, layout, printing, reading, workbook


def read_line(path: Path, encoding: str | None) -> tuple[Instance, list[str]]:
    """The line, and notes on all that was assumed or left unread."""
    if path.is_dir():
        return reading.read_sheets(path, *csv_folder.read_grids(path, encoding))
    notes: list[str] = []
    return reading.read_sheets(path, workbook.read_grids(path, notes), [], notes)


def write_line(instance: Instance, path: Path) -> None:
    """Write a line in our own layout."""
    write_sheets(layout.to_sheets(instance), path)


def write_sheets(sheets: dict[str, layout.Rows], path: Path) -> None:
    """Write a workbook if the path ends in .xlsx, and otherwise a folder."""
    every = [cell for rows in sheets.values() for row in rows for cell in row]
    if len(every) > cells.MOST_CELLS or max(len(str(cell)) for cell in every) > cells.LONGEST_CELL:
        raise InputError(f"{path}: this instance is too large for sheets; write it as .json")
    if path.suffix.lower() == ".xlsx" and not path.is_dir():
        printing.write_workbook(path, sheets, {title: s.note for title, s in layout.SHEETS.items()})
    else:
        csv_folder.write_folder(path, sheets)
