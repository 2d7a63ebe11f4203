"""A table as text, with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from pathlib import Path
from typing import Any

from skillevo.model.errors import InputError
from skillevo.spreadsheets.cells import EITHER_WAY, MOST_COLUMNS, Grid
from skillevo.spreadsheets.header import find_header
from skillevo.spreadsheets.layout import Layout

DELIMITERS = "\t;,|"
# Text that a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_FRAGILE = re.compile(
    r"[=+\-@'].*|(?![1-9]\d{0,14}$|0$)[\d.($€£][\d\s.,:/%e+\-)]*|true|false"
    r"|\d*[-/ ]?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/ ]?\d+"
    r"|\d+[-/ ]?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*",
    re.IGNORECASE | re.DOTALL,
)


def read_grid(path: Path, content: str, layout: Layout) -> Grid:
    """Split a text by the delimiter under which its headings appear, or else by the commonest."""
    content = re.sub(r"\Asep=.", "", content)

    def parse(source: str, delimiter: str) -> dict[int, list[Any]]:
        reader = csv.reader(io.StringIO(source), delimiter=delimiter, skipinitialspace=True)
        rows = {}
        try:
            for number, row in enumerate(reader, 1):
                if len(row) > MOST_COLUMNS:
                    raise csv.Error(f"more than the limit of {MOST_COLUMNS:,} columns")
                if "".join(row).strip():
                    rows[number] = list(map(unguarded, row))
                    layout.require_rows(path, len(rows))
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}") from None
        return rows

    def fit(delimiter: str) -> tuple[int, ...]:
        rows = parse(content[:50_000], delimiter)
        header = find_header(rows, layout)
        if not any(header.meanings):
            return False, 0, 0, sum(len(row) > 1 for row in rows.values())
        overflowing = sum(len(row) > len(header.texts) for row in rows.values())
        known = sum(meaning is not None for meaning in header.meanings)
        return not header.missing(layout), known, len(header.texts), -overflowing

    delimiter = max(DELIMITERS, key=fit)
    end = "\ue000end"  # This extra row comes back whole unless a quotation is never closed.
    rows = parse(f"{content}\n{end}", delimiter)
    last = max(rows)
    if rows.pop(last) != [end]:
        message = "a quotation is never closed; the file may be cut off"
        raise InputError(f"{path}, row {last}: {message}")
    return Grid(str(path), rows, delimiter=delimiter)


def guarded(cell: Any) -> Any:
    """A cell in a form that neither a spreadsheet nor our reader would take for another."""
    if isinstance(cell, str):
        return "'" + cell if _FRAGILE.fullmatch(cell) else cell
    return f"{cell}0" if EITHER_WAY.fullmatch(str(cell)) else cell


def unguarded(cell: str) -> str:
    """A cell without the apostrophe or the formula that kept a spreadsheet from converting it."""
    cell = cell.strip()
    if cell.startswith("'") and _FRAGILE.fullmatch(cell[1:]):
        return cell[1:]
    return re.sub(r'\A="([^"]*)"\Z', r"\1", cell)
