"""The headers on one sheet of a class list, and which columns describe one person."""

import re
from collections import Counter
from itertools import islice
from typing import Any

from skillevo.files.class_list.free_text import ADDRESS, CODE
from skillevo.files.sheets.cells import DATE, Grid, fold, is_blank
from skillevo.files.sheets.header import Header, find_header
from skillevo.files.sheets.labels import mentions
from skillevo.files.sheets.layout import MOST_TITLE_ROWS, NAME_PARTS, STATUS_HEADINGS, Layout
from skillevo.files.sheets.vocabulary import plain, unnumbered, values

NAMES = ("full name", *NAME_PARTS)
IDS = ("student number", "login")
STATUSES = ("role", *STATUS_HEADINGS)
_WHO = (*NAMES, *IDS, "e-mail")
# A column of phone numbers is known only so that it is not taken for IDs.
CLASS_LIST = Layout("", (), read_only=_WHO, auxiliary=(*STATUSES, "phone"), repeatable=_WHO)
_MOST_TITLES = 3  # A lone heading that stands lower than this is more likely somebody's name.

Block = dict[str, list[int]]  # These are the columns of one person, by our heading.


def find_headers(grid: Grid) -> list[Header]:
    """The sheet's main header, and each other row that begins a table, from the top down."""
    candidates = {row: cells for row, cells in grid.rows.items() if not _has_address(cells)}
    top = islice(candidates, MOST_TITLE_ROWS)
    main = find_header({row: _unrepeated(grid, row) for row in top}, CLASS_LIST)
    if not _is_header(grid, main):
        return []
    headers = [main]
    wording = _filled(grid.rows[main.rows[-1]])
    for row, cells in candidates.items():
        texts = _filled(cells)
        worded = sum(any(map(str.isalpha, text)) for text in texts)
        if row in main.rows or (texts != wording and (worded < 2 or _starts_with_code(cells))):
            continue
        header = find_header({row: cells}, CLASS_LIST)
        if texts == wording or _known_headings(header) > 1:
            headers.append(header)
    return sorted(headers, key=lambda header: header.rows)


def is_lone(header: Header) -> bool:
    """Whether a header has a single text, which then says little about the cells under it."""
    return len(_filled(header.texts)) == 1


def _is_header(grid: Grid, header: Header) -> bool:
    """Two known headings make a header. One may be a name, such as Last, so it must stand out."""
    if _known_headings(header) != 1:
        return _known_headings(header) > 1
    top = header.rows[0]
    if is_lone(header) and sum(row < top for row in grid.rows) > _MOST_TITLES:
        return False
    above = _filled(grid.rows.get(top - 1, []))
    is_under_title = ":" in "".join(above) or mentions(" ".join(above), "title", "staff")
    if len(above) == len(_filled(header.texts)) > 1 and not is_under_title:
        return False
    return not _starts_with_code(header.texts)


def _known_headings(header: Header) -> int:
    return sum(bool(header.columns(heading)) for heading in _WHO)


def _filled(cells: list[Any]) -> list[str]:
    return [fold(str(cell)) for cell in cells if not is_blank(cell)]


def _has_address(cells: list[Any]) -> bool:
    return any("@" in str(cell) and ADDRESS.search(str(cell)) for cell in cells)


def _starts_with_code(cells: list[Any]) -> bool:
    """A header may number its weeks or its quizzes, but does so further to the right."""
    texts = (str(cell) for cell in cells[:3])
    return any(
        re.search(r"\d{3}", t) and CODE.fullmatch(t) and not DATE.fullmatch(t) for t in texts
    )


def _unrepeated(grid: Grid, row: int) -> list[Any]:
    """A row without the words that run down their column, as "Student" may under a role."""

    def wordings(row: int) -> set[tuple[int, str]]:
        cells = enumerate(grid.rows.get(row, []))
        return {(column, unnumbered(cell)) for column, cell in cells if isinstance(cell, str)}

    # A header that is simply there twice is still a header.
    near = [wordings(n) for n in (row - 1, row + 1) if grid.rows.get(n) != grid.rows[row]]
    repeated = {column for column, _ in wordings(row) & set().union(*near)}
    return [None if column in repeated else cell for column, cell in enumerate(grid.rows[row])]


def find_blocks(header: Header) -> list[Block]:
    """One block for each person in a row. A heading that comes again belongs to the next one."""
    blocks: list[Block] = [{}]
    seen: Counter[str] = Counter()
    # Where the first heading comes again, no column to its right belongs to the left-hand block.
    start = next(column for column, text in enumerate(header.texts) if text)
    restarts = 0
    for column, meaning in enumerate(header.meanings):
        if column > start + 1 and header.texts[column] == header.texts[start]:
            restarts += 1
        if not meaning or meaning.name == "phone":
            continue
        wording = unnumbered(header.texts[column])
        if mentions(wording, "team role") and meaning.name in blocks[0]:
            # A partner or a member is a student too, as if the first one's heading came again.
            wording = unnumbered(header.texts[blocks[0][meaning.name][0]])
        index = max(seen[wording], restarts)
        blocks += [{} for _ in range(len(blocks), index + 1)]
        blocks[index].setdefault(meaning.name, []).append(column)
        seen[wording] = index + 1
    for block in blocks:
        for heading in block.keys() & NAMES:  # Only the closest wording is read.
            block[heading] = [c for c in header.columns(heading) if c in block[heading]][:1]
    first, *others = list(filter(None, blocks))
    # A second address, or a second name with no ID beside it, is not a second student.
    needed = first.keys() & {*NAMES, *IDS} or {"e-mail"}
    return [first, *(block for block in others if block.keys() >= needed)]


def infer_columns(grid: Grid, header: Header, rows: list[int], block: Block) -> Block:
    """The names, IDs or statuses that a block lacks, if other columns evidently hold them."""
    names, ids = [], []
    found: Block = {}
    taken = set(header.columns("phone")).union(*block.values())
    for column in sorted(set(range(len(header.texts))) - taken):
        texts = _filled([cell for row in rows for cell in grid.rows[row][column : column + 1]])
        if len(texts) < 2:
            continue
        said = set(map(plain, set(texts)))
        if all(map(values("student", "enrolled", "staff", "left").fullmatch, said)):
            if any(map(values("student", "enrolled").fullmatch, said)):
                found.setdefault("status", [*block.get("status", [])]).append(column)
            continue
        words = {text for text in texts if re.fullmatch(r"[^\W\d][^\d@:]+", text)}
        codes = [text for text in texts if re.fullmatch(r"#?[a-z]{0,4}\d{5,12}[a-z]?", text)]
        if len(words) > 0.7 * len(rows):
            names.append(column)
        if len(set(codes)) == len(codes) > 0.7 * len(rows):
            ids.append(column)
    known = block.keys() & NAMES
    if names and not known:
        found["full name"] = names[:1]
        if names[0] + 1 in names:
            found["family name"] = [names[0] + 1]
    elif known == {"full name"}:
        beside = block["full name"][0] + 1
        if beside in names and not header.texts[beside]:  # One heading spans both parts.
            found["family name"] = [beside]
    if ids and not block.keys() & IDS:
        found["student number"] = ids[:1]
    return found
