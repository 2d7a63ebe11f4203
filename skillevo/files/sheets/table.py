"""Finding the table in a sheet: its header row, and which column is which."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

from skillevo.files.sheets.cells import CellError, Grid, Unreadable, fold, is_blank, text_of
from skillevo.files.sheets.layout import MOST_TITLE_ROWS, SKILL_PREFIX, Layout
from skillevo.files.sheets.references import Names
from skillevo.model.errors import Fault
from skillevo.model.schema import quote

_T = TypeVar("_T")


def _heading(cell: Any) -> str:
    return fold(text_of(cell)).replace("_", " ") if isinstance(cell, str) else ""


def header_row(rows: Mapping[int, list[Any]], layout: Layout) -> int:
    """The number of the top row that has every required heading and most of the rest, or 0."""
    best, most = 0, 0
    for number, row in islice(rows.items(), MOST_TITLE_ROWS):
        found = set(map(_heading, row)).intersection(layout.headings)
        score = len(found) + (sum(not is_blank(cell) for cell in row) > 1)  # a title stands alone
        if found.issuperset(layout.required) and score > most:
            best, most = number, score
    return best


@dataclass
class Table:
    """A sheet's rows under its header. Faults go to ``problems``, and reading carries on."""

    grid: Grid
    problems: list[Fault]
    header: int = 0
    columns: dict[str, int] = field(default_factory=dict)
    skills: dict[str, int] = field(default_factory=dict)
    extra: dict[str, int] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)

    @classmethod
    def find(cls, grid: Grid, layout: Layout, skills: Names, problems: list[Fault]) -> "Table":
        table = cls(grid, problems, header_row(grid.rows, layout))
        if not table.header:
            wanted = ", ".join(layout.required)
            problems.append(Fault(f"no header row with the headings: {wanted}", place=grid.source))
            return table
        for column, cell in enumerate(grid.rows[table.header]):
            if isinstance(cell, Unreadable) and not layout.matrix:
                continue
            table.read(
                table.header,
                column,
                lambda cell, c=column: table._claim(cell, c, layout, skills),
                None,
            )
        for skill in sorted(skills.exact - table.skills.keys()) if layout.matrix else ():
            others = f"; these are not used: {', '.join(map(quote, table.extra))}" * bool(
                table.extra
            )
            table.report(table.header, None, f"no column for the skill {quote(skill)}{others}")
        used = [*table.columns.values(), *table.skills.values()]
        table.rows = [
            number
            for number in grid.rows
            if number > table.header and not all(is_blank(table.cell(number, c)) for c in used)
        ]
        return table

    def _claim(self, cell: Any, column: int, layout: Layout, skills: Names) -> None:
        text = text_of(cell)
        marked = fold(text).startswith(SKILL_PREFIX.strip())
        if _heading(cell) in layout.headings:
            group, name = self.columns, _heading(cell)
        elif layout.matrix and (
            skill := skills.find(text.partition(":")[2].strip() if marked else text)
        ):
            group, name = self.skills, skill
        else:
            if text:
                self.extra[text] = column
            return
        if name in group:
            raise CellError(f"a second column is headed {quote(name)}")
        group[name] = column

    def cell(self, row: int, column: int | None) -> Any:
        cells = self.grid.rows[row]
        return cells[column] if column is not None and column < len(cells) else None

    def read(self, row: int, column: int | None, parse: Callable[..., _T], fallback: _T) -> _T:
        """Parse a cell. If that fails, report it and return a harmless stand-in."""
        try:
            return parse(self.cell(row, column))
        except CellError as error:
            self.report(row, column, str(error))
            return fallback

    def report(self, row: int, column: int | None, message: str) -> None:
        self.problems.append(Fault(message, place=self.grid.place(row, column)))
