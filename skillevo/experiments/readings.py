"""Some readings up close: those that set the world of ``make figures``, and the wages."""

from dataclasses import replace

import pandas as pd

from skillevo.experiments import cases, models
from skillevo.experiments.grids import Grid, Store, cross
from skillevo.experiments.measures import per_run, side_by_side
from skillevo.experiments.statistics import saving
from skillevo.experiments.world import World

PREMIUMS = (1, 1.5, 2.5, 4, 6)
# Each rival's own reading, as a field of ``World``, with the values that it can take.
RIVALS: dict[str, tuple[str, tuple]] = {
    "NSGA-II": ("mutation", ("child", "gene", "redraw")),
    "MIC": ("mic_roulette", (False, True)),
    "MASG": ("masg_until_trained", (False, True)),
}
RIVAL_SEEDS = 3


def run(store: Store, world: World, seeds: int | None) -> None:
    """Try the rivals' readings on the tuning instances, and the wages on Table 9's."""
    store.compute(
        {
            "studies/rivals": rivals_grid(world, seeds or RIVAL_SEEDS),
            "studies/wages": wages_grid(cases.MODELS, world, seeds or 1),
        }
    )


def rivals_grid(world: World, seeds: int) -> Grid:
    """Each rival under each of its readings, which stands in the column ``method``."""
    runs: Grid = []
    for rival, (reading, values) in RIVALS.items():
        methods = {str(value): replace(world, **{reading: value}).method(rival) for value in values}
        runs += cross(cases.built(cases.TUNING, world), methods, seeds, rival=rival)
    return runs


def wages_grid(group: list[cases.Case], world: World, seeds: int) -> Grid:
    """The three models at each wage premium."""
    methods = {name: world.method(name) for name in models.NAMES}
    runs: Grid = []
    for premium in PREMIUMS:
        instances = cases.built(group, replace(world, wage_premium=premium))
        runs += cross(instances, methods, seeds, wage_premium=premium)
    return runs


def strengths(points: pd.DataFrame) -> pd.DataFrame:
    """By rival and reading: means over the runs, and whether that reading is the strongest.

    A search is the stronger for more hypervolume. A model returns one plan, and is the stronger
    for a lower median C_all, which is the paper's own measure of a plan.
    """
    tables = {}
    for rival, rows in points.groupby("rival", sort=False):
        runs = per_run(rows).groupby("method", sort=False)
        table = runs[["on_time", "projects_to_target", "cost", "HV"]].mean()
        table["c_all"] = runs.c_all.median()
        strength = -table.c_all if rival in models.NAMES else table.HV
        tables[rival] = table.assign(strongest=strength == strength.max())
    return pd.concat(tables, names=["rival", "reading"])


def savings_by_premium(points: pd.DataFrame) -> pd.DataFrame:
    """For each premium, instance and rival: the share of its cost that the full model saves."""
    rows = []
    for premium, group in points.groupby("wage_premium"):
        cost = side_by_side(per_run(group))["cost"]
        for rival in models.NAMES[1:]:
            rows += [(premium, rival, share) for share in saving(cost["Full model"], cost[rival])]
    return pd.DataFrame(rows, columns=["wage_premium", "method", "saving"])
