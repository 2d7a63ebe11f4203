"""The tables in one file, which may be a workbook, delimited text or a web page."""

import io
import re
import zipfile
import zlib
from pathlib import Path

from skillevo.files import text
from skillevo.files.kinds import is_workbook
from skillevo.model.errors import InputError
from skillevo.spreadsheets import delimited, markup, workbook
from skillevo.spreadsheets.cells import Grid
from skillevo.spreadsheets.layout import Layout

_TABLES = (".csv", ".tsv", ".txt", ".xls", ".xlsx")


def read_tables(
    path: Path, layout: Layout, encoding: str | None, notes: list[str]
) -> dict[str, Grid]:
    """Every visible table of one file that is not empty, by the title of its sheet or else ""."""
    path, data = _unzipped(path, text.read_bytes(path))
    if is_workbook(path, data):
        return workbook.read_visible_sheets(path, data, layout, notes)
    content = text.decode(path, data, text.encodings({path: data}, encoding, notes)[path])
    if re.match(r'\s*[\[{][\s{]*"', content):
        raise InputError(f"{path}: holds JSON, which is no table; export it as CSV or .xlsx")
    return {"": text_grid(path, content, layout)}


def _unzipped(path: Path, data: bytes) -> tuple[Path, bytes]:
    """The one table in a ZIP archive, as Google Forms packs it, or else the file itself."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if not re.search(r"(^|/)(\.|$)", name)]
            tables = [name for name in names if name.lower().endswith(_TABLES)]
            if not tables or any(name.endswith(".xml") for name in names):
                return path, data  # A workbook is an archive too.
            if len(tables) > 1:
                raise InputError(f"{path}: holds {len(tables)} tables; unpack it, and give one")
            member = path / Path(tables[0]).name
            text.require_size(member, archive.getinfo(tables[0]).file_size)
            with archive.open(tables[0]) as file:
                return member, file.read(text.LARGEST_FILE + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        return path, data  # It is no archive, or a damaged one, as the workbook's reader will say.


def text_grid(path: Path, content: str, layout: Layout) -> Grid:
    """The table in a text, which may be delimited or a web page."""
    if not markup.is_markup(content):
        return delimited.read_grid(path, content, layout)
    grid = markup.read_grid(path, content)
    layout.require_rows(grid.source, len(grid.rows))
    return grid
