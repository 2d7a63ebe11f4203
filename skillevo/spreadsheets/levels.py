"""The sheet Levels, and cells that hold a level or an efficiency, either of which may be meant."""

import math
import re
from contextlib import suppress
from functools import partial
from typing import Any

from skillevo.files.text import fold
from skillevo.model.schema import quote
from skillevo.spreadsheets import layout
from skillevo.spreadsheets.cells import CellError, Quantity, needed, text_of
from skillevo.spreadsheets.context import Sheets
from skillevo.spreadsheets.measures import Money

_LEVEL = re.compile(
    r"(?:l|lv|lvl|level)[. -]{0,2}([0-9]{1,3})(?: ?[-–:(]\D+)?"
    r"|([0-9]{1,3})(?: ?级| ?[-–:(] ?[^\W\d]\D+)"
)
_NUMERALS = str.maketrans("一二三四五六七八九", "123456789")
_AT_LEAST = re.compile(r"^(>=|≥|at least|min\.?) ?| ?(\+|or (more|higher|above)|及?以上)$")
_START = "from efficiency"
_LOWEST_EFFICIENCY = 0.5  # When a level stands for an efficiency, level 1 is taken to begin here.


def read_levels(sheets: Sheets, money: Money) -> tuple[list[float], list[float]]:
    """The thresholds and the wages of the levels, or the defaults if the sheet has none."""
    table = sheets.tables["Levels"]
    if not table.rows:
        used = (f"level {n} from {s or 0}, wage {w}" for n, (s, w) in enumerate(layout.LEVELS, 1))
        sheets.notes.add(f"No levels are given, so these were used: {'; '.join(used)}")
        return [start for start, _ in layout.LEVELS if start], [wage for _, wage in layout.LEVELS]

    def threshold(cell: Any) -> float:
        value = needed(sheets.number(_least(cell)))
        if 10 <= value <= 100:
            sheets.notes.add("The efficiencies in Levels were read as percentages")
            return value / 100
        return value

    def wage(cell: Any) -> float:
        return needed(money.read(cell, table.unit("wage")))

    levels = {
        row: table.read(row, "level", partial(_level, sheets), None) or 0 for row in table.rows
    }
    thresholds, wages = [], []
    for index, row in enumerate(sorted(levels, key=levels.__getitem__)):
        if levels[row] != index + 1:
            table.report(row, "level", f"expected level {index + 1}: levels count from 1")
        is_upper_limit = fold(str(table.cell(row, _START))).startswith(("<", "below", "under"))
        if index:
            at = "level_thresholds", index - 1
            thresholds.append(table.read(row, _START, threshold, index / len(levels), at))
        elif not is_upper_limit and table.read(row, _START, sheets.number, None):
            table.report(row, _START, "level 1 has no lower limit; leave this blank")
        wages.append(table.read(row, "wage", wage, 0, ("wages", index)))
    return thresholds, wages


def is_fraction(sheets: Sheets, cell: Any) -> bool:
    """Whether a cell holds a plain number such as 0.7."""
    try:
        found = sheets.quantity(_least(cell))
    except CellError:
        return False
    return found is not None and not found.unit and 0 < found.value < 1


def target_level(
    sheets: Sheets, thresholds: list[float], fractions: bool, cell: Any
) -> float | None:
    """A level, or the efficiency at which one begins. Among ``fractions``, 1 could be either."""
    cell = _least(cell)
    value = _level(sheets, cell)
    if not value or _marked(cell) is not None:
        return value
    is_plain = not _is_percent(sheets, cell)
    if fractions and is_plain and value == 1:
        raise CellError(
            "among efficiencies, 1 could be the lowest level or 100%; write L1 for the lowest, or "
            f"L{len(thresholds) + 1} for the highest"
        )
    is_level = is_plain and 1 <= value <= len(thresholds) + 1
    could_be_efficiency = 0 < value <= 1 or 10 <= value <= 100
    if is_level or not could_be_efficiency:
        return value
    share = value / 100 if value > 1 else value
    for level, start in enumerate(thresholds, 2):
        if math.isclose(start, share):
            what = "Efficiencies in Targets that were read as levels"
            sheets.notes.add(what, f"{share:.0%} as L{level}")
            return level
    starts = "".join(f", or L{n} for {start:.0%} and more" for n, start in enumerate(thresholds, 2))
    raise CellError(f"a target is a level, and none begins at {share:.0%}; write L1{starts}")


class Efficiencies:
    """Reads the skills of Workers. All their cells together decide what a bare number means."""

    def __init__(self, sheets: Sheets, thresholds: list[float]) -> None:
        self.sheets, table = sheets, sheets.tables["Workers"]
        lowest = _LOWEST_EFFICIENCY
        if thresholds and thresholds[0] <= lowest:
            lowest = 0.7 * thresholds[0]
        self.edges = [lowest, *thresholds, 1]  # Level n runs from edges[n - 1] to edges[n].
        bare: set[float] = set()
        has_levels = has_shares = False
        for cell in table.skill_cells():
            with suppress(CellError):
                if _marked(cell) is not None:
                    has_levels = True
                elif (found := sheets.quantity(cell)) and found.value:
                    has_shares |= found.unit == "%" or found.value < 1
                    if found.unit != "%":
                        bare.add(found.value)
        all_are_levels = bare <= set(range(1, len(self.edges)))
        self.bare_is_level = all_are_levels and max(bare, default=0) > 1 and not has_shares
        self.bare_is_percent = all(max(10, len(self.edges)) <= value <= 100 for value in bare)
        # A 1 may be level 1 or 100%. In rows that our own writer wrote, it is always 100%.
        retyped = not table.grid.retyped.isdisjoint(table.rows)
        self.one_is_doubtful = bool(thresholds) and (has_levels or not has_shares or retyped)
        self.one_is_refused = any(1 < value < 10 for value in bare)

    def read(self, who: str, cell: Any) -> float | None:
        """The efficiency in one of a worker's cells. It is None or 0 if the skill is not held."""
        if (level := _marked(cell)) is not None:
            return self._middle(who, level) if level else None
        value, notes = self.sheets.number(cell), self.sheets.notes
        if not value or _is_percent(self.sheets, cell):
            return value
        if self.bare_is_level:
            notes.add("The skill columns of Workers hold whole numbers, which were read as levels")
            return self._middle(who, int(value))
        if self.bare_is_percent:
            notes.add("The skill columns of Workers were read as percentages")
            return float(f"{value / 100:.15g}")
        if 1 < value <= 100 or (value == 1 and self.one_is_refused):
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
        self.sheets.notes.add(f"Level {level} is taken as an efficiency of {middle} for", who)
        return middle


def _least(cell: Any) -> Any:
    """A lower limit, without a mark such as ≥ that says so."""
    return _AT_LEAST.sub("", fold(cell)) or cell if isinstance(cell, str) else cell


def _marked(cell: Any) -> int | None:
    """The level in a cell such as L2."""
    match = _LEVEL.fullmatch(fold(text_of(cell)).translate(_NUMERALS))
    return int(match[1] or match[2]) if match else None


def _level(sheets: Sheets, cell: Any) -> float | None:
    level = _marked(cell)
    return sheets.number(cell) if level is None else level


def _is_percent(sheets: Sheets, cell: Any) -> bool:
    return (sheets.quantity(cell) or Quantity(0)).unit == "%"
