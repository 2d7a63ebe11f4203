"""The tables on one sheet of a class list: their headers, their columns and their entries."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any

from skillevo.files.class_list import free_text
from skillevo.files.class_list.entry import Entry, cell_text, cite
from skillevo.files.class_list.free_text import ADDRESS, CODE
from skillevo.files.sheets.cells import DATE, Grid, fold, is_blank, letter, means_none
from skillevo.files.sheets.header import Header, find_header
from skillevo.files.sheets.labels import whole_name
from skillevo.files.sheets.layout import NAME_PARTS, STATUS_HEADINGS, Layout
from skillevo.files.sheets.table import Notes
from skillevo.files.sheets.vocabulary import unnumbered
from skillevo.model.schema import quote

_NAMES = ("full name", *NAME_PARTS)
_IDS = ("student number", "login")
_WHO = (*_NAMES, *_IDS, "e-mail")
_STATUSES = ("role", *STATUS_HEADINGS)
# A phone's column is known only so that it is not taken for IDs.
CLASS_LIST = Layout("", (), read_only=_WHO, auxiliary=(*_STATUSES, "phone"), repeatable=_WHO)
_MOST_TITLES = 3  # A lone heading that stands lower than this is more likely somebody's name.

Block = dict[str, list[int]]  # These are the columns of one person, by our heading.


def find_headers(grid: Grid) -> list[Header]:
    """The sheet's main header, and each other row that begins a table, from the top down."""
    candidates = {}
    for row, cells in grid.rows.items():
        texts = [str(cell) for cell in cells if cell is not None]
        if not any(ADDRESS.search(text) for text in texts):
            # A word that fills a column, as "Student" may under a role, is no heading.
            near = _worded(grid.rows.get(row - 1, [])) + _worded(grid.rows.get(row + 1, []))
            repeated = {column for column, _ in set(near).intersection(_worded(cells))}
            candidates[row] = [None if c in repeated else cell for c, cell in enumerate(cells)]
    main = find_header(candidates, CLASS_LIST)
    above = sum(row < main.rows[0] for row in grid.rows)
    is_lone = sum(map(bool, main.texts)) == 1
    has_code = any(CODE.fullmatch(text) and not DATE.fullmatch(text) for text in main.texts[:3])
    if not _kinds(main) or (_kinds(main) == 1 and (has_code or (is_lone and above > _MOST_TITLES))):
        return []
    headers = [main]
    wording = [fold(text) for text in main.texts if text]
    for row in candidates.keys() - set(main.rows):
        cells = grid.rows[row]
        if [fold(str(cell)) for cell in cells if not is_blank(cell)] == wording:
            headers.append(find_header({row: cells}, CLASS_LIST))
        elif not any(CODE.fullmatch(str(cell)) for cell in cells[:3]):
            header = find_header({row: cells}, CLASS_LIST)
            if _kinds(header) > 1:
                headers.append(header)
    return sorted(headers, key=lambda header: header.rows)


def _worded(cells: list[Any]) -> list[tuple[int, str]]:
    return [(c, unnumbered(cell)) for c, cell in enumerate(cells) if isinstance(cell, str)]


def _kinds(header: Header) -> int:
    return sum(bool(header.columns(heading)) for heading in _WHO)


def read_tables(grid: Grid, headers: list[Header], notes: Notes) -> list[list[Entry]]:
    """The entries under each header. People who stand side by side make one table each."""
    if not headers:
        return [free_text.read_rows(grid, list(grid.rows), notes)]
    above = [cite(grid, row, "") for row in grid.rows if row < headers[0].rows[0]]
    tables = []
    for header, following in pairwise([*headers, Header((max(grid.rows) + 1,), [], [])]):
        rows = [row for row in range(header.rows[-1] + 1, following.rows[0]) if row in grid.rows]
        blocks = _blocks(header)
        is_lone = sum(map(bool, header.texts)) == 1
        if not is_lone:
            _infer_columns(grid, header, rows, blocks, notes)
        if header is headers[0] or header.texts != headers[0].texts:
            _tell_columns(grid, header, rows, blocks, is_lone, notes)
        else:
            notes.add("Rows that repeat the header", header.rows[-1])
        if is_lone:
            tables.append(free_text.read_rows(grid, rows, notes))
        else:
            tables += [_read_block(grid, header, rows, block, notes) for block in blocks]
    notes.add_all("Rows above the header, which were not read", above)
    return tables


def _blocks(header: Header) -> list[Block]:
    """One block for each person in a row. A heading that comes again belongs to the next one."""
    blocks: list[Block] = [{}]
    seen: list[str] = []
    for text, (column, meaning) in zip(header.texts, enumerate(header.meanings), strict=True):
        if meaning and meaning.name != "phone":
            wording = unnumbered(text)
            if seen.count(wording) == len(blocks):
                blocks.append({})
            blocks[seen.count(wording)].setdefault(meaning.name, []).append(column)
            seen.append(wording)
    first, *others = blocks
    for heading in first.keys() & _NAMES:
        first[heading] = [c for c in header.columns(heading) if c in first[heading]]
    # A second address, or a name with no ID beside it, is not a second student.
    needed = first.keys() & {*_NAMES, *_IDS} or {"e-mail"}
    return [first, *(block for block in others if block.keys() >= needed)]


def _infer_columns(
    grid: Grid, header: Header, rows: list[int], blocks: list[Block], notes: Notes
) -> None:
    """Find the names or the IDs by their content, if their headings are not known."""
    if len(blocks) > 1:
        return
    block, names, ids = blocks[0], [], []
    for column, meaning in enumerate(header.meanings):
        cells = [grid.rows[row][column] for row in rows if column < len(grid.rows[row])]
        texts = [str(cell).strip() for cell in cells if not is_blank(cell)]
        if meaning or len(texts) < 2:
            continue
        words = {text for text in texts if re.fullmatch(r"[^\W\d][^\d@:]+", text)}
        codes = [text for text in texts if re.fullmatch(r"#?[A-Za-z]{0,4}\d{5,12}[A-Za-z]?", text)]
        if len(words) > 0.7 * len(rows):
            names.append(column)
        if len(set(codes)) == len(codes) > 0.7 * len(rows):
            ids.append(column)
    found = {}
    if names and not block.keys() & _NAMES:
        is_split = names[1:2] == [names[0] + 1]
        found = (
            {"given name": names[0], "family name": names[1]}
            if is_split
            else {"full name": names[0]}
        )
    elif block.keys() & _NAMES == {"full name"}:
        beside = block["full name"][0] + 1
        if beside in names and not header.texts[beside]:  # One heading spans both parts.
            found = {"family name": beside}
    if ids and not block.keys() & _IDS:
        found["student number"] = ids[0]
    for heading, column in found.items():
        block[heading] = [column]
        what = "IDs" if heading in _IDS else "names"
        notes.add(f"Columns that were taken for {what} by their content", _heading(header, column))


def _tell_columns(
    grid: Grid, header: Header, rows: list[int], blocks: list[Block], is_lone: bool, notes: Notes
) -> None:
    read = sorted(column for block in blocks for columns in _read(block) for column in columns)
    headings = [_heading(header, column) for column in read]
    notes.add(f"Row {header.rows[-1]} is the header, and these columns were read", *headings)
    if len(blocks) > 1:
        notes.add(f"Each row was read as up to {len(blocks)} students side by side")
    if not is_lone:
        filled = {c for row in rows for c, cell in enumerate(grid.rows[row]) if not is_blank(cell)}
        unread = [_heading(header, column) for column in sorted(filled.difference(read))]
        notes.add_all("Columns that were not read", unread)


def _read(block: Block) -> list[list[int]]:
    """Of several columns for one part of a name, only the closest in wording is read."""
    return [columns[:1] if heading in _NAMES else columns for heading, columns in block.items()]


def _heading(header: Header, column: int) -> str:
    text = header.texts[column] if column < len(header.texts) else ""
    return quote(" ".join(text.split())) if text else f"column {letter(column)}"


def _read_block(
    grid: Grid, header: Header, rows: list[int], block: Block, notes: Notes
) -> list[Entry]:
    entries, typed = [], {}
    for row in rows:
        cells = {heading: [""] for heading in _WHO} | {
            heading: [cell_text(grid, row, column) for column in columns]
            for heading, columns in zip(block, _read(block), strict=True)
        }
        name, given, family, second = ("" if is_blank(cells[h][0]) else cells[h][0] for h in _NAMES)
        typed[row] = whole_name(given, name, f"{family} {second}".strip())
        ids = [code for heading in _IDS for code in cells[heading] if not means_none(code)]
        emails = [address for address in cells["e-mail"] if not means_none(address)]
        entry = Entry(
            grid,
            row,
            typed[row],
            id=ids[0] if ids else "",
            email=emails[0] if emails else "",
            other_ids=ids[1:],
            statuses=[(heading, text) for heading in _STATUSES for text in cells.get(heading, [])],
            is_half_named=len(block.keys() & _NAMES) > 1
            and sum(map(bool, (name, given, family))) == 1,
            overflows=bool(grid.delimiter) and any(grid.rows[row][len(header.texts) :]),
        )
        if entry.text:
            entries += _people_in_cells(entry)
        elif len(header.columns(next(iter(block)))) == 1:  # A block beside another may end early.
            entries.append(entry)
    if "full name" in block and not block.keys() & NAME_PARTS:
        return free_text.split_names(entries, typed, notes)
    return entries


def _people_in_cells(entry: Entry) -> list[Entry]:
    """A group may be one row, with a list of names, a list of IDs and a list of addresses."""
    emails = ADDRESS.findall(entry.email)
    ids = [code for code in re.split(r"[\s;,，；、]+", entry.id) if code]
    is_listed = re.search(r"[\n;,，；、]", entry.id) and all(map(CODE.fullmatch, ids))
    ids = ids if is_listed else [entry.id]
    entry.email = emails[0] if emails else entry.email
    if not entry.id and not entry.email:
        people = free_text.people_in(entry, entry.name)
        return people if any(p.email or len(p.id) > 4 for p in people) else [entry]
    names = free_text.names_in(entry.name)
    count = max(len(ids), len(emails))
    if count > 1 and len(names) == count and all(map(free_text.is_full_name, names)):
        pass
    elif count > 1 and not entry.name and (is_listed or not entry.id):
        names = [""] * count
    elif re.search("[;；、&]| and ", entry.name) and all(map(free_text.is_full_name, names)):
        count = len(names)
    else:
        return [entry]
    # An ID or an address that the whole group shares is nobody's own.
    ids, emails = (listed if len(listed) == count else [""] * count for listed in (ids, emails))
    return [
        replace(entry, name=name, id=code, email=email, other_ids=[])
        for name, code, email in zip(names, ids, emails, strict=True)
    ]
