"""Reading the cells of an Excel workbook, with what their formats say about them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import to_excel

from skillevo.files.sheets.cells import MOST_CELLS, MOST_COLUMNS, Grid, Quantity, Unreadable
from skillevo.files.sheets.layout import match_titles, require_rows
from skillevo.files.sheets.vocabulary import is_unit
from skillevo.files.text import read_bytes
from skillevo.model.errors import InputError

LARGEST_UNPACKED = 64 * 2**20
MOST_PARTS = 2_000
MOST_MERGED = 100_000
_LAST_ROW = 2**20
_FIRST_REAL_YEAR = 1930  # a small number that is typed into a cell for dates shows an earlier one
_AGGREGATE = re.compile(
    r"(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|COUNT|MIN|MAX)\w*\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1"
)

Chooser = Callable[[list[Any]], dict[str, Any]]  # from all the sheets, those to read by title


def read_grids(path: Path, notes: list[str]) -> dict[str, Grid]:
    """The sheets of our layout. Any others that are not empty are named in ``notes``."""

    def choose(sheets: list[Any]) -> dict[str, Any]:
        by_name, chosen = {sheet.title: sheet for sheet in sheets}, {}
        for title, names in match_titles(by_name).items():
            if len(names) > 1:
                raise InputError(f"{path}: has two sheets called {title!r}")
            chosen[title] = by_name.pop(names[0])
        if unread := [
            name for name, sheet in by_name.items() if re.search(rb"[<:](v|is)>", _xml(sheet))
        ]:
            notes.append(f"Sheets that were not read: {', '.join(unread)}.")
        if hidden := [sheet.title for sheet in chosen.values() if sheet.sheet_state != "visible"]:
            notes.append(
                f"Sheets that are hidden, and were read all the same: {', '.join(hidden)}."
            )
        if remarked := [s.title for s in chosen.values() if b"legacyDrawing " in _xml(s)]:
            notes.append(f"Sheets with comments, which were not read: {', '.join(remarked)}.")
        return chosen

    return _open(path, choose)


def read_first_sheet(path: Path, notes: list[str]) -> Grid:
    """The first visible sheet that is not empty. Any others are named in ``notes``."""
    grids = _open(path, lambda sheets: {s.title: s for s in sheets if s.sheet_state == "visible"})
    first, *others = [title for title, grid in grids.items() if grid.rows] or [""]
    if others:
        notes.append(f"Only the sheet {first!r} was read, and not {', '.join(map(repr, others))}.")
    return grids.get(first, Grid(str(path)))


def _open(path: Path, choose: Chooser) -> dict[str, Grid]:
    data = read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            return _read(path, data, choose)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(
            f"{path}: not a readable .xlsx workbook; it may be cut off, damaged, protected by a "
            f"password or in an older format ({type(error).__name__})"
        ) from None


def _read(path: Path, data: bytes, choose: Chooser) -> dict[str, Grid]:
    has_formulas = _examine_archive(path, data)
    values = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=True, keep_links=False, rich_text=True
    )
    formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        if has_formulas
        else None
    )
    grids: dict[str, Grid] = {}
    for title, sheet in choose(values.worksheets).items():
        grids[title] = Grid(f"{path}, sheet {sheet.title}")
        _fill(grids[title], title, sheet, formulas[sheet.title] if formulas else None)
        _add_layout(grids[title], _xml(sheet))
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
            _value(cell, other.data_type == "f", sheet.parent.epoch)
            for cell, other in zip(row, twin, strict=True)
        ]
        if any(cell is not None for cell in cells[MOST_COLUMNS:]):
            raise InputError(
                f"{grid.place(number)}: more than the limit of {MOST_COLUMNS:,} columns"
            )
        if any(cell is not None and str(cell).strip() for cell in cells):
            grid.rows[number] = cells[:MOST_COLUMNS]
            require_rows(grid.source, title, len(grid.rows))
            _add_marks(grid, number, row, twin)


def _add_marks(grid: Grid, number: int, row: Any, with_formulas: Any) -> None:
    if row[0].value is None or row[0].alignment.vertical != "top":
        grid.retyped.add(number)
    for column, (cell, twin) in enumerate(zip(row, with_formulas, strict=True)):
        if cell.value is None:
            continue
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


def _xml(sheet: Any) -> bytes:
    """Read-only mode hides merged ranges and hidden rows, and the full mode has no limits."""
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
        if is_formula and cell.data_type != "str":  # "str" is a formula whose value is ""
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
        return str(value).zfill(len(cell.number_format))  # 7 shown as 007
    return Quantity(value, unit) if (unit := _unit_shown(cell.number_format)) else value


def _moment(value: Any, number_format: str, epoch: datetime.datetime) -> Any:
    if isinstance(value, datetime.date) and value.year >= _FIRST_REAL_YEAR:
        return Unreadable(
            f"the spreadsheet has turned this cell into the date {value:%Y-%m-%d}; format the "
            "column as text and type it again",
            is_date=True,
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
