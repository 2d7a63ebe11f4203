"""Sheets as a folder of CSV files, one for each sheet."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from skillevo.files import text
from skillevo.files.atomic import replacing
from skillevo.files.kinds import is_workbook
from skillevo.model.errors import Fault, InputError
from skillevo.spreadsheets import content, workbook
from skillevo.spreadsheets.cells import MOST_CELLS, Grid, cell_name
from skillevo.spreadsheets.delimited import DELIMITERS, guarded
from skillevo.spreadsheets.header import find_header
from skillevo.spreadsheets.layout import SHEETS, Layout, Rows, match_titles

# A file of the second kind is read only for a sheet that has none of the first.
_SUFFIXES = ((".csv", ".tsv", ".txt"), (".xls", ".xlsx", ".htm", ".html"))


def read_grids(
    folder: Path, encoding: str | None
) -> tuple[dict[str, Grid], list[Fault], list[str]]:
    """The folder's sheets by title, its problems, and notes on what was assumed."""
    problems: list[Fault] = []
    notes: list[str] = []
    try:
        files = [path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "~"))]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    paths: dict[str, Path] = {}
    for suffixes in _SUFFIXES:
        tables = [path for path in files if path.suffix.lower() in suffixes]
        for title, stems in match_titles(dict.fromkeys(path.stem for path in tables)).items():
            if title not in paths:
                paths[title], *twins = (path for path in tables if path.stem in stems)
                message = f"is the same sheet as {paths[title].name}"
                problems += [Fault(message, place=str(twin)) for twin in twins]
    if unread := [path.name for path in files if path not in paths.values()]:
        shown = [*unread[:40], "..."] if len(unread) > 40 else unread
        notes.append(f"Files that were not read: {', '.join(shown)}.")
    contents = {path: text.read_bytes(path) for path in paths.values()}
    texts = {path: data for path, data in contents.items() if not is_workbook(path, data)}
    marks = sum(data.count(m.encode()) for data in texts.values() for m in DELIMITERS + "\n")
    if marks > 2 * MOST_CELLS:
        raise InputError(f"{folder}: has more than the limit of {MOST_CELLS:,} cells")

    encodings = text.encodings(texts, encoding, notes)
    grids = {title: Grid(str(path)) for title, path in paths.items()}
    for title, path in paths.items():
        try:
            if path in texts:
                decoded = text.decode(path, texts[path], encodings[path], _last_cell)
                grids[title] = content.text_grid(path, decoded, SHEETS[title])
                _check_widths(grids[title], SHEETS[title], decoded.endswith("\n"))
            elif found := workbook.read_visible_sheets(path, contents[path], SHEETS[title], notes):
                first, *others = found
                grids[title] = found[first]
                if others:
                    notes.append(f"Sheets of {path.name} that were not read: {', '.join(others)}.")
        except InputError as error:
            problems += error.problems
    return grids, problems, notes


def write_folder(
    folder: Path, sheets: Mapping[str, Rows], guard: Callable[[Any], Any] = guarded
) -> None:
    """Write UTF-8 with the mark that Excel needs. No file is replaced until all are written."""
    with ExitStack() as stack:
        for title, rows in sheets.items():
            scratch = stack.enter_context(replacing(folder / f"{title.lower()}.csv"))
            with scratch.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(map(guard, row) for row in rows)


def defused(cell: Any) -> Any:
    """A cell for people and other programs, with an apostrophe only if it could run as a formula.

    Unlike ``guarded``, it leaves an ID such as 00101 as it is.
    """
    is_formula = isinstance(cell, str) and re.match(r"['\s]*[=+\-@]", cell)
    return f"'{cell}" if is_formula else cell


def _last_cell(start: str) -> str:
    """The name of the cell in which the start of a file ends."""
    delimiter = max(DELIMITERS, key=start.count)
    before = re.sub('"[^"]*("|$)', "", start).split("\n")
    return cell_name(len(before), before[-1].count(delimiter))


def _check_widths(grid: Grid, layout: Layout, ended: bool) -> None:
    """A stray delimiter shifts a row's cells, and a cut shortens the last row."""
    found = find_header(grid.rows, layout)
    if not grid.delimiter or found.missing(layout):
        return
    (_, header), *body = ((n, row) for n, row in grid.rows.items() if n >= found.rows[0])
    widths = Counter(len(row) for _, row in body)
    problems = [
        Fault(
            f"has {len(row)} cells under {len(header)} headings; put quotes around any cell that "
            "holds the delimiter, or give its column a heading",
            place=grid.place(number),
        )
        for number, row in body
        if len(row) > len(header) and (any(row[len(header) :]) or len(widths) > 1 or len(body) == 1)
    ]
    short = [number for number, row in body if len(row) < len(header)]
    if not ended and body and short == [body[-1][0]]:
        problems.append(Fault("stops short; the file is cut off", place=grid.place(short[0])))
    if problems:
        raise InputError(problems)
