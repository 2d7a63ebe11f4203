"""Rows that sum up other rows, known by their words, their formulas and their numbers."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from skillevo.files.sheets.cells import CellError, clock_time, fold, is_blank, means_none, quantity
from skillevo.files.sheets.predecessors import SEPARATORS
from skillevo.files.sheets.table import Table


class Claim(NamedTuple):
    """What a row may compute. It is ``certain`` if its label can be nothing else."""

    functions: tuple[str, ...]
    named: bool = False
    certain: bool = False


_WORDS = {
    r"(grand |sub-? ?)?totals?|sum|summe|gesamt|合计|总计|小计|共计|总和|总数": ("sum", "count"),
    r"averages?|avg|mean|median|moyenne|mittelwert|平均值?|均值": ("mean",),
    r"count|headcount|(no\.?|number) of \w+|^qualified$|人数|计数": ("count",),
    r"min(imum)?|最小值?": ("min",),
    r"max(imum)?|最大值?": ("max",),
}
_ANY_WORD = re.compile("|".join(_WORDS))


@dataclass
class _Column:
    count: int = 0
    total: float = 0
    least: float = math.inf
    most: float = -math.inf


class _Tally:
    """Running figures of some rows, by column."""

    def __init__(self) -> None:
        self.rows = 0
        self.columns: dict[int, _Column] = defaultdict(_Column)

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
    claims = {row: c for row in rows if row not in headings and (c := _claim(table, row))}
    if not claims:
        return set(), set()
    named = {row for row, claim in claims.items() if claim.named}
    lists = (fold(str(table.cell(row, table.columns.get("predecessors")))) for row in rows)
    awaited = {name.strip() for text in lists for name in re.split(f"[{SEPARATORS}]", text)}
    claims = {
        row: claim
        for row, claim in claims.items()
        if fold(str(table.cell(row, table.columns[table.layout.label]) or "\0")) not in awaited
    }
    labels = {table.columns.get(h) for h in ("type", "id", "predecessors", table.layout.label)}
    columns = [column for column in table.used if column not in labels]
    numbers = {
        row: {c: n for c in columns if (n := _number(table.cell(row, c))) is not None}
        for row in rows
    }
    totals = {row for row, claim in claims.items() if claim.certain}
    for order, fewest in ((rows, 1), (rows[::-1], 2)):  # a total may stand above its rows
        whole, section, of_type, last, ended = _Tally(), _Tally(), _Tally(), None, False
        for row in order:
            if row in claims and row not in totals:
                tallies = [tally for tally in (whole, section, of_type) if tally.rows >= fewest]
                if _sums_up(table, row, claims[row], numbers[row], tallies):
                    totals.add(row)
            if row in totals or row in headings:
                ended = True
                continue
            if ended:
                section, ended = _Tally(), False
            if not is_blank(name := table.cell(row, table.columns.get("type"))) and name != last:
                of_type, last = _Tally(), name
            for tally in (whole, section, of_type):
                tally.add(numbers[row])
    return totals, named - totals


def _claim(table: Table, row: int) -> Claim | None:
    """What a row's label or formulas say that it computes. No total has a predecessor."""
    unnamed = is_blank(table.cell(row, table.columns[table.layout.label]))
    if not (unnamed or means_none(table.cell(row, table.columns.get("predecessors")))):
        return None
    cells = (table.cell(row, column) for column in table.used)
    texts = [fold(c).strip(" :.*") for c in cells if isinstance(c, str)]
    texts = list(filter(_ANY_WORD.search, texts))
    for pattern, functions in _WORDS.items() if texts else ():
        if any(re.fullmatch(pattern, text) for text in texts):
            return Claim(functions, True, functions[0] in ("sum", "mean"))
        if any(re.search(rf"(?<![a-z])({pattern})(?![a-z])", text) for text in texts):
            return Claim(functions, True)
    if unnamed and table.title != "Sequence":
        return Claim(("sum", "mean"))
    return Claim(()) if any((row, c) in table.grid.computed for c in table.used) else None


def _sums_up(
    table: Table, row: int, claim: Claim, numbers: dict[int, float], tallies: list[_Tally]
) -> bool:
    typed = {c: value for c, value in numbers.items() if (row, c) not in table.grid.computed}
    if not typed:
        return bool(numbers)
    if {"min", "max"} & {*claim.functions}:
        # Max and Li Min are people, who may well have the highest or lowest of a number or two.
        tallies = [t for t in tallies if t.rows > 1 and numbers.keys() >= t.columns.keys()]
    return any(all(t.gives(v, claim.functions, c) for c, v in typed.items()) for t in tallies)


def _number(cell: Any) -> float | None:
    try:
        found = clock_time(cell) or quantity(cell, ".")
    except CellError:
        return None
    return found.value if found and abs(found.value) < 1e100 else None
