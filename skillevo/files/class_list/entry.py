"""What a row of a class list says about one person, before it is known to be a student."""

import re
from dataclasses import dataclass, field

from skillevo.files.sheets.cells import CellError, Grid, is_date, text_of, without_point_zero
from skillevo.files.sheets.delimited import unguarded
from skillevo.model.errors import InputError


@dataclass(eq=False)
class Entry:
    """A person, or a row that may turn out to be a title or a total.

    Attributes
    ----------
    other_ids, other_addresses
        The row's further IDs, such as a login, and any addresses beside the one that is read.
    statuses
        Each cell under a role or a status, with our name for its heading.
    is_half_named
        Whether only one of the columns for a given name and a family name is filled.
    overflows
        Whether a row of delimited text has more cells than its header.
    """

    grid: Grid
    row: int
    name: str = ""
    id: str = ""
    email: str = ""
    other_ids: list[str] = field(default_factory=list)
    other_addresses: list[str] = field(default_factory=list)
    statuses: list[tuple[str, str]] = field(default_factory=list)
    is_half_named: bool = False
    overflows: bool = False

    @property
    def text(self) -> str:
        """The name, or else whatever stands for it."""
        return self.name or self.id or self.email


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
    cells = (" ".join(str(cell).split()) for cell in grid.rows[row] if cell is not None)
    return f"{row} ({(text or ', '.join(filter(None, cells)))[:60]})"
