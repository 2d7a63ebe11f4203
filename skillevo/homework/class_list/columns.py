"""The headers on one sheet of a class list, and which columns describe one person."""

import re
from collections import Counter
from itertools import islice
from typing import Any

from skillevo.files.text import fold
from skillevo.spreadsheets.cells import Grid, is_blank
from skillevo.spreadsheets.header import Header, find_header
from skillevo.spreadsheets.labels import is_label, mentions
from skillevo.spreadsheets.layout import MOST_TITLE_ROWS, NAME_PARTS, Layout
from skillevo.spreadsheets.vocabulary import unnumbered

NAMES = ("full name", *NAME_PARTS)
IDS = ("student number", "login")
STATUSES = ("role", "enrolment status", "enrolled", "dropped")
_WHO = (*NAMES, *IDS, "e-mail")
CLASS_LIST = Layout("", (), read_only=_WHO, auxiliary=STATUSES, repeatable=_WHO)
_MOST_TITLES = 3
_LONG_ID = re.compile(r"#?[a-z]{0,4}\d{5,12}[a-z]?")

Block = dict[str, list[int]]  # These are the columns of one person, by our heading.


def find_headers(grid: Grid) -> list[Header]:
    """The sheet's main header, and each other row that begins a table, from the top down."""
    rows = [row for row, cells in grid.rows.items() if not _holds_person(cells)]
    top = {row: _unrepeated(grid, row) for row in islice(rows, MOST_TITLE_ROWS)}
    main = find_header(top, CLASS_LIST)
    if not _is_header(grid, main):
        return []
    headers = [main]
    for row in rows:
        texts = filled(grid.rows[row])
        is_repeat = texts == filled(grid.rows[main.rows[-1]])
        if row not in main.rows and (is_repeat or len(texts) > 1):
            header = find_header({row: grid.rows[row]}, CLASS_LIST)
            if is_repeat or _known_headings(header) > 1:
                headers.append(header)
    return sorted(headers, key=lambda header: header.rows)


def filled(cells: list[Any]) -> list[str]:
    """The folded texts of the cells that are not blank."""
    return [fold(str(cell)) for cell in cells if not is_blank(cell)]


def _holds_person(cells: list[Any]) -> bool:
    """Whether a row has an address, or begins with an ID. A header may number its later columns."""
    texts = filled(cells)
    has_address = any(re.search(r"\w@\w", text) for text in texts)
    return has_address or any(map(_LONG_ID.fullmatch, texts[:2]))


def _unrepeated(grid: Grid, row: int) -> list[Any]:
    """A row without the words that run down their column, as "Student" may under a role."""
    cells = list(grid.rows[row])
    for neighbour in (grid.rows.get(row - 1, []), grid.rows.get(row + 1, [])):
        if neighbour != grid.rows[row]:  # A header that is simply there twice is still a header.
            for column, (cell, other) in enumerate(zip(cells, neighbour, strict=False)):
                if unnumbered(str(cell)) == unnumbered(str(other)):
                    cells[column] = None
    return cells


def _is_header(grid: Grid, header: Header) -> bool:
    """Two known headings make a header. One may be a name, such as Last, so it must stand out."""
    if _known_headings(header) != 1:
        return _known_headings(header) > 1
    top, width = header.rows[0], len(filled(header.texts))
    if width == 1:
        return sum(row < top for row in grid.rows) <= _MOST_TITLES
    above = filled(grid.rows.get(top - 1, []))
    return len(above) != width or ":" in "".join(above) or is_label(above[0], "title", "staff")


def _known_headings(header: Header) -> int:
    return sum(bool(header.columns(heading)) for heading in _WHO)


def find_blocks(header: Header) -> list[Block]:
    """One block for each person in a row. A heading that comes again belongs to the next one."""
    blocks: list[Block] = [{}]
    seen: Counter[str] = Counter()
    index = 0
    for column, meaning in enumerate(header.meanings):
        if not meaning:
            continue
        wording = unnumbered(header.texts[column])
        if mentions(wording, "team role") and meaning.name in blocks[0]:
            # A partner or a member is a student too, as if the first one's heading came again.
            wording = unnumbered(header.texts[blocks[0][meaning.name][0]])
        # A status is about the person on its left, even if the earlier people have none.
        index = max(index, seen[wording]) if meaning.name in STATUSES else seen[wording]
        seen[wording] = index + 1
        if index == len(blocks):
            blocks.append({})
        blocks[index].setdefault(meaning.name, []).append(column)
    for block in blocks:
        for heading in block.keys() & NAMES:  # Only the closest wording is read.
            block[heading] = [c for c in header.columns(heading) if c in block[heading]][:1]
    first, *others = blocks
    # A second address, or a second name with no ID beside it, is not a second student.
    needed = first.keys() & {*NAMES, *IDS} or {"e-mail"}
    # A partner or a leader may be an outsider or have a row too, so they need an ID or an address.
    is_team = _is_team_role(header, first)
    return [first] + [
        block
        for block in others
        if block.keys() >= needed
        and (is_team or not _is_team_role(header, block) or block.keys() & {*IDS, "e-mail"})
    ]


def _is_team_role(header: Header, block: Block) -> bool:
    return any(mentions(header.texts[c], "team role") for h in NAMES for c in block.get(h, []))
