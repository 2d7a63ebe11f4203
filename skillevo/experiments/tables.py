"""The layout of Tables 9 and 10, with the printed values under each of our rows."""

from collections.abc import Callable, Sequence

import pandas as pd

from skillevo.experiments.cases import Case

OURS, PRINTED = "ours", "paper, as printed"


def mean_cell(values: pd.Series, spec: str) -> str:
    """Mean ± deviation, and how many runs have a value if not all do."""
    known = values.dropna()
    if known.empty:
        return "n/a"
    text = format(known.mean(), spec) + (f" ± {known.std():{spec}}" if len(known) > 1 else "")
    return text if len(known) == len(values) else f"{text} (n={len(known)})"


def as_runs(printed: pd.DataFrame) -> pd.DataFrame:
    """A printed table in the form of our runs, so that the same measures apply to it."""
    return printed.assign(instance=printed.row, seed=1)


def interleaved(
    runs: pd.DataFrame, printed: pd.DataFrame, group: Sequence[Case], cells: Callable[..., dict]
) -> pd.DataFrame:
    """A row of ours and a printed row for each instance. ``cells`` fills one from its runs.

    ``group`` has the case for each printed row. An instance that is none of them stands alone.
    If any of our runs found no on-time plan, a last column counts them for each method.
    """
    numbers = {case.name: number for number, case in enumerate(group, 1)}
    rows = {}
    for name, ours in runs.groupby("instance", sort=False):
        size = ours.projects.iloc[0], ours.activities.iloc[0]
        number = numbers.get(str(name), name)
        failures = (~ours.on_time).groupby(ours.method, sort=False).sum()
        rows[number, *size, OURS] = cells(ours) | {("", "no plan"): " / ".join(map(str, failures))}
        if name in numbers:
            theirs = cells(printed[printed.row == number])
            rows[number, *size, PRINTED] = theirs | {("", "no plan"): ""}
    index = pd.MultiIndex.from_tuples(rows, names=["No.", "N", "Jobs", "Source"])
    frame = pd.DataFrame(list(rows.values()), index)
    frame = frame.set_axis(pd.MultiIndex.from_tuples(frame.columns), axis=1)
    return frame.iloc[:, :-1] if runs.on_time.all() else frame
