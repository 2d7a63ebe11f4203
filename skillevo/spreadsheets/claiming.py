"""Finding a sheet's table: which column is which, and which rows and columns are left unread."""

from itertools import islice
from typing import Any

from skillevo.model.schema import quote
from skillevo.spreadsheets.cells import Unreadable, is_blank, letter, one_line
from skillevo.spreadsheets.header import Header, Meaning, find_header
from skillevo.spreadsheets.labels import is_exactly, whole_name
from skillevo.spreadsheets.layout import MOST_TITLE_ROWS, NAME_PARTS
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.table import Table
from skillevo.spreadsheets.vocabulary import closeness, is_counter, is_unit, plain, unnumbered


def find_table(table: Table, skills: Names) -> Header:
    """Find the header, and the rows under it that have anything in a column that is read.

    If the header that is returned lacks a required heading, the table stays empty.
    """
    struck = table.grid.struck
    top = {
        row: [None if (row, c) in struck else cell for c, cell in enumerate(values)]
        for row, values in islice(table.grid.rows.items(), MOST_TITLE_ROWS)
    }
    header = find_header(top, table.layout, skills)
    _head_the_corner(table, header)
    if header.missing(table.layout):
        return header
    table.header = header.rows[-1]
    _tell_active_from_activity(table, header)
    _claim_columns(table, header)
    _claim_auxiliary_columns(table, header)
    _join_names(table, header)
    below, used = [row for row in table.grid.rows if row > table.header], table.used
    table.rows = [row for row in below if not all(is_blank(table.cell(row, c)) for c in used)]
    _tell_unread(table, header, below)
    return header


def _head_the_corner(table: Table, header: Header) -> None:
    """A matrix often has no heading over the names to the left of its skills."""
    skills = sum(meaning.is_skill for meaning in header.meanings if meaning)
    if skills < 2 or header.missing(table.layout) != ["worker"]:
        return
    first = next(column for column, text in enumerate(header.texts) if text)
    if first and header.meanings[first]:  # Otherwise the names may be under that unknown heading.
        header.texts[first - 1], header.meanings[first - 1] = "worker", Meaning(0, "worker")
        what = f"A column of {table.title} that has no heading was taken for the names"
        table.notes.add(what, letter(first - 1))


def _tell_active_from_activity(table: Table, header: Header) -> None:
    """Chinese has one word for both, so the cells under it must show which is meant."""
    for column in header.columns("activity"):
        if closeness(header.texts[column], "active") is not None:
            below = (table.cell(row, column) for row in table.grid.rows if row > table.header)
            if all(is_blank(cell) or is_exactly(str(cell), "yes", "no") for cell in below):
                header.meanings[column] = Meaning(1, "active")


def _claim_columns(table: Table, header: Header) -> None:
    table.extra = {column: text for column, text in enumerate(header.texts) if text}
    table.wordings = dict(table.extra)
    ranks: dict[tuple[str, bool], int] = {}
    for meaning, column in sorted((m, c) for c, m in enumerate(header.meanings) if m):
        key, text = (meaning.name, meaning.is_skill), header.texts[column]
        if not meaning.is_skill and meaning.name in table.layout.auxiliary:
            continue
        is_repeatable = not meaning.is_skill and meaning.name in table.layout.repeatable
        if ranks.get(key) == meaning.rank and not is_repeatable:
            table.report(table.header, column, f"a second column is headed {quote(meaning.name)}")
        if key in ranks:
            continue
        ranks[key] = meaning.rank
        claimed = table.skills if meaning.is_skill else table.columns
        claimed[meaning.name] = column
        del table.extra[column]
        if meaning.rank > 2:
            table.notes.add("Headings that were taken for ours", f"{text} for {meaning.name}")
        remark = meaning.remark
        repeats_heading = not meaning.is_skill and closeness(remark, meaning.name) is not None
        if is_unit(remark):
            table.units[column] = remark
        elif remark and not is_counter(remark) and not repeats_heading:
            table.notes.add("Headings whose remark in brackets was not understood", text)
    table.skills = dict(sorted(table.skills.items(), key=lambda item: item[1]))


def _claim_auxiliary_columns(table: Table, header: Header) -> None:
    for heading in (*table.layout.auxiliary, *table.layout.repeatable, "id"):
        if columns := header.columns(heading):
            table.auxiliary[heading] = columns
    for heading in table.auxiliary.keys() & table.layout.repeatable:
        # Another wording, such as "Predecessor details", gives the same links in another form.
        columns = table.auxiliary[heading]
        first = header.texts[columns[0]]
        numbered = {c for c in columns if unnumbered(header.texts[c]) != plain(header.texts[c])}
        alike = numbered.union(c for c in columns if header.texts[c] == first)
        for top, left, _, right in table.grid.merged:
            if top in header.rows and left in columns:
                alike.update(range(left, right + 1))
        table.auxiliary[heading] = sorted(alike)
        table.extra = {c: text for c, text in table.extra.items() if c not in alike}
    if "successors" in table.auxiliary:
        table.notes.add("Each successor in Activities waits for the activity that lists it")


def _join_names(table: Table, header: Header) -> None:
    """Put a name that stands in several columns together, unless one column has it whole."""
    parts = {part: table.auxiliary.pop(part)[0] for part in NAME_PARTS if part in table.auxiliary}
    name = table.columns.get("worker")
    if name is not None:
        # "Name" beside "First name" alone is the family name.
        is_part = closeness(header.texts[name], "full name") not in (None, 0, 1)
        if not is_part or ("given name" in parts) == ("family name" in parts):
            return
    if not parts:
        return
    table.auxiliary |= {part: [column] for part, column in parts.items()}
    label = table.columns.setdefault("worker", min(parts.values()))
    for row in table.grid.rows:
        if row > table.header:
            cells = {part: table.cell(row, column) for part, column in parts.items()}
            cells["name"] = None if name is None else table.cell(row, name)
            table.replaced[row, label] = _joined(cells)
    headings = [header.texts[column] for column in sorted(table.name_columns)]
    table.notes.add(f"The names in {table.title} were read from the columns", *headings)


def _joined(cells: dict[str, Any]) -> str | Unreadable:
    """One name from its parts, or else the part that cannot be read."""
    for cell in cells.values():
        if isinstance(cell, Unreadable):
            return cell
    texts = {part: one_line(cell) for part, cell in cells.items() if not is_blank(cell)}
    given, family, second = (texts.get(part, "") for part in NAME_PARTS)
    return whole_name(given, texts.get("name", ""), f"{family} {second}".strip())


def _tell_unread(table: Table, header: Header, below: list[int]) -> None:
    rows = table.grid.rows
    guide = table.layout.note[:18]  # Our own note on a sheet begins with these words.
    for row in (row for row in rows if row < header.rows[0]):
        if any(cell and not str(cell).startswith(guide) for cell in rows[row]):
            table.notes.add(f"Rows above the header of {table.title}, which were not read", row)
    filled = {c for row in below for c, cell in enumerate(rows[row]) if not is_blank(cell)}
    struck = {c for row, c in table.grid.struck if row in header.rows and c in filled}
    unread = sorted(filled.difference(table.used, table.auxiliary_columns, struck))

    def tell(what: str, columns: list[str]) -> None:
        table.notes.add_all(f"Columns of {table.title} that {what}", columns)

    tell("were left out as struck out", [letter(c) for c in sorted(struck - set(table.used))])
    tell("were not read", [table.extra[c] for c in unread if c in table.extra])
    unheaded = [letter(c) for c in unread if c not in table.extra]
    tell("have no heading, and so were not read", unheaded)
    hidden = [letter(c) for c in table.used if c in table.grid.hidden_columns]
    tell("are hidden, and were read all the same", hidden)
