"""Section 3.2 and Figure 2: the population's size. And ours: how to read NSGA-II's mutation."""

from skillevo.experiments import cases
from skillevo.experiments.cases import built
from skillevo.experiments.grids import Grid, Method, cross
from skillevo.paper.networks import NetworkLibrary

POPULATIONS = (30, 50, 70, 100)
GENERATIONS = 1_000

CONVERGENCE = {
    f"population {size}": Method(
        "hmotlbo", {"population": size, "generations": GENERATIONS}, "convergence", None
    )
    for size in POPULATIONS
}
MUTATIONS = {f"per {unit}": Method("nsga2", {"mutation": unit}) for unit in ("child", "gene")}


def grids(seeds: int, library: NetworkLibrary | None = None) -> dict[str, Grid]:
    return {
        "population": cross(built([cases.FIGURE_2], library), CONVERGENCE, seeds),
        "mutation": cross(built(cases.TUNING, library), MUTATIONS, seeds),
    }
