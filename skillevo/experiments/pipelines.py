"""Everything that ``make figures`` and ``make studies`` compute, written under a data folder."""

import tempfile
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

from skillevo.experiments import beyond, cases, grids, studies, verdicts
from skillevo.experiments.grids import Grid, built, write_csv
from skillevo.experiments.runner import Runner
from skillevo.files import write_instance
from skillevo.files.psplib import read_network

STUDIES = ("claims", "psplib", "diagnosis", "readings", "beyond")


@dataclass(frozen=True)
class Pipeline:
    """Where results go. ``seeds`` replaces each grid's standard number of seeds."""

    runner: Runner
    data: Path
    seeds: int | None = None
    psplib: str | None = None

    def figures(self) -> None:
        for instance in built(cases.CASES, self.psplib):
            write_instance(instance, self.data / "instances" / f"{instance.name}.json")
        write_csv(pd.DataFrame(map(asdict, cases.CASES)), self.data / "instances" / "seeds.csv")
        self._compute(grids.paper_grids(self.seeds or grids.SEEDS, self.psplib), "")

    def studies(self, only: tuple[str, ...] = STUDIES) -> None:
        """Without a PSPLIB folder, the stored results on real networks are kept as they are."""
        if "psplib" in only and self.psplib:  # first, so that a wrong folder is found at once
            self._real_networks(Path(self.psplib))
        if "claims" in only:
            self._compute(studies.claim_grids("generated", self.seeds or studies.SEEDS))
        if "diagnosis" in only:
            self._compute(studies.diagnosis_grids(self.seeds or studies.DIAGNOSIS_SEEDS))
        if "readings" in only:
            self._compute(studies.calibration_grid(self.seeds or grids.SEEDS))
            self._compute(studies.reading_grids(self.seeds or studies.READING_SEEDS))
        if "beyond" in only:
            self._beyond()
        write_csv(verdicts.claims_file(verdicts.judged(self._read)), self._path("claims"))

    def _real_networks(self, folder: Path) -> None:
        manifest = self._read("studies/psplib_files")[["file", "sha256"]]
        with tempfile.TemporaryDirectory() as pool:
            studies.gather_psplib(folder, manifest, Path(pool))
            measured = pd.DataFrame(read_network(Path(pool, n)).statistics() for n in manifest.file)
            used = [
                (i.name, " ".join(k.name for k in i.project_types))
                for i in built(cases.CASES, pool)
            ]
            found = studies.claim_grids("psplib", self.seeds or studies.PSPLIB_SEEDS, pool)
        write_csv(manifest.join(measured.round(4)), self._path("studies/psplib_files"))
        write_csv(
            pd.DataFrame(used, columns=["instance", "files"]),
            self._path("studies/psplib_instances"),
        )
        self._compute(found)

    def _beyond(self) -> None:
        self._compute(beyond.proof_grids())
        small = beyond.with_trade_off(self._read("studies/proofs"))
        beyond.write_small(small, self.data / "instances" / "small")
        beyond.write_bounds([*small, *built(cases.ALGORITHMS)], self._path("studies/bounds"))
        self._compute(beyond.planner_grids(small, self.seeds or beyond.SEEDS))

    def _compute(self, named: Mapping[str, Grid], folder: str = "studies") -> None:
        for name, grid in named.items():
            grids.compute(name, grid, self.runner, self.data / "results" / folder)

    def _path(self, name: str) -> Path:
        return self.data / "results" / f"{name}.csv"

    def _read(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self._path(name))
