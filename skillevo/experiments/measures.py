"""From a results file's rows of front points to one row of measures for each run."""

import numpy as np
import pandas as pd

from skillevo import indicators
from skillevo.experiments.grids import PLAN_COLUMNS

RUN = ["instance", "projects", "activities", "method", "seed"]
_INDICATORS = ["NS", "MID", "SP", "HV", "own_MID", "own_SP"]


def per_run(points: pd.DataFrame) -> pd.DataFrame:
    """Measure every run, keeping those that found no on-time plan.

    The objectives, ``resource_gap`` and ``c_all`` are those of the run's compromise plan.
    ``soonest`` and ``cheapest`` are the ends of its front. NS, MID, SP and HV use one scale for
    each instance, pooled over all the rows given. ``own_MID`` and ``own_SP`` put each front on a
    scale of its own.
    """
    rows = []
    for _, pooled in points.groupby("instance", sort=False):
        scale = indicators.Scale.pooled([pooled[["projects_to_target", "cost"]].dropna()])
        values = pooled[PLAN_COLUMNS].to_numpy(float)
        for labels, positions in pooled.groupby(RUN, sort=False).indices.items():
            plans = values[positions][~np.isnan(values[positions, 1])]
            front, c_all = plans[:, :2], plans[:, 3]
            best = (
                plans[np.where(np.isnan(c_all), np.inf, c_all).argmin()]
                if len(plans)
                else [np.nan] * 4
            )
            ends = front.min(axis=0) if len(plans) else [np.nan] * 2
            own_scale = indicators.Scale.pooled([front])
            quality = (
                indicators.number_of_solutions(front),
                indicators.mean_ideal_distance(front, scale),
                indicators.spacing(front, scale),
                indicators.hypervolume(front, scale),
                indicators.mean_ideal_distance(front, own_scale),
                indicators.spacing(front, own_scale),
            )
            rows.append((*labels, len(plans) > 0, *best, *ends, *quality))
    measures = ["on_time", *PLAN_COLUMNS, "soonest", "cheapest", *_INDICATORS]
    return pd.DataFrame(rows, columns=[*RUN, *measures])


def side_by_side(runs: pd.DataFrame) -> pd.DataFrame:
    """Measured runs with a row for each (instance, seed), and a column for each (measure, method).

    It adds ``training_time``: f1 as a share of N, which is above 1 for "never".
    """
    if "projects_to_target" in runs:
        runs = runs.assign(training_time=runs.projects_to_target / runs.projects)
    return runs.set_index(["instance", "seed", "method"]).unstack()
