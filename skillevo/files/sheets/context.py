"""The sheets being read: their tables, where each value came from, and what was assumed."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from skillevo.files.sheets import cells, layout, records
from skillevo.files.sheets.cells import CellError, Grid, is_blank, one_line, unquoted
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.table import Notes, Table
from skillevo.files.sheets.vocabulary import is_counter
from skillevo.model.errors import Fault, JsonPath


class Sheets:
    """Reading carries on past a fault, which goes to ``problems``.

    With ``literal``, no row is taken for a total or a heading.
    """

    def __init__(
        self, path: Path, grids: Mapping[str, Grid], problems: list[Fault], literal: bool
    ) -> None:
        self.path, self.grids, self.problems, self.literal = path, grids, problems, literal
        self.places: dict[JsonPath, tuple[Table, int, int | None]] = {}
        self.notes = Notes()
        self.tables: dict[str, Table] = {}
        self.skill_names: list[str] = []
        self.skills = Names(())
        typed = (g.rows.values() for title, g in grids.items() if title != "Activities")
        marks = (cells.decimal_mark(c) for rows in typed for row in rows for c in row)
        self.marks = set(filter(None, marks))

    def open(self, title: str, known: Iterable[str] = ()) -> Table:
        """Find a sheet's records. ``known`` names are records even with nothing beside them."""
        grid = self.grids.get(title)
        if grid is None and title not in layout.OPTIONAL_SHEETS:
            what = f"no file {title.lower()}.csv" if self.path.is_dir() else f"no sheet {title}"
            self.problems.append(Fault(what, place=str(self.path)))
        reported = grid and not grid.rows and any(grid.source in str(p) for p in self.problems)
        table = Table(title, grid or Grid(str(self.path)), self.problems, self.notes)
        if grid and not reported:
            table.find(self.skills)
        if table.header:
            records.leave_out_others(table, self.skills, Names(known), self.literal)
        self.tables[title] = table
        return table

    def place(self, path: JsonPath) -> str:
        """The cell behind a path of the document, or the nearest that is known."""
        for length in range(len(path), 0, -1):
            if path[:length] in self.places:
                table, row, column = self.places[path[:length]]
                return table.grid.place(row, column)
        sheets = {"project_types": "Activities", "wages": "Levels", "level_thresholds": "Levels"}
        title = sheets.get(str(path[0]), str(path[0]).capitalize()) if path else ""
        return self.tables[title].grid.source if title in self.tables else str(self.path)

    def take(
        self,
        table: Table,
        row: int,
        column: int | None,
        path: JsonPath,
        parse: Callable,
        fallback: Any,
    ) -> Any:
        self.places[path] = table, row, column
        return table.read(row, column, parse, fallback)

    def number(self, cell: Any) -> float | None:
        return cells.number(cell, self.marks)

    def count(self, cell: Any) -> float | None:
        """A number that may say what it counts, as in "2 people"."""
        found = self.quantity(cell)
        return found.value if found and is_counter(found.unit) else self.number(cell)

    def quantity(self, cell: Any) -> cells.Quantity | None:
        return cells.quantity(cell, self.marks)

    def needed(self, cell: Any) -> float:
        if (value := self.number(cell)) is None:
            raise CellError("a number is needed here")
        return value

    def names(self, table: Table, heading: str, path: Callable[[int], JsonPath]) -> list[str]:
        """A column of names. If every one is like 3.0, they are whole numbers from an export."""

        def parse(cell: Any) -> str:
            if is_blank(cell):
                raise CellError(f"the {heading} has no name")
            return one_line(cell)

        column = table.columns.get(heading)
        texts = [
            self.take(table, row, column, path(index), parse, f"row {row}")
            for index, row in enumerate(table.rows)
        ]
        wholes = list(map(cells.without_point_zero, texts))
        exported = all(whole != text for whole, text in zip(wholes, texts, strict=True))
        return list(map(unquoted, wholes if exported else texts))

    def matrix(self, table: Table, row: int, path: JsonPath, parse: Callable) -> dict[str, Any]:
        """A row's values by skill, leaving out blanks and zeros."""
        self.places[path] = table, row, None
        values = {
            skill: self.take(table, row, column, (*path, skill), parse, 1)
            for skill, column in table.skills.items()
        }
        return {skill: value for skill, value in values.items() if value}
