"""The grids of the replication report: more seeds, real networks, ablations and other readings."""

import hashlib
import shutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from skillevo.errors import InputError, Problem
from skillevo.experiments import cases
from skillevo.experiments.grids import ALGORITHMS, CONVERGENCE, MODELS, Grid, Method, built, cross
from skillevo.instance import Instance

SEEDS = 20
SHARES = (0.25, 0.3, 0.35, 0.4, 0.5)
PSPLIB_SEEDS = 5
DIAGNOSIS_SEEDS = 10
READING_SEEDS = 3

ABLATIONS = {
    "without Eq. 19": Method("hmotlbo", {"adaptive_teaching": False}),
    "without self-learning": Method("hmotlbo", {"self_learning": False}),
    "without N1": Method("hmotlbo", {"neighbourhoods": (2, 3)}),
    "without N2": Method("hmotlbo", {"neighbourhoods": (1, 3)}),
    "without N3": Method("hmotlbo", {"neighbourhoods": (1, 2)}),
    "without the roulette": Method("hmotlbo", {"roulette": False}),
    "random search": Method("random"),
}
OFFSETS = {
    f"{name}, offset keys": replace(method, options={"key_offset": True})
    for name, method in ALGORITHMS.items()
}


@dataclass(frozen=True)
class Reading:
    """Another way to fill one of the paper's holes: in the instance, or in the search."""

    construction: Mapping[str, Any] = field(default_factory=dict)
    change: Callable[[Instance], Instance] = lambda instance: instance
    options: Mapping[str, Any] = field(default_factory=dict)


def _loosened(instance: Instance) -> Instance:
    kinds = [replace(kind, deadline=kind.deadline * 5 // 4) for kind in instance.project_types]
    return replace(instance, project_types=kinds)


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


def claim_grids(networks: str, seeds: int, psplib: str | None = None) -> dict[str, Grid]:
    """The three experiments of the paper, on every instance of their kind."""
    return {
        f"{networks}_algorithms": cross(built(cases.ALGORITHMS, psplib), ALGORITHMS, seeds),
        f"{networks}_models": cross(built(cases.MODELS, psplib), MODELS, seeds),
        f"{networks}_population": cross(built(cases.TUNING, psplib), CONVERGENCE, seeds),
    }


def diagnosis_grids(seeds: int) -> dict[str, Grid]:
    """HMOTLBO less each part, the key-offset control, and the distribution of the keys."""
    watched = {name: replace(method, series="keys") for name, method in ALGORITHMS.items()}
    return {
        "ablation": cross(built(cases.ALGORITHMS), ABLATIONS | OFFSETS, seeds),
        "drift": cross(built([cases.FIGURE_5]), watched, min(seeds, 5)),
    }


def calibration_grid(seeds: int) -> dict[str, Grid]:
    """HMOTLBO alone on the tuning instances, at each candidate for the training share."""
    grid: Grid = []
    for share in SHARES:
        instances = built(cases.TUNING, training_share=share)
        grid += cross(instances, {"HMOTLBO": ALGORITHMS["HMOTLBO"]}, seeds, share=share)
    return {"calibration": grid}


def reading_grids(seeds: int) -> dict[str, Grid]:
    """The models and the algorithms on Table 10's instances, under each reading.

    With fewer instances, even a unanimous result could not pass the sign test after Holm.
    """
    grids: dict[str, Grid] = {"readings_algorithms": [], "readings_models": []}
    for name, reading in READINGS.items():
        instances = list(map(reading.change, built(cases.ALGORITHMS, **reading.construction)))
        for grid, methods in zip(grids.values(), (ALGORITHMS, MODELS), strict=True):
            changed = {label: _under(reading, method) for label, method in methods.items()}
            grid += cross(instances, changed, seeds, reading=name)
    return grids


def _under(reading: Reading, method: Method) -> Method:
    if method.algorithm in ("mic", "masg") and "shared_keys" in reading.options:
        return method  # they only ever hold one project's keys
    return replace(method, options=reading.options)


def checksum(path: Path) -> str:
    """The SHA-256 of a file, with its line ends as LF."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def gather_psplib(folder: Path, manifest: pd.DataFrame, pool: Path) -> None:
    """Copy exactly the files that the study drew from, out of any copy of PSPLIB, into ``pool``."""
    found = {path.name.lower(): path for path in folder.rglob("*")}
    problems = [
        Problem("is missing" if name not in found else "has another checksum", place=name)
        for name, expected in zip(manifest.file, manifest.sha256, strict=True)
        if name not in found or checksum(found[name]) != expected
    ]
    if problems:
        raise InputError([Problem("does not hold the study's files", place=str(folder)), *problems])
    for name in manifest.file:
        shutil.copyfile(found[name], pool / name)
