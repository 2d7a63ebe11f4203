"""What a row of a class list says about one person, before it is known to be a student."""

import re
from dataclasses import dataclass, field

from skillevo.model.errors import InputError
from skillevo.spreadsheets.cells import CellError, Grid, is_date, text_of, without_point_zero
from skillevo.spreadsheets.delimited import unguarded


@dataclass(eq=False)
class Entry:
    """A person, or a row that may turn out to be a title or a total.

    Attributes
    ----------
    other_ids
        The row's further IDs, such as a login.
    statuses
        Each cell under a role or a status, after our name for its heading.
    """

    grid: Grid
    row: int
    name: str = ""
    id: str = ""
    email: str = ""
    other_ids: tuple[str, ...] = ()
    statuses: list[tuple[str, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.id, self.email = self.id.lstrip("#' "), self.email.lstrip("#' ")

    @property
    def text(self) -> str:
        """The name, or else whatever stands for it."""
        return self.name or self.id or self.email

    def __str__(self) -> str:
        return cite(self.grid, self.row, self.text)


def cell_text(grid: Grid, row: int, column: int) -> str:
    """A cell that is needed, as text. Its line breaks stay, since they may separate people."""
    cells = grid.rows[row]
    cell = cells[column] if column < len(cells) else None
    if not isinstance(cell, str) and is_date(cell):
        return ""
    try:
        text = unguarded(text_of(cell))
    except CellError as error:
        raise InputError(f"{grid.place(row, column)}: {error}") from None
    return without_point_zero(re.sub(r"[^\S\n]+", " ", text))


def cite(grid: Grid, row: int, text: str = "") -> str:
    """A row for a note, such as "7 (Total)". Without a text, the row's own start is shown."""
    text = text or ", ".join(str(cell) for cell in grid.rows[row] if cell not in (None, ""))
    return f"{row} ({' '.join(text.split())[:60]})"
