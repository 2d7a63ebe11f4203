"""The model apart from the algorithm: what a direction, looking ahead and the search each add.

The paper's full model has a direction and looks ahead, and is solved by a weak search. Here each
of the two is switched alone, and the models also get stronger searches.
"""

from dataclasses import astuple, replace

import numpy as np
import pandas as pd

from skillevo.experiments import beyond, cases
from skillevo.experiments.grids import Grid, Method, Store, cross
from skillevo.experiments.measures import per_run, side_by_side
from skillevo.experiments.statistics import mean_effect, saving
from skillevo.experiments.world import World, method_of
from skillevo.model.instance import Instance

MYOPIC, DIRECTED, AHEAD, FULL = "myopic", "myopic, direction", "ahead", "ahead, direction"
PLANNER = Method("planner", evaluations=5_000_000)
# A move changes one project in either model, so these give each project at least as many.
MYOPIC_PLANNER = Method("planner", evaluations=500_000, myopic=True)
# Pay rises are what there is to foresee, so the planner also runs at a second scale of wages.
STEEP_PREMIUM = 6
STEEP_WAGES = "planner at steep wages"
BOTH = "Looking ahead and a direction"
_SEARCHES = ("HMOTLBO", "planner", STEEP_WAGES, "exact")
# Each switch and its setting, with the names of the runs before and after it.
_SWITCHES = {
    **{
        ("Looking ahead", f"no direction, {s}"): (f"{s}: {MYOPIC}", f"{s}: {AHEAD}")
        for s in _SEARCHES
    },
    ("Looking ahead", "a direction, HMOTLBO"): (f"HMOTLBO: {DIRECTED}", f"HMOTLBO: {FULL}"),
    ("A direction", "myopic, HMOTLBO"): (f"HMOTLBO: {MYOPIC}", f"HMOTLBO: {DIRECTED}"),
    **{("A direction", f"ahead, {s}"): (f"{s}: {AHEAD}", f"{s}: {FULL}") for s in _SEARCHES},
    **{(BOTH, s): (f"{s}: {MYOPIC}", f"{s}: {FULL}") for s in _SEARCHES},
    ("The planner for HMOTLBO", "myopic"): (f"HMOTLBO: {MYOPIC}", f"planner: {MYOPIC}"),
    ("The planner for HMOTLBO", "full model"): (f"HMOTLBO: {FULL}", f"planner: {FULL}"),
}


def run(store: Store, world: World, seeds: int | None) -> None:
    """Compute the runs. The small lines are those whose fronts ``beyond`` has proven."""
    small = beyond.with_trade_off(store.read("studies/proofs"))
    store.compute({"studies/lookahead": grid(cases.MODELS, small, world, seeds or 1)})


def grid(large: list[cases.Case], small: list[Instance], world: World, seeds: int) -> Grid:
    """Each search on each model. A line with no direction is one without its targets.

    Only the paper's decoder has a roulette, so only HMOTLBO is run myopic with a direction.
    """
    paper = {
        MYOPIC: method_of(world, "MIC", roulette=False),
        DIRECTED: method_of(world, "MIC", roulette=True),
        FULL: method_of(world, "HMOTLBO"),
    }
    planner = {MYOPIC: MYOPIC_PLANNER, FULL: PLANNER}
    lines = cases.built(large, world)
    at_steep_wages = cases.built(large, replace(world, wage_premium=STEEP_PREMIUM))
    runs: Grid = []
    for search, instances, methods, count in (
        ("HMOTLBO", lines, paper, seeds),
        ("planner", lines, planner, seeds),
        (STEEP_WAGES, at_steep_wages, planner, seeds),
        ("exact", small, {MYOPIC: replace(beyond.EXACT, myopic=True), FULL: beyond.EXACT}, 1),
    ):
        untargeted = [replace(instance, targets=()) for instance in instances]
        runs += cross(instances, methods, count, search=search)
        runs += cross(untargeted, {AHEAD: methods[FULL]}, count, search=search)
    return runs


def contrasts(points: pd.DataFrame) -> pd.DataFrame:
    """Each switch alone: the share of cost that it saves, and how often either side trains.

    A run with several plans counts with its compromise.
    """
    runs = side_by_side(per_run(points.assign(method=points.search + ": " + points.method)))
    rows = {}
    for (switch, setting), (before, after) in _SWITCHES.items():
        savings = pd.Series(saving(runs["cost", after], runs["cost", before]), runs.index)
        found = mean_effect(savings.groupby("instance").mean())
        trains = [
            np.nan if name.endswith(AHEAD) else (runs["training_time", name].dropna() <= 1).mean()
            for name in (before, after)
        ]
        rows[switch, setting] = (*astuple(found), *trains)
    columns = ["effect", "low", "high", "instances", "trains before", "trains after"]
    return pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows), columns)


def cheapest_trained(points: pd.DataFrame) -> pd.DataFrame:
    """The same rows, but a run that meets the targets keeps only its cheapest plan that does."""
    untrained = points.projects_to_target > points.projects
    ranked = points.assign(untrained=untrained).sort_values(["untrained", "cost"])
    return ranked.drop_duplicates(["search", "instance", "method", "seed"])
