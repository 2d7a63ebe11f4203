"""Single cells: the names and numbers in them, however people type them."""

import json
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from openpyxl.utils import get_column_letter

from skillevo.model.schema import quote

MOST_CELLS = 1_000_000  # in one workbook or folder
MOST_COLUMNS = 1_000
LONGEST_CELL = 32_767  # Excel's own limit

_NONE = {"", "-", "–", "—", "－"}
_POINT_ZERO = re.compile(r"([0-9]+)[.,]0+")
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")  # 1,234: a fraction, or thousands?


class CellError(Exception):
    """A cell cannot be read. Whoever catches it knows the place."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that a spreadsheet spoilt. It is a fault only if the cell is needed."""

    cause: str


@dataclass
class Grid:
    """One sheet's non-empty rows, by row number. A cell is None, text, a number or Unreadable."""

    source: str
    rows: dict[int, list[Any]] = field(default_factory=dict)

    def place(self, row: int, column: int | None = None) -> str:
        return f"{self.source}, {cell_name(row, column)}"


def cell_name(row: int, column: int | None) -> str:
    if column is None or column >= MOST_COLUMNS:
        return f"row {row}"
    return f"row {row} (cell {get_column_letter(column + 1)}{row})"


def fold(text: str) -> str:
    """Text without the differences that people do not mean: case, width and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def trimmed(text: str) -> str:
    return text.strip().strip("\u200b\ufeff").strip()


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and trimmed(cell) in _NONE)


def text_of(cell: Any) -> str:
    """A cell as trimmed text."""
    if isinstance(cell, Unreadable):
        raise CellError(cell.cause)
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else trimmed(str(cell))


def unquoted(text: str) -> str:
    """A name in double quotes is a JSON string, which is how any name can be written exactly."""
    if len(text) > 1 and text[0] == text[-1] == '"':
        try:
            return json.loads(text)
        except ValueError:
            pass
    return text


def quoted(name: str) -> str:
    return (
        json.dumps(name, ensure_ascii=False)
        .replace("_x", r"\u005fx")
        .replace("x005F", r"\u0078005F")
    )


def name_text(name: str) -> str:
    """A name for a cell, in quotes only if it would not otherwise be read back as it is."""
    plain = name == trimmed(name) and not is_blank(name) and name[0] != '"'
    escapes = re.search("_x[0-9A-Fa-f]{4}_|x005F", name)  # which spreadsheets would decode
    return name if plain and not escapes and not _POINT_ZERO.fullmatch(name) else quoted(name)


def without_point_zero(text: str) -> str:
    return match[1] if (match := _POINT_ZERO.fullmatch(text)) else text


def decimal_mark(cell: Any) -> str | None:
    """The decimal mark that a cell's text clearly uses."""
    if isinstance(cell, str) and not EITHER_WAY.fullmatch(text := cell.strip()):
        match = re.fullmatch(r"[0-9]*([.,])[0-9]+ ?%?", text)
        return match[1] if match else None
    return None


def number(cell: Any, marks: Collection[str] = ()) -> float | None:
    """A cell's number, or None if it is blank. ``marks`` are the decimal marks seen elsewhere."""
    if is_blank(cell):
        return None
    if isinstance(cell, int | float):
        return cell
    shown = text_of(cell)
    if shown.startswith("="):
        raise CellError(f"the formula {quote(shown)} has no stored value")
    text = fold(shown).replace("−", "-")
    percent = text.endswith("%")
    text = text.removesuffix("%").strip()
    if (match := EITHER_WAY.fullmatch(text)) and not percent:
        if len(marks) != 1:
            raise CellError(
                f"{quote(shown)} could be {text.replace(match[1], '')} or a decimal fraction; "
                "write it without a thousands separator, or with a fourth decimal"
            )
        text = text if match[1] in marks else text.replace(match[1], "")
    elif not match and (match := _GROUPED.fullmatch(text)):
        text = text.replace(match[1], "")
    if len(text) > 60 or not _PLAIN.fullmatch(text):
        raise CellError(f"expected a number, not {quote(shown)}")
    digits, _, exponent = text.replace(",", ".").partition("e")
    value = float(f"{digits}e{int(exponent or 0) - 2 * percent}")  # so that 85% is exactly 0.85
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
