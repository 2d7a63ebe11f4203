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
    models,
    readings,
    real_networks,
    tuning,
    verdicts,
)
from skillevo.experiments.grids import Store, write_csv
from skillevo.files import write_instance
from skillevo.paper.networks import NetworkLibrary

_GENERATED = {
    "claims": verdicts.run,
    "diagnosis": diagnosis.run,
    "readings": readings.run,
    "beyond": beyond.run,
}
STUDIES = ("psplib", *_GENERATED)


def figures(store: Store, seeds: int, library: NetworkLibrary | None) -> None:
    """The paper's instances and experiments."""
    for instance in cases.built(cases.CASES, library):
        write_instance(instance, store.data / "instances" / f"{instance.name}.json")
    write_csv(pd.DataFrame(map(asdict, cases.CASES)), store.data / "instances" / "seeds.csv")
    store.compute(
        tuning.grids(seeds, library)
        | {"models": models.grid(seeds, library), "algorithms": algorithms.grid(seeds, library)}
    )


def studies(store: Store, seeds: int | None, psplib: str | None, only: Collection[str]) -> None:
    """Ours. ``seeds`` replaces each study's own number of seeds.

    Without a PSPLIB folder, the stored results on real networks are kept as they are.
    """
    cp_sat()  # a missing extra or a wrong folder is found at once, and not an hour later
    if "psplib" in only and psplib:
        real_networks.run(store, seeds, Path(psplib))
    for name, run in _GENERATED.items():
        if name in only:
            run(store, seeds)
    store.write("claims", verdicts.claims_file(verdicts.judged(store.read)))
