"""How far our Tables 9 and 10 look like the paper's, and whether other lines would look more so.

A table's *profile* pools all its methods, so it cannot tell who wins. The paper's three models
differ little in cost, as they would if nearly all the workers had to be paid in every project. So
the study tries larger crews and tighter deadlines on Table 9's instances.
"""

from dataclasses import replace
from itertools import product

import pandas as pd

from skillevo.experiments import cases, models
from skillevo.experiments.claims import SEARCHES
from skillevo.experiments.grids import Grid, Store, cross
from skillevo.experiments.measures import per_run
from skillevo.experiments.world import World

CREWS = (3, 5)  # With more than 5 in each skill, many activities would need over 20 workers.
SLACKS = (1, 0.9, 0.8)
SETTING = ["largest_demand", "deadline_slack"]  # These columns tell the study's lines apart.


def run(store: Store, world: World, seeds: int | None) -> None:
    """Run the five methods at each size of crew and each deadline."""
    store.compute({"studies/likeness": grid(cases.MODELS, world, seeds or 1)})


def grid(group: list[cases.Case], world: World, seeds: int) -> Grid:
    """The runs on some cases. The three models also record how many workers they pay."""
    methods = {name: world.method(name, "team") for name in models.NAMES}
    methods |= {name: world.method(name) for name in SEARCHES[1:]}
    runs: Grid = []
    for crew, slack in product(CREWS, SLACKS):
        instances = cases.built(group, replace(world, largest_demand=crew, deadline_slack=slack))
        runs += cross(instances, methods, seeds, largest_demand=crew, deadline_slack=slack)
    return runs


def profile_of_models(runs: pd.DataFrame) -> dict[str, float]:
    """The profile of the three models' measured runs.

    A row of ``runs`` has a compromise plan. An instance and seed counts only if all three have one.
    """
    whole = _with_all_three_plans(runs, ["instance", "seed"], "cost")
    costs = whole.groupby(["instance", "seed"]).cost
    per_project = (whole.cost / whole.projects).groupby(whole.projects).mean()
    at_10, at_20 = per_project.reindex([10, 20])
    return {
        "runs that meet the targets": (whole.projects_to_target <= whole.projects).mean(),
        "f1 over N": (whole.projects_to_target / whole.projects).mean(),
        "dearest model over cheapest": (costs.max() / costs.min()).mean(),
        "cost per project, N = 10": at_10,
        "cost per project, N = 20": at_20,
        "cost per project, N = 20 over N = 10": at_20 / at_10,
    }


def _with_all_three_plans(runs: pd.DataFrame, case: list[str], measure: str) -> pd.DataFrame:
    """The runs of each case in which every model has the measure, and so found a plan."""
    return runs[runs.groupby(case)[measure].transform("count") == len(models.NAMES)]


def profile_of_searches(runs: pd.DataFrame) -> dict[str, float]:
    """The profile of the three searches' measured runs, among those that found a plan."""
    planned = runs[runs.NS > 0]
    return {
        "plans on a front": planned.NS.mean(),
        "plans on a front, over N": (planned.NS / planned.projects).mean(),
    }


def profiles(points: pd.DataFrame, teams: pd.DataFrame) -> pd.DataFrame:
    """A row for each size of crew and each deadline, from the study's two tables."""
    comparable = _with_all_three_plans(teams, [*SETTING, "instance", "seed"], "workers")
    paid = comparable.groupby(SETTING).workers.mean()
    rows = {}
    for setting, group in points.groupby(SETTING, sort=False):
        of_models, of_searches = measured(group)
        rows[setting] = {
            "instances with all three plans": of_models.groupby("instance").on_time.all().sum(),
            "workers paid in a project": paid.get(setting),
            **profile_of_models(of_models),
            **profile_of_searches(of_searches),
        }
    return pd.DataFrame.from_dict(rows, "index")


def measured(points: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The measured runs of the three models, and those of the three searches."""
    of_models, of_searches = (points.method.isin(names) for names in (models.NAMES, SEARCHES))
    return per_run(points[of_models]), per_run(points[of_searches])
