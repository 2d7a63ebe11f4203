"""Rows of a skills matrix that are about the workers and not one of them, such as "Coverage"."""

import re
from collections import Counter
from functools import lru_cache
from typing import Any

from skillevo.files.sheets.cells import fold, is_blank, is_date, means_none
from skillevo.files.sheets.labels import is_label, mentions, name_shape
from skillevo.files.sheets.table import Table

_MOST_THRESHOLDS = 20


def find_figures(table: Table, rows: list[int]) -> tuple[set[int], set[int]]:
    """The rows of Workers that are no workers, and those that may not be.

    One sign is not enough to lose a worker, who may lack a wage, have an unusual name, or have
    levels that happen to equal the counts of the others. Only a label such as "Required level" is.
    """
    rows = [row for row in rows if not table.label(row).startswith('"')]
    names = {row: table.label(row) for row in rows}
    named = {row for row in rows if mentions(names[row], "figure")}
    shapes = {row: name_shape(names[row]) for row in rows}
    usual = Counter(shapes[row] for row in rows if row not in named).most_common(1)
    if not usual:
        return set(), set()
    unusual = {row for row in rows if shapes[row] != usual[0][0]}
    ordinary = [row for row in rows if row not in named and row not in unusual]
    details = _detail_columns(table, ordinary)
    counts = _counts(table, ordinary)
    if rows[-1] in ordinary:  # The last row may count the others under a name that looks ordinary.
        counts += _counts(table, ordinary[:-1])
    figures, doubtful = set(), set()
    for row in rows:
        lacking = [column for column in details if is_blank(table.cell(row, column))]
        # A bare row has none of the details, and a complete one has them all.
        is_bare = bool(details) and lacking == details
        is_complete = bool(details) and not lacking
        if row not in named and row not in unusual and not is_bare and row != rows[-1]:
            continue
        cells = [table.cell(row, column) for column in table.skills.values()]
        filled = [cell for cell in cells if not means_none(cell)]
        is_apart = row - 1 not in table.grid.rows
        is_count = bool(filled) and [round(_number(cell), 2) for cell in cells] in counts
        if is_complete or (row not in named and row not in unusual):
            is_figure = False
        elif is_label(names[row], "figure") or (filled and all(map(is_date, filled))):
            is_figure = True
        elif row in named:
            # "Lou Points" is written like a name, and "Points scored" is not.
            is_wording = row in unusual or mentions(names[row].split()[0], "figure")
            is_figure = sum([is_wording, is_bare, is_count, is_apart]) > 1
        elif re.fullmatch(r"l?\d", fold(names[row])):
            is_figure = bool(filled) and not any(map(_number, cells))  # It is a key to the levels.
        else:
            is_figure = is_count and (is_bare or is_apart or shapes[row].is_phrase)
        if is_figure:
            figures.add(row)
        elif row in named or (is_bare and len(details) > 1) or (is_count and not is_complete):
            doubtful.add(row)
    return figures, doubtful


def _detail_columns(table: Table, workers: list[int]) -> list[int]:
    """The other columns that most workers fill, such as a wage or an ID."""
    uses = Counter(
        column
        for row in workers
        for column, cell in enumerate(table.grid.rows[row])
        if not is_blank(cell)
    )
    skills, names = set(table.skills.values()), table.name_columns
    # A column to the right of the skills, such as a total, may be filled for any row.
    read, last = set(table.used), max(skills, default=0)
    return [
        column
        for column in sorted(uses.keys() - skills - names)
        if 2 * uses[column] > max(2, len(workers)) and (column in read or column < last)
    ]


def _counts(table: Table, workers: list[int]) -> list[list[float]]:
    """The rows that would add up the levels, or count the workers from some level up."""
    columns = [
        Counter(_number(table.cell(row, column)) for row in workers)
        for column in table.skills.values()
    ]
    thresholds = sorted({value for column in columns for value in column if value})
    found: list[list[float]] = []
    if len(workers) > 1 and len(columns) > 1:
        found.append([sum(value * n for value, n in column.items()) for column in columns])
        for least in thresholds[:_MOST_THRESHOLDS]:
            counts = [sum(n for value, n in column.items() if value >= least) for column in columns]
            shares = [round(count / len(workers), 2) for count in counts]
            found.append([*counts])
            if any(0 < share < 1 for share in shares):  # A row of ones is more likely a beginner.
                found.append(shares)
    return found


@lru_cache(1024)
def _number(cell: Any) -> float:
    """A cell's number, level or percentage, or else 0. Any fault in it is reported later."""
    match = re.fullmatch(r"(?:l|level )?([0-9]{1,9}(?:[.,][0-9]+)?) ?(%?)", fold(str(cell)))
    if not match:
        return 0
    value = float(match[1].replace(",", "."))
    return value / 100 if match[2] else value
