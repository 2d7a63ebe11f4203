"""Single cells: the names and numbers in them, however people type them."""

import datetime
import json
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from openpyxl.utils import get_column_letter

from skillevo.files.text import fold
from skillevo.model.schema import quote

MOST_CELLS = 1_000_000  # This limit is for a whole workbook or folder.
MOST_COLUMNS = 1_000
LONGEST_CELL = 32_767  # This is Excel's own limit.

_NONE = {"", "-", "–", "—", "－"}
_NONE_WORD = re.compile(r"[-–—/\\]+|\(?(none|nil|null|no|n[/.]?a|无|無|没有|暂无|空)[.。)]?")
_WITH_UNIT = re.compile(r"([^\d.,+=-]*?) ?([+-]?[.,]?\d[\d.,'’ ]*?(?:e[+-]?\d+)?) ?([^\d.,]\D*)?")
DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}( .*)?|(\d+年)?\d+月\d+日")
_CLOCK = re.compile(
    r"(\d{1,7})(?::| ?h(?:rs?|ours?)? ?|小时)(\d\d?)(?::(\d\d))? ?(?:h|m|mins?|分钟?)?"
)
_POINT_ZERO = re.compile(r"([0-9]+)[.,]0+")
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
# A number such as 1,234 could be a fraction, or have a thousands separator.
EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


class CellError(Exception):
    """A cell cannot be read. Whoever catches it knows the place."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that a spreadsheet spoilt. It is a fault only if the cell is needed."""

    cause: str
    is_date: bool = False
    moment: datetime.date | None = None  # A workbook's date keeps its value here.

    def __str__(self) -> str:
        return "a date" if self.is_date else "an unreadable cell"


@dataclass(frozen=True)
class Quantity:
    """A number with the unit that its cell shows, such as "%", "h" or "€"."""

    value: float
    unit: str = ""
    clock: bool = False  # The value is in hours, and is shown as 8:30.

    def __str__(self) -> str:
        if self.clock:
            return "{}:{:02}".format(*divmod(round(60 * self.value), 60))
        return f"{100 * self.value:.13g}%" if self.unit == "%" else f"{self.value:.15g}"


@dataclass
class Grid:
    """One sheet's non-empty rows, by row number from 1, with columns counted from 0.

    A cell is None, text, a number, a ``Quantity`` or ``Unreadable``. Delimited text has its
    ``delimiter``, and none of the attributes below.

    Attributes
    ----------
    merged
        Ranges as (top row, left column, bottom row, right column). The top left cell has the value.
    struck
        The cells that are struck out. They keep their values, unless only a part is struck out.
    computed
        The cells with a formula such as SUM or MAX over cells of their own column.
    retyped
        The rows whose first cell lacks the style that our own writer gives it.
    indents
        How far each indented cell is set in, by its style or by pairs of spaces.
    """

    source: str
    rows: dict[int, list[Any]] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    partly_struck: set[tuple[int, int]] = field(default_factory=set)
    computed: set[tuple[int, int]] = field(default_factory=set)
    retyped: set[int] = field(default_factory=set)
    indents: dict[tuple[int, int], int] = field(default_factory=dict)
    delimiter: str = ""

    def place(self, row: int, column: int | None = None) -> str:
        """The sheet and a row or a cell of it, for a message."""
        return f"{self.source}, {cell_name(row, column)}"


def cell_name(row: int, column: int | None) -> str:
    """Such as "row 3 (cell B3)", or just "row 3" with no column."""
    if column is None or column >= MOST_COLUMNS:
        return f"row {row}"
    return f"row {row} (cell {letter(column)}{row})"


def letter(column: int) -> str:
    """A spreadsheet's letter for a column that counts from 0."""
    return get_column_letter(column + 1)


def trimmed(text: str) -> str:
    """Text without outer spaces, even those of no width."""
    return text.strip().strip("\u200b\ufeff").strip()


def is_blank(cell: Any) -> bool:
    """Whether a cell is empty, or holds only spaces or a dash."""
    return cell is None or (isinstance(cell, str) and trimmed(cell.replace("_x000D_", "")) in _NONE)


def is_date(cell: Any) -> bool:
    """Whether a cell is a date, or text that looks like one."""
    return cell.is_date if isinstance(cell, Unreadable) else bool(DATE.fullmatch(text_of(cell)))


def means_none(cell: Any) -> bool:
    """Blank, or a word for nothing. Such a word can still be a name."""
    return is_blank(cell) or (isinstance(cell, str) and bool(_NONE_WORD.fullmatch(fold(cell))))


def text_of(cell: Any) -> str:
    """A cell as trimmed text."""
    if isinstance(cell, Unreadable):
        raise CellError(cell.cause)
    if isinstance(cell, float):
        return f"{cell:.15g}"
    # Excel stores a carriage return as _x000D_, which also finds its way into exports.
    return "" if cell is None else trimmed(re.sub("(_x000[DA]_|\r)\n?", "\n", str(cell)))


def one_line(cell: Any) -> str:
    """A name, which may have been wrapped within its cell."""
    return re.sub(r" *[\n\t]+ *", " ", text_of(cell))


def unquoted(text: str) -> str:
    """A name in double quotes is a JSON string, which is how any name can be written exactly."""
    if len(text) > 1 and text[0] == text[-1] == '"':
        try:
            return json.loads(text)
        except ValueError:
            pass
    return text


def quoted(name: str) -> str:
    """A name as a JSON string, with nothing in it that a spreadsheet would take for an escape."""
    text = json.dumps(name, ensure_ascii=False)
    return text.replace("_x", r"\u005fx").replace("x005F", r"\u0078005F")


def name_text(name: str) -> str:
    """A name for a cell, in quotes only if it would not otherwise be read back as it is."""
    plain = name == trimmed(name) and not is_blank(name) and name[0] != '"'
    escapes = re.search("_x[0-9A-Fa-f]{4}_|x005F", name)  # Spreadsheets would decode these.
    return name if plain and not escapes and not _POINT_ZERO.fullmatch(name) else quoted(name)


def without_point_zero(text: str) -> str:
    """Turn "3.0" into "3", and leave any other text as it is."""
    match = _POINT_ZERO.fullmatch(text)
    return match[1] if match else text


def decimal_mark(cell: Any) -> str | None:
    """The decimal mark that a cell's text clearly uses."""
    if not isinstance(cell, str) or EITHER_WAY.fullmatch(cell.strip()):
        return None
    match = re.fullmatch(r"[0-9]*([.,])[0-9]+ ?%?", cell.strip())
    return match[1] if match else None


def clock_time(cell: Any) -> Quantity | None:
    """The hours in a text such as 8:30 or 8h30."""
    if isinstance(cell, str) and (clock := _CLOCK.fullmatch(fold(cell))):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        if max(minutes, seconds) < 60:
            return Quantity(hours + minutes / 60 + seconds / 3600, "h")
    return None


def quantity(cell: Any, marks: Collection[str] = ()) -> Quantity | None:
    """A cell's number and unit, or None. ``marks`` are the decimal marks seen elsewhere."""
    if means_none(cell):
        return None
    if isinstance(cell, int | float | Quantity):
        return cell if isinstance(cell, Quantity) else Quantity(cell)
    shown = text_of(cell)
    if shown.startswith("="):
        raise CellError(f"the formula {quote(shown)} has no stored value")
    parts = _WITH_UNIT.fullmatch(fold(shown).replace("−", "-")) if len(shown) < 80 else None
    if not parts or (parts[1] and parts[3]):
        raise not_a_number(cell)
    text, unit = parts[2].strip(), (parts[1] or parts[3] or "").strip()
    doubtful, grouped = EITHER_WAY.fullmatch(text), _GROUPED.fullmatch(text)
    if doubtful and unit != "%" and len(marks) != 1:
        raise CellError(
            f"{quote(shown)} could be {text.replace(doubtful[1], '')} or a decimal fraction; "
            "write it without a thousands separator, or with a fourth decimal"
        )
    is_fraction = doubtful and (unit == "%" or doubtful[1] in marks)
    if grouped and not is_fraction:
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        raise not_a_number(cell)
    digits, _, exponent = text.replace(",", ".").partition("e")
    shift = 2 if unit == "%" else 0  # Dividing by 100 would not always give the nearest float.
    value = float(f"{digits}e{int(exponent or 0) - shift}")
    return Quantity(int(value) if value.is_integer() and abs(value) < 2**53 else value, unit)


def number(cell: Any, marks: Collection[str] = ()) -> float | None:
    """A cell's number, which may be a percentage, or None if it has none."""
    found = quantity(cell, marks)
    if found and (found.clock or (found.unit not in ("", "%") and isinstance(cell, str))):
        raise not_a_number(cell)
    return found.value if found else None


def needed(value: float | None) -> float:
    """The number that was read from a cell which must not be blank."""
    if value is None:
        raise CellError("a number is needed here")
    return value


def not_a_number(cell: Any) -> CellError:
    """The error for a cell that should hold a number."""
    return CellError(f"expected a number, not {quote(text_of(cell))}")
