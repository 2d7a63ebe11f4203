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
    recorded,
    sampling,
    tuning,
    verdicts,
)
from skillevo.experiments.grids import SEEDS, Grid, Store, cross, write_csv
from skillevo.experiments.world import FIGURES, World
from skillevo.files import write_instance
from skillevo.model.errors import InputError
from skillevo.paper.networks import NetworkLibrary

# These studies run in the world of ``make figures``, each as ``run(store, world, seeds)``.
_IN_ONE_WORLD = {
    "diagnosis": diagnosis,
    "readings": readings,
    "beyond": beyond,
    "lookahead": lookahead,
}


def paper_grids(
    world: World,
    only: Collection[str],
    seeds: int | None,
    evaluations: int | None,
    library: NetworkLibrary | None,
) -> dict[str, Grid]:
    """The runs behind some of the ``EXHIBITS``, by the name of their results.

    As in the paper, a row of a table is one run, and "spread" repeats the runs of Figure 5. Any
    ``seeds`` and ``evaluations`` replace an experiment's own, but Figure 2 counts generations.
    """
    experiments = {
        "population": ("figure2", [cases.FIGURE_2], tuning.methods(world), SEEDS),
        "models": ("table9", cases.MODELS, models.methods(world), 1),
        "algorithms": ("table10", cases.ALGORITHMS, algorithms.methods(world), 1),
        "spread": ("table10", [cases.FIGURE_5], algorithms.methods(world), SEEDS),
    }
    grids = {}
    for name, (exhibit, group, methods, own_seeds) in experiments.items():
        if exhibit in only:
            budgeted = {label: method.within(evaluations) for label, method in methods.items()}
            grids[name] = cross(cases.built(group, world, library), budgeted, seeds or own_seeds)
    return grids


def write_instances(
    data: Path, world: World, only: Collection[str], library: NetworkLibrary | None
) -> None:
    """The instances of those runs, the seeds that they come from, and their world."""
    groups = {"figure2": cases.TUNING, "table9": cases.MODELS, "table10": cases.ALGORITHMS}
    chosen = [case for exhibit, group in groups.items() if exhibit in only for case in group]
    for instance in cases.built(chosen, world, library):
        try:
            write_instance(instance, data / "instances" / f"{instance.name}.json")
        except InputError as error:
            cause = error.problems[0].message
            raise InputError(
                f"in this world, {instance.name} is not a valid line: {cause}"
            ) from None
    write_csv(pd.DataFrame(map(asdict, chosen)), data / "instances" / "seeds.csv")
    recorded.write_world(world, data / "results")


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
            recorded.write_world(FIGURES, store.data / "results" / "studies")


def judge(store: Store) -> None:
    """From the worlds' stored runs: each claim's effects, and from those the counts."""
    theirs = profile.of_paper(store.printed("table9"), store.printed("table10"))
    store.write("studies/worlds", effects.worlds_table(store.read, theirs))
    store.write("claims", verdicts.claims_table(store.read("studies/worlds")))
