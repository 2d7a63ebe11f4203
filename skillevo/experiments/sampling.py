"""The sample of worlds: each a fresh instance and one setting of the readings, and their runs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.stats import qmc

from skillevo.experiments import algorithms, cases, models, tuning
from skillevo.experiments.grids import Grid, Store, cross
from skillevo.experiments.world import FACTORS, GENERATIONS, World
from skillevo.model.instance import Instance
from skillevo.paper.networks import NetworkLibrary

SIZES = {"generated": 256, "psplib": 64}  # powers of two, at which Sobol's points are balanced
FIRST_SEEDS = {"generated": 10_001, "psplib": 20_001}
PROJECTS, ACTIVITIES = range(10, 21), (10, 16, 18, 20)  # the paper's
FINDS, CONFIRMS = "finds", "confirms"
TUNED = 3 / 8  # of each sample, which also gets the long runs of section 3.2
_BITS = 30


def sample(networks: str) -> pd.DataFrame:
    """One row for each world. Sobol's sequence spreads them evenly over all the ranges at once.

    The first half of the generated worlds may suggest a claim's condition. The others confirm it.
    """
    count, first_seed = SIZES[networks], FIRST_SEEDS[networks]
    sobol = qmc.Sobol(len(FACTORS) + 2, scramble=False, bits=_BITS).random(count) * 2**_BITS
    # A random shift of the bits keeps the balance, and does not depend on SciPy's scrambling.
    shift = np.random.default_rng(first_seed).integers(2**_BITS, size=sobol.shape[1])
    finding = count // 2 if networks == "generated" else 0
    rows = []
    for index, point in enumerate(((sobol.astype(np.int64) ^ shift) / 2**_BITS).tolist()):
        *shares, length, breadth = point
        settings = zip(FACTORS.items(), shares, strict=True)
        rows.append(
            {
                "instance": f"{networks}-{index + 1:03}",
                "networks": networks,
                "role": FINDS if index < finding else CONFIRMS,
                "instance_seed": first_seed + index,
                "projects": PROJECTS[int(length * len(PROJECTS))],
                "activities": ACTIVITIES[int(breadth * len(ACTIVITIES))],
                **{name: factor.sample(share) for (name, factor), share in settings},
            }
        )
    return pd.DataFrame(rows)


def instance_of(row: Mapping, library: NetworkLibrary | None = None) -> Instance:
    case = cases.Case(row["instance"], row["projects"], row["activities"], row["instance_seed"])
    return cases.build(case, World.from_row(row), library)


def grids(rows: pd.DataFrame, instances: list[Instance], seeds: int) -> dict[str, Grid]:
    """The five methods in every world, and two sizes of population in the first of each role."""
    roles = rows.groupby("role").role
    tuned = roles.cumcount() < TUNED * roles.transform("size")
    runs: Grid = []
    long_runs: Grid = []
    for row, instance, long in zip(rows.to_dict("records"), instances, tuned, strict=True):
        world = World.from_row(row)
        rivals = {name: m for name, m in algorithms.methods(world).items() if name != "HMOTLBO"}
        runs += cross([instance], models.methods(world) | rivals, seeds)
        if long:
            sizes = tuning.methods(world, (50, 100))
            sizes["population 100"] = replace(sizes["population 100"], last_generation=GENERATIONS)
            long_runs += cross([instance], sizes, seeds)
    prefix = f"studies/{rows.networks.iloc[0]}"
    return {f"{prefix}_runs": runs, f"{prefix}_tuning": long_runs}


def run(
    store: Store, networks: str, seeds: int | None, library: NetworkLibrary | None = None
) -> list[Instance]:
    """Compute one sample, with one run of each method in each world unless ``seeds`` says more."""
    rows = sample(networks)
    parallel = Parallel(store.runner.jobs, batch_size=16)
    instances = parallel(delayed(instance_of)(row, library) for row in rows.to_dict("records"))
    store.compute(grids(rows, instances, seeds or 1))
    return instances
