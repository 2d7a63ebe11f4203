"""The rows of ``claims.csv`` in the words and the units that a reader sees."""

from typing import Any

import pandas as pd

_FORMATS = {"share": "{:+.1%}", "projects": "{:+g}", "plans": "{:+g}", "HV": "{:+.2f}"}
_UNIT_WORDS = {"share": "", "projects": " projects", "plans": " plans", "HV": ""}


def amount(value: float, unit: str) -> str:
    """An effect with its sign, such as "+1.5%" or "-2"."""
    return _FORMATS[unit].format(value)


def effect(row: Any) -> str:
    """A claim's median effect with its unit, such as "+2 projects"."""
    words = _UNIT_WORDS[row.unit]
    if abs(row["median"]) == 1:
        words = words.removesuffix("s")
    return amount(row["median"], row.unit) + words


def median(row: Any) -> str:
    """That effect, and its interval if it has one."""
    text = effect(row)
    if pd.isna(row.low):
        return text
    return f"{text} ({amount(row.low, row.unit)} to {amount(row.high, row.unit)})"


def counts(row: Any, side: str = "") -> str:
    """The worlds in which a claim holds, ties and fails: all, or the "better_" or "worse_" side."""
    return " / ".join(f"{row[side + outcome]:.0f}" for outcome in ("holds", "ties", "fails"))


def table(rows: pd.DataFrame) -> pd.DataFrame:
    """For each claim: the verdict, the counts, the effect, and the reading that matters most."""
    found = {}
    for _, row in rows.iterrows():
        found[row.claim] = {
            "verdict": row.verdict,
            "holds / ties / fails": counts(row),
            "median effect (95% interval)": median(row),
            "it fares better if": _side(row, "better_"),
            "and worse if": _side(row, "worse_"),
        }
    return pd.DataFrame.from_dict(found, "index")


def _side(row: Any, side: str) -> str:
    if pd.isna(row.reading):
        return ""
    unbroken = counts(row, side).replace(" ", "")  # The cell is narrow, and wraps at spaces.
    return f"{row[side + 'if']}: {unbroken}"
