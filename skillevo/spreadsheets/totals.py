"""Rows that sum up other rows, known by their labels or their formulas."""

import re
from collections import Counter
from contextlib import suppress

from skillevo.files.text import fold
from skillevo.spreadsheets.cells import (
    CellError,
    clock_time,
    is_blank,
    is_date,
    means_none,
    quantity,
)
from skillevo.spreadsheets.labels import is_label
from skillevo.spreadsheets.predecessors import SEPARATORS
from skillevo.spreadsheets.table import Table

# These words are in no person's name, but an activity may be called "Total station survey".
_TOTAL = re.compile(r"(?<![a-z])((sub-? ?)?totals?|averages?|avg|summe|gesamt)(?![a-z])|[合总小]计")


class _Tally:
    """The running sums of some rows, by column."""

    def __init__(self) -> None:
        self.rows = 0
        self.counts: Counter[int] = Counter()
        self.sums: dict[int, float] = {}

    def add(self, numbers: dict[int, float]) -> None:
        self.rows += 1
        self.counts.update(numbers.keys())
        for column, value in numbers.items():
            self.sums[column] = self.sums.get(column, 0) + value

    def gives(self, column: int, value: float) -> bool:
        """Whether a value is a column's sum or its mean, to the digits that it shows."""
        if column not in self.sums:
            return False
        digits = len(f"{value:.9f}".rstrip("0").partition(".")[2])
        slack = 0.51 * 10**-digits if digits or abs(value) >= 5 else 0
        divisors = 1, self.counts[column], self.rows
        return any(abs(self.sums[column] / n - value) <= slack + 1e-9 for n in divisors)


def find_totals(table: Table, rows: list[int], headings: set[int]) -> set[int]:
    """The rows that are totals. One that has or is a predecessor is an activity."""
    if table.title in ("Skills", "Settings"):
        return set()
    lists = (fold(str(table.cell(row, "predecessors"))) for row in rows)
    awaited = {name.strip() for text in lists for name in re.split(f"[{SEPARATORS}]", text)}
    totals, suspects = set(), set()
    for row in set(rows) - headings:
        name = table.cell(row, table.layout.label)
        is_linked = fold(str(name)) in awaited or not means_none(table.cell(row, "predecessors"))
        if is_linked and not is_blank(name):
            continue
        texts = [cell for c in table.used if isinstance(cell := table.cell(row, c), str)]
        is_unnamed = is_blank(name) and table.title != "Sequence"
        if _has_total_as_label(table, row) or _is_computed(table, row):
            totals.add(row)
        elif is_unnamed or any(_TOTAL.search(fold(text)) for text in texts):
            suspects.add(row)
    if not suspects:
        return totals
    # A total may stand below one row or more, or above two or more.
    for order, fewest in ((rows, 1), (rows[::-1], 2)):
        whole, section, of_type = _Tally(), _Tally(), _Tally()
        last_type, section_ended = None, False
        for row in order:
            numbers = _numbers(table, row)
            if row in suspects and numbers:
                for tally in (whole, section, of_type):
                    if tally.rows >= fewest and all(tally.gives(*n) for n in numbers.items()):
                        totals.add(row)
            if row in totals or row in headings:
                section_ended = True
                continue
            if section_ended:
                section, section_ended = _Tally(), False
            project_type = table.cell(row, "type")
            if not is_blank(project_type) and project_type != last_type:
                of_type, last_type = _Tally(), project_type
            for tally in (whole, section, of_type):
                tally.add(numbers)
    return totals


def is_about_the_workers(table: Table, row: int) -> bool:
    """Whether a row of Workers is labelled like "Coverage", holds dates, or explains a level."""
    cells = (table.cell(row, column) for column in table.skills.values())
    filled = [cell for cell in cells if not means_none(cell)]
    name = table.label(row)
    if name.startswith('"') or not is_blank(table.cell(row, "base wage")):
        return False
    is_key = re.fullmatch(r"[Ll]?\d", name) and not re.search(r"\d|级", str(filled))
    are_dates = len(filled) > 1 and all(map(is_date, filled))
    return is_label(name, "coverage") or are_dates or bool(is_key and filled)


def _has_total_as_label(table: Table, row: int) -> bool:
    name = table.label(row)
    # A job may be to count something, or be called "Sum 1".
    if table.title in ("Activities", "Sequence") and re.search(r"(?i)\d|^count$", name):
        return False
    return not name.startswith('"') and is_label(name, "total")


def _is_computed(table: Table, row: int) -> bool:
    """Whether each of a row's numbers is a formula over its own column."""
    numbers = _numbers(table, row) if table.grid.computed else {}
    return bool(numbers) and all((row, column) in table.grid.computed for column in numbers)


def _numbers(table: Table, row: int) -> dict[int, float]:
    """A row's numbers by column, leaving out the columns that hold names."""
    names = {table.columns.get(h) for h in ("type", "id", "predecessors", table.layout.label)}
    numbers = {}
    for column in set(table.used) - names:
        with suppress(CellError):
            cell = table.cell(row, column)
            found = clock_time(cell) or quantity(cell, ".")
            if found and abs(found.value) < 1e100:
                numbers[column] = found.value
    return numbers
