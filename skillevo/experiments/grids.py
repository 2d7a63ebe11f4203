"""Which runs make up each experiment, and how their records become tidy tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from skillevo.experiments import cases
from skillevo.experiments.runner import Runner
from skillevo.experiments.runs import Run
from skillevo.files.atomic import write_text
from skillevo.instance import Instance
from skillevo.search.space import EVALUATIONS

SEEDS = 5
POPULATIONS = (30, 50, 70, 100)
GENERATIONS = 1_000


@dataclass(frozen=True)
class Method:
    """An algorithm with its settings. Without ``evaluations`` the options must end the run."""

    algorithm: str
    options: Mapping[str, Any] = field(default_factory=dict)
    series: str = ""
    evaluations: int | None = EVALUATIONS


Grid = list[tuple[dict[str, Any], Run]]  # each run, with the columns that label its rows

MODELS = {
    "Full model": Method("hmotlbo", series="trajectory"),
    "MIC": Method("mic", series="trajectory"),
    "MASG": Method("masg", series="trajectory"),
}
ALGORITHMS = {"HMOTLBO": Method("hmotlbo"), "MOTLBO": Method("motlbo"), "NSGA-II": Method("nsga2")}
MUTATIONS = {f"per {unit}": Method("nsga2", {"mutation": unit}) for unit in ("child", "gene")}
CONVERGENCE = {
    f"population {size}": Method(
        "hmotlbo", {"population": size, "generations": GENERATIONS}, "convergence", None
    )
    for size in POPULATIONS
}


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
            Run(instance, m.algorithm, seed, m.evaluations, m.options, m.series),
        )
        for instance in instances
        for name, m in methods.items()
        for seed in range(1, seeds + 1)
    ]


def built(
    group: Iterable[cases.Case], psplib: str | None = None, **readings: Any
) -> list[Instance]:
    return [cases.build(case, psplib, **readings) for case in group]


def paper_grids(seeds: int, psplib: str | None = None) -> dict[str, Grid]:
    """The runs of ``make figures``, by the name of their file."""
    return {
        "population": cross(built([cases.FIGURE_2], psplib), CONVERGENCE, seeds),
        "mutation": cross(built(cases.TUNING, psplib), MUTATIONS, seeds),
        "models": cross(built(cases.MODELS, psplib), MODELS, seeds),
        "algorithms": cross(built(cases.ALGORITHMS, psplib), ALGORITHMS, seeds),
    }


def compute(name: str, grid: Grid, runner: Runner, folder: Path) -> None:
    """Write ``name.csv``, with a row for each point of each front, and a file for any series."""
    tables: dict[str, list] = defaultdict(list)
    for (labels, _), record in zip(grid, runner.run([run for _, run in grid], name), strict=True):
        for table, rows in record.items():
            tables[table] += [{**labels, **row} for row in rows]
    for table, rows in tables.items():
        frame = pd.DataFrame(rows)
        if table == "points":
            missing = ["projects_to_target", "cost", "resource_gap", "c_all"]
            frame = frame.reindex(columns=[*dict.fromkeys([*frame.columns, *missing])])
        write_csv(frame, folder / (f"{name}.csv" if table == "points" else f"{name}_{table}.csv"))


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write a table with the same bytes on every system."""
    write_text(path, frame.to_csv(index=False, lineterminator="\n", float_format="%.10g"))
