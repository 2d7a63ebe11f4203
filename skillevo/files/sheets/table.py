"""A sheet's table: which column is which, the rows under the header, and what is left unread."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

from skillevo.files.sheets.cells import MOST_CELLS, CellError, Grid, is_blank, letter
from skillevo.files.sheets.header import Header, find_header
from skillevo.files.sheets.layout import MOST_TITLE_ROWS, SHEETS, Layout
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.vocabulary import closeness, is_counter, is_unit
from skillevo.model.errors import Fault
from skillevo.model.schema import quote

_T = TypeVar("_T")
_MOST_NAMED = 40


class Notes:
    """What was assumed or left unread. Notes of one kind make one sentence."""

    def __init__(self) -> None:
        self._kinds: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, what: str, *cases: object) -> None:
        self._kinds[what].update(dict.fromkeys(map(str, cases)))

    def each(self, what: str, cases: list[Any]) -> None:
        if cases:
            self.add(what, *cases)

    def sentences(self) -> list[str]:
        def listed(cases: list[str]) -> str:
            more = len(cases) - _MOST_NAMED
            return ", ".join(cases[:_MOST_NAMED]) + f", and {more:,} more" * (more > 0)

        return [
            f"{w}: {listed([*cases])}." if cases else f"{w}." for w, cases in self._kinds.items()
        ]


@dataclass
class Table:
    """Faults go to ``problems``, and reading carries on.

    Attributes
    ----------
    header
        The number of the header's last row, or 0 if no whole header was found.
    columns, skills, extra
        The columns of our headings, of the skills, and of all other headings.
    units
        By column, the unit that its heading gives.
    left_out
        By row, what it was taken for instead of a record.
    """

    title: str
    grid: Grid
    problems: list[Fault]
    notes: Notes
    header: int = 0
    columns: dict[str, int] = field(default_factory=dict)
    skills: dict[str, int] = field(default_factory=dict)
    extra: dict[int, str] = field(default_factory=dict)
    units: dict[int, str] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    replaced: dict[tuple[int, int | None], Any] = field(default_factory=dict)

    @property
    def layout(self) -> Layout:
        return SHEETS[self.title]

    @property
    def used(self) -> list[int]:
        return sorted([*self.columns.values(), *self.skills.values()])

    def find(self, skills: Names) -> None:
        """Find the header, and the rows under it that have anything in a column that is read."""
        struck = self.grid.struck
        top = {
            row: [None if (row, c) in struck else cell for c, cell in enumerate(cells)]
            for row, cells in islice(self.grid.rows.items(), MOST_TITLE_ROWS)
        }
        header = find_header(top, self.layout, skills)
        if missing := header.missing(self.layout):
            for heading in missing:
                advice = f"{header.nearest(heading)} the column"
                self.report(header.rows[-1], None, f"the heading {heading!r} is missing{advice}")
            return
        self.header = header.rows[-1]
        self._claim_columns(header)
        for skill in sorted(skills.exact - self.skills.keys()) if self.layout.matrix else ():
            advice = f"{header.nearest(skill)} the column"
            self.report(self.header, None, f"no column for the skill {quote(skill)}{advice}")
        below, used = [row for row in self.grid.rows if row > self.header], self.used
        self.rows = [row for row in below if not all(is_blank(self.cell(row, c)) for c in used)]
        self._tell_unread(header, below)

    def _claim_columns(self, header: Header) -> None:
        self.extra = {column: text for column, text in enumerate(header.texts) if text}
        ranks: dict[tuple[str, bool], int] = {}
        for meaning, column in sorted((m, c) for c, m in enumerate(header.meanings) if m):
            key, text = (meaning.name, meaning.is_skill), header.texts[column]
            if ranks.get(key) == meaning.rank:
                self.report(self.header, column, f"a second column is headed {quote(meaning.name)}")
            if key in ranks:
                continue
            ranks[key] = meaning.rank
            (self.skills if meaning.is_skill else self.columns)[meaning.name] = column
            del self.extra[column]
            if meaning.rank > 2:
                self.notes.add("Headings that were taken for ours", f"{text} for {meaning.name}")
            if is_unit(meaning.remark):
                self.units[column] = meaning.remark
            elif (
                meaning.remark
                and not is_counter(meaning.remark)
                and (meaning.is_skill or closeness(meaning.remark, meaning.name) is None)
            ):
                self.notes.add("Headings whose remark in brackets was not understood", text)
        self.skills = dict(sorted(self.skills.items(), key=lambda item: item[1]))

    def _tell_unread(self, header: Header, below: list[int]) -> None:
        rows, of, used = self.grid.rows, f"of {self.title}", self.used
        guide = self.layout.note[:18]  # each release's guide to a sheet begins alike
        self.notes.each(
            f"Rows above the header {of}, which were not read",
            [
                row
                for row in rows
                if row < header.rows[0]
                and not all(str(c or guide).startswith(guide) for c in rows[row])
            ],
        )
        filled = {c for row in below for c, cell in enumerate(rows[row]) if not is_blank(cell)}
        unread = sorted(filled.difference(used))
        struck = {c for row, c in self.grid.struck if row in header.rows}.intersection(unread)
        self.notes.each(
            f"Columns {of} that were left out as struck out", [letter(c) for c in sorted(struck)]
        )
        unread = [column for column in unread if column not in struck]
        self.notes.each(
            f"Columns {of} that were not read", [self.extra[c] for c in unread if c in self.extra]
        )
        self.notes.each(
            f"Columns {of} that have no heading, and so were not read",
            [letter(c) for c in unread if c not in self.extra],
        )
        self.notes.each(
            f"Columns {of} that are hidden, and were read all the same",
            [letter(c) for c in used if c in self.grid.hidden_columns],
        )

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
            if (spread := spread + len(rows) * len(columns)) > 2 * MOST_CELLS:
                return self.report(top, left, "too many merged cells overlap")
            self.replaced.update({(row, column): value for row in rows for column in columns})
            named = left == self.columns[self.layout.label] and self.title != "Sequence"
            if named and len(rows) > 1:
                self.report(top, left, "one name is merged over several rows; put them in one row")
            elif len(rows) * len(columns) > 1:
                what = "merged, and were read as if each of their cells held the value"
                self.notes.add(f"Cells of {self.title} that are {what}", place)
            if top in records and len(columns) < len(spanned):
                what = "merged across headings, and were read under the first alone"
                self.notes.add(f"Cells of {self.title} that are {what}", place)

    def cell(self, row: int, column: int | None) -> Any:
        if (row, column) in self.replaced:
            return self.replaced[row, column]
        return self.grid.cell(row, column)

    def label(self, row: int) -> str:
        """What a row is about, as text, whatever its cells hold."""
        cells = (self.cell(row, c) for c in [self.columns[self.layout.label], *self.used])
        first, *others = cells
        found = [first] * (not is_blank(first)) + [c for c in others if isinstance(c, str)]
        return next((str(cell).strip() for cell in found if not is_blank(cell)), "")

    def read(self, row: int, column: int | None, parse: Callable[..., _T], fallback: _T) -> _T:
        """Parse a cell. If that fails, report it and return a harmless stand-in."""
        try:
            return parse(self.cell(row, column))
        except CellError as error:
            self.report(row, column, str(error))
            return fallback

    def report(self, row: int, column: int | None, message: str) -> None:
        self.problems.append(Fault(message, place=self.grid.place(row, column)))
