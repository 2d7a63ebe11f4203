"""Sheets as a folder of CSV files, one for each sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from skillevo.files import text
from skillevo.files.atomic import replacing
from skillevo.files.sheets.cells import EITHER_WAY, MOST_CELLS, MOST_COLUMNS, Grid, cell_name, fold
from skillevo.files.sheets.layout import SHEETS, Rows, require_rows
from skillevo.files.sheets.table import header_row
from skillevo.model.errors import Fault, InputError

_DELIMITERS = ",;\t|"
# Text that a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_FRAGILE = re.compile(
    r"[=+\-@'].*|(?![1-9]\d{0,14}$|0$)[\d.($€£][\d\s.,:/%e+\-)]*|true|false"
    r"|\d*[-/ ]?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/ ]?\d+"
    r"|\d+[-/ ]?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*",
    re.IGNORECASE | re.DOTALL,
)


def read_grids(
    folder: Path, encoding: str | None
) -> tuple[dict[str, Grid], list[Fault], list[str]]:
    """The folder's sheets by title, its problems, and notes on what was assumed."""
    paths: dict[str, Path] = {}
    problems, notes, grids = [], [], {}
    titles = {fold(title): title for title in SHEETS}
    try:
        for path in sorted(folder.iterdir()):
            title = titles.get(fold(path.stem))
            if title and path.suffix.lower() in (".csv", ".tsv", ".txt"):
                if title in paths:
                    problems.append(
                        Fault(f"is the same sheet as {paths[title].name}", place=str(path))
                    )
                paths[title] = path
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    contents = {title: text.read_bytes(path) for title, path in paths.items()}
    marks = sum(data.count(m.encode()) for data in contents.values() for m in _DELIMITERS + "\n")
    if marks > 2 * MOST_CELLS:
        raise InputError(f"{folder}: has more than the limit of {MOST_CELLS:,} cells")

    known = {title: text.unicode_encoding(data) for title, data in contents.items()}
    together = text.legacy_encoding(data for title, data in contents.items() if not known[title])
    for title, data in contents.items():
        chosen = known[title] or encoding or text.legacy_encoding([data]) or together
        if chosen and not (known[title] or encoding):
            notes.append(text.inferred(paths[title], chosen))
        grids[title] = Grid(str(paths[title]))
        try:
            grids[title].rows = _rows(
                text.decode(paths[title], data, chosen, _last_cell), title, paths[title]
            )
        except InputError as error:
            problems += error.problems
    return grids, problems, notes


def write_folder(folder: Path, sheets: Mapping[str, Rows]) -> None:
    """Write UTF-8 with the mark that Excel needs. No file is replaced until all are written."""
    with ExitStack() as stack:
        for title, rows in sheets.items():
            scratch = stack.enter_context(replacing(folder / f"{title.lower()}.csv"))
            with scratch.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(map(_guarded, row) for row in rows)


def _guarded(cell: Any) -> Any:
    if isinstance(cell, str):
        return "'" + cell if _FRAGILE.fullmatch(cell) else cell
    return f"{cell}0" if EITHER_WAY.fullmatch(str(cell)) else cell


def _unguarded(cell: str) -> str:
    cell = cell.strip()
    if cell.startswith("'") and _FRAGILE.fullmatch(cell[1:]):
        return cell[1:]
    return match[1] if (match := re.fullmatch('="([^"]*)"', cell)) else cell


def _last_cell(start: str) -> str:
    delimiter = max(_DELIMITERS, key=start.count)
    before = re.sub('"[^"]*("|$)', "", start).split("\n")
    return cell_name(len(before), before[-1].count(delimiter))


def _rows(content: str, title: str, path: Path) -> dict[int, list[Any]]:
    """Split a file by the delimiter under which its headings appear."""

    def parse(source: str, delimiter: str) -> dict[int, list[Any]]:
        reader = csv.reader(io.StringIO(source), delimiter=delimiter, skipinitialspace=True)
        rows = {}
        try:
            for number, row in enumerate(reader, 1):
                if len(row) > MOST_COLUMNS:
                    raise csv.Error(f"more than the limit of {MOST_COLUMNS:,} columns")
                if "".join(row).strip():
                    rows[number] = list(map(_unguarded, row))
                    require_rows(path, title, len(rows))
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}") from None
        return rows

    def fit(delimiter: str) -> tuple[int, int]:
        rows = parse(content[:50_000], delimiter)
        number = header_row(rows, SHEETS[title])
        if not number:
            return 0, 0
        return len(rows[number]), -sum(len(row) > len(rows[number]) for row in rows.values())

    end = "\ue000end"  # swallowed by a quotation that is never closed
    rows = parse(f"{content}\n{end}", max(_DELIMITERS, key=fit))
    if rows.pop(last := max(rows)) != [end]:
        raise InputError(
            f"{path}, row {last}: a quotation is never closed; the file may be cut off"
        )
    if header := header_row(rows, SHEETS[title]):
        _check_widths(
            {n: row for n, row in rows.items() if n >= header}, content.endswith("\n"), path
        )
    return rows


def _check_widths(rows: dict[int, list[Any]], ended: bool, path: Path) -> None:
    """A stray delimiter shifts a row's cells, and a cut shortens the last row."""
    (_, header), *body = rows.items()
    widths = Counter(len(row) for _, row in body)
    problems = [
        Fault(
            f"has {len(row)} cells under {len(header)} headings; put quotes around any cell that "
            "holds the delimiter",
            place=f"{path}, row {number}",
        )
        for number, row in body
        if len(row) > len(header) and (any(row[len(header) :]) or len(widths) > 1 or len(body) == 1)
    ]
    short = [number for number, row in body if len(row) < len(header)]
    if not ended and body and short == [body[-1][0]]:
        problems.append(Fault("stops short; the file is cut off", place=f"{path}, row {short[0]}"))
    if problems:
        raise InputError(problems)
