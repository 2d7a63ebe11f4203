"""Rows that sum up other rows, known by their words, their formulas and their numbers."""

import math
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from skillevo.files.text import fold
from skillevo.spreadsheets.cells import CellError, clock_time, is_blank, means_none, quantity
from skillevo.spreadsheets.predecessors import SEPARATORS
from skillevo.spreadsheets.table import Table


class _Suspect(NamedTuple):
    """A row that may be a total, and the ``functions`` of other rows that it would then hold."""

    functions: tuple[str, ...]
    named: bool = False  # Its label has a word such as "total".
    certain: bool = False  # Its label can mean nothing else.


_WORDS = {
    r"(grand |sub-? ?)?totals?|sum|summe|gesamt|合计|总计|小计|共计|总和|总数": ("sum", "count"),
    r"averages?|avg|mean|median|moyenne|mittelwert|平均值?|均值": ("mean",),
    r"count|headcount|(no\.?|number) of \w+|^qualified$|人数|计数": ("count",),
    r"min(imum)?|最小值?": ("min",),
    r"max(imum)?|最大值?": ("max",),
}
_ANY_WORD = re.compile("|".join(_WORDS))


@dataclass
class _Figures:
    count: int = 0
    total: float = 0
    least: float = math.inf
    most: float = -math.inf


class _Tally:
    """Running figures of some rows, by column."""

    def __init__(self) -> None:
        self.rows = 0
        self.columns: dict[int, _Figures] = defaultdict(_Figures)

    def add(self, numbers: dict[int, float]) -> None:
        self.rows += 1
        for index, value in numbers.items():
            column = self.columns[index]
            column.count, column.total = column.count + 1, column.total + value
            column.least, column.most = min(column.least, value), max(column.most, value)

    def gives(self, value: float, functions: tuple[str, ...], index: int) -> bool:
        """Whether a value is some function of a column, to the digits that it shows."""
        if not (column := self.columns.get(index)):
            return False
        results: dict[str, list[float]] = {
            "sum": [column.total],
            "count": [column.count, self.rows],
            "mean": [column.total / column.count, column.total / self.rows],
            "min": [column.least],
            "max": [column.most],
        }
        digits = len(f"{value:.9f}".rstrip("0").partition(".")[2])
        slack = 0.51 * 10**-digits if digits or abs(value) >= 5 else 0
        return any(abs(r - value) <= slack + 1e-9 for name in functions for r in results[name])


def find_totals(table: Table, rows: list[int], headings: set[int]) -> tuple[set[int], set[int]]:
    """The rows that are totals, and those that are only named like one."""
    if table.title in ("Skills", "Settings"):
        return set(), set()
    examined = {row: _suspect(table, row) for row in rows if row not in headings}
    suspects = {row: suspect for row, suspect in examined.items() if suspect}
    if not suspects:
        return set(), set()
    named = {row for row, suspect in suspects.items() if suspect.named}
    # A row that is another's predecessor is an activity, whatever its name.
    lists = (fold(str(table.cell(row, "predecessors"))) for row in rows)
    awaited = {name.strip() for text in lists for name in re.split(f"[{SEPARATORS}]", text)}
    for row in list(suspects):
        if (label := table.cell(row, table.layout.label)) and fold(str(label)) in awaited:
            del suspects[row]
    numbers = {row: _numbers(table, row) for row in rows}
    totals = {row for row, suspect in suspects.items() if suspect.certain}
    # A total may stand below one row or more, or above two or more.
    for order, fewest in ((rows, 1), (rows[::-1], 2)):
        whole, section, of_type = _Tally(), _Tally(), _Tally()
        last_type, section_ended = None, False
        for row in order:
            if row in suspects and row not in totals:
                tallies = [tally for tally in (whole, section, of_type) if tally.rows >= fewest]
                if _sums_up(table, row, suspects[row], numbers[row], tallies):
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
                tally.add(numbers[row])
    return totals, named - totals


def _suspect(table: Table, row: int) -> _Suspect | None:
    """What a row's label or formulas say that it computes. No total has a predecessor."""
    unnamed = is_blank(table.cell(row, table.layout.label))
    if not (unnamed or means_none(table.cell(row, "predecessors"))):
        return None
    cells = (table.cell(row, column) for column in table.used)
    texts = [fold(c).strip(" :.*") for c in cells if isinstance(c, str)]
    texts = list(filter(_ANY_WORD.search, texts))
    for pattern, functions in _WORDS.items():
        if any(re.fullmatch(pattern, text) for text in texts):
            return _Suspect(functions, named=True, certain=functions[0] in ("sum", "mean"))
        if any(re.search(rf"(?<![a-z])({pattern})(?![a-z])", text) for text in texts):
            return _Suspect(functions, named=True)
    if unnamed and table.title != "Sequence":
        return _Suspect(("sum", "mean"))
    return _Suspect(()) if any((row, c) in table.grid.computed for c in table.used) else None


def _sums_up(
    table: Table, row: int, suspect: _Suspect, numbers: dict[int, float], tallies: list[_Tally]
) -> bool:
    typed = {c: value for c, value in numbers.items() if (row, c) not in table.grid.computed}
    if not typed:
        return bool(numbers)
    if {"min", "max"} & {*suspect.functions}:
        # Max and Li Min may be people, so such a row must have a number in every column.
        tallies = [t for t in tallies if t.rows > 1 and numbers.keys() >= t.columns.keys()]
    return any(all(t.gives(v, suspect.functions, c) for c, v in typed.items()) for t in tallies)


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
