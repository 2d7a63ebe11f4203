"""Section 3.4, Table 10 and Figure 5: HMOTLBO against MOTLBO and NSGA-II."""

import pandas as pd

from skillevo.experiments import cases
from skillevo.experiments.cases import built
from skillevo.experiments.grids import Grid, Method, cross
from skillevo.experiments.measures import per_run
from skillevo.experiments.tables import failures, interleaved, mean_cell
from skillevo.experiments.world import World
from skillevo.paper.networks import NetworkLibrary

NAMES = ("HMOTLBO", "MOTLBO", "NSGA-II")


def methods(world: World) -> dict[str, Method]:
    return {name: world.method(name) for name in NAMES}


def grid(world: World, seeds: int, library: NetworkLibrary | None = None) -> Grid:
    return cross(built(cases.ALGORITHMS, world, library), methods(world), seeds)


def table_10(points: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """Each indicator as mean ± deviation. The paper has no hypervolume (HV)."""

    def cells(runs: pd.DataFrame, ours: bool) -> dict[tuple[str, str], str]:
        formats = {"NS": ".1f" if ours else ".0f", "MID": ".2f", "SP": ".2f", "HV": ".2f"}
        found = {
            (measure, method): mean_cell(group[measure], spec) if measure in group else ""
            for measure, spec in formats.items()
            for method, group in runs.groupby("method", sort=False)
        }
        return found | {("", "no plan"): failures(runs) if ours else ""}

    return interleaved(per_run(points), printed, cells)


def fronts_by_seed(points: pd.DataFrame) -> pd.DataFrame:
    """One instance's fronts in full, as "f1: cost" for each point."""
    pairs = zip(points.projects_to_target, points.cost, strict=True)
    text = [f"{f1:.0f}: {cost:.0f}" if pd.notna(cost) else "no plan" for f1, cost in pairs]
    fronts = points.assign(front=text).groupby(["seed", "method"], sort=False).front.agg(", ".join)
    return fronts.unstack(sort=False)
