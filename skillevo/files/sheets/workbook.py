"""Sheets as an Excel workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from skillevo.files.atomic import PathLike, replacing
from skillevo.files.sheets.cells import MOST_CELLS, MOST_COLUMNS, Grid, Unreadable, fold
from skillevo.files.sheets.layout import SHEETS, require_rows
from skillevo.files.text import read_bytes
from skillevo.model.errors import InputError

LARGEST_UNPACKED = 64 * 2**20
MOST_PARTS = 2_000
_LAST_ROW = 2**20
_WIDEST = 60
_LEFT = Alignment(horizontal="left", vertical="top")
_WRAPPED = Alignment(horizontal="left", vertical="top", wrap_text=True)
_TEXT_COLUMNS = {"skill", "worker", "target", "type", "activity", "predecessors"}


def read_grids(path: Path) -> dict[str, Grid]:
    """The sheets of our layout, whatever the letter case of their titles."""
    titles = {fold(title): title for title in SHEETS}
    return _open(path, lambda sheet: titles.get(fold(sheet.title)))


def read_first_sheet(path: Path, notes: list[str]) -> Grid:
    """The first visible sheet that is not empty. Any others are named in ``notes``."""
    grids = _open(path, lambda sheet: sheet.title if sheet.sheet_state == "visible" else None)
    first, *others = [title for title, grid in grids.items() if grid.rows] or [""]
    if others:
        notes.append(f"Only the sheet {first!r} was read, and not {', '.join(map(repr, others))}.")
    return grids.get(first, Grid(str(path)))


def _open(path: Path, title_of: Callable[[Any], str | None]) -> dict[str, Grid]:
    data = read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            return _read(path, data, title_of)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(
            f"{path}: not a readable .xlsx workbook; it may be cut off, damaged, protected by a "
            f"password or in an older format ({type(error).__name__})"
        ) from None


def _read(path: Path, data: bytes, title_of: Callable[[Any], str | None]) -> dict[str, Grid]:
    has_formulas = _examine_archive(path, data)
    values = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=True, keep_links=False
    )
    formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        if has_formulas
        else None
    )
    grids: dict[str, Grid] = {}
    for sheet in values.worksheets:
        if title := title_of(sheet):
            if title in grids:
                raise InputError(f"{path}: has two sheets called {title!r}")
            grids[title] = Grid(f"{path}, sheet {sheet.title}")
            _fill(grids[title], title, sheet, formulas[sheet.title] if formulas else None)
    return grids


def _examine_archive(path: Path, data: bytes) -> bool:
    """Refuse a workbook past the limits before parsing it. Says whether it has any formula."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        size = sum(part.file_size for part in parts)
        if size > LARGEST_UNPACKED or len(parts) > MOST_PARTS:
            raise InputError(
                f"{path}: unpacks to {size:,} bytes in {len(parts):,} parts, and the limits are "
                f"{LARGEST_UNPACKED >> 20} MiB and {MOST_PARTS:,}"
            )
        cells, has_formulas = 0, False
        for part in parts:
            with archive.open(part) as file:
                content = file.read(part.file_size)
            cells += sum(content.count(tag) for tag in (b"<c ", b"<c>", b"<c/", b":c "))
            has_formulas |= any(tag in content for tag in (b"<f>", b"<f ", b":f>", b":f "))
    if cells > MOST_CELLS:
        raise InputError(f"{path}: has {cells:,} cells, and the limit is {MOST_CELLS:,}")
    return has_formulas


def _fill(grid: Grid, title: str, sheet: Any, with_formulas: Any) -> None:
    sheet.reset_dimensions()  # the stored size is often wrong
    if with_formulas:
        with_formulas.reset_dimensions()
    twins, spanned = iter(with_formulas.rows if with_formulas else ()), 0
    for number, row in enumerate(sheet.rows, 1):
        twin, spanned = next(twins, row), spanned + len(row)
        if number > _LAST_ROW or spanned > 5 * MOST_CELLS:
            raise InputError(
                f"{grid.source}: spans more than the limit of {5 * MOST_CELLS:,} cells"
            )
        if not row:
            continue
        cells = [
            _value(cell, other.data_type == "f") for cell, other in zip(row, twin, strict=True)
        ]
        if any(cell is not None for cell in cells[MOST_COLUMNS:]):
            raise InputError(
                f"{grid.place(number)}: more than the limit of {MOST_COLUMNS:,} columns"
            )
        if any(cell is not None and str(cell).strip() for cell in cells):
            grid.rows[number] = cells[:MOST_COLUMNS]
            require_rows(grid.source, title, len(grid.rows))


def _value(cell: Any, is_formula: bool) -> Any:
    value = cell.value
    if value is None:
        if is_formula and cell.data_type != "str":  # "str" is a formula whose value is ""
            return Unreadable(
                "a formula without a stored value; open and save the workbook in a spreadsheet"
            )
        return None
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {value}")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(
            f"the spreadsheet has turned this cell into the date or time {value}; format the "
            "column as text and type it again"
        )
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # 7 shown as 007
    return value


def write_workbook(
    path: PathLike, sheets: Mapping[str, list[list[Any]]], notes: Mapping[str, str]
) -> None:
    """Write each sheet's headings and rows under its note. Text is never taken for a formula."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.properties.creator = "skillevo"
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        widths = [
            max(len(str(cell or "")) for cell in column) for column in zip(*rows, strict=True)
        ]
        widths = [min(_WIDEST, max(12, width + 3)) for width in widths]
        for column, width in enumerate(widths):
            dimension = sheet.column_dimensions[get_column_letter(column + 1)]
            dimension.width = width
            if rows[0][column] in _TEXT_COLUMNS:
                dimension.number_format = "@"  # so that a typed 1,2 stays as it is
        _put(sheet.cell(1, 1), notes[title])
        sheet.merge_cells(
            start_row=1, start_column=1, end_row=1, end_column=max(5, min(8, len(widths)))
        )
        sheet["A1"].font = Font("Calibri", italic=True, color="555555")
        sheet["A1"].alignment = _WRAPPED
        sheet.row_dimensions[1].height = 50
        for number, row in enumerate(rows, 2):
            for column, value in enumerate(row, 1):
                if value is not None:
                    _put(sheet.cell(number, column), value)
        for cell in sheet[2][: len(widths)]:
            cell.font, cell.fill = (
                Font("Calibri", bold=True),
                PatternFill("solid", fgColor="DDEBF7"),
            )
        sheet.freeze_panes = "A3"
        sheet.page_setup.orientation = "landscape"
    with replacing(path) as scratch:
        book.save(scratch)


def _put(cell: Any, value: Any) -> None:
    cell.value = str(value)  # even a number, of which openpyxl would keep only 16 digits
    cell.data_type = "s" if isinstance(value, str) else "n"
    if isinstance(value, str):
        cell.number_format = "@"
    cell.alignment = _WRAPPED if len(cell.value) > _WIDEST else _LEFT
