"""From the stored runs of the worlds to ``worlds.csv``, which has each claim's effect in each."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from skillevo.experiments import beyond, claims, profile, sampling
from skillevo.experiments.claims import CLAIMS, FULL, SEARCHES
from skillevo.experiments.measures import per_run, side_by_side

# This share of the projects counts as "early on", and as many at the end as "late on".
EARLY = 0.25
_RUN = ["instance", "method", "seed"]
_PROFILE = {
    profile.SPREAD: "cost_spread",
    profile.TRAINING_TIME: "training_time",
    profile.TRAINED: "trained",
    profile.FRONT: "front_length",
}

Reader = Callable[[str], pd.DataFrame]  # It reads a results file, given its name.


def worlds_table(read: Reader, theirs: pd.DataFrame) -> pd.DataFrame:
    """A row for each world: its settings, its profile, and each claim's effect.

    ``theirs`` is the paper's profile. A world *fits* if it could be a row of Table 9.
    """
    tables = []
    for networks in sampling.WAVES:
        worlds = sampling.sample(networks).set_index("instance")
        ours = profile.of_plans(read(f"studies/{networks}_runs")).reindex(worlds.index)
        fitting = profile.fitting(ours, theirs)
        runs = measured(read, networks)
        failed = runs["on_time"].eq(False).groupby("instance").any()
        found = pd.DataFrame({claim.key: claims.effects(claim, runs) for claim in CLAIMS})
        worlds = worlds.join(ours[list(_PROFILE)].rename(columns=_PROFILE).round(4)).assign(
            fits=fitting[profile.OF_ONE_ROW].all(axis=1),
            front_fits=fitting[profile.FRONT],
            no_plan=failed.apply(lambda row: "; ".join(row.index[row]), axis=1),
        )
        tables.append(worlds.join(found.groupby("instance").mean().round(4)))
    return pd.concat(tables).reset_index()


def measured(read: Reader, networks: str) -> pd.DataFrame:
    """A row for each world and seed, and a column for each (measure, method)."""
    prefix = f"studies/{networks}"
    points = read(f"{prefix}_runs")
    paths = read(f"{prefix}_runs_trajectory")
    runs = on_their_scales(points).join(early_and_late(paths), on=_RUN)
    frames = [
        runs,
        _long_runs(read(f"{prefix}_tuning_convergence")),
        _at_two_sizes(read(f"{prefix}_sizes")),
        _with_and_without_offset(points, read(f"{prefix}_offset")),
        _planner_at_equal_f1(read(f"{prefix}_planner"), runs[runs.method == FULL]),
    ]
    return side_by_side(pd.concat(frames))


def on_their_scales(points: pd.DataFrame) -> pd.DataFrame:
    """Measure the five methods. As in Table 10, MIC and MASG have no part in the others' scale."""
    return pd.concat(per_run(rows) for _, rows in points.groupby(points.method.isin(SEARCHES)))


def early_and_late(paths: pd.DataFrame) -> pd.DataFrame:
    """By run: the mean cost early and late on, and the mean share of the gap that is left early."""
    shares = paths.resource_gap / paths.groupby(_RUN).resource_gap.transform("first")
    is_early = (paths.project > 0) & (paths.project <= EARLY * paths.projects)
    is_late = paths.projects - paths.project + 1 <= EARLY * paths.projects
    early = paths.assign(resource_gap=shares)[is_early].groupby(_RUN)
    means = early.agg(early_gap=("resource_gap", "mean"), early_cost=("cost", "mean"))
    return means.assign(late_cost=paths[is_late].groupby(_RUN).cost.mean())


def _long_runs(convergence: pd.DataFrame) -> pd.DataFrame:
    history = convergence.pivot(index=_RUN, columns="generation", values="c_all")
    runs = history[[500, 1000]].add_prefix("c_all_").reset_index()
    return runs.assign(on_time=np.isfinite(runs.c_all_500))


def _at_two_sizes(points: pd.DataFrame) -> pd.DataFrame:
    """Each size is another instance, and so has a scale of its own."""
    named = points.assign(method=points.method + ", " + points["size"])
    return pd.concat(per_run(rows) for _, rows in named.groupby("size"))


def _with_and_without_offset(points: pd.DataFrame, offset: pd.DataFrame) -> pd.DataFrame:
    """The six runs of a world share one scale, so that their hypervolumes can be compared."""
    plain = points[points.instance.isin(offset.instance) & points.method.isin(SEARCHES)]
    both = [
        rows.assign(method=rows.method + f", {keys} keys")
        for keys, rows in (("plain", plain), ("offset", offset))
    ]
    return per_run(pd.concat(both))


def _planner_at_equal_f1(planner: pd.DataFrame, compromises: pd.DataFrame) -> pd.DataFrame:
    """The planner's least cost among its plans that train no later than HMOTLBO's compromise."""
    found = beyond.at_equal_f1(planner, compromises.reset_index(drop=True))
    return found[["instance", "seed"]].assign(method="planner", cost=found.our_cost)
