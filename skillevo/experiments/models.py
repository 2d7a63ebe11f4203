"""Section 3.3, Table 9 and Figures 3 and 4: the full model against MIC and MASG."""

import math

import pandas as pd

from skillevo.experiments import cases
from skillevo.experiments.claims import MODELS
from skillevo.experiments.grids import Method
from skillevo.experiments.measures import per_run
from skillevo.experiments.tables import interleaved, mean_cell
from skillevo.experiments.world import World, method_of

NAMES = MODELS


def methods(world: World) -> dict[str, Method]:
    """The three models by name, as a world reads them."""
    return {name: method_of(world, name, "trajectory") for name in NAMES}


def table_9(points: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """NPRT and C of each run's compromise plan.

    If runs are repeated, NPRT is their median [least, most], and C their mean ± deviation.
    """

    def cells(runs: pd.DataFrame) -> dict[tuple[str, str], str]:
        found = {}
        for method, group in runs.groupby("method", sort=False):
            found[method, "NPRT"] = _projects_cell(group.dropna(subset="cost"))
            found[method, "C"] = mean_cell(group.cost, ",.0f")
        return found

    return interleaved(per_run(points), printed, cases.MODELS, cells)


def _projects_cell(runs: pd.DataFrame) -> str:
    """As in the paper, a dash is "not trained", with the gap that is left, rounded up."""
    if runs.empty:
        return "n/a"
    ranked = runs.sort_values(["projects_to_target", "resource_gap"])
    shown = [
        f"{r.projects_to_target:.0f}" if r.projects_to_target <= r.projects else "–"
        for r in ranked.itertuples()
    ]
    middle = len(ranked) // 2
    text = shown[middle]
    if text == "–":
        text += f" ({math.ceil(ranked.resource_gap.iloc[middle])})"
    return text if shown[0] == shown[-1] else f"{text} [{shown[0]}, {shown[-1]}]"


def relative(runs: pd.DataFrame) -> pd.DataFrame:
    """For each run: f1 over N, and its cost over the mean of the models' on the same instance."""
    mean_cost = runs.groupby(["instance", "seed"]).cost.transform("mean")
    time, cost = runs.projects_to_target / runs.projects, runs.cost / mean_cost
    return pd.DataFrame({"method": runs.method, "training_time": time, "cost": cost})


def shown_paths(paths: pd.DataFrame) -> pd.DataFrame:
    """The rows of Figures 3 and 4: the last instance on which all three models found a plan."""
    whole = paths[paths.groupby("instance").method.transform("nunique") == len(NAMES)]
    return whole[whole.instance.isin(whole.instance.tail(1))]
