"""The sheets being read: their tables, where each value came from, and what was assumed."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from skillevo.model.errors import Fault, JsonPath
from skillevo.spreadsheets import cells, claiming, layout, other_layouts, records
from skillevo.spreadsheets.cells import Grid
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.table import Notes, Places, Table
from skillevo.spreadsheets.vocabulary import is_counter


class Sheets:
    """All the sheets of one instance. Reading goes on past a fault, which goes to ``problems``.

    With ``literal``, no row is taken for a total or a heading.
    """

    def __init__(
        self, path: Path, grids: Mapping[str, Grid], problems: list[Fault], literal: bool
    ) -> None:
        self.path, self.grids, self.problems, self.literal = path, grids, problems, literal
        self.places: Places = {}
        self.notes = Notes()
        self.tables: dict[str, Table] = {}
        self.skill_names: list[str] = []
        self.skills = Names(())
        # The decimal marks in use. Activities is left out, since 1,2 may be a list of predecessors.
        rows = (row for t, grid in grids.items() if t != "Activities" for row in grid.rows.values())
        self.marks = set(filter(None, (cells.decimal_mark(cell) for row in rows for cell in row)))

    def open(self, title: str, known: Iterable[str] = ()) -> Table:
        """Find a sheet's records. ``known`` names are records even with nothing beside them."""
        grid = self.grids.get(title)
        if grid is None and title not in layout.OPTIONAL_SHEETS:
            what = f"no file {title.lower()}.csv" if self.path.is_dir() else f"no sheet {title}"
            self.problems.append(Fault(what, place=str(self.path)))
        reported = grid and not grid.rows and any(grid.source in str(p) for p in self.problems)
        table = Table(title, grid or Grid(str(self.path)), self.problems, self.notes, self.places)
        if grid and not reported:
            header = claiming.find_table(table, self.skills)
            other_layouts.report_missing_columns(table, header, self.skills)
        if table.header:
            records.leave_out_others(table, self.skills, Names(known), self.literal)
            other_layouts.report_symbols(table, self.skills)
        self.tables[title] = table
        return table

    def place(self, path: JsonPath) -> str:
        """The cell behind a path of the document, or the nearest that is known."""
        for length in range(len(path), 0, -1):
            if path[:length] in self.places:
                grid, row, column = self.places[path[:length]]
                return grid.place(row, column)
        sheets = {"project_types": "Activities", "wages": "Levels", "level_thresholds": "Levels"}
        title = sheets.get(str(path[0]), str(path[0]).capitalize()) if path else ""
        return self.tables[title].grid.source if title in self.tables else str(self.path)

    def quantity(self, cell: Any) -> cells.Quantity | None:
        """A cell's number and unit, or None if it is blank."""
        return cells.quantity(cell, self.marks)

    def number(self, cell: Any) -> float | None:
        """A cell's number, which may be a percentage, or None if it is blank."""
        return cells.number(cell, self.marks)

    def count(self, cell: Any) -> float | None:
        """A number that may say what it counts, as in "2 people"."""
        found = self.quantity(cell)
        return found.value if found and is_counter(found.unit) else self.number(cell)
