"""Reading rows that no header explains, by what their cells look like."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

from skillevo.files.text import fold
from skillevo.homework.class_list.columns import filled
from skillevo.homework.class_list.entry import Entry, cell_text, cite
from skillevo.spreadsheets.cells import DATE, Grid, is_blank
from skillevo.spreadsheets.labels import is_label
from skillevo.spreadsheets.table import Notes
from skillevo.spreadsheets.vocabulary import CHINESE

ADDRESS = re.compile(r"[\w.+%&'=!$~-]{1,64}@[\w.-]{0,250}\w")
CODE = re.compile(r"[#']?[A-Za-z]{0,4}\d[\d./-]*[A-Za-z]?")
CHINESE_NAME = f"[{CHINESE}]{{2,4}}"
# Inside other text, only a long number is an ID. A short one may be a year or part of a name.
_LONG_CODE = r"(?<![A-Za-z\d#./-])#?[A-Za-z]{0,4}\d{5,}[A-Za-z]?(?![A-Za-z\d./-])"
_ADDRESS_OR_CODE = re.compile(f"({ADDRESS.pattern}|{_LONG_CODE})")
_SHORT_NUMBER = re.compile(r"\d{1,4}([.,]\d+)?")
_BULLET = re.compile(r"^(\d{1,3}[.)]|[-*•]) |^\d{1,3}[.、](?=[^\W\d])|mailto:|^(To|Cc|Bcc): ")


def is_whole_name(text: str) -> bool:
    """Whether a text could be a whole name, and not only one part of it."""
    if re.search(r"[\d:@]", text) or is_label(text, "total", "title", "section"):
        return False
    return bool(re.fullmatch(CHINESE_NAME, text)) or 1 < len(re.findall(r"[^\s,]+", text)) < 7


def read_rows(grid: Grid, rows: list[int], notes: Notes) -> list[Entry]:
    """The entries of some rows. A cell with @ is an address, and the longest code is an ID."""
    cells = {}
    for row in rows:
        columns = range(len(grid.rows[row]))
        cells[row] = [_BULLET.sub("", cell_text(grid, row, column)) for column in columns]
    for column in _columns_of_marks(cells):
        for texts in cells.values():
            if column < len(texts) and _SHORT_NUMBER.fullmatch(texts[column]):
                texts[column] = ""
    # A tutor's address comes again in other rows, and tells no two people apart.
    uses = Counter(cell for row in rows for cell in set(cells[row]))
    shared = {cell for cell, count in uses.items() if count > 1}
    return [entry for row in rows for entry in _people(Entry(grid, row), cells[row], shared, notes)]


def _columns_of_marks(cells: dict[int, list[str]]) -> set[int]:
    """The columns in which two people share a short number, which is then a mark or a year."""
    owners = defaultdict(set)
    for texts in cells.values():
        person = fold(" ".join(text for text in texts if _kind(text) != "code"))
        for column, text in enumerate(texts):
            if _SHORT_NUMBER.fullmatch(text):
                owners[column, text].add(person)
    return {column for (column, _), people in owners.items() if len(people) > 1}


def people_in_name(entry: Entry, notes: Notes) -> list[Entry]:
    """An entry, or else the people whose IDs or addresses stand in its cell for the name."""
    if entry.id or entry.email or not _ADDRESS_OR_CODE.search(entry.name):
        return [entry]
    return _people(entry, [entry.name], set(), notes)


def without_header(entries: list[Entry], notes: Notes) -> list[Entry]:
    """Leave out a header that we do not know, which has words where all other rows have IDs.

    A student who has no ID yet leaves that cell blank, and is kept.
    """
    if not entries:
        return entries
    rows, first = entries[0].grid.rows, entries[0]
    headers = [entry for entry in entries if rows[entry.row] == rows[first.row]]
    others = [entry for entry in entries if entry not in headers and (entry.id or entry.email)]
    if first.id or first.email or len(others) < 2:
        return entries
    lacking = [e for e in entries if not (e.id or e.email or is_label(e.name, "total", "title"))]
    if lacking != headers or len(filled(rows[first.row])) < max(
        2, len(filled(rows[others[0].row]))
    ):
        return entries
    what = "Rows that were taken for a header, as they have words where the others have IDs"
    notes.add(what, *(cite(entry.grid, entry.row) for entry in headers))
    return [entry for entry in entries if entry not in headers]


def _people(row: Entry, cells: list[str], shared: set[str], notes: Notes) -> list[Entry]:
    """One copy of an entry for each person in some cells, told apart by their addresses or IDs."""
    pieces = [piece for cell in cells for piece in _pieces(cell) if not is_blank(piece)]
    identifiers = {piece for piece in pieces if _kind(piece) == "address"}
    if not identifiers:
        codes = [piece for piece in pieces if _kind(piece) == "code" and not DATE.fullmatch(piece)]
        longest = max(map(len, codes), default=0)
        identifiers = {code for code in codes if len(code) == longest > 2}
        if longest < 3 and pieces[::2] == codes and all(map(is_whole_name, pieces[1::2])):
            identifiers = set(codes)  # These are serial numbers, with a name after each.
    identifiers -= shared
    # A person ends once they have an identifier, and the row's first kind of piece comes again.
    groups: list[list[str]] = [[]]
    is_identified = False
    for piece in pieces:
        if is_identified and (piece in identifiers or _kind(piece) == _kind(pieces[0])):
            groups.append([])
            is_identified = False
        groups[-1].append(piece)
        is_identified = is_identified or piece in identifiers
    if len(groups) > 1 and not is_identified:
        groups[-2:] = [groups[-2] + groups[-1]]
    # A name with two addresses or two numbers after it is one person, except in a mail's header.
    are_named = {"words" in map(_kind, group) for group in groups}
    if len(identifiers) < 2 or (len(are_named) > 1 and "<" not in "".join(cells)):
        groups = [pieces]
    return [_person(row, group, notes) for group in groups if group]


def _pieces(cell: str) -> list[str]:
    """The addresses, the codes and the runs of words in a cell."""
    if CODE.fullmatch(cell) or not _ADDRESS_OR_CODE.search(cell):
        return [cell]
    return [part.strip(" \n<>\"'()[]-–:,;|，；、") for part in _ADDRESS_OR_CODE.split(cell)]


def _kind(piece: str) -> str:
    if "@" in piece:
        return "address"
    return "code" if CODE.fullmatch(piece) else "words"


def _person(row: Entry, pieces: list[str], notes: Notes) -> Entry:
    """One person's entry. In the name, a tab stands for any boundary of cells but a comma."""
    addresses = [piece for piece in pieces if _kind(piece) == "address"]
    codes = [piece for piece in pieces if _kind(piece) == "code"]
    words = [piece for piece in pieces if _kind(piece) == "words"]
    notes.add_all("Addresses that were taken for a second one, and not read", addresses[1:])
    boundary = ", " if row.grid.delimiter == "," else "\t"
    return replace(
        row,
        name=boundary.join(words),
        id=max(codes, key=lambda code: (not DATE.fullmatch(code), len(code)), default=""),
        email=addresses[0] if addresses else "",
    )
