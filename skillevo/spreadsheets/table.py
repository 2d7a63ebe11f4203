"""A sheet's table, once its columns are known: reading its cells, and telling of each fault."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, TypeVar

from skillevo.files.text import fold
from skillevo.model.errors import Fault, JsonPath
from skillevo.spreadsheets import cells
from skillevo.spreadsheets.cells import MOST_CELLS, CellError, Grid, is_blank, letter
from skillevo.spreadsheets.layout import NAME_PARTS, SHEETS, Layout

_T = TypeVar("_T")
_F = TypeVar("_F")
_MOST_NAMED = 40

# A column's index, or one of our headings. A heading that the sheet lacks has blank cells.
Column = int | str
Places = dict[JsonPath, tuple[Grid, int, int | None]]  # Each value has a sheet, row and column.


class Notes:
    """What was assumed or left unread. Notes of one kind make one sentence."""

    def __init__(self) -> None:
        self._kinds: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, what: str, *cases: object) -> None:
        """Add a note, with any rows or names that it is about."""
        self._kinds[what].update(dict.fromkeys(map(str, cases)))

    def add_all(self, what: str, cases: list[Any]) -> None:
        """Add a note about some cases, unless there are none."""
        if cases:
            self.add(what, *cases)

    def sentences(self) -> list[str]:
        """One sentence for each kind of note, which names its first cases."""
        sentences = []
        for what, cases in self._kinds.items():
            listed = ", ".join(islice(cases, _MOST_NAMED))
            if len(cases) > _MOST_NAMED:
                listed += f", and {len(cases) - _MOST_NAMED:,} more"
            sentences.append(f"{what}: {listed}." if cases else f"{what}.")
        return sentences


@dataclass
class Table:
    """One sheet's table. All tables share their ``problems``, ``notes`` and ``places``.

    Attributes
    ----------
    header
        The number of the header's last row, or 0 if no whole header was found.
    columns, skills, extra
        The columns of our headings, of the skills, and of all other headings.
    auxiliary
        All the columns under each auxiliary or repeatable heading, and all that hold IDs.
    wordings, units
        By column, its heading as it was typed, and the unit that this gives.
    left_out
        By row, what it was taken for instead of a record.
    replaced
        The cells that are read as another value, such as those that are merged or struck out.
    parents
        By row, the summary task that it stands under.
    """

    title: str
    grid: Grid
    problems: list[Fault]
    notes: Notes
    places: Places
    header: int = 0
    columns: dict[str, int] = field(default_factory=dict)
    skills: dict[str, int] = field(default_factory=dict)
    extra: dict[int, str] = field(default_factory=dict)
    auxiliary: dict[str, list[int]] = field(default_factory=dict)
    wordings: dict[int, str] = field(default_factory=dict)
    units: dict[int, str] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    replaced: dict[tuple[int, int | None], Any] = field(default_factory=dict)
    parents: dict[int, int] = field(default_factory=dict)

    @property
    def layout(self) -> Layout:
        """The headings that this sheet should have."""
        return SHEETS[self.title]

    @property
    def used(self) -> list[int]:
        """The columns that hold the records' values, from left to right."""
        links = (c for heading in self.layout.repeatable for c in self.auxiliary.get(heading, []))
        return sorted({*self.columns.values(), *self.skills.values(), *links})

    @property
    def auxiliary_columns(self) -> set[int]:
        """The columns under the auxiliary headings that are read."""
        return {c for heading in self.layout.auxiliary for c in self.auxiliary.get(heading, [])}

    @property
    def name_columns(self) -> set[int]:
        """The columns that hold the records' names, or parts of them."""
        parts = (column for part in NAME_PARTS for column in self.auxiliary.get(part, []))
        return {self.columns[self.layout.label], *parts}

    def spread_merged(self) -> None:
        """Repeat a merged cell's value down its rows, and across its columns if they are skills."""
        used, skills, records = set(self.used), set(self.skills.values()), set(self.rows)
        spread = 0
        for top, left, bottom, right in self.grid.merged:
            value, place = self.cell(top, left), f"{letter(left)}{top}"
            if top <= self.header or left not in used or is_blank(value):
                continue
            rows = self.rows[bisect_right(self.rows, top - 1) : bisect_right(self.rows, bottom)]
            spanned = [c for c in range(left, right + 1) if c in used]
            columns = [c for c in spanned if c == left or {c, left} <= skills]
            spread += len(rows) * len(columns)
            if spread > 2 * MOST_CELLS:
                return self.report(top, left, "too many merged cells overlap")
            self.replaced.update({(row, column): value for row in rows for column in columns})
            is_name = left == self.columns[self.layout.label] and self.title != "Sequence"
            merged = f"Cells of {self.title} that are merged"
            if is_name and len(rows) > 1:
                self.report(top, left, "one name is merged over several rows; put them in one row")
            elif len(rows) * len(columns) > 1:
                what = f"{merged}, and were read as if each of their cells held the value"
                self.notes.add(what, place)
            if top in records and len(columns) < len(spanned):
                what = f"{merged} across headings, and were read under the first alone"
                self.notes.add(what, place)

    def cell(self, row: int, column: Column) -> Any:
        """What a cell holds, or None."""
        index = self._index(column)
        if (row, index) in self.replaced:
            return self.replaced[row, index]
        values = self.grid.rows.get(row, ())
        return values[index] if index is not None and index < len(values) else None

    def skill_cells(self) -> list[Any]:
        """What the records hold in all the columns of skills."""
        return [self.cell(row, column) for row in self.rows for column in self.skills.values()]

    def unit(self, heading: str) -> str:
        """The unit that the user added to one of our headings, or ""."""
        return self.units.get(self.columns[heading], "") if heading in self.columns else ""

    def label(self, row: int) -> str:
        """What a row is about: its name, or else its first text."""
        values = (self.cell(row, column) for column in sorted({*self.used, *self.extra}))
        texts = (v for v in values if isinstance(v, str) and any(map(str.isalpha, v)))
        candidates = chain([self.cell(row, self.layout.label)], texts)
        return next((str(cell).strip() for cell in candidates if not is_blank(cell)), "")

    def lineage(self, row: int) -> list[int]:
        """A row, and the summary tasks above it from the nearest up."""
        rows = {row: None}
        while row in self.parents and (row := self.parents[row]) not in rows:
            rows[row] = None
        return list(rows)

    def left_out_labels(self) -> dict[str, int]:
        """The rows that were left out, by their folded labels."""
        return {fold(self.label(row)): row for row in self.left_out}

    def read(
        self, row: int, column: Column, parse: Callable[..., _T], fallback: _F, path: JsonPath = ()
    ) -> _T | _F:
        """Parse a cell. If that fails, report it and return ``fallback``, so that reading goes on.

        ``path`` is the value's place in the JSON form, by which validation finds this cell again.
        """
        self.locate(path, row, column)
        try:
            return parse(self.cell(row, column))
        except CellError as error:
            self.report(row, column, str(error))
            return fallback

    def read_names(self, path: Callable[[int], JsonPath]) -> list[str]:
        """The records' names. If every one is like 3.0, they are whole numbers from an export."""

        def parse(cell: Any) -> str:
            if is_blank(cell):
                raise CellError(f"the {self.layout.label} has no name")
            return cells.one_line(cell)

        texts = [
            self.read(row, self.layout.label, parse, f"row {row}", path(index))
            for index, row in enumerate(self.rows)
        ]
        if all(cells.without_point_zero(text) != text for text in texts):
            return list(map(cells.without_point_zero, texts))
        return list(map(cells.unquoted, texts))

    def read_skills(self, row: int, parse: Callable[..., Any], path: JsonPath) -> dict[str, Any]:
        """A row's values by skill, leaving out blanks and zeros."""
        self.locate(path, row, None)
        values = {s: self.read(row, c, parse, 1, (*path, s)) for s, c in self.skills.items()}
        return {skill: value for skill, value in values.items() if value}

    def locate(self, path: JsonPath, row: int, column: Column | None) -> None:
        """Remember which cell, or which whole row, a part of the JSON form comes from."""
        self.places[path] = self.grid, row, self._index(column)

    def report(self, row: int, column: Column | None, message: str) -> None:
        """Record a fault in a cell, or in a whole row."""
        self.problems.append(Fault(message, place=self.grid.place(row, self._index(column))))

    def _index(self, column: Column | None) -> int | None:
        return self.columns.get(column) if isinstance(column, str) else column
