"""Grids of runs, and how their records become stored tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from skillevo.experiments.runner import Runner
from skillevo.experiments.runs import Record, Run, SearchFunction
from skillevo.files.atomic import write_text
from skillevo.model.budget import EVALUATIONS
from skillevo.model.instance import Instance

SEEDS = 3  # A run that is repeated gets this many seeds.
PLAN_COLUMNS = ["projects_to_target", "cost", "resource_gap", "c_all"]  # Every table has them.
_TRAJECTORY_COLUMNS = ["project", "resource_gap", "cost"]


@dataclass(frozen=True)
class Method:
    """An algorithm with its settings. Without ``evaluations`` the options must end the run.

    ``Run`` explains the fields.
    """

    algorithm: str | SearchFunction
    options: Mapping[str, Any] = field(default_factory=dict)
    series: str = ""
    evaluations: int | None = EVALUATIONS
    myopic: bool = False
    last_generation: int | None = None

    def within(self, evaluations: int | None) -> "Method":
        """The same method with another budget, if one is given and it counts evaluations."""
        if evaluations is None or self.evaluations is None:
            return self
        return replace(self, evaluations=evaluations)


Grid = list[tuple[dict[str, Any], Run]]  # Each run comes with the columns that label its rows.


def cross(
    instances: Iterable[Instance], methods: Mapping[str, Method], seeds: int, **labels: Any
) -> Grid:
    """Every method on every instance, with the seeds 1 to ``seeds``."""
    return [
        (
            {
                **labels,
                "instance": instance.name,
                "projects": len(instance.projects),
                "activities": len(instance.projects[0].activities),
                "method": name,
                "seed": seed,
            },
            Run(instance, seed=seed, **vars(method)),
        )
        for instance in instances
        for name, method in methods.items()
        for seed in range(1, seeds + 1)
    ]


def tabled(grid: Grid, records: Iterable[Record]) -> dict[str, pd.DataFrame]:
    """The records of a grid's runs as the table "points", and a table for any series."""
    rows: dict[str, list] = defaultdict(list)
    for (labels, _), record in zip(grid, records, strict=True):
        for table, found in record.items():
            rows[table] += [{**labels, **row} for row in found]
    tables = {table: pd.DataFrame(found) for table, found in rows.items()}
    for table, needed in {"points": PLAN_COLUMNS, "trajectory": _TRAJECTORY_COLUMNS}.items():
        if table in tables:  # It lacks some columns if no run found a plan.
            columns = dict.fromkeys([*grid[0][0], *tables[table], *needed])
            tables[table] = tables[table].reindex(columns=list(columns))
    return tables


@dataclass(frozen=True)
class Store:
    """A data folder, and the runner that fills it. A table's name is such as "studies/drift"."""

    data: Path
    runner: Runner

    def compute(self, grids: Mapping[str, Grid]) -> None:
        """Write a table for each grid, with a row for each point of each front, and any series."""
        runs = [run for grid in grids.values() for _, run in grid]
        # All the grids run as one batch, so that no core waits for the end of a grid.
        records = iter(self.runner.run(runs, title=next(iter(grids), "")))
        for name, grid in grids.items():
            for series, table in tabled(grid, islice(records, len(grid))).items():
                self.write(name if series == "points" else f"{name}_{series}", table)

    def read(self, name: str) -> pd.DataFrame:
        """A stored table."""
        return pd.read_csv(self.data / "results" / f"{name}.csv")

    def printed(self, name: str) -> pd.DataFrame:
        """One of the paper's own tables."""
        return pd.read_csv(self.data / "paper" / f"{name}.csv")

    def write(self, name: str, frame: pd.DataFrame) -> None:
        """Store a table, in place of any earlier one."""
        write_csv(frame, self.data / "results" / f"{name}.csv")


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write a table with the same bytes on every system."""
    write_text(path, frame.to_csv(index=False, lineterminator="\n", float_format="%.10g"))
