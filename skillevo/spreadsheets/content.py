"""The tables in one file, which may be a workbook, delimited text or a web page."""

import re
from pathlib import Path

from skillevo.files import text
from skillevo.files.kinds import is_workbook
from skillevo.model.errors import InputError
from skillevo.spreadsheets import delimited, markup, workbook
from skillevo.spreadsheets.cells import Grid
from skillevo.spreadsheets.layout import Layout


def read_tables(
    path: Path, layout: Layout, encoding: str | None, notes: list[str]
) -> dict[str, Grid]:
    """Every visible table of one file that is not empty, by the title of its sheet or else ""."""
    if is_workbook(path, text.read_bytes(path)):
        return workbook.read_visible_sheets(path, layout, notes)
    content = text.read_text(path, encoding, notes)
    if re.match(r'\s*[\[{][\s{]*"', content):
        raise InputError(f"{path}: holds JSON, which is no table; export it as CSV or .xlsx")
    return {"": text_grid(path, content, layout)}


def text_grid(path: Path, content: str, layout: Layout) -> Grid:
    """The table in a text, which may be delimited or a web page."""
    if not markup.is_markup(content):
        return delimited.read_grid(path, content, layout)
    grid = markup.read_grid(path, content)
    layout.require_rows(grid.source, len(grid.rows))
    return grid
