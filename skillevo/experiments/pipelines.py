"""Which studies ``skillevo figures`` and ``skillevo studies`` compute."""

from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path

import pandas as pd

from skillevo.beyond.exact.sweep import cp_sat
from skillevo.experiments import (
    algorithms,
    beyond,
    cases,
    diagnosis,
    lookahead,
    matching,
    models,
    readings,
    real_networks,
    sampling,
    tuning,
    verdicts,
)
from skillevo.experiments.grids import Store, write_csv
from skillevo.files import write_instance
from skillevo.paper.networks import NetworkLibrary

STUDIES = ("psplib", "claims", "diagnosis", "readings", "beyond", "lookahead")


def figures(store: Store, seeds: int, library: NetworkLibrary | None) -> None:
    """The paper's instances and experiments, in the world that the studies chose."""
    world = matching.chosen(store.read)
    for instance in cases.built(cases.CASES, world, library):
        write_instance(instance, store.data / "instances" / f"{instance.name}.json")
    write_csv(pd.DataFrame(map(asdict, cases.CASES)), store.data / "instances" / "seeds.csv")
    named = {"population": tuning, "models": models, "algorithms": algorithms}
    store.compute({name: study.grid(world, seeds, library) for name, study in named.items()})


def studies(store: Store, seeds: int | None, psplib: str | None, only: Collection[str]) -> None:
    """Ours. ``seeds`` replaces each study's own number of seeds.

    Without a PSPLIB folder, the stored results on real networks are kept as they are.
    """
    cp_sat()  # a missing extra or a wrong folder is found at once, and not an hour later
    if "psplib" in only and psplib:
        real_networks.run(store, seeds, Path(psplib))
    if "claims" in only:
        sampling.run(store, "generated", seeds)
        wanted = verdicts.follow_ups(verdicts.even_worlds(store.read, _paper(store)))
        sampling.run_follow_up(store, wanted, seeds)
    judge(store)
    if "diagnosis" in only:
        diagnosis.run(store, seeds)
    for name, study in {"readings": readings, "beyond": beyond, "lookahead": lookahead}.items():
        if name in only:
            study.run(store, matching.chosen(store.read), seeds)


def judge(store: Store) -> None:
    """From the worlds' stored runs: their table, the verdicts, and the world of the figures."""
    paper = _paper(store)
    store.write("studies/worlds", verdicts.worlds_table(store.read, paper))
    worlds = store.read("studies/worlds")
    store.write("claims", verdicts.claims_file(verdicts.judged(worlds)))
    store.write("studies/matching", matching.steps(worlds, paper))


def _paper(store: Store) -> pd.Series:
    return matching.of_the_paper(lambda name: pd.read_csv(store.data / "paper" / f"{name}.csv"))
