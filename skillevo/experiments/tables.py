"""The layout of Tables 9 and 10, with the printed values under each of our rows."""

from collections.abc import Callable

import pandas as pd

OURS, PRINTED = "ours", "paper, as printed"


def mean_cell(values: pd.Series, spec: str) -> str:
    """Mean ± deviation, and how many runs have a value if not all do."""
    known = values.dropna()
    if known.empty:
        return "n/a"
    text = format(known.mean(), spec) + (f" ± {known.std():{spec}}" if len(known) > 1 else "")
    return text + f" (n={len(known)})" * (len(known) < len(values))


def winners(runs: pd.DataFrame, measure: str, most: bool = False) -> pd.Series:
    """On how many instances each method alone has the least (or most) mean of a measure."""
    means = runs.groupby(["instance", "method"], sort=False)[measure].mean().unstack(sort=False)
    best = means.eq(means.max(axis=1) if most else means.min(axis=1), axis=0)
    return best[best.sum(axis=1) == 1].sum().rename(measure)


def as_runs(printed: pd.DataFrame) -> pd.DataFrame:
    """A printed table in the form of our runs, so that the same measures apply to it."""
    return printed.assign(instance=printed.row, seed=1)


def failures(runs: pd.DataFrame) -> str:
    """For each method, how many runs found no on-time plan."""
    return " / ".join(map(str, (~runs.on_time).groupby(runs.method, sort=False).sum()))


def interleaved(
    runs: pd.DataFrame, printed: pd.DataFrame, cells: Callable[..., dict]
) -> pd.DataFrame:
    """A row of ours and a printed row for each instance. ``cells(runs, ours)`` fills one."""
    rows = {}
    for number, (_, ours) in enumerate(runs.groupby("instance", sort=False), 1):
        size = ours.projects.iloc[0], ours.activities.iloc[0]
        rows[number, *size, OURS] = cells(ours, True)
        rows[number, *size, PRINTED] = cells(printed[printed.row == number], False)
    frame = pd.DataFrame(
        list(rows.values()), pd.MultiIndex.from_tuples(rows, names=["No.", "N", "Jobs", "Source"])
    )
    return frame.set_axis(pd.MultiIndex.from_tuples(frame.columns), axis=1)
