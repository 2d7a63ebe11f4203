"""Other readings of what the paper leaves unsaid, and the calibration of the training share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from skillevo.experiments import algorithms, cases, claims, models, verdicts
from skillevo.experiments.cases import built
from skillevo.experiments.grids import Grid, Method, Store, cross
from skillevo.experiments.measures import per_run
from skillevo.model.instance import Instance

SEEDS = 3
CALIBRATION_SEEDS = 5
SHARES = (0.25, 0.3, 0.35, 0.4, 0.5)


@dataclass(frozen=True)
class Reading:
    """Another way to fill one of the paper's holes: in the instance, or in the search."""

    construction: Mapping[str, Any] = field(default_factory=dict)
    change: Callable[[Instance], Instance] = lambda instance: instance
    options: Mapping[str, Any] = field(default_factory=dict)


def _loosened(instance: Instance) -> Instance:
    project_types = [replace(t, deadline=t.deadline * 5 // 4) for t in instance.project_types]
    return replace(instance, project_types=project_types)


READINGS = {
    "ours": Reading(),
    "flat wages": Reading(change=lambda instance: replace(instance, wages=(25, 25, 25))),
    "tighter deadlines": Reading({"deadline_percentile": 50}),
    "looser deadlines": Reading(change=_loosened),
    "lighter training": Reading({"training_share": 0.25}),
    "heavier training": Reading({"training_share": 0.6}),
    "keys per type": Reading(options={"shared_keys": True}),
    "wrapped keys": Reading(options={"wrap": True}),
}


def run(store: Store, seeds: int | None) -> None:
    store.compute(calibration_grid(seeds or CALIBRATION_SEEDS) | reading_grids(seeds or SEEDS))


def calibration_grid(seeds: int) -> dict[str, Grid]:
    """HMOTLBO alone on the tuning instances, at each candidate for the training share."""
    grid: Grid = []
    for share in SHARES:
        instances = built(cases.TUNING, training_share=share)
        grid += cross(instances, {"HMOTLBO": algorithms.METHODS["HMOTLBO"]}, seeds, share=share)
    return {"studies/calibration": grid}


def reading_grids(seeds: int) -> dict[str, Grid]:
    """The models and the algorithms on Table 10's instances, under each reading.

    With fewer instances, even a unanimous result could not pass the sign test after Holm.
    """
    grids: dict[str, Grid] = {"studies/readings_algorithms": [], "studies/readings_models": []}
    for name, reading in READINGS.items():
        instances = list(map(reading.change, built(cases.ALGORITHMS, **reading.construction)))
        for grid, methods in zip(grids.values(), (algorithms.METHODS, models.METHODS), strict=True):
            changed = {label: _under(reading, method) for label, method in methods.items()}
            grid += cross(instances, changed, seeds, reading=name)
    return grids


def _under(reading: Reading, method: Method) -> Method:
    if method.algorithm in ("mic", "masg") and "shared_keys" in reading.options:
        return method  # they only ever hold one project's keys
    return replace(method, options=reading.options)


def under_readings(read: verdicts.Reader) -> pd.DataFrame:
    """The verdicts of the smaller grid under each reading. It has no runs for section 3.2."""
    points, paths, fronts = (
        read(f"studies/readings_{n}") for n in ("models", "models_trajectory", "algorithms")
    )
    frames = []
    for name in points.reading.unique():
        runs = claims.with_phases(
            per_run(points[points.reading == name]), paths[paths.reading == name]
        )
        tables = {"models": runs, "algorithms": per_run(fronts[fronts.reading == name])}
        frames.append(claims.judge(tables).assign(reading=name))
    return pd.concat(frames, ignore_index=True)
