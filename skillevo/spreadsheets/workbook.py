"""Reading the cells of an Excel workbook, with what their formats say about them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import to_excel

from skillevo.files.text import read_bytes
from skillevo.model.errors import InputError
from skillevo.spreadsheets.cells import MOST_CELLS, MOST_COLUMNS, Grid, Quantity, Unreadable
from skillevo.spreadsheets.layout import SHEETS, Layout, match_titles
from skillevo.spreadsheets.vocabulary import is_unit

LARGEST_UNPACKED = 64 * 2**20
MOST_PARTS = 2_000
MOST_MERGED = 100_000
_LAST_ROW = 2**20
_FIRST_REAL_YEAR = 1930  # An earlier date is a small number in a cell formatted for dates.
_AGGREGATE = re.compile(
    r"(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|COUNT|MIN|MAX)\w*\((?:\d+,)?[-(]*\$?([A-Z]+)\$?\d+:\$?\1"
)


def read_grids(path: Path, notes: list[str]) -> dict[str, Grid]:
    """The sheets of our layout, by our titles. Whatever is not read is told of in ``notes``."""
    with _opened(path, read_bytes(path)) as (sheets, formulas):
        others = {sheet.title: sheet for sheet in sheets}
        chosen = {}
        for title, names in match_titles(others).items():
            if len(names) > 1:
                raise InputError(f"{path}: has two sheets called {title!r}")
            chosen[title] = others.pop(names[0])
        filled = [s for s in others.values() if re.search(rb"[<:](v|is)>", _xml(s))]
        hidden = [s for s in chosen.values() if s.sheet_state != "visible"]
        commented = [s for s in chosen.values() if b"legacyDrawing " in _xml(s)]
        for what, found in (
            ("that were not read", filled),
            ("that are hidden, and were read all the same", hidden),
            ("with comments, which were not read", commented),
        ):
            if found:
                notes.append(f"Sheets {what}: {', '.join(sheet.title for sheet in found)}.")
        return {title: _grid(path, SHEETS[title], s, formulas) for title, s in chosen.items()}


def read_visible_sheets(
    path: Path, data: bytes, layout: Layout, notes: list[str]
) -> dict[str, Grid]:
    """The visible sheets that are not empty, by title. Hidden ones are named in ``notes``."""
    with _opened(path, data) as (sheets, formulas):
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        grids = {sheet.title: _grid(path, layout, sheet, formulas) for sheet in visible}
    if hidden := [sheet.title for sheet in sheets if sheet not in visible]:
        notes.append(f"Sheets that are hidden, and were not read: {', '.join(hidden)}.")
    return {title: grid for title, grid in grids.items() if grid.rows}


@contextmanager
def _opened(path: Path, data: bytes) -> Iterator[tuple[list[Any], Any]]:
    """The sheets with their values, and the workbook with its formulas if it has any."""
    load = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
    try:
        # The warnings are about styles and extensions, which we do not read.
        with warnings.catch_warnings(action="ignore"):
            has_formulas = _examine_archive(path, data)
            values = load(io.BytesIO(data), data_only=True, rich_text=True)
            yield values.worksheets, load(io.BytesIO(data)) if has_formulas else None
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file.
        raise InputError(
            f"{path}: not a readable .xlsx workbook; it may be cut off, damaged or another kind "
            f"of archive ({type(error).__name__})"
        ) from None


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


def _grid(path: Path, layout: Layout, sheet: Any, formulas: Any) -> Grid:
    grid = Grid(f"{path}, sheet {sheet.title}")
    sheet.reset_dimensions()  # The stored size is often wrong.
    formula_rows: Iterator[Any] = iter(())
    if formulas:
        formulas[sheet.title].reset_dimensions()
        formula_rows = iter(formulas[sheet.title].rows)
    spanned = 0
    for number, row in enumerate(sheet.rows, 1):
        with_formulas = next(formula_rows, row)
        spanned += len(row)
        if number > _LAST_ROW or spanned > 5 * MOST_CELLS:
            limit = f"{5 * MOST_CELLS:,} cells"
            raise InputError(f"{grid.source}: spans more than the limit of {limit}")
        if not row:
            continue
        cells = [
            _value(cell, twin.data_type == "f", sheet.parent.epoch)
            for cell, twin in zip(row, with_formulas, strict=True)
        ]
        if any(cell is not None for cell in cells[MOST_COLUMNS:]):
            limit = f"{MOST_COLUMNS:,} columns"
            raise InputError(f"{grid.place(number)}: more than the limit of {limit}")
        if any(cell is not None and str(cell).strip() for cell in cells):
            grid.rows[number] = cells[:MOST_COLUMNS]
            layout.require_rows(grid.source, len(grid.rows))
            _add_marks(grid, number, row, with_formulas)
    _add_layout(grid, _xml(sheet))
    return grid


def _add_marks(grid: Grid, number: int, row: Any, with_formulas: Any) -> None:
    """Record which of a row's cells are retyped, indented, struck out or computed."""
    if not _has_our_writers_style(row[0]):
        grid.retyped.add(number)
    for column, (cell, twin) in enumerate(zip(row, with_formulas, strict=True)):
        if cell.value is None:
            continue
        if isinstance(cell.value, str):
            spaces = len(cell.value) - len(cell.value.lstrip())
            if indent := int(cell.alignment.indent) + spaces // 2:
                grid.indents[number, column] = indent
        if isinstance(cell.value, CellRichText):
            runs = [(str(run), getattr(run, "font", cell.font).strike) for run in cell.value]
            if kept := "".join(text for text, struck in runs if not struck).strip():
                grid.rows[number][column] = kept
            if any(struck for _, struck in runs):
                (grid.partly_struck if kept else grid.struck).add((number, column))
        elif cell.font.strike:
            grid.struck.add((number, column))
        found = twin.data_type == "f" and _AGGREGATE.search(str(twin.value)[:200])
        if found and found[1] == cell.column_letter:
            grid.computed.add((number, column))


def _has_our_writers_style(cell: Any) -> bool:
    """``printing.py`` aligns each value to the top, where a spreadsheet would use the bottom."""
    return cell.value is not None and cell.alignment.vertical == "top"


def _xml(sheet: Any) -> bytes:
    """A sheet's source. openpyxl's read-only mode omits merged ranges and hidden rows.

    Its full mode has them, but would load a sheet of any size.
    """
    with sheet._get_source() as source:
        return source.read()


def _elements(xml: bytes, name: str, having: str) -> Iterator[dict[str, str]]:
    for match in re.finditer(rf"<(?:\w+:)?{name}\s([^<>]*)>".encode(), xml):
        if having.encode() in match[1]:
            yield dict(re.findall(r"""(\w{1,20})=["']([^"']*)""", match[1][:2000].decode()))


def _add_layout(grid: Grid, xml: bytes) -> None:
    for merged in _elements(xml, "mergeCell", "ref"):
        left, top, right, bottom = range_boundaries(merged["ref"])
        grid.merged.append((top, left - 1, bottom, min(right, MOST_COLUMNS) - 1))
        if len(grid.merged) > MOST_MERGED:
            raise InputError(f"{grid.source}: has more than {MOST_MERGED:,} merged ranges")
    for row in _elements(xml, "row", "hidden"):
        if row.get("hidden") in ("1", "true") and "r" in row:
            grid.hidden_rows.add(int(row["r"]))
    for group in _elements(xml, "col", "hidden"):
        if group.get("hidden") in ("1", "true"):
            last = min(int(group["max"]), MOST_COLUMNS)
            grid.hidden_columns.update(range(max(0, int(group["min"]) - 1), last))


def _value(cell: Any, is_formula: bool, epoch: datetime.datetime) -> Any:
    value = cell.value
    if value is None:
        if is_formula and cell.data_type != "str":  # "str" marks a formula whose value is "".
            return Unreadable(
                "a formula without a stored value; open and save the workbook in a spreadsheet"
            )
        return None
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {value}")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _moment(value, cell.number_format, epoch)
    if isinstance(value, bool | str | CellRichText):
        return str(value).upper() if isinstance(value, bool) else str(value)
    if isinstance(value, int) and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # The format shows 7 as 007.
    unit = _unit_shown(cell.number_format)
    return Quantity(value, unit) if unit else value


def _moment(value: Any, number_format: str, epoch: datetime.datetime) -> Any:
    if isinstance(value, datetime.date) and value.year >= _FIRST_REAL_YEAR:
        return Unreadable(
            f"the spreadsheet has turned this cell into the date {value:%Y-%m-%d}; format the "
            "column as text and type it again",
            is_date=True,
            moment=value,
        )
    days = to_excel(value, epoch)
    if re.search("[yd]", re.sub(r'"[^"]*"|\[[^]]*\]', "", number_format.lower())):
        return int(days) if days % 1 == 0 else days
    return Quantity(round(days * 86_400) / 3_600, "h", clock=True)


@lru_cache(256)
def _unit_shown(number_format: str) -> str:
    """The unit in a number format, such as 0%, #,##0 [$€-407] or 0.0 "h"."""
    first = number_format.split(";")[0]
    parts = re.findall(r'\[\$([^]-]*)[^]]*\]|"([^"]*)"|[_*].|\[[^]]*\]|\\(.)|([$€£¥￥])', first)
    if "%" in re.sub(r'"[^"]*"|\\.', "", first):
        return "%"
    text = "".join(map("".join, parts)).strip()
    return text.lower() if text != "%" and is_unit(text) else ""
