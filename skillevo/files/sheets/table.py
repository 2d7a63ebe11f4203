"""A sheet's table: which column is which, the rows under the header, and what is left unread."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, TypeVar

from skillevo.files.sheets import cells
from skillevo.files.sheets.cells import MOST_CELLS, CellError, Grid, is_blank, letter
from skillevo.files.sheets.header import Header, Meaning, find_header
from skillevo.files.sheets.labels import is_label, whole_name
from skillevo.files.sheets.layout import MOST_TITLE_ROWS, NAME_PARTS, SHEETS, Layout
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.vocabulary import closeness, is_counter, is_unit, unnumbered
from skillevo.model.errors import Fault, JsonPath
from skillevo.model.schema import quote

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
    units
        By column, the unit that its heading gives.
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

    def find(self, skills: Names) -> Header:
        """Find the header, and the rows under it that have anything in a column that is read."""
        struck = self.grid.struck
        top = {
            row: [None if (row, c) in struck else cell for c, cell in enumerate(values)]
            for row, values in islice(self.grid.rows.items(), MOST_TITLE_ROWS)
        }
        header = find_header(top, self.layout, skills)
        if header.missing(self.layout):
            return header
        self.header = header.rows[-1]
        self._tell_active_from_activity(header)
        self._claim_columns(header)
        self._claim_auxiliary_columns(header)
        self._join_names(header)
        below, used = [row for row in self.grid.rows if row > self.header], self.used
        self.rows = [row for row in below if not all(is_blank(self.cell(row, c)) for c in used)]
        self._tell_unread(header, below)
        return header

    def _tell_active_from_activity(self, header: Header) -> None:
        """Chinese has one word for both, so the cells under it must show which is meant."""
        for column in header.columns("activity"):
            if closeness(header.texts[column], "active") is not None:
                below = (self.cell(row, column) for row in self.grid.rows if row > self.header)
                if all(is_blank(cell) or is_label(str(cell), "yes", "no") for cell in below):
                    header.meanings[column] = Meaning(1, "active")

    def _claim_columns(self, header: Header) -> None:
        self.extra = {column: text for column, text in enumerate(header.texts) if text}
        ranks: dict[tuple[str, bool], int] = {}
        for meaning, column in sorted((m, c) for c, m in enumerate(header.meanings) if m):
            key, text = (meaning.name, meaning.is_skill), header.texts[column]
            if not meaning.is_skill and meaning.name in self.layout.auxiliary:
                continue
            is_repeatable = not meaning.is_skill and meaning.name in self.layout.repeatable
            if ranks.get(key) == meaning.rank and not is_repeatable:
                self.report(self.header, column, f"a second column is headed {quote(meaning.name)}")
            if key in ranks:
                continue
            ranks[key] = meaning.rank
            claimed = self.skills if meaning.is_skill else self.columns
            claimed[meaning.name] = column
            del self.extra[column]
            if meaning.rank > 2:
                self.notes.add("Headings that were taken for ours", f"{text} for {meaning.name}")
            remark = meaning.remark
            repeats_heading = not meaning.is_skill and closeness(remark, meaning.name) is not None
            if is_unit(remark):
                self.units[column] = remark
            elif remark and not is_counter(remark) and not repeats_heading:
                self.notes.add("Headings whose remark in brackets was not understood", text)
        self.skills = dict(sorted(self.skills.items(), key=lambda item: item[1]))

    def _claim_auxiliary_columns(self, header: Header) -> None:
        for heading in (*self.layout.auxiliary, *self.layout.repeatable, "id"):
            if columns := header.columns(heading):
                self.auxiliary[heading] = columns
        for heading in self.auxiliary.keys() & self.layout.repeatable:
            # Another wording, such as "Predecessor details", gives the same links in another form.
            columns = self.auxiliary[heading]
            wording = unnumbered(header.texts[columns[0]]).removesuffix("s")
            alike = {c for c in columns if unnumbered(header.texts[c]).removesuffix("s") == wording}
            alike.update(c for c in columns if header.texts[c][-1].isdigit())
            for top, left, _, right in self.grid.merged:
                if top in header.rows and left in columns:
                    alike.update(range(left, right + 1))
            self.auxiliary[heading] = sorted(alike)
            self.extra = {c: text for c, text in self.extra.items() if c not in alike}
        if "successors" in self.auxiliary:
            self.notes.add("Each successor in Activities waits for the activity that lists it")

    def _join_names(self, header: Header) -> None:
        """Put a name that stands in several columns together, unless one column has it whole."""
        parts = {part: self.auxiliary.pop(part)[0] for part in NAME_PARTS if part in self.auxiliary}
        name = self.columns.get("worker")
        if name is not None:
            # "Name" beside "First name" alone is the family name.
            is_part = closeness(header.texts[name], "full name") not in (None, 0, 1)
            if not is_part or ("given name" in parts) == ("family name" in parts):
                return
        if not parts:
            return
        self.auxiliary |= {part: [column] for part, column in parts.items()}
        label = self.columns.setdefault("worker", min(parts.values()))
        for row in (row for row in self.grid.rows if row > self.header):
            found = [
                None if c is None else self.cell(row, c)
                for c in (name, *map(parts.get, NAME_PARTS))
            ]
            if any(isinstance(cell, cells.Unreadable) for cell in found):
                self.replaced[row, label] = next(
                    c for c in found if isinstance(c, cells.Unreadable)
                )
                continue
            whole, given, *family = (
                "" if is_blank(cell) else cells.one_line(cell) for cell in found
            )
            self.replaced[row, label] = whole_name(given, whole, " ".join(family).strip())
        headings = [header.texts[column] for column in sorted(self.name_columns)]
        self.notes.add(f"The names in {self.title} were read from the columns", *headings)

    def _tell_unread(self, header: Header, below: list[int]) -> None:
        rows = self.grid.rows
        guide = self.layout.note[:18]  # The note that we write on a sheet begins so in any release.
        for row in (row for row in rows if row < header.rows[0]):
            if any(cell and not str(cell).startswith(guide) for cell in rows[row]):
                self.notes.add(f"Rows above the header of {self.title}, which were not read", row)
        filled = {c for row in below for c, cell in enumerate(rows[row]) if not is_blank(cell)}
        struck = {c for row, c in self.grid.struck if row in header.rows and c in filled}
        unread = sorted(filled.difference(self.used, self.auxiliary_columns, struck))

        def tell(what: str, columns: list[str]) -> None:
            self.notes.add_all(f"Columns of {self.title} that {what}", columns)

        tell("were left out as struck out", [letter(c) for c in sorted(struck - set(self.used))])
        tell("were not read", [self.extra[c] for c in unread if c in self.extra])
        unheaded = [letter(c) for c in unread if c not in self.extra]
        tell("have no heading, and so were not read", unheaded)
        hidden = [letter(c) for c in self.used if c in self.grid.hidden_columns]
        tell("are hidden, and were read all the same", hidden)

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
        return {cells.fold(self.label(row)): row for row in self.left_out}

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
