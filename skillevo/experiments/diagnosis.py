"""Why HMOTLBO wins: it less each part, the key-offset control, and the drift of its keys."""

from dataclasses import replace

from skillevo.experiments import algorithms, cases
from skillevo.experiments.cases import built
from skillevo.experiments.grids import Method, Store, cross

SEEDS = 10

ABLATIONS = {
    "without Eq. 19": Method("hmotlbo", {"adaptive_teaching": False}),
    "without self-learning": Method("hmotlbo", {"self_learning": False}),
    "without N1": Method("hmotlbo", {"neighbourhoods": (2, 3)}),
    "without N2": Method("hmotlbo", {"neighbourhoods": (1, 3)}),
    "without N3": Method("hmotlbo", {"neighbourhoods": (1, 2)}),
    "without the roulette": Method("hmotlbo", {"roulette": False}),
    "random search": Method("random"),
}
OFFSETS = {
    f"{name}, offset keys": replace(method, options={"key_offset": True})
    for name, method in algorithms.METHODS.items()
}


def run(store: Store, seeds: int | None) -> None:
    seeds = seeds or SEEDS
    watched = {name: replace(m, series="keys") for name, m in algorithms.METHODS.items()}
    store.compute(
        {
            "studies/ablation": cross(built(cases.ALGORITHMS), ABLATIONS | OFFSETS, seeds),
            "studies/drift": cross(built([cases.FIGURE_5]), watched, min(seeds, 5)),
        }
    )
