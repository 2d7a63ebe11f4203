"""Which rows of a table are records, and which are totals, headings or struck out."""

import math
import re
from collections.abc import Callable, Sequence
from statistics import mean, median
from typing import Any

from skillevo.files.sheets.cells import CellError, fold, is_blank, letter, quantity, text_of
from skillevo.files.sheets.header import meaning
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.table import Table

STRUCK, SUMMARY, HEADING = "struck out", "a total or an average", "a heading"
_FUNCTIONS: dict[str, tuple[Callable[[Sequence[float]], float], ...]] = {
    r"(grand |sub-? ?)?totals?|sum|summe|gesamt|合计|总计|小计|共计|总和|总数": (sum, len),
    r"averages?|avg|mean|median|moyenne|mittelwert|平均值?|均值": (mean, median),
    r"count|headcount|人数|计数": (len,),
    r"min(imum)?|最小值?": (min,),
    r"max(imum)?|最大值?": (max,),
}
_MOST_WEIGHED = 500  # rows of one sheet that are compared with the rows above them


def leave_out_others(table: Table, skills: Names, known: Names, literal: bool) -> None:
    """Keep only a table's records, and tell of each other row.

    A row that has nothing but a label is a heading, unless that label is ``known``. With
    ``literal``, every row is a record, and those that do not look it are told of.
    """
    _apply_marks(table)
    kept, looks, weighed, start = list[int](), dict[int, str](), 0, 0
    for row in table.rows:
        if row in table.left_out:
            continue
        filled = [column for column in table.used if not is_blank(table.cell(row, column))]
        if _is_heading(table, row, filled, skills, known):
            looks[row], start = HEADING, len(kept)
        elif weighed < _MOST_WEIGHED and (functions := _functions(table, row, filled)):
            weighed += 1
            if _sums_up(table, row, filled, functions, _groups(table, kept, start)):
                looks[row], start = SUMMARY, len(kept)
            elif table.label(row) and functions[1]:
                looks[row] = ""
        if not looks.get(row):
            kept.append(row)
    for row, look in looks.items():
        if look and not literal:
            table.left_out[row] = look
        elif look != HEADING:
            what = "named like a total or an average, but were read as they stand"
            table.notes.add(f"Rows of {table.title} that are {what}", _named(table, row))
    table.rows = [row for row in table.rows if row not in table.left_out]
    for row, look in sorted(table.left_out.items()):
        table.notes.add(f"Rows of {table.title} that were left out as {look}", _named(table, row))
    table.notes.each(
        f"Rows of {table.title} that are hidden were read all the same, so delete any that "
        "should not count",
        [_named(table, row) for row in table.rows if row in table.grid.hidden_rows],
    )
    table.spread_merged()


def _named(table: Table, row: int) -> str:
    return f"{row} ({label[:60]})" if (label := table.label(row)) else str(row)


def _apply_marks(table: Table) -> None:
    """A row whose label is struck out is left out, and any other such cell counts as blank."""
    label, rows, used = table.columns[table.layout.label], set(table.rows), set(table.used)
    table.left_out |= {row: STRUCK for row in table.rows if (row, label) in table.grid.struck}
    for row, column in sorted(table.grid.struck | table.grid.partly_struck):
        if row in rows and column in used and row not in table.left_out:
            if (row, column) in table.grid.struck:
                table.replaced[row, column] = None
            what = f"Text of {table.title} that is struck out, and was left out"
            table.notes.add(what, f"{letter(column)}{row}")


def _is_heading(table: Table, row: int, filled: list[int], skills: Names, known: Names) -> bool:
    """The header once more, or a label with nothing beside it."""
    texts = [table.cell(row, column) for column in filled]
    if not texts or not all(isinstance(text, str) for text in texts):
        return False
    names = {column: name for name, column in [*table.columns.items(), *table.skills.items()]}
    meanings = (meaning(text_of(text), table.layout, skills) for text in texts)
    if len(filled) > 1 and all(
        m and m.name == names[c] for m, c in zip(meanings, filled, strict=True)
    ):
        return True
    merged = [area for area in table.grid.merged if area[0] <= row <= area[2]]
    if any(top < row and left in names and names[left] != "type" for top, left, _, _ in merged):
        return False  # it has values from the row above
    if table.title == "Skills":
        return len(filled) == 1 and any(left < right for _, left, _, right in merged)
    labels = {table.columns.get(heading) for heading in ("type", "id", table.layout.label)}
    return labels.issuperset(filled) and not any(known.resembles(text) for text in texts)


def _functions(table: Table, row: int, filled: list[int]) -> tuple[tuple, str] | None:
    """What a row's label says that it computes, and whether that word is all or part of it."""
    if table.title in ("Skills", "Settings") or not is_blank(
        table.cell(row, table.columns.get("predecessors"))
    ):
        return None
    texts = [
        fold(c).strip(" :.*") for c in (table.cell(row, c) for c in filled) if isinstance(c, str)
    ]
    for pattern, functions in _FUNCTIONS.items():
        if any(re.fullmatch(pattern, text) for text in texts):
            return functions, "all"
        part = rf"(?<![a-z])({pattern})(?![a-z])"
        if any(re.search(part, text) for text in texts):
            return functions, "part"
    unnamed = is_blank(table.cell(row, table.columns[table.layout.label]))
    if (unnamed and table.title != "Sequence") or any(
        (row, c) in table.grid.computed for c in filled
    ):
        return (sum, mean) * unnamed, ""
    return None


def _groups(table: Table, kept: list[int], start: int) -> list[list[int]]:
    """The rows that a total could be of: all above, those since a heading, or the last type's."""
    types = [table.cell(row, table.columns.get("type")) for row in kept]
    last = next((name for name in reversed(types) if not is_blank(name)), None)
    first = next((n for n, name in enumerate(types) if name == last), 0)
    return [kept, kept[start:], kept[first:]]


def _sums_up(
    table: Table, row: int, filled: list[int], kind: tuple[tuple, str], groups: list[list[int]]
) -> bool:
    functions, word = kind
    label, lists = fold(table.label(row)), table.columns.get("predecessors")
    if label and any(label in fold(str(table.cell(other, lists) or "")) for other in table.rows):
        return False
    numbers = {c: n for c in filled if (n := _number(table.cell(row, c))) is not None}
    agreeing = sum(
        (row, column) in table.grid.computed
        or any(_agrees(value, functions, table, column, rows) for rows in groups)
        for column, value in numbers.items()
    )
    if word == "all":  # a total may be out of date, and nobody is called Total without cause
        return 2 * agreeing >= len(numbers) or (bool(lists is not None) and len(numbers) == 1)
    return bool(numbers) and agreeing == len(numbers)


def _agrees(value: float, functions: tuple, table: Table, column: int, rows: list[int]) -> bool:
    """Whether a value is some function of a column, to the digits that it shows."""
    above = [n for row in rows if (n := _number(table.cell(row, column))) is not None]
    digits = len(f"{value:.9f}".rstrip("0").partition(".")[2])
    slack = 0.51 * 10**-digits if digits or abs(value) >= 5 else 0
    with_blanks = above + [0] * (len(rows) - len(above))
    return bool(above) and any(
        abs(function(values) - value) <= slack + 1e-9
        for function in functions
        for values in (above, with_blanks)
    )


def _number(cell: Any) -> float | None:
    try:
        found = quantity(cell, ".")
    except CellError:
        return None
    return (
        found.value if found and math.isfinite(found.value) and abs(found.value) < 1e100 else None
    )
