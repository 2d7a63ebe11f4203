"""Our Tables 9 and 10 in the paper's layout, with the printed values under each of our rows."""

from collections.abc import Callable

import pandas as pd

from skillevo.experiments.measures import per_run

OURS, PRINTED = "ours", "paper, as printed"


def table_9(points: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """NPRT as median [least, most], and C as mean ± deviation, of each run's compromise plan."""

    def cells(runs: pd.DataFrame, ours: bool) -> dict[tuple[str, str], str]:
        found = {}
        for method, group in runs.groupby("method", sort=False):
            found[method, "NPRT"] = _projects_cell(group.dropna(subset="cost"))
            found[method, "C"] = mean_cell(group.cost, ",.0f")
        return found | {("", "no plan"): _failures(runs) if ours else ""}

    return _interleaved(per_run(points), printed, cells)


def table_10(points: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """Each indicator as mean ± deviation. The paper has no hypervolume (HV)."""

    def cells(runs: pd.DataFrame, ours: bool) -> dict[tuple[str, str], str]:
        formats = {"NS": ".1f" if ours else ".0f", "MID": ".2f", "SP": ".2f", "HV": ".2f"}
        found = {
            (measure, method): mean_cell(group[measure], spec) if measure in group else ""
            for measure, spec in formats.items()
            for method, group in runs.groupby("method", sort=False)
        }
        return found | {("", "no plan"): _failures(runs) if ours else ""}

    return _interleaved(per_run(points), printed, cells)


def fronts_by_seed(points: pd.DataFrame) -> pd.DataFrame:
    """One instance's fronts in full, as "f1: cost" for each point."""
    pairs = zip(points.projects_to_target, points.cost, strict=True)
    text = [f"{f1:.0f}: {cost:.0f}" if pd.notna(cost) else "no plan" for f1, cost in pairs]
    fronts = points.assign(front=text).groupby(["seed", "method"], sort=False).front.agg(", ".join)
    return fronts.unstack(sort=False)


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


def _projects_cell(runs: pd.DataFrame) -> str:
    """As in the paper, a dash is "not trained", with the remaining gap in brackets."""
    if runs.empty:
        return "n/a"
    ranked = runs.sort_values(["projects_to_target", "resource_gap"])
    shown = [
        f"{r.projects_to_target:.0f}" if r.projects_to_target <= r.projects else "–"
        for r in ranked.itertuples()
    ]
    middle = len(ranked) // 2
    gap = f" ({ranked.resource_gap.iloc[middle]:.0f})" * (shown[middle] == "–")
    return shown[middle] + gap + f" [{shown[0]}, {shown[-1]}]" * (shown[0] != shown[-1])


def _failures(runs: pd.DataFrame) -> str:
    return " / ".join(map(str, (~runs.on_time).groupby(runs.method, sort=False).sum()))


def _interleaved(
    runs: pd.DataFrame, printed: pd.DataFrame, cells: Callable[..., dict]
) -> pd.DataFrame:
    rows = {}
    for number, (_, ours) in enumerate(runs.groupby("instance", sort=False), 1):
        size = ours.projects.iloc[0], ours.activities.iloc[0]
        rows[number, *size, OURS] = cells(ours, True)
        rows[number, *size, PRINTED] = cells(printed[printed.row == number], False)
    frame = pd.DataFrame(
        list(rows.values()), pd.MultiIndex.from_tuples(rows, names=["No.", "N", "Jobs", "Source"])
    )
    return frame.set_axis(pd.MultiIndex.from_tuples(frame.columns), axis=1)
