"""Which studies ``skillevo figures`` and ``skillevo studies`` compute."""

from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path

import pandas as pd

from skillevo.experiments import (
    algorithms,
    beyond,
    cases,
    diagnosis,
    effects,
    likeness,
    lookahead,
    models,
    profile,
    readings,
    real_networks,
    sampling,
    tuning,
    verdicts,
)
from skillevo.experiments.grids import SEEDS, Grid, Store, cross, write_csv
from skillevo.experiments.world import FIGURES
from skillevo.files import write_instance
from skillevo.paper.networks import NetworkLibrary

# These studies run in the world of ``make figures``, each as ``run(store, world, seeds)``.
_IN_ONE_WORLD = {
    "diagnosis": diagnosis,
    "readings": readings,
    "beyond": beyond,
    "lookahead": lookahead,
}


def paper_grids(seeds: int | None, library: NetworkLibrary | None) -> dict[str, Grid]:
    """The runs of the paper's experiments. ``seeds`` replaces each one's own number of seeds.

    As in the paper, a row of a table is one run. "spread" repeats the runs of Figure 5.
    """
    experiments = {
        "population": ([cases.FIGURE_2], tuning.methods(FIGURES), SEEDS),
        "models": (cases.MODELS, models.methods(FIGURES), 1),
        "algorithms": (cases.ALGORITHMS, algorithms.methods(FIGURES), 1),
        "spread": ([cases.FIGURE_5], algorithms.methods(FIGURES), SEEDS),
    }
    return {
        name: cross(cases.built(group, FIGURES, library), methods, seeds or own_seeds)
        for name, (group, methods, own_seeds) in experiments.items()
    }


def write_instances(data: Path, library: NetworkLibrary | None) -> None:
    """The instances of those runs, and the seeds that they come from."""
    for instance in cases.built(cases.CASES, FIGURES, library):
        write_instance(instance, data / "instances" / f"{instance.name}.json")
    write_csv(pd.DataFrame(map(asdict, cases.CASES)), data / "instances" / "seeds.csv")


def studies(store: Store, seeds: int | None, psplib: str | None, only: Collection[str]) -> None:
    """Compute the parts of ``skillevo studies`` that ``only`` names, and judge the claims again.

    ``seeds`` replaces each study's own number of seeds. Without a PSPLIB folder, the stored results
    on real networks are kept as they are.
    """
    if "psplib" in only and psplib:
        real_networks.run(store, seeds, Path(psplib))
    if "claims" in only:
        sampling.run(store, "generated", seeds)
    judge(store)
    if "likeness" in only:
        likeness.run(store, seeds)
    for name, study in _IN_ONE_WORLD.items():
        if name in only:
            study.run(store, FIGURES, seeds)


def judge(store: Store) -> None:
    """From the worlds' stored runs: each claim's effects, and from those the counts."""
    theirs = profile.of_paper(store.printed("table9"), store.printed("table10"))
    store.write("studies/worlds", effects.worlds_table(store.read, theirs))
    store.write("claims", verdicts.claims_table(store.read("studies/worlds")))
