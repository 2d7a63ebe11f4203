"""Section 3.2 and Figure 2: how large a population, and for how many generations."""

from collections.abc import Iterable

from skillevo.experiments.grids import Method
from skillevo.experiments.world import World, method_of

POPULATIONS = (30, 50, 70, 100)
GENERATIONS = 1_000


def methods(world: World, sizes: Iterable[int] = POPULATIONS) -> dict[str, Method]:
    """HMOTLBO at each size of population, recording its convergence."""
    return {
        f"population {size}": method_of(
            world, "HMOTLBO", "convergence", population=size, generations=GENERATIONS
        )
        for size in sizes
    }
