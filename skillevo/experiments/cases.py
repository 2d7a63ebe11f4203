"""The instances of the experiments: their sizes, their seeds, and which ones the figures show."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

from skillevo.experiments.world import World, recipe_of
from skillevo.model.instance import Instance
from skillevo.paper.generator import generate_instance
from skillevo.paper.networks import NetworkLibrary


@dataclass(frozen=True)
class Case:
    """The size and the seed of one instance."""

    name: str
    projects: int
    activities: int
    seed: int


def _cases(prefix: str, first_seed: int, sizes: list[tuple[int, int]]) -> list[Case]:
    return [Case(f"{prefix}-{n + 1:02}", *size, first_seed + n) for n, size in enumerate(sizes)]


TUNING = _cases("tuning", 101, [(10, 10), (10, 20), (15, 10), (15, 16), (20, 10), (20, 20)])
MODELS = _cases(
    "table9", 3901, [(n, jobs) for n in (10, 20) for jobs in (10, 20) for _ in range(3)]
)
ALGORITHMS = _cases(
    "table10",
    4001,
    [(n, jobs) for n in (10, 15) for jobs in (10, 16, 20)] + [(20, j) for j in (10, 16, 18, 20)],
)
DIAGNOSIS = _cases("diagnosis", 2001, [(c.projects, c.activities) for c in ALGORITHMS] * 2)
CASES = [*TUNING, *MODELS, *ALGORITHMS]

# These are chosen by position, whoever wins: a middling tuning instance, and Table 10's last.
FIGURE_2, FIGURE_5 = TUNING[3], ALGORITHMS[-1]


@cache
def build(case: Case, world: World, library: NetworkLibrary | None = None) -> Instance:
    """Build a case's instance as a world reads it, on generated networks or on a library's."""
    recipe = recipe_of(world, case.projects, case.activities)
    return replace(generate_instance(recipe, case.seed, library), name=case.name)


def built(
    group: Iterable[Case], world: World, library: NetworkLibrary | None = None
) -> list[Instance]:
    """The instances of several cases."""
    return [build(case, world, library) for case in group]
