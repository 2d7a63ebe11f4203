"""The sheet Levels, and cells that hold a level or an efficiency, either of which may be meant."""

import math
import re
from contextlib import suppress
from functools import partial
from typing import Any

from skillevo.files.sheets import layout
from skillevo.files.sheets.cells import CellError, Quantity, fold, text_of
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.measures import Money
from skillevo.files.sheets.table import Table
from skillevo.model.schema import quote

_LEVEL = re.compile(
    r"(?:l|lv|lvl|level)[. -]{0,2}([0-9]{1,3})(?: ?[-–:(]\D+)?"
    r"|([0-9]{1,3})(?: ?级| ?[-–:(] ?[^\W\d]\D+)"
)
_NUMERALS = str.maketrans("一二三四五六七八九", "123456789")
_AT_LEAST = re.compile(r"^(>=|≥|at least|min\.?) ?| ?(\+|or (more|higher|above)|及?以上)$")
_LOWEST_EFFICIENCY = 0.5  # where level 1 is taken to begin, when a level stands for an efficiency


def read_levels(book: Sheets, money: Money) -> tuple[list[float], list[float]]:
    """The thresholds and the wages."""
    table = book.tables["Levels"]
    if not table.rows:
        used = (f"level {n} from {s or 0}, wage {w}" for n, (s, w) in enumerate(layout.LEVELS, 1))
        book.notes.add(f"No levels are given, so these were used: {'; '.join(used)}")
        return [start for start, _ in layout.LEVELS if start], [wage for _, wage in layout.LEVELS]
    levels, starts, pays = (table.columns[heading] for heading in table.layout.required)

    def threshold(cell: Any) -> float:
        if 10 <= (value := book.needed(_least(cell))) <= 100:
            book.notes.add("The efficiencies in Levels were read as percentages")
            return value / 100
        return value

    def wage(cell: Any) -> float:
        if (value := money.read(cell, table, pays)) is None:
            raise CellError("a number is needed here")
        return value

    numbers = {row: table.read(row, levels, partial(_level, book), None) or 0 for row in table.rows}
    thresholds, wages = [], []
    for index, row in enumerate(sorted(numbers, key=numbers.__getitem__)):
        if numbers[row] != index + 1:
            table.report(row, levels, f"expected level {index + 1}: levels count from 1")
        if index:
            path = "level_thresholds", index - 1
            thresholds.append(book.take(table, row, starts, path, threshold, index / len(numbers)))
        elif fold(str(table.cell(row, starts))).startswith(("<", "below", "under")):
            pass
        elif table.read(row, starts, book.number, None):
            table.report(row, starts, "level 1 has no lower limit; leave this blank")
        wages.append(book.take(table, row, pays, ("wages", index), wage, 0))
    return thresholds, wages


def has_fractions(book: Sheets, table: Table) -> bool:
    """Whether some skill column holds a plain number such as 0.7."""
    for cell in (table.cell(row, c) for row in table.rows for c in table.skills.values()):
        with suppress(CellError):
            if (found := book.quantity(_least(cell))) and not found.unit and 0 < found.value < 1:
                return True
    return False


def target_level(book: Sheets, thresholds: list[float], fractions: bool, cell: Any) -> float | None:
    """A level, or the efficiency at which one begins. Among ``fractions``, 1 could be either."""
    value = _level(book, cell := _least(cell))
    if fractions and value == 1 and _marked(cell) is None and not _is_percent(book, cell):
        raise CellError(
            "among efficiencies, 1 could be the lowest level or 100%; write L1 for the lowest, or "
            f"L{len(thresholds) + 1} for the highest"
        )
    if (
        not value
        or _marked(cell) is not None
        or (1 <= value <= len(thresholds) + 1 and not _is_percent(book, cell))
    ):
        return value
    if not (0 < value <= 1 or 10 <= value <= 100):
        return value
    share = value / 100 if value > 1 else value
    for level, start in enumerate(thresholds, 2):
        if math.isclose(start, share):
            book.notes.add(
                "Efficiencies in Targets that were read as levels", f"{share:.0%} as L{level}"
            )
            return level
    starts = "".join(f", or L{n} for {start:.0%} and more" for n, start in enumerate(thresholds, 2))
    raise CellError(f"a target is a level, and none begins at {share:.0%}; write L1{starts}")


class Efficiencies:
    """The skill columns of Workers. A bare number is judged by the company that it keeps."""

    def __init__(self, book: Sheets, thresholds: list[float]) -> None:
        self.book, table = book, book.tables["Workers"]
        lowest = min([_LOWEST_EFFICIENCY, *(0.7 * t for t in thresholds[:1] if t <= 0.5)])
        self.edges = [lowest, *thresholds, 1]
        bare, marked, shares = set[float](), False, False
        for cell in (table.cell(row, c) for row in table.rows for c in table.skills.values()):
            with suppress(CellError):
                if _marked(cell) is not None:
                    marked = True
                elif (found := book.quantity(cell)) and found.value:
                    shares |= found.unit == "%" or found.value < 1
                    bare.update([found.value] * (found.unit != "%"))
        whole = bare <= set(range(1, len(self.edges)))
        self.bare_is_level = whole and max(bare, default=0) > 1 and not shares
        self.bare_is_percent = all(max(10, len(self.edges)) <= value <= 100 for value in bare)
        typed = not table.grid.retyped.isdisjoint(table.rows)  # our own writer gives experts a 1
        self.one_is_doubtful = len(thresholds) > 0 and (marked or not shares or typed)
        self.refusing = not self.bare_is_level and any(1 < value < 10 for value in bare)

    def read(self, who: str, cell: Any) -> float | None:
        if (level := _marked(cell)) is not None:
            return self._middle(who, level) if level else None
        value, notes = self.book.number(cell), self.book.notes
        if not value or _is_percent(self.book, cell):
            return value
        if self.bare_is_level:
            notes.add("The skill columns of Workers hold whole numbers, which were read as levels")
            return self._middle(who, int(value))
        if self.bare_is_percent:
            notes.add("The skill columns of Workers were read as percentages")
            return float(f"{value / 100:.15g}")
        if 1 < value <= 100 or (value == 1 and self.refusing):
            raise CellError(
                f"{quote(who)} has {value}, which could be a level or a percentage; write a "
                f"percentage with its sign, as in 85%, and a level with an L, from L1 to "
                f"L{len(self.edges) - 1}"
            )
        if value == 1 and self.one_is_doubtful:
            notes.add("A plain 1 is taken as 100%, an expert, and not as L1, a beginner, for", who)
        return value

    def _middle(self, who: str, level: int) -> float:
        if level >= len(self.edges):
            most = len(self.edges) - 1
            raise CellError(f"{quote(who)} has level {level}, but the levels are 1 to {most}")
        middle = round((self.edges[level - 1] + self.edges[level]) / 2, 6)
        self.book.notes.add(f"Level {level} is taken as an efficiency of {middle} for", who)
        return middle


def _least(cell: Any) -> Any:
    """A lower limit, without a mark such as ≥ that says so."""
    return _AT_LEAST.sub("", fold(cell)) or cell if isinstance(cell, str) else cell


def _marked(cell: Any) -> int | None:
    """The level in a cell such as L2."""
    match = _LEVEL.fullmatch(fold(text_of(cell)).translate(_NUMERALS))
    return int(match[1] or match[2]) if match else None


def _level(book: Sheets, cell: Any) -> float | None:
    return book.number(cell) if (level := _marked(cell)) is None else level


def _is_percent(book: Sheets, cell: Any) -> bool:
    return (book.quantity(cell) or Quantity(0)).unit == "%"
