"""Some readings up close: NSGA-II's mutation, and the wages."""

from dataclasses import replace

import pandas as pd

from skillevo.experiments import cases, models
from skillevo.experiments.grids import Grid, Store, cross
from skillevo.experiments.measures import per_run, side_by_side
from skillevo.experiments.statistics import saving
from skillevo.experiments.world import World, method_of

PREMIUMS = (1, 1.5, 3, 6)
MUTATIONS = ("child", "gene", "redraw")
MUTATION_SEEDS = 2


def run(store: Store, world: World, seeds: int | None) -> None:
    """Try NSGA-II's mutations on the tuning instances, and the wages on Table 9's."""
    store.compute(
        {
            "studies/rivals": mutations_grid(world, seeds or MUTATION_SEEDS),
            "studies/wages": wages_grid(cases.MODELS, world, seeds or 1),
        }
    )


def mutations_grid(world: World, seeds: int) -> Grid:
    """NSGA-II under each reading of its mutation, which stands in the column ``method``."""
    methods = {name: method_of(world, "NSGA-II", mutation=name) for name in MUTATIONS}
    return cross(cases.built(cases.TUNING, world), methods, seeds, rival="NSGA-II")


def wages_grid(group: list[cases.Case], world: World, seeds: int) -> Grid:
    """The three models at each wage premium."""
    methods = {name: method_of(world, name) for name in models.NAMES}
    runs: Grid = []
    for premium in PREMIUMS:
        instances = cases.built(group, replace(world, wage_premium=premium))
        runs += cross(instances, methods, seeds, wage_premium=premium)
    return runs


def strengths(points: pd.DataFrame) -> pd.DataFrame:
    """By mutation, the means over NSGA-II's runs. The strongest has the most hypervolume."""
    runs = per_run(points).groupby("method", sort=False)
    return runs[["soonest", "cheapest", "HV"]].mean().rename_axis("mutation")


def savings_by_premium(points: pd.DataFrame) -> pd.DataFrame:
    """For each premium, instance and rival: the share of its cost that the full model saves."""
    rows = []
    for premium, group in points.groupby("wage_premium"):
        cost = side_by_side(per_run(group))["cost"]
        for rival in models.NAMES[1:]:
            rows += [(premium, rival, share) for share in saving(cost["Full model"], cost[rival])]
    return pd.DataFrame(rows, columns=["wage_premium", "method", "saving"])
