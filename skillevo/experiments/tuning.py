"""Section 3.2 and Figure 2: how large a population, and for how many generations."""

from collections.abc import Iterable

from skillevo.experiments import cases
from skillevo.experiments.grids import Grid, Method, cross
from skillevo.experiments.world import World
from skillevo.paper.networks import NetworkLibrary

POPULATIONS = (30, 50, 70, 100)
GENERATIONS = 1_000


def methods(world: World, sizes: Iterable[int] = POPULATIONS) -> dict[str, Method]:
    return {
        f"population {size}": world.method(
            "HMOTLBO", "convergence", population=size, generations=GENERATIONS
        )
        for size in sizes
    }


def grid(world: World, seeds: int, library: NetworkLibrary | None = None) -> Grid:
    return cross(cases.built([cases.FIGURE_2], world, library), methods(world), seeds)
