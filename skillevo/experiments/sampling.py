"""The sample of worlds: each a fresh instance and one setting of the readings, and their runs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.stats import qmc

from skillevo.experiments import beyond, cases, models, tuning
from skillevo.experiments.claims import FULL, SEARCHES
from skillevo.experiments.grids import Grid, Method, Store, cross
from skillevo.experiments.ranges import FITTED, WIDE, Ranges
from skillevo.experiments.world import GENERATIONS, method_of, world_in
from skillevo.model.instance import Instance
from skillevo.paper.networks import NetworkLibrary


class Wave(NamedTuple):
    """Some worlds in one set of ranges. Sobol's points are balanced at powers of two.

    The first ``with_extra_runs`` of them also get the long runs of section 3.2, the runs at two
    sizes, and the runs with offset keys.
    """

    ranges: Ranges
    size: int
    with_extra_runs: int
    first_seed: int


WAVES = {
    "generated": {"wide": Wave(WIDE, 256, 96, 10_001), "fitted": Wave(FITTED, 128, 24, 30_001)},
    "psplib": {"wide": Wave(WIDE, 64, 24, 20_001), "fitted": Wave(FITTED, 32, 8, 40_001)},
}
PROJECTS, ACTIVITIES = range(10, 21), (10, 16, 18, 20)  # These are the paper's sizes.
# These are the first and the last size of Table 10, as projects and activities.
TWO_SIZES = {"small": (10, 10), "large": (20, 20)}
# These dimensions of the sequence give a world's size, and the others its readings. They are
# fixed, so that a reading added at the end of the ranges leaves the other settings as they are.
_PROJECTS_DIMENSION, _ACTIVITIES_DIMENSION = 10, 11
_BITS = 30


def sample(networks: str) -> pd.DataFrame:
    """One row for each world on one kind of network."""
    rows = [
        {"networks": networks, "ranges": name, **row}
        for name, wave in WAVES[networks].items()
        for row in _spread_evenly(wave)
    ]
    names = [f"{networks}-{number + 1:03}" for number in range(len(rows))]
    return pd.DataFrame(rows, pd.Index(names, name="instance")).reset_index()


def _spread_evenly(wave: Wave) -> Iterator[dict[str, Any]]:
    """Sobol's sequence spreads the worlds evenly over all the ranges at once."""
    dimensions = len(wave.ranges) + 2
    sobol = qmc.Sobol(dimensions, scramble=False, bits=_BITS).random(wave.size) * 2**_BITS
    # A random shift of the bits keeps the balance, and does not depend on SciPy's scrambling.
    shift = np.random.default_rng(wave.first_seed).integers(2**_BITS, size=dimensions)
    for index, shares in enumerate(((sobol.astype(np.int64) ^ shift) / 2**_BITS).tolist()):
        activities = shares.pop(_ACTIVITIES_DIMENSION)
        projects = shares.pop(_PROJECTS_DIMENSION)
        settings = zip(wave.ranges.items(), shares, strict=True)
        yield {
            "instance_seed": wave.first_seed + index,
            "projects": PROJECTS[int(projects * len(PROJECTS))],
            "activities": ACTIVITIES[int(activities * len(ACTIVITIES))],
            **{name: factor.sample(share) for (name, factor), share in settings},
            "extra_runs": index < wave.with_extra_runs,
        }


def grids(row: Mapping, seeds: int, library: NetworkLibrary | None = None) -> dict[str, Grid]:
    """The runs of the world in a row of ``sample``, by the last word of their table's name."""
    world = world_in(row)

    def line(projects: int, activities: int) -> list[Instance]:
        case = cases.Case(row["instance"], projects, activities, row["instance_seed"])
        return [cases.build(case, world, library)]

    own = line(row["projects"], row["activities"])
    methods = models.methods(world) | {name: method_of(world, name) for name in SEARCHES[1:]}
    planner = {"planner": Method("planner", evaluations=beyond.EQUAL_TIME)}
    found = {"runs": cross(own, methods, seeds), "planner": cross(own, planner, seeds)}
    if not row["extra_runs"]:
        return found

    long = tuning.methods(world, (50, 100))
    long["population 100"] = replace(long["population 100"], last_generation=GENERATIONS)
    found["tuning"] = cross(own, long, seeds)
    offset = {name: method_of(world, name, key_offset=True) for name in SEARCHES}
    found["offset"] = cross(own, offset, seeds)
    rivals = {name: method_of(world, name) for name in (FULL, "NSGA-II")}
    found["sizes"] = []
    for name, size in TWO_SIZES.items():
        found["sizes"] += cross(line(*size), rivals, seeds, size=name)
    return found


def run(
    store: Store, networks: str, seeds: int | None, library: NetworkLibrary | None = None
) -> list[Instance]:
    """Run each method once in each world, unless ``seeds`` says more. Returns the instances."""
    rows = sample(networks).to_dict("records")
    # Building the instances takes long enough to share between the cores.
    parallel = Parallel(store.runner.jobs, batch_size=16)
    by_world = parallel(delayed(grids)(row, seeds or 1, library) for row in rows)
    tables: dict[str, Grid] = defaultdict(list)
    for world in by_world:
        for part, grid in world.items():
            tables[f"studies/{networks}_{part}"] += grid
    store.compute(tables)
    first_runs = (world["runs"][0] for world in by_world)
    return [first.instance for _, first in first_runs]
