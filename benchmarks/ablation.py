"""What each mechanism of the planner is worth, on generated lines that are in no experiment."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import skillevo
from skillevo.beyond.planner import run
from skillevo.beyond.planner.settings import Settings

SEEDS = (1, 2)
WITHOUT: dict[str, dict[str, tuple[str, dict[str, Any]]]] = {
    "small": {
        "ramps for pay rises": ("episodes", {"ramp": 0.0}),
        "perturbed episodes": ("episodes", {"perturbed": 0.0}),
        "trades": ("annealing", {"trades": 0.0}),
    },
    "large": {
        "the team search": ("teams", {"least_activities": 10**6}),
        "justification": ("passes", {"justified": 0.0}),
    },
}
LINES: dict[str, list[dict[str, Any]]] = {
    "small": [
        {"projects": 15, "activities": 16, "seed": 77, "deadline_slack": 0.85},
        {"projects": 15, "activities": 20, "seed": 78, "wage_premium": 6, "training_share": 0.125},
        {"projects": 20, "activities": 10, "seed": 79},
    ],
    "large": [
        {"projects": 8, "activities": 120, "seed": 80, "largest_demand": 1, "deadline_slack": 0.7},
        {"projects": 8, "activities": 80, "seed": 81, "workers": 60, "skills": 6},
    ],
}


def ablation() -> pd.DataFrame:
    """With equal evaluations: how much dearer the front is without each mechanism, in per cent."""
    rows = []
    for size, variants in WITHOUT.items():
        lines = [skillevo.build_instance(**options) for options in LINES[size]]
        lines = [replace(line, targets=()) for line in lines] if size == "large" else lines
        jobs = [
            (line, seed, v) for v in [None, *variants.values()] for line in lines for seed in SEEDS
        ]
        fronts = Parallel(-1)(delayed(_front)(*job) for job in jobs)
        runs = len(lines) * len(SEEDS)
        for number, name in enumerate(variants, 1):
            pairs = zip(fronts[number * runs :], fronts[:runs], strict=False)
            extra = [100 * _dearer(*pair) for pair in pairs]
            rows.append((size, name, np.mean(extra), np.std(extra, ddof=1) / runs**0.5))
    return pd.DataFrame(rows, columns=["projects", "without", "dearer", "standard_error"])


def _front(line: skillevo.Instance, seed: int, variant: tuple[str, dict] | None) -> list:
    run.SETTINGS = settings = Settings()
    if variant:
        group, changes = variant
        run.SETTINGS = settings._replace(**{group: getattr(settings, group)._replace(**changes)})
    budget = 3_000_000 if line.targets else 600_000  # the large lines have none
    return skillevo.solve(line, seed=seed, evaluations=budget, progress=False).front


def _dearer(front: list, whole: list) -> float:
    """The mean over the values of f1 that both fronts attain."""
    values = range(max(front[0][0], whole[0][0]), max(front[-1][0], whole[-1][0]) + 1)
    least = [[min(c for f1, c in f if f1 <= k) for k in values] for f in (front, whole)]
    return float(np.mean(np.divide(*least)) - 1)
