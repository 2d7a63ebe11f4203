"""How good the planner is within a time limit."""

import time
from dataclasses import replace
from typing import Any

import pandas as pd
from joblib import Parallel, cpu_count, delayed

import skillevo
from benchmarks import outside
from benchmarks.baseline import list_scheduler
from benchmarks.common import DATA, margin, timed
from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.run import alongside
from skillevo.beyond.planner.search import Search
from skillevo.beyond.planner.settings import Settings
from skillevo.experiments import cases
from skillevo.experiments.world import FIGURES, method_of
from skillevo.model.result import confirm_bounds

SEEDS = (1, 2, 3)
FRESH_SEED = 101  # which no tuning used
FRESH_LINES: list[tuple[int, int, dict[str, Any]]] = [
    *((projects, activities, {}) for projects in (10, 15, 20) for activities in (10, 20)),
    (15, 16, {"wage_premium": 6}),
    (15, 16, {"wage_premium": 3, "deadline_slack": 0.75}),
]


def lines() -> pd.DataFrame:
    """In 10 s, the planner against the best points of our own earlier runs, lines/fronts.csv."""
    rows = []
    for name, known in pd.read_csv(outside.folder("lines") / "fronts.csv").groupby("instance"):
        line = skillevo.read_instance(outside.folder("lines") / f"{name}.json")
        for seed in SEEDS:
            front = skillevo.solve(line, seed=seed, seconds=10, progress=False).front
            saved = [
                margin(front, *point)
                for point in zip(known.projects_to_target, known.cost, strict=True)
            ]
            rows.append(
                (name, seed, *front[0], front[-1][1], min(saved), max(saved), min(saved) >= 0)
            )
    ends = ["soonest", "its_cost", "cheapest"]
    return pd.DataFrame(
        rows, columns=["instance", "seed", *ends, "least_saved", "most_saved", "met"]
    )


def equal_time() -> pd.DataFrame:
    """On Table 10's instances, the planner in HMOTLBO's own run time, against HMOTLBO's front."""
    rows = []
    for line in cases.built(cases.ALGORITHMS, FIGURES):
        for seed in SEEDS:
            theirs, allowed = timed(
                skillevo.solve, line, "hmotlbo", seed=seed, **method_of(FIGURES, "HMOTLBO").options
            )
            one_core = {"seconds": allowed, "evaluations": 10**12}
            ours, taken = timed(skillevo.solve, line, seed=seed, progress=False, **one_core)
            least = min(
                (margin(ours.front, *point) / point[1] for point in theirs.front), default=1
            )
            rows.append((line.name, seed, allowed, taken, least, least >= 0))
    times = ["hmotlbo_seconds", "planner_seconds"]
    return pd.DataFrame(rows, columns=["instance", "seed", *times, "least_share_saved", "met"])


def small() -> pd.DataFrame:
    """In 1 s, the planner against each proven front."""
    proofs, rows = pd.read_csv(DATA / "results/studies/proofs.csv"), []
    for line in map(skillevo.read_instance, sorted((DATA / "instances/small").glob("*.json"))):
        proven = proofs[proofs.instance == line.name]
        front = skillevo.solve(line, seconds=1, progress=False).front
        rows.append(
            (line.name, front == list(zip(proven.projects_to_target, proven.cost, strict=True)))
        )
    return pd.DataFrame(rows, columns=["instance", "met"])


def mspsp() -> pd.DataFrame:
    """Whether the planner meets a deadline that is the optimal makespan within 5 s, and when.

    Each instance is also run with its arcs reversed, which has the same optimum.
    """
    rows = []
    for given in outside.mspsp_instances():
        rows.append((given.name, *_first_plan(given), *_first_plan(_reversed(given))))
    return pd.DataFrame(
        rows, columns=["instance", "seconds", "met", "reversed_seconds", "reversed_met"]
    )


def _first_plan(instance: skillevo.Instance) -> tuple[float, bool]:
    """As ``solve`` searches, but that would go on to lower the head count."""
    start, line = time.perf_counter(), Line(instance)
    archive = Archive(line)
    first, *others = (Search(line, archive, Settings(), [1, n], 2**62) for n in range(cpu_count()))
    with alongside(others):
        for _ in first.steps():
            if (seconds := time.perf_counter() - start) > 5 or archive.solutions:
                break
    plans = map(archive.plan, archive.solutions.values())
    return seconds, seconds <= 5 and any(not skillevo.check(instance, plan) for plan in plans)


def _reversed(instance: skillevo.Instance) -> skillevo.Instance:
    (project,) = instance.project_types
    activities = [
        replace(a, predecessors=[b.name for b in project.activities if a.name in b.predecessors])
        for a in project.activities
    ]
    return replace(instance, project_types=[replace(project, activities=activities)])


def aircraft() -> pd.DataFrame:
    """In 30 s on real networks: against the list scheduler, our own earlier runs and the bound."""
    known = pd.read_csv(outside.folder("aircraft") / "known.csv", index_col="instance")
    lines = [
        skillevo.read_instance(outside.folder("aircraft") / f"{name}.json") for name in known.index
    ]
    baselines, rows = Parallel(-1)(map(delayed(list_scheduler), lines)), []
    for line, baseline, (name, row) in zip(lines, baselines, known.iterrows(), strict=True):
        front = skillevo.solve(line, seed=FRESH_SEED, seconds=30, progress=False).front
        bounds, seconds = timed(skillevo.lower_bounds, line)
        confirm_bounds(bounds.costs, [*front, (len(line.projects) + 1, row.planner_cost)])
        if baseline:
            assert not skillevo.check(line, baseline)
            confirm_bounds(bounds.costs, [(baseline.projects_to_target, baseline.cost)])
        best, (soonest, _), (_, cheapest) = (
            row[["list_scheduler_cost", "planner_cost"]].min(),
            front[0],
            front[-1],
        )
        rows.append(
            {
                "instance": name,
                "activities": len(line.projects[0].activities),
                "projects": len(line.projects),
                "list_scheduler": baseline and baseline.cost,
                "our_earlier_best": best,
                "cheapest": cheapest,
                "cost_bound": bounds.cost,
                "soonest": soonest,
                "f1_bound": bounds.projects_to_target,
                "bound_seconds": seconds,
                "saving": 1 - cheapest / best,
                "gap": cheapest / bounds.cost - 1,
                "earlier_met": bool(cheapest <= best and soonest <= row.planner_soonest),
                "gap_met": cheapest <= 1.25 * bounds.cost and seconds <= 30,
            }
        )
    return pd.DataFrame(rows)


def gaps() -> pd.DataFrame:
    """In 10 s on fresh lines of the paper's sizes: how far the plans lie above the bound."""
    rows = []
    for number, (projects, activities, options) in enumerate(FRESH_LINES):
        line = skillevo.build_instance(projects, activities, 9_000 + number, **options)
        front = skillevo.solve(line, seed=FRESH_SEED, seconds=10, progress=False).front
        bounds, seconds = timed(skillevo.lower_bounds, line)
        confirm_bounds(bounds.costs, front)
        above = [cost / bounds.costs[f1] - 1 for f1, cost in front]
        soonest = front[0][0], bounds.projects_to_target
        met = max(above) <= 0.08 and seconds <= 10
        unusual = "; ".join(f"{name} {value}" for name, value in options.items())
        rows.append((projects, activities, unusual, *soonest, min(above), max(above), seconds, met))
    columns = ["projects", "activities", "options", "soonest", "f1_bound", "least_gap"]
    return pd.DataFrame(rows, columns=[*columns, "largest_gap", "bound_seconds", "met"])
