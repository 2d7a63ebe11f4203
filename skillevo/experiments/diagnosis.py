"""Why HMOTLBO wins: its ablations, the key-offset control, and the drift of its keys."""

from collections.abc import Mapping
from dataclasses import asdict

import pandas as pd

from skillevo.experiments import algorithms, cases
from skillevo.experiments.grids import SEEDS, Method, Store, cross
from skillevo.experiments.measures import side_by_side
from skillevo.experiments.statistics import mean_effect, saving
from skillevo.experiments.world import World, method_of

RANDOM = "random search"
# Each variant of HMOTLBO lacks one part, which these options take out.
ABLATIONS: dict[str, dict] = {
    "without Eq. 19": {"adaptive_teaching": False},
    "without self-learning": {"self_learning": False},
    "without N1": {"neighbourhoods": (2, 3)},
    "without N2": {"neighbourhoods": (1, 3)},
    "without N3": {"neighbourhoods": (1, 2)},
    "without the roulette": {"roulette": False},
}


def run(store: Store, world: World, seeds: int | None) -> None:
    """Compute the ablations with the key-offset control, and the drift of the keys."""
    lines = cases.built(cases.DIAGNOSIS, world)
    watched = {name: method_of(world, name, "keys") for name in algorithms.NAMES}
    ablation = cross(lines, methods(world), seeds or 1)
    drift = cross(lines[-1:], watched, seeds or SEEDS)
    store.compute({"studies/ablation": ablation, "studies/drift": drift})


def methods(world: World) -> dict[str, Method]:
    """The three searches, HMOTLBO's variants, random search, and the three with offset keys."""
    return {
        **algorithms.methods(world),
        **{name: method_of(world, "HMOTLBO", **options) for name, options in ABLATIONS.items()},
        RANDOM: Method("random"),
        **{f"{n}, offset keys": method_of(world, n, key_offset=True) for n in algorithms.NAMES},
    }


def contrasts(
    runs: pd.DataFrame, pairs: Mapping[str, tuple[str, str]], measure: str
) -> pd.DataFrame:
    """The first method's lead over the second in "HV", or the share of "cheapest" that it saves.

    Instances on which either has no plan are left out. The intervals hold together at 95%.
    """
    wide = side_by_side(runs)
    values = wide[measure].where(wide["on_time"])
    rows = {}
    for name, (first, second) in pairs.items():
        ours, theirs = values[first], values[second]
        leads = ours - theirs if measure == "HV" else pd.Series(saving(ours, theirs), wide.index)
        rows[name] = asdict(mean_effect(leads.groupby("instance").mean(), 1 - 0.05 / len(pairs)))
    return pd.DataFrame.from_dict(rows, "index").rename(columns={"count": "instances"})
