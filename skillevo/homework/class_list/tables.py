"""From the rows of one sheet of a class list to its tables of entries."""

from skillevo.homework.class_list import columns, free_text
from skillevo.homework.class_list.columns import IDS, STATUSES, Block
from skillevo.homework.class_list.entry import Entry, cell_text, cite
from skillevo.homework.class_list.groups import split_groups
from skillevo.model.errors import InputError
from skillevo.model.schema import quote
from skillevo.spreadsheets.cells import Grid, is_blank, letter, means_none
from skillevo.spreadsheets.header import Header
from skillevo.spreadsheets.labels import is_label, mentions, whole_name
from skillevo.spreadsheets.table import Notes


def read_tables(grid: Grid, headers: list[Header], notes: Notes) -> list[list[Entry]]:
    """The entries under each header. People who stand side by side make one table each."""
    if not headers:
        entries = free_text.read_rows(grid, list(grid.rows), notes)
        return [split_groups(free_text.without_header(entries, notes), notes)]
    tables = []
    ends = [header.rows[0] for header in headers[1:]] + [max(grid.rows) + 1]
    for header, end in zip(headers, ends, strict=True):
        rows = [row for row in range(header.rows[-1] + 1, end) if row in grid.rows]
        if header is not headers[0] and header.texts == headers[0].texts:
            notes.add("Rows that repeat the header", header.rows[-1])
            header = headers[0]
        tables += _read_under(grid, header, rows, notes)
    above = [cite(grid, row) for row in grid.rows if row < headers[0].rows[0]]
    notes.add_all("Rows above the header, which were not read", above)
    return tables


def _read_under(grid: Grid, header: Header, rows: list[int], notes: Notes) -> list[list[Entry]]:
    """The tables in the rows under one header."""

    def headings(some: set[int]) -> list[str]:
        texts = dict(enumerate(" ".join(text.split()) for text in header.texts))
        return [quote(texts[c]) if texts.get(c) else f"column {letter(c)}" for c in sorted(some)]

    blocks = columns.find_blocks(header)
    is_lone = len(columns.filled(header.texts)) == 1 and not blocks[0].keys() & IDS
    read = {column for block in blocks for found in block.values() for column in found}
    notes.add(f"Row {header.rows[-1]} is the header, and these columns were read", *headings(read))
    lists_teams = any(mentions(header.texts[column], "team role") for column in read)
    if is_lone:  # One heading says little about its rows, which may hold Lee, Ann without quotes.
        return [split_groups(free_text.read_rows(grid, rows, notes), notes, lists_teams)]
    filled = {c for row in rows for c, cell in enumerate(grid.rows[row]) if not is_blank(cell)}
    notes.add_all("Columns that were not read", headings(filled - read))
    if len(blocks) > 1:
        notes.add(f"Each row was read as up to {len(blocks)} students side by side")

    tables: list[list[Entry]] = [[] for _ in blocks]
    for row in rows:
        entries = [_entry(grid, row, block) for block in blocks]
        overflows = grid.delimiter and any(grid.rows[row][len(header.texts) :])
        if overflows and not is_label(entries[0].text, "total", "title", "section"):
            raise InputError(
                f"{grid.place(row)}: has more cells than the header; put quotes around a name "
                "that holds the delimiter"
            )
        if not any(entry.text for entry in entries):
            what = "Rows that were left out, as they have no name, ID or address"
            notes.add(what, cite(grid, row))
        for table, entry in zip(tables, entries, strict=True):
            if entry.text:
                table += free_text.people_in_name(entry, notes)
    return [split_groups(table, notes, lists_teams) for table in tables]


def _entry(grid: Grid, row: int, block: Block) -> Entry:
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
        other_ids=tuple(ids[1:]),
        statuses=[(heading, text) for heading in STATUSES for text in texts(heading)],
    )
