"""Grids of runs, and how their records become stored tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from skillevo.experiments.runner import Runner
from skillevo.experiments.runs import Run
from skillevo.files.atomic import write_text
from skillevo.model.budget import EVALUATIONS
from skillevo.model.instance import Instance

SEEDS = 3  # A run that is repeated gets so many.
PLAN_COLUMNS = ["projects_to_target", "cost", "resource_gap", "c_all"]  # Every table has them.


@dataclass(frozen=True)
class Method:
    """An algorithm with its settings. Without ``evaluations`` the options must end the run.

    ``Run`` explains the fields.
    """

    algorithm: str
    options: Mapping[str, Any] = field(default_factory=dict)
    series: str = ""
    evaluations: int | None = EVALUATIONS
    myopic: bool = False
    last_generation: int | None = None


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
            tables: dict[str, list] = defaultdict(list)
            for (labels, _), record in zip(grid, islice(records, len(grid)), strict=True):
                for table, rows in record.items():
                    tables[table] += [{**labels, **row} for row in rows]
            points = pd.DataFrame(tables.pop("points"))
            self.write(name, points.reindex(columns=points.columns.union(PLAN_COLUMNS, sort=False)))
            for series, rows in tables.items():
                self.write(f"{name}_{series}", pd.DataFrame(rows))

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
