"""Section 3.4, Table 10 and Figure 5: HMOTLBO against MOTLBO and NSGA-II."""

import pandas as pd

from skillevo.experiments import cases
from skillevo.experiments.grids import Method
from skillevo.experiments.measures import per_run
from skillevo.experiments.tables import interleaved, mean_cell
from skillevo.experiments.world import World, method_of

NAMES = ("HMOTLBO", "MOTLBO", "NSGA-II")


def methods(world: World) -> dict[str, Method]:
    """The three searches by name, as a world reads them."""
    return {name: method_of(world, name) for name in NAMES}


def table_10(points: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """Each indicator, as mean ± deviation if runs are repeated. The paper has no HV."""

    def cells(runs: pd.DataFrame) -> dict[tuple[str, str], str]:
        repeated = runs.method.duplicated().any()
        formats = {"NS": ".1f" if repeated else ".0f", "MID": ".2f", "SP": ".2f", "HV": ".2f"}
        return {
            (measure, method): mean_cell(group[measure], spec) if measure in group else ""
            for measure, spec in formats.items()
            for method, group in runs.groupby("method", sort=False)
        }

    return interleaved(per_run(points), printed, cases.ALGORITHMS, cells)


def fronts_by_seed(points: pd.DataFrame) -> pd.DataFrame:
    """One instance's fronts in full, as "f1: cost" for each point."""
    plans = zip(points.projects_to_target, points.cost, strict=True)
    text = [f"{f1:.0f}: {cost:.0f}" if pd.notna(cost) else "no plan" for f1, cost in plans]
    fronts = points.assign(front=text).groupby(["seed", "method"], sort=False).front.agg(", ".join)
    return fronts.unstack(sort=False)


def shown_fronts(points: pd.DataFrame) -> pd.DataFrame:
    """The rows of Figure 5: the first run of each search on the last instance."""
    last = points[points.instance == points.instance.iloc[-1]]
    return last[last.seed == last.seed.min()]
