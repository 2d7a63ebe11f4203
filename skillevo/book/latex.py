"""A table as LaTeX that says what it needs and fits the page."""

import math
import unicodedata
from itertools import groupby
from typing import Any

import pandas as pd

# A table of more characters would be scaled down too far to read, so it is split into panels.
_WIDEST = 135
_WIDEST_PANEL = 105
_PREAMBLE = "% Needs \\usepackage{booktabs,graphicx} in the preamble.\n"
_SHRINK = "\\noindent\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
# pdfLaTeX refuses these characters, or prints others in their place.
_SYMBOLS = {
    "≥": r"\geq",
    "≤": r"\leq",
    "≠": r"\neq",
    "≈": r"\approx",
    "−": "-",
    "∞": r"\infty",
    "√": r"\surd",
    "✓": r"\surd",
    "∈": r"\in",
    "∑": r"\sum",
    "′": "'",
    "⇒": r"\Rightarrow",
    "<": "<",
    ">": ">",
    "|": "|",
    **{
        letter: "\\" + unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
        for letter in "αβγδεζηθικλμνξπρστυφχψω"
    },
    **{
        letter: "\\" + unicodedata.name(letter).split()[-1].title().replace("Lamda", "Lambda")
        for letter in "ΓΔΘΛΞΠΣΦΨΩ"
    },
}
_DIGITS = 4  # The largest number of a column keeps this many digits, or all before its point.


def to_latex(frame: pd.DataFrame) -> str:
    """One tabular, or one under another for a wide table, each no wider than the text."""
    texts = _as_text(frame)
    tabulars = (_tabular(texts.iloc[:, part], frame.dtypes.iloc[part]) for part in _panels(texts))
    panels = [f"{_SHRINK}{tabular}}}\\par\n" for tabular in tabulars]
    return _PREAMBLE + "\\bigskip\n".join(panels)


def _panels(frame: pd.DataFrame) -> list[list[int]]:
    """The columns of each panel. Those under one heading, or under none, stay together."""
    widest = _WIDEST if _width(frame) <= _WIDEST else _WIDEST_PANEL
    headings = frame.columns.get_level_values(0)
    panels: list[list[int]] = []
    for heading, run in groupby(range(len(headings)), lambda column: headings[column]):
        columns = list(run)
        if panels and (heading == "" or _width(frame.iloc[:, panels[-1] + columns]) <= widest):
            panels[-1] += columns
        else:
            panels.append(columns)
    return panels or [[]]


def _width(frame: pd.DataFrame) -> int:
    """About how many characters wide a table is set, with the gaps between its columns."""
    lines = frame.to_string().splitlines()
    return max(map(len, lines)) + frame.index.nlevels + len(frame.columns)


def _tabular(frame: pd.DataFrame, kinds: pd.Series) -> str:
    """A table of texts. A column is set flush right if its kind is a number."""
    # pandas escapes LaTeX's own characters, and then calls the formatter.
    styler = frame.style.format(_safe, escape="latex")
    for axis in (0, 1):
        styler.format_index(_safe, escape="latex", axis=axis)
        styler.format_index_names(_safe, escape="latex", axis=axis)
    is_number = [pd.api.types.is_numeric_dtype(kind) for kind in kinds]
    columns = "l" * frame.index.nlevels + "".join("r" if flag else "l" for flag in is_number)
    look: dict = {"hrules": True, "multicol_align": "c", "multirow_align": "naive"}
    return styler.to_latex(column_format=columns, **look).rstrip()


def _safe(value: Any) -> str:
    text = f"{value:g}" if isinstance(value, float) else str(value)
    text = "".join(f"${_SYMBOLS[c]}$" if c in _SYMBOLS else c for c in text)
    # After the \\\\ that ends a row, LaTeX would take these for an option of it.
    return "{}" + text if text.lstrip().startswith(("[", "*")) else text


def _as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """Each cell as text. A column's fractions are all rounded to the same decimal place."""
    columns = {}
    for position in range(frame.shape[1]):
        values = frame.iloc[:, position].tolist()
        decimals = _decimals([v for v in values if isinstance(v, float) and math.isfinite(v)])
        columns[position] = [_cell(value, decimals) for value in values]
    return pd.DataFrame(columns, frame.index).set_axis(frame.columns, axis=1)


def _decimals(numbers: list[float]) -> int:
    """The fewest decimal places that show all the numbers, or else their leading digits."""
    largest = max(map(abs, numbers), default=0)
    most = max(0, _DIGITS - len(str(int(largest))))
    enough = (n for n in range(most) if all(round(number, n) == number for number in numbers))
    return next(enough, most)


def _cell(value: Any, decimals: int) -> str:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if not isinstance(value, float):
        return str(value)
    if value != 0 and round(value, decimals) == 0:
        return f"{value:.2g}"  # A small number, such as a p-value, must not pass for 0.
    return f"{value:.{decimals}f}"
