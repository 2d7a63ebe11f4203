"""Tables in HTML or in Excel's XML of 2003, both of which platforms save as ``.xls``."""

import re
from html.parser import HTMLParser
from pathlib import Path

from skillevo.files.sheets.cells import MOST_CELLS, MOST_COLUMNS, Grid
from skillevo.model.errors import InputError

_START = re.compile(
    r"\s*<(!doctype|!--|\?xml|(html|head|meta|body|style|div|table|workbook|h\d|p)[\s>])", re.I
)


def is_markup(content: str) -> bool:
    """Whether a text begins as a web page or an XML file does."""
    return bool(_START.match(content))


def read_grids(path: Path, content: str) -> dict[str, Grid]:
    """The sheets by title. All the tables of a web page make one sheet, with no title."""
    parser = _TableParser(path)
    parser.feed(content)
    parser.close()
    if parser.open_tables > 0:
        raise InputError(f"{path}: a table is never closed; the file may be cut off")
    for grid in parser.grids.values():
        grid.rows = {number: row for number, row in grid.rows.items() if "".join(row).strip()}
    grids = {title: grid for title, grid in parser.grids.items() if grid.rows}
    if not grids:
        raise InputError(f"{path}: is a web page or an XML file with no table; export it again")
    return grids


class _TableParser(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path, self.grid = path, Grid(str(path))
        self.grids = {"": self.grid}
        self.row = self.cells = self.open_tables = 0
        self.column: int | None = None  # This is the cell that takes any text.
        self.ignoring = False
        self.spanned_until: dict[int, int] = {}  # A column is taken down to this row.

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        numbers = {name: int(v) for name, v in given.items() if re.fullmatch(r"\d{1,7}", v)}
        if tag == "worksheet":
            title = given.get("name", "")
            self.grid = self.grids.setdefault(title, Grid(f"{self.path}, sheet {title}"))
            self.row, self.spanned_until = max(self.grid.rows, default=0), {}
        elif tag == "table":
            self.open_tables += 1
        elif tag in ("tr", "row"):
            self.row, self.column = max(self.row + 1, numbers.get("index", 0)), None
        elif tag in ("td", "th", "cell"):
            self._start_cell(numbers)
        elif tag in ("br", "p", "div", "li") and self.column is not None:
            self.grid.rows[self.row][self.column] += "\n"
        elif tag in ("script", "style", "comment"):
            self.ignoring = True

    def _start_cell(self, numbers: dict[str, int]) -> None:
        cells = self.grid.rows.setdefault(self.row, [])
        left = max(len(cells), numbers.get("index", 0) - 1)
        while self.spanned_until.get(left, -1) >= self.row:
            left += 1
        right = left + max(numbers.get("colspan", 1) - 1, numbers.get("mergeacross", 0))
        bottom = self.row + max(numbers.get("rowspan", 1) - 1, numbers.get("mergedown", 0))
        self.cells += right + 1 - len(cells)
        if right >= MOST_COLUMNS or self.cells > MOST_CELLS:
            limits = f"{MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells"
            raise InputError(f"{self.grid.place(self.row)}: more than the limit of {limits}")
        cells += [""] * (right + 1 - len(cells))
        self.column = left
        if (bottom, right) != (self.row, left):
            self.grid.merged.append((self.row, left, bottom, right))
            self.spanned_until.update(dict.fromkeys(range(left, right + 1), bottom))

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in ("td", "th", "cell", "tr", "row", "table"):
            self.column = None
        if tag == "table":
            self.open_tables -= 1
        if tag in ("script", "style", "comment"):
            self.ignoring = False

    def handle_data(self, data: str) -> None:
        if self.column is not None and not self.ignoring:
            # A line break in HTML is only a space, but one in a sheet of XML is meant.
            is_html = self.grid is self.grids[""]
            self.grid.rows[self.row][self.column] += re.sub(r"\s+", " ", data) if is_html else data
