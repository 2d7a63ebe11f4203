"""How fast the searches run."""

from statistics import median

import numpy as np
import pandas as pd

import skillevo
from benchmarks import outside
from benchmarks.common import timed
from skillevo.experiments import beyond, cases
from skillevo.experiments.world import FIGURES


def speed() -> pd.DataFrame:
    """A whole HMOTLBO run, against 1/200 of a plain-Python decoding per evaluation."""
    line = skillevo.read_instance(outside.folder("lines") / "line-20x20.json")
    rows = []
    for seed in range(1, 6):
        chromosome = skillevo.Chromosome.random(line, seed)
        decoding = median(timed(skillevo.decode, line, chromosome)[1] for _ in range(15))
        result, run = timed(skillevo.solve, line, "hmotlbo", seed=seed, evaluations=50_000)
        ratio = decoding / (run / result.evaluations)
        rows.append((seed, 1000 * decoding, run, ratio, ratio >= 200))
    return pd.DataFrame(rows, columns=["seed", "decoding_ms", "run_seconds", "ratio", "met"])


def problem() -> pd.DataFrame:
    """``Problem.evaluate`` on batches of 100 random members, against 1/200 of ``decode``."""
    rng, rows = np.random.default_rng(1), []
    for case in cases.ALGORITHMS:
        line = cases.build(case, FIGURES)
        task = skillevo.Problem(line)
        keys, directions = task.random(100, rng)
        keys = keys.astype(float)  # as most searches make them, and the slower to take in
        chromosome = task.chromosome(keys[0], directions[0])
        decoding = median(timed(skillevo.decode, line, chromosome)[1] for _ in range(25))
        each = median(timed(task.evaluate, keys, directions)[1] for _ in range(25)) / len(keys)
        rows.append(
            (case.name, 1e3 * decoding, 1e6 * each, decoding / each, decoding >= 200 * each)
        )
    return pd.DataFrame(rows, columns=["instance", "decoding_ms", "evaluation_us", "ratio", "met"])


def anytime() -> pd.DataFrame:
    """The seconds that each budget of the quality-against-time study takes."""
    line, rows = cases.build(cases.FIGURE_5, FIGURES), []
    for name, budgets in beyond.BUDGETS.items():
        for budget in budgets:
            method = beyond.at_budget(FIGURES, name, budget)
            options = {"progress": False} if name == "planner" else method.options
            seconds = timed(skillevo.solve, line, method.algorithm, evaluations=budget, **options)[
                1
            ]
            rows.append((name, budget, seconds))
    return pd.DataFrame(rows, columns=["method", "budget", "seconds"])
