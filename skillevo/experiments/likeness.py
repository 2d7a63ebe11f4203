"""The search for a world whose tables look like the paper's, which is known as history matching.

Each candidate world runs the five methods on the tuning instances. It is judged by its profile
alone, which cannot tell who wins.
"""

from dataclasses import replace

import pandas as pd

from skillevo.experiments import cases, profile
from skillevo.experiments.claims import MODELS, SEARCHES
from skillevo.experiments.grids import Grid, Store, cross
from skillevo.experiments.world import World, differences, method_of

# The search starts from this world, and each other candidate changes one thing.
CENTRE = World(
    largest_demand=10,
    training_basis="random crews",
    training_share=1,
    wage_premium=3,
    level_2_share=0.125,
    deadline_slack=1.15,
    start_direction="mixed",
)
CANDIDATES = {
    "the centre": CENTRE,
    **{f"crews of up to {n}": replace(CENTRE, largest_demand=n) for n in (3, 8)},
    **{f"a training share of {n}": replace(CENTRE, training_share=n) for n in (0.85, 1.15)},
    "experience set by the closest direction": replace(
        CENTRE, training_basis="closest direction", training_share=0.14
    ),
    **{f"a wage premium of {n}": replace(CENTRE, wage_premium=n) for n in (1.5, 6)},
    "level 2's wage lies halfway": replace(CENTRE, level_2_share=0.5),
    "deadlines that never bind": replace(CENTRE, deadline_slack=10),
    "all directions start at random": replace(CENTRE, start_direction="random"),
    "all directions start from the closest": replace(CENTRE, start_direction="closest"),
    "MIC has the roulette": replace(CENTRE, mic_roulette=True),
}
# The paper's text says nothing for or against any value of these.
_UNSAID = (
    "wage_premium",
    "level_2_share",
    "training_share",
    "training_basis",
    "deadline_slack",
    "start_direction",
)


def run(store: Store, seeds: int | None) -> None:
    """Run the five methods in each candidate world."""
    store.compute({"studies/likeness": grid(cases.TUNING, CANDIDATES, seeds or 1)})


def grid(group: list[cases.Case], candidates: dict[str, World], seeds: int) -> Grid:
    """The runs on some cases."""
    runs: Grid = []
    for candidate, world in candidates.items():
        methods = {name: method_of(world, name) for name in MODELS + SEARCHES[1:]}
        runs += cross(cases.built(group, world), methods, seeds, world=candidate)
    return runs


def profiles(points: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """For each candidate and statistic, our profile beside the paper's, which is ``theirs``."""
    compared = {
        candidate: profile.compared(profile.of_plans(rows), theirs)
        for candidate, rows in points.groupby("world", sort=False)
    }
    return pd.concat(compared, names=["world", "statistic"])


def nearest(compared: pd.DataFrame) -> str:
    """The candidate for the tables, given the candidates' ``profiles``.

    It fits in the most statistics. Among those that do, it departs least from the paper's text.
    If that leaves several, it is the one whose profile lies nearest to the paper's.
    """

    def order(candidate: str) -> tuple[int, int, float]:
        rows = compared.loc[candidate]
        distance = (((rows.ours - rows.paper) / rows.tolerance) ** 2).sum()
        return -rows.fits.sum(), _departures(CANDIDATES[candidate]), distance

    return min(compared.index.unique("world"), key=order)


def _departures(world: World) -> int:
    """In how many ways a world scales PSPLIB's requests, or adds to the methods as published."""
    return len(differences(world, CENTRE).keys() - _UNSAID)
