"""Which rows of a table are records, and which are totals, headings, inactive or struck out."""

import re
from bisect import bisect_right
from typing import Any

from skillevo.spreadsheets import outline
from skillevo.spreadsheets.cells import Unreadable, is_blank, is_date, letter, text_of
from skillevo.spreadsheets.header import meaning
from skillevo.spreadsheets.labels import is_exactly, is_inactive, mentions
from skillevo.spreadsheets.layout import OUTLINE_HEADINGS, STATUS_HEADINGS
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.table import Table
from skillevo.spreadsheets.totals import find_totals, is_about_the_workers

STRUCK, SUMMARY, HEADING = "struck out", "a total or an average", "a heading"
FIGURES, INACTIVE, SUMMARY_TASK = "figures about the workers", "inactive", "a summary task"
_GROUP_COLUMNS = ("id", "duration")  # Primavera heads a group with a row that fills only these.


def leave_out_others(table: Table, skills: Names, known: Names, literal: bool) -> None:
    """Keep only a table's records, and tell of each other row.

    A row that has nothing but a label is a heading, unless that label is ``known``. With
    ``literal``, every row is a record, and those that do not look it are told of.
    """
    _leave_out_struck(table)
    if table.title == "Activities":
        _leave_out_summary_tasks(table)
    _leave_out_inactive(table)
    rows = [row for row in table.rows if row not in table.left_out]
    continued, wide = _merged_rows(table)
    headings = {
        r for r in rows if r not in continued and _is_heading(table, r, skills, known, wide)
    }
    totals = find_totals(table, rows, headings)
    figures = set()
    if table.title == "Workers":
        figures = {row for row in set(rows) - headings - totals if is_about_the_workers(table, row)}
    if not literal:
        table.left_out |= dict.fromkeys(headings, HEADING) | dict.fromkeys(totals, SUMMARY)
        table.left_out |= dict.fromkeys(figures, FIGURES)
    table.rows = [row for row in table.rows if row not in table.left_out]

    def tell(what: str, row: int) -> None:
        label = table.label(row)[:60]
        table.notes.add(f"Rows of {table.title} that {what}", f"{row} ({label})" if label else row)

    for row in sorted(_doubtful(table)):
        tell("may be figures about the others, but were read as they stand", row)
    for row, taken_for in sorted(table.left_out.items()):
        tell(f"were left out as {taken_for}", row)
    for row in sorted(table.grid.hidden_rows.intersection(table.rows)):
        tell("are hidden were read all the same, so delete any that should not count", row)
    table.spread_merged()


def _doubtful(table: Table) -> set[int]:
    """The records that the user should look at. None of these signs is enough to leave one out."""
    if table.title in ("Skills", "Settings"):
        return set()
    if table.title != "Workers":
        return {row for row in table.rows if mentions(table.label(row), "total")}
    rows = table.rows
    doubtful = {row for row in rows if mentions(table.label(row), "total", "coverage", "extreme")}
    doubtful.update(row for row in rows[1:] if row - 1 not in table.grid.rows)
    unpaid = [row for row in rows if is_blank(table.cell(row, "base wage"))]
    if 2 * len(unpaid) < len(rows):
        doubtful.update(unpaid)
    # The last row may count the workers who have at least some level.
    levels = [[_level(table.cell(row, c)) for row in rows] for c in table.skills.values()]
    for least in range(1, 6):
        if rows[2:] and all(sum(n >= least for n in c[:-1]) == c[-1] > 0 for c in levels):
            doubtful.add(rows[-1])
    return doubtful


def _level(cell: Any) -> int:
    found = re.fullmatch(r"[Ll]?([0-9]{1,4})", str(cell))
    return int(found[1]) if found else 0


def _leave_out_struck(table: Table) -> None:
    """A row whose label or type is struck out is left out. Any other such cell counts as blank."""
    label, rows, used = table.columns[table.layout.label], set(table.rows), set(table.used)
    table.left_out |= {row: STRUCK for row in table.rows if (row, label) in table.grid.struck}
    if table.title == "Activities":
        type_is_struck = False  # It stays so down the rows whose type is blank.
        for row in table.rows:
            if not is_blank(table.cell(row, "type")):
                is_struck = (row, table.columns["type"]) in table.grid.struck
                type_is_struck = is_struck and row not in table.left_out
            if type_is_struck:
                table.left_out[row] = STRUCK
    for row, column in sorted(table.grid.struck | table.grid.partly_struck):
        if row in rows and column in used and row not in table.left_out:
            if (row, column) in table.grid.struck:
                table.replaced[row, column] = None
            what = f"Text of {table.title} that is struck out, and was left out"
            table.notes.add(what, f"{letter(column)}{row}")


def _leave_out_summary_tasks(table: Table) -> None:
    table.parents = outline.find_parents(table)
    if not table.parents:
        unused = [table.extra[c] for h in OUTLINE_HEADINGS for c in table.auxiliary.get(h, [])]
        table.notes.add_all("Columns of Activities that show no summary task", unused)
        outline.report_unplaced_summaries(table)
    for row in sorted(set(table.parents.values()) - table.left_out.keys()):
        table.left_out[row] = SUMMARY_TASK
        table.notes.add("The links of each summary task were passed to its subtasks")
        if outline.has_crew(table, row):
            table.notes.add("Summary tasks whose own crews were not read", table.label(row))


def _leave_out_inactive(table: Table) -> None:
    """A status such as "left" or "cancelled" leaves out its row, and any subtasks of that row."""
    kind = "cancelled" if table.title == "Activities" else "left"
    inactive = set()
    for heading in STATUS_HEADINGS:
        for column in table.auxiliary.get(heading, []):
            texts = {row: str(table.cell(row, column)) for row in table.rows}
            inactive |= {row for row, text in texts.items() if is_inactive(heading, text, kind)}
            filled = [row for row in table.rows if not is_blank(table.cell(row, column))]
            kept = [texts[row] for row in filled if row not in inactive]
            unclear = [text for text in kept if not is_exactly(text, "usual", "yes", "no")]
            table.notes.add_all(f"Statuses in {table.title} that leave no row out", unclear)
    if not inactive:
        return
    for row in table.rows:
        if row not in table.left_out and not inactive.isdisjoint(table.lineage(row)):
            table.left_out[row] = INACTIVE
            if table.title == "Activities":
                table.notes.add("Whatever waits for an inactive task waits for its predecessors")


def _merged_rows(table: Table) -> tuple[set[int], set[int]]:
    """The rows that have a value from a row above, and those where a wide range begins."""
    values = set(table.used) - {table.columns.get("type")}
    continued: set[int] = set()
    reach = 0
    for top, left, bottom, _ in sorted(table.grid.merged):
        if left in values and top > table.header and bottom > reach:
            first, last = (bisect_right(table.rows, row) for row in (max(top, reach), bottom))
            continued.update(table.rows[first:last])
            reach = bottom
    return continued, {top for top, left, _, right in table.grid.merged if left < right}


def _is_heading(table: Table, row: int, skills: Names, known: Names, wide: set[int]) -> bool:
    """The header once more, a label with nothing beside it, or a remark such as "By: Ann"."""
    filled = {c: table.cell(row, c) for c in table.used if not is_blank(table.cell(row, c))}
    labels = {table.columns.get(heading) for heading in ("type", "id", table.layout.label)}
    texts = [cell for cell in filled.values() if isinstance(cell, str)]
    if not filled:
        return False
    if len(texts) == len(filled) > 1:
        names = {c: name for name, c in [*table.columns.items(), *table.skills.items()]}
        names |= {c: name for name, columns in table.auxiliary.items() for c in columns}
        typed = enumerate(table.grid.rows[row])  # A name in two columns is not yet joined here.
        meanings = ((c, meaning(text_of(t), table.layout, skills)) for c, t in typed if c in filled)
        if all(found and found.name == names[c] for c, found in meanings):
            return True
    if filled.keys() - {table.columns.get("type")} == set(map(table.columns.get, _GROUP_COLUMNS)):
        return True
    first, *others = filled.values()
    introduces = isinstance(first, str) and first.rstrip().endswith((":", "："))
    if table.title == "Skills":
        return not others and (row in wide or introduces)
    if introduces and others and table.title != "Settings" and all(map(_is_remark, others)):
        return not known.resembles(first)
    if not labels.issuperset(filled):
        return False
    if not others and isinstance(first, Unreadable) and first.is_date:
        return True
    values = [cell for c, cell in filled.items() if c != table.columns.get("id")]
    return all(isinstance(c, str) for c in values) and not any(map(known.resembles, texts))


def _is_remark(cell: Any) -> bool:
    return is_date(cell) or (isinstance(cell, str) and not re.search(r"\d", cell))
