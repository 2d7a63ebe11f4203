"""The tables of a web page, which platforms often save as ``.xls``."""

import re
from html.parser import HTMLParser
from pathlib import Path

from skillevo.model.errors import InputError
from skillevo.spreadsheets.cells import MOST_CELLS, MOST_COLUMNS, Grid

_START = re.compile(
    r"\s*<(!doctype|!--|\?xml|(html|head|meta|body|style|div|table|h\d|p)[\s>])", re.I
)


def is_markup(content: str) -> bool:
    """Whether a text begins as a web page or an XML file does."""
    return bool(_START.match(content))


def read_grid(path: Path, content: str) -> Grid:
    """All the tables of a web page, as one sheet."""
    parser = _TableParser(Grid(str(path)))
    parser.feed(content)
    parser.close()
    if parser.open_tables > 0:
        raise InputError(f"{path}: a table is never closed; the file may be cut off")
    grid = parser.grid
    grid.rows = {number: row for number, row in grid.rows.items() if "".join(row).strip()}
    if not grid.rows:
        raise InputError(
            f"{path}: is a web page with no table, or an XML file; export it again, or open it in "
            "a spreadsheet and save it as an .xlsx workbook"
        )
    return grid


class _TableParser(HTMLParser):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.grid = grid
        self.row = self.cells = self.open_tables = 0
        self.column: int | None = None  # This is the cell that takes any text.
        self.spanned_until: dict[int, int] = {}  # A column is taken down to this row.

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open_tables += 1
        elif tag == "tr":
            self.row, self.column = self.row + 1, None
        elif tag in ("td", "th"):
            spans = {name: int(v) for name, v in attrs if v and re.fullmatch(r"[1-9]\d{0,6}", v)}
            self._start_cell(spans.get("colspan", 1), spans.get("rowspan", 1))
        elif tag in ("br", "p", "div", "li") and self.column is not None:
            self.grid.rows[self.row][self.column] += "\n"

    def _start_cell(self, width: int, height: int) -> None:
        cells = self.grid.rows.setdefault(self.row, [])
        left = len(cells)
        while self.spanned_until.get(left, -1) >= self.row:
            left += 1
        right, bottom = left + width - 1, self.row + height - 1
        self.cells += right + 1 - len(cells)
        if right >= MOST_COLUMNS or self.cells > MOST_CELLS:
            limits = f"{MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells"
            raise InputError(f"{self.grid.place(self.row)}: more than the limit of {limits}")
        cells += [""] * (right + 1 - len(cells))
        self.column = left
        if width > 1 or height > 1:
            self.grid.merged.append((self.row, left, bottom, right))
            self.spanned_until.update(dict.fromkeys(range(left, right + 1), bottom))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.column = None
        if tag == "table":
            self.open_tables -= 1

    def handle_data(self, data: str) -> None:
        # The parser's cdata_elem is set inside a script or a style.
        if self.column is not None and not self.cdata_elem:
            self.grid.rows[self.row][self.column] += re.sub(r"\s+", " ", data)
