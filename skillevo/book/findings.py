"""The rows of ``claims.csv`` in the words and the units that a reader sees."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

_FORMATS = {"share": "{:+.1%}", "projects": "{:+g}", "plans": "{:+g}", "HV": "{:+.2f}"}
_OUTCOMES = ("holds", "ties", "fails")
_UNIT_WORDS = {"share": "", "projects": " projects", "plans": " plans", "HV": ""}


def listed(items: Iterable[str]) -> str:
    """Some words as "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def more_or_less(saving: float) -> str:
    """A share of cost that is saved, as "4.2% less" or "4.2% more"."""
    if abs(saving) < 0.0005:
        return "no more or less"
    return f"{abs(saving):.1%} {'less' if saving >= 0 else 'more'}"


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
    """The worlds in which a claim holds, ties and fails.

    Those are the worlds that fit, their "better_" or "worse_" side, or the "other_" worlds.
    """
    return " / ".join(f"{row[side + outcome]:.0f}" for outcome in _OUTCOMES)


def out_of(row: Any, side: str = "") -> str:
    """In how many of those worlds it holds, as "3 of 10"."""
    return f"{row[side + 'holds']:.0f} of {sum(row[side + outcome] for outcome in _OUTCOMES):.0f}"


def turns_on(statement: str, row: Any) -> str:
    """A sentence on one of a claim's ``verdicts.sides``, with the counts."""
    return (
        f"“{statement}” holds in {out_of(row, 'better_')} worlds where {row['better_if']}, and in "
        f"{out_of(row, 'worse_')} where {row['worse_if']}."
    )


def table(rows: pd.DataFrame) -> pd.DataFrame:
    """For each claim: the verdict, the counts and the effect, and the counts in other worlds."""
    found = {
        row.claim: {
            "verdict": row.verdict,
            "holds / ties / fails": counts(row),
            "median effect (95% interval)": median(row),
            "in the worlds that do not fit": counts(row, "other_"),
        }
        for _, row in rows.iterrows()
    }
    return pd.DataFrame.from_dict(found, "index")
