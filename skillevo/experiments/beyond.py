"""The studies of our own solvers: proven fronts, the size at which proofs stop, and large lines."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from skillevo.beyond.bounds.lower import lower_bounds
from skillevo.experiments import algorithms, cases
from skillevo.experiments.grids import Grid, Method, Store, cross
from skillevo.experiments.small import small_instance
from skillevo.experiments.world import DEFAULT, World, method_of
from skillevo.files import write_instance
from skillevo.model.instance import Instance
from skillevo.model.result import confirm_bounds

SEEDS = 3
CANDIDATES = range(1, 71)  # These are the seeds of the small instances.
# Each size gives the numbers of workers, projects and activities.
SIZES = [(4, 3, 3), (5, 4, 4), (6, 5, 5), (7, 6, 6), (8, 8, 8)]
BUDGETS = {
    "HMOTLBO": [5_000, 15_000, 50_000, 150_000, 500_000],
    "planner": [100_000, 300_000, 1_000_000, 3_000_000, 10_000_000, 20_000_000],
}
EXACT = Method("exact", evaluations=10_000)
QUICK = Method("planner", evaluations=2_000_000)  # This budget is for the small lines.
EQUAL_TIME = 1_000_000  # At the paper's sizes, these moves take less time than HMOTLBO.


def run(store: Store, world: World, seeds: int | None) -> None:
    """Compute the proven fronts, the bounds and the searches, and confirm the bounds."""
    store.compute(proof_grids())
    small = with_trade_off(store.read("studies/proofs"))
    for instance in small:
        write_instance(instance, store.data / "instances" / "small" / f"{instance.name}.json")
    rows, steps = [], []
    for instance in small + cases.built(cases.ALGORITHMS, world):
        bounds = vars(lower_bounds(instance)).copy()
        steps += [(instance.name, *step) for step in enumerate(bounds.pop("costs"))]
        rows.append({"instance": instance.name, **bounds})
    store.write("studies/bounds", pd.DataFrame(rows))
    columns = ["instance", "projects_to_target", "bound"]
    store.write("studies/bound_steps", pd.DataFrame(steps, columns=columns))
    store.compute(_planner_grids(small, world, seeds or SEEDS))
    for name in ("proofs", "small", "planner", "anytime"):
        confirm_points(store.read(f"studies/{name}"), store.read("studies/bound_steps"))
    store.write("studies/best_known", best_known(store.read))


def best_known(read: Callable[[str], pd.DataFrame]) -> pd.DataFrame:
    """On Table 10's instances, the points that no stored run beats, each with its lower bound."""
    names = "algorithms", "spread", "studies/planner", "studies/anytime"
    points = pd.concat(map(read, names)).dropna(subset="cost")
    points = points.replace({"method": {"planner, equal time": "planner"}})
    objectives = ["instance", "projects_to_target", "cost"]
    points = points.sort_values([*objectives, "evaluations", "seed", "method"], ignore_index=True)
    cheapest_sooner = points.groupby("instance").cost.cummin().groupby(points.instance).shift()
    best = points[~(points.cost >= cheapest_sooner)].astype({"projects_to_target": int})
    bounds = read("studies/bound_steps").rename(columns={"bound": "cost_bound"})
    soonest = read("studies/bounds").set_index("instance").projects_to_target
    best = best[[*objectives, "method", "seed", "evaluations"]].merge(bounds)
    return best.assign(projects_to_target_bound=best.instance.map(soonest))


def confirm_points(points: pd.DataFrame, steps: pd.DataFrame) -> None:
    """Raise an error if a stored plan beats the stored bound of its instance."""
    for name, own in steps.groupby("instance"):
        found = points[points.instance == name].dropna(subset="cost")
        front = zip(found.projects_to_target.astype(int), found.cost, strict=True)
        confirm_bounds(own.bound.tolist(), front)


def confirm_aircraft(lines: pd.DataFrame) -> None:
    """The same for the benchmark on real aircraft, which stores only the ends of each front."""
    cheapest = lines[["cheapest", "list_scheduler"]].min(axis=1)
    beaten = (lines.cost_bound > cheapest) | (lines.f1_bound > lines.soonest)
    if beaten.any():
        raise RuntimeError(f"a fault in skillevo: a plan beats its bound on {beaten.idxmax()}")


def proof_grids() -> dict[str, Grid]:
    """The exact solver's runs: on every small candidate, and on four instances of each size."""
    by_size: Grid = []
    for size in SIZES:
        instances = [small_instance(100 + n, *size) for n in range(4)]
        by_size += cross(instances, {"exact": EXACT}, 1, workers=size[0])
    return {
        "studies/proofs": cross(map(small_instance, CANDIDATES), {"exact": EXACT}, 1),
        "studies/proof_sizes": by_size,
    }


def with_trade_off(proofs: pd.DataFrame) -> list[Instance]:
    """The candidates whose whole front is proven, and has more than one point."""
    points = proofs[proofs.complete].dropna(subset="cost").instance.value_counts()
    return [i for i in map(small_instance, CANDIDATES) if points.get(i.name, 0) > 1]


def _planner_grids(small: list[Instance], world: World, seeds: int) -> dict[str, Grid]:
    planners = {
        "planner": Method("planner", evaluations=20_000_000),
        "planner, equal time": Method("planner", evaluations=EQUAL_TIME),
    }
    anytime: Grid = []
    for name, budgets in BUDGETS.items():
        for budget in budgets:
            methods = {name: at_budget(world, name, budget)}
            anytime += cross(cases.built([cases.FIGURE_5], world), methods, seeds, budget=budget)
    return {
        "studies/small": cross(small, algorithms.methods(DEFAULT) | {"planner": QUICK}, seeds),
        "studies/planner": cross(cases.built(cases.ALGORITHMS, world), planners, seeds),
        "studies/anytime": anytime,
    }


def at_budget(world: World, name: str, evaluations: int) -> Method:
    """The planner, or HMOTLBO as a world reads it, with a given budget."""
    counted = replace(world, budget="evaluations")
    method = Method("planner") if name == "planner" else method_of(counted, name)
    return replace(method, evaluations=evaluations)


def at_equal_f1(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """The share of cost that our run saves on each of their points, training no later.

    Runs are matched by instance and seed. The share is NaN if we have no plan that trains as soon.
    """
    run, points = ["instance", "seed"], theirs.dropna(subset="cost")
    both = points.reset_index().merge(ours, on=run, suffixes=("", "_ours"))
    no_later = both.query("projects_to_target_ours <= projects_to_target")
    least = no_later.groupby("index").cost_ours.min()
    matched = points[[*run, "projects_to_target", "cost"]].assign(our_cost=least)
    return matched.assign(saving=1 - matched.our_cost / matched.cost)


def distances(points: pd.DataFrame, proofs: pd.DataFrame) -> pd.DataFrame:
    """For each run: the share of the proven points that it finds, and how much more it pays.

    The extra cost is the mean over the proven points whose f1 the run attains at all.
    """
    rows = []
    for (name, method, seed), front in points.groupby(["instance", "method", "seed"], sort=False):
        true = proofs[proofs.instance == name]
        costs = [front.cost[front.projects_to_target <= f1].min() for f1 in true.projects_to_target]
        extra = pd.Series(np.array(costs, float) / true.cost.to_numpy() - 1)
        found = extra < 1e-9
        attains_all = extra.notna().all()
        rows.append((name, method, seed, found.all(), found.mean(), attains_all, extra.mean()))
    measures = ["whole front", "points found", "fastest training", "extra cost"]
    return pd.DataFrame(rows, columns=["instance", "method", "seed", *measures])
