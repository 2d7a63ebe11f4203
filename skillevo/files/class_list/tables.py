"""From the rows of one sheet of a class list to its tables of entries."""

from itertools import pairwise

from skillevo.files.class_list import free_text
from skillevo.files.class_list.columns import (
    IDS,
    NAMES,
    STATUSES,
    Block,
    find_blocks,
    infer_columns,
    is_lone,
)
from skillevo.files.class_list.entry import Entry, cell_text, cite
from skillevo.files.sheets.cells import Grid, is_blank, letter, means_none
from skillevo.files.sheets.header import Header
from skillevo.files.sheets.labels import whole_name
from skillevo.files.sheets.table import Notes
from skillevo.model.schema import quote


def read_tables(grid: Grid, headers: list[Header], notes: Notes) -> list[list[Entry]]:
    """The entries under each header. People who stand side by side make one table each."""
    if not headers:
        return [free_text.read_rows(grid, list(grid.rows), notes)]
    tables = []
    end = Header((max(grid.rows) + 1,), [], [])
    for header, following in pairwise([*headers, end]):
        rows = [row for row in range(header.rows[-1] + 1, following.rows[0]) if row in grid.rows]
        told = f"Row {header.rows[-1]} is the header, and these columns were read"
        if header is not headers[0] and header.texts == headers[0].texts:
            notes.add("Rows that repeat the header", header.rows[-1])
            told = f"Row {headers[0].rows[-1]} is the header, and these columns were read"
        if is_lone(header):
            notes.add(told, quote("".join(header.texts)))
            tables.append(free_text.read_rows(grid, rows, notes))
        else:
            tables += _read_blocks(grid, header, rows, told, notes)
    above = [cite(grid, row) for row in grid.rows if row < headers[0].rows[0]]
    notes.add_all("Rows above the header, which were not read", above)
    return tables


def _read_blocks(
    grid: Grid, header: Header, rows: list[int], told: str, notes: Notes
) -> list[list[Entry]]:
    """Read the rows under one header. ``told`` begins the note on the columns that are read."""

    def headings(columns: set[int]) -> list[str]:
        texts = dict(enumerate(" ".join(text.split()) for text in header.texts))
        return [quote(texts[c]) if texts.get(c) else f"column {letter(c)}" for c in sorted(columns)]

    blocks = find_blocks(header)
    inferred = infer_columns(grid, header, rows, blocks[0]) if len(blocks) == 1 else {}
    blocks[0] |= inferred
    read = {column for block in blocks for columns in block.values() for column in columns}
    filled = {c for row in rows for c, cell in enumerate(grid.rows[row]) if not is_blank(cell)}
    notes.add(told, *headings(read))
    for heading, columns in inferred.items():
        what = f"Columns that were taken for the {heading} by their content"
        notes.add(what, *headings(set(columns)))
    if len(blocks) > 1:
        notes.add(f"Each row was read as up to {len(blocks)} students side by side")
    notes.add_all("Columns that were not read", headings(filled - read))

    tables = []
    for block in blocks:
        entries = [_entry(grid, header, row, block) for row in rows]
        people = [one for entry in entries if entry.text for one in free_text.split_group(entry)]
        if block.keys() & NAMES == {"full name"}:
            people = free_text.split_names(people, {e.row: e.name for e in entries}, notes)
        tables.append(people)
    empty = set(rows).difference(entry.row for table in tables for entry in table)
    unnamed = [cite(grid, row) for row in sorted(empty)]
    notes.add_all("Rows that were left out, as they have no name, ID or address", unnamed)
    return tables


def _entry(grid: Grid, header: Header, row: int, block: Block) -> Entry:
    def texts(*headings: str) -> list[str]:
        found = (cell_text(grid, row, c) for heading in headings for c in block.get(heading, []))
        return [text for text in found if not is_blank(text)]

    name, given = " ".join(texts("full name")), " ".join(texts("given name"))
    family = " ".join(texts("family name", "second family name"))
    ids = [code for code in texts(*IDS) if not means_none(code)]
    addresses = [address for address in texts("e-mail") if not means_none(address)]
    return Entry(
        grid,
        row,
        whole_name(given, name, family),
        id=ids[0] if ids else "",
        email=addresses[0] if addresses else "",
        other_ids=ids[1:],
        statuses=[(heading, text) for heading in STATUSES for text in texts(heading)],
        is_half_named=len(block.keys() & NAMES) > 1 and len(texts(*NAMES)) == 1,
        overflows=bool(grid.delimiter) and any(grid.rows[row][len(header.texts) :]),
    )
