"""Rows of a skills matrix that are about the workers and not one of them, such as "Coverage"."""

import re
from collections import Counter
from typing import Any

from skillevo.files.text import fold
from skillevo.spreadsheets.cells import is_blank, is_date, means_none
from skillevo.spreadsheets.labels import is_label, mentions, traits, usual_traits, without_remark
from skillevo.spreadsheets.table import Table


def find_figures(table: Table, rows: list[int]) -> tuple[set[int], set[int]]:
    """The rows of Workers that are no workers, and those that may not be.

    One sign is not enough to lose a worker, who may lack a wage, have an unusual name, or have
    levels that happen to equal the counts of the others. Only a label such as "Required level" is.
    """
    names = {row: without_remark(table.label(row)) for row in rows if table.label(row)[:1] != '"'}
    worded = {row for row, name in names.items() if mentions(name, "figure")}
    if worded == names.keys():
        return set(), set()
    usual = usual_traits([name for row, name in names.items() if row not in worded])
    ordinary = [row for row in names if row not in worded and traits(names[row]) == usual]
    details = _detail_columns(table, ordinary)
    counts = _counts(table, ordinary)
    figures, doubtful = set(), set()
    for row in names.keys() - ordinary:
        cells = [table.cell(row, column) for column in table.skills.values()]
        filled = [cell for cell in cells if not means_none(cell)]
        lacking = [column for column in details if is_blank(table.cell(row, column))]
        has_all_details = bool(details) and not lacking
        has_no_details = bool(details) and lacking == details
        is_count = list(map(_level, cells)) in counts
        is_apart = row - 1 not in table.grid.rows
        # A key to the levels has rows such as "1, Learner".
        is_key = _level(names[row]) > 0 and not any(re.search(r"\d|级", str(c)) for c in filled)
        is_certain = bool(filled) and (is_key or all(map(is_date, filled)))
        signs = [row in worded, is_count, has_no_details, is_apart]
        is_likely = (row in worded or is_count) and sum(signs) > 1
        if not has_all_details and (is_label(names[row], "figure") or is_certain or is_likely):
            figures.add(row)
        elif row in worded or not has_all_details:
            doubtful.add(row)
    # The last row may also hold figures under a name that looks ordinary.
    for row in ordinary[-1:]:
        levels = [_level(table.cell(row, column)) for column in table.skills.values()]
        has_details = any(not is_blank(table.cell(row, column)) for column in details)
        is_apart = row - 1 not in table.grid.rows
        if not has_details and (is_apart or levels in _counts(table, ordinary[:-1])):
            doubtful.add(row)
    return figures, doubtful


def _detail_columns(table: Table, workers: list[int]) -> list[int]:
    """The other columns that most workers fill, such as a wage or an ID."""
    rows = (enumerate(table.grid.rows[row]) for row in workers)
    uses = Counter(column for cells in rows for column, cell in cells if not is_blank(cell))
    skills = set(table.skills.values())
    # A column to the right of the skills, such as a total, may be filled for any row.
    return [
        column
        for column in sorted(uses.keys() - skills - table.name_columns)
        if 2 * uses[column] > max(2, len(workers))
        and (column in table.used or column < max(skills, default=0))
    ]


def _counts(table: Table, workers: list[int]) -> list[list[int]]:
    """For each level, the row that would count the workers who have at least that level."""
    if len(workers) < 2 or len(table.skills) < 2:
        return []
    columns = [
        Counter(_level(table.cell(row, column)) for row in workers)
        for column in table.skills.values()
    ]
    return [
        [sum(n for level, n in column.items() if level >= least) for column in columns]
        for least in {level for column in columns for level in column} - {0}
    ]


def _level(cell: Any) -> int:
    """A cell's whole number or level, or else 0. Any fault in the cell is reported later."""
    match = re.fullmatch(r"(?:l|level )?([0-9]{1,3})(?:[.,]0)?", fold(str(cell)))
    return int(match[1]) if match else 0
