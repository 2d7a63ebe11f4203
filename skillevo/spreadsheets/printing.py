"""Writing sheets as a workbook that filters, keeps its headers in view and prints well."""

import math
from collections.abc import Mapping
from typing import Any
from unicodedata import east_asian_width

import openpyxl
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.properties import PageSetupProperties

from skillevo.files.atomic import PathLike, replacing
from skillevo.spreadsheets.cells import letter

_NARROWEST, _WIDEST, _PAGE = 9, 40, 80  # These are widths in characters.
_LINE = 15  # A line of text is this many points high.
_TEXT_COLUMNS = {"skill", "worker", "target", "type", "activity", "predecessors"}
_WRAPPED = Alignment(horizontal="left", vertical="top", wrap_text=True)
_RULED = Border(bottom=Side("thin", color="D9D9D9"))


def write_workbook(
    path: PathLike, sheets: Mapping[str, list[list[Any]]], notes: Mapping[str, str]
) -> None:
    """Write each sheet's headings and rows under its note. Text is never taken for a formula."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    workbook.properties.creator = "skillevo"
    for title, rows in sheets.items():
        _write_sheet(workbook.create_sheet(title), rows, notes[title])
    with replacing(path) as scratch:
        workbook.save(scratch)


def _write_sheet(sheet: Any, rows: list[list[Any]], note: str) -> None:
    widths = [_width(heading, cells) for heading, *cells in zip(*rows, strict=True)]
    if widths == [_WIDEST]:
        widths = [_PAGE]
    for column, width in enumerate(widths):
        sheet.column_dimensions[letter(column)].width = width
        if rows[0][column] in _TEXT_COLUMNS:
            sheet.column_dimensions[letter(column)].number_format = "@"  # A typed 1,2 stays text.
    for number, row in enumerate(rows, 2):
        for column, value in enumerate(row, 1):
            _put(sheet.cell(number, column), value)
        # Not every program fits a row to its wrapped text, so the height is stored.
        filter_button = 2 if number == 2 else 0
        lines = max(map(_lines, row, [width - filter_button for width in widths]))
        if lines > 1:
            sheet.row_dimensions[number].height = min(409, _LINE * lines)
    for cell in sheet[2]:
        cell.font, cell.fill = Font("Calibri", 11, bold=True), PatternFill("solid", "DDEBF7")
    sheet.auto_filter.ref = f"A2:{letter(len(widths) - 1)}{len(rows) + 1}"

    spanned = widths + [_NARROWEST] * max(0, math.ceil((70 - sum(widths)) / _NARROWEST))
    sheet.merge_cells(start_row=1, start_column=1, end_row=1, end_column=len(spanned[:12]))
    _put(sheet["A1"], note)
    sheet["A1"].font = Font("Calibri", 11, italic=True, color="555555")
    sheet.row_dimensions[1].height = _LINE * _lines(note, sum(spanned[:12])) + 5

    sheet.freeze_panes, sheet.print_title_rows = "A3", "2:2"
    sheet.page_setup.orientation = "landscape" if sum(widths) > _PAGE else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = math.ceil(sum(widths) / 200), 0
    sheet.print_title_cols = "A:A" if sheet.page_setup.fitToWidth > 1 else None
    sheet.oddHeader.left.text, sheet.oddFooter.center.text = "&A", "&P / &N"


def _length(value: Any) -> int:
    text = f"{value:.6g}" if isinstance(value, float) else str(value or "")
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(c) in "WF" else 1 for c in text)


def _width(heading: Any, cells: list[Any]) -> int:
    """A long heading wraps, and leaves room for the filter's button."""
    longest_word = max(map(_length, str(heading).split() or [""]))
    wanted = max([min(_length(heading), max(14, longest_word)) + 3, *map(_length, cells)])
    narrowest = 2 * _NARROWEST if heading in _TEXT_COLUMNS else _NARROWEST
    return min(_WIDEST, max(narrowest, wanted + 2))


def _lines(value: Any, width: int) -> int:
    length = _length(value)
    return 1 if length < width else math.ceil(length / (0.9 * width))


def _put(cell: Any, value: Any) -> None:
    cell.border = _RULED
    if value is not None:
        cell.value = str(value)  # Given a number, openpyxl would keep only 16 digits.
        cell.data_type = "s" if isinstance(value, str) else "n"
        cell.alignment = _WRAPPED
        if isinstance(value, str) and len(value) < 255:  # Excel would show longer text as ####.
            cell.number_format = "@"
